import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from srecli import wording
from srecli.analysis.growth.compare import Comparison, History
from srecli.errors import InputError
from srecli.render import charts
from srecli.render.document import (
    Block,
    Bullets,
    Chart,
    Headline,
    Listing,
    Marker,
    Paragraph,
    Series,
    Tone,
)
from srecli.render.json_output import plain
from srecli.render.views.base import Row, View, data_fields, data_sentences

_FINDINGS = {"baseline": "baseline", "fewer": "fewer", "more": "more", "unclear": "not clear"}
_TONES: dict[str, Tone] = {"fewer": "good", "more": "bad", "unclear": "unsure"}
_MOST_CURVES = 6
_AGES_DRAWN = 2
"""The plot goes on past the common age, to show what the older histories did next."""


class CompareView(View):
    command = "compare"

    def __init__(self, comparison: Comparison, left_out: Mapping[str, InputError]) -> None:
        super().__init__(comparison, None, comparison.warnings)
        self.comparison = comparison
        self.base, *self.others = comparison.histories
        self.left_out = {name: f"{e.cause}. {e.remedy}." for name, e in left_out.items()}

    def fields(self) -> Row:
        fields = super().fields()
        for entry, history in zip(fields["histories"], self.comparison.histories, strict=True):
            entry["data"] = data_fields(history.data)
        return fields | {"left_out": [{"name": n, "reason": r} for n, r in self.left_out.items()]}

    def rows(self) -> list[Row]:
        age = self.comparison.age
        rows = [{"name": h.name, "age": age} | plain(h) for h in self.comparison.histories]
        return rows + [{"name": name, "reason": why} for name, why in self.left_out.items()]

    def readings(self) -> list[str]:
        return data_sentences(history.data for history in self.comparison.histories)

    def blocks(self) -> Iterator[Block]:
        level = wording.percent(self.comparison.level)
        yield self._headline()
        headers = ["History", "Failures by then", "Ratio", f"{level} range", "Finding", "In all"]
        yield Listing(headers, list(map(_line, self.comparison.histories)), text_columns=(0, 4))
        reasons = {h.name: [f"{h.reason}."] if h.reason else [] for h in self.comparison.histories}
        notes = wording.each_once(reasons)
        notes += [f"{name} is left out: {why}" for name, why in self.left_out.items()]
        if notes:
            yield Bullets(notes, "Notes")
        luck = wording.percent(1 - self.comparison.level)
        allows = "Its range allows for luck and bursts"
        if len(self.others) > 1:
            allows += f", but up to {luck} of equal histories still seem to differ"
        yield Paragraph(
            f"Ratio is to the failures of {self.base.name}. {allows}. Fewer failures mean better "
            "software only if it was tested as hard, and an early lead often reverses."
        )

    def _headline(self) -> Headline:
        comparison, base = self.comparison, self.base
        start, age = (wording.time(t, base.data, 4) for t in (comparison.start, comparison.age))
        when = f"From {start} to {age} of test" if comparison.start else f"After {age} of test"
        findings = {history.finding for history in self.others}
        tone = _TONES[findings.pop()] if len(findings) == 1 else "plain"
        if len(self.others) == 1:
            return Headline(f"{when}, {_one_against(self.others[0], base)}.", tone)
        clear = [
            f"{_named(names)} had clearly {finding} failures"
            for finding in ("fewer", "more")
            if (names := [history.name for history in self.others if history.finding == finding])
        ]
        if not clear:
            return Headline(f"{when}, none differs clearly from {base.name}.", tone)
        return Headline(f"{when}, {', and '.join(clear)} than {base.name}.", tone)

    def charts(self) -> list[Chart]:
        start, age = self.comparison.start, self.comparison.age
        drawn = [self.base, *self.others[1 - _MOST_CURVES :]]
        title = "Failures so far, each from its own start"
        if len(drawn) <= len(self.others):
            title += f" (the baseline and the last {len(drawn) - 1})"
        series = [_curve(h, start, start + _AGES_DRAWN * (age - start)) for h in drawn]
        axis = charts.time_axis(self.base.data)
        if len({(h.data.date_at(start), h.data.date_at(age)) for h in drawn}) > 1:
            axis = replace(axis, calendar=None)
        goes_on = any(h.data.end > age * (1 + 1e-9) for h in drawn)
        markers = [Marker("equal age", age)] if goes_on else []
        return [Chart(title, axis, series, charts.FAILURES, markers=markers)]


def _one_against(history: History, base: History) -> str:
    counts = f"{_count(history.failures_at_age)} against {_count(base.failures_at_age)}"
    if history.finding == "unclear":
        return f"{history.name} does not differ clearly from {base.name} in failures: {counts}"
    return f"{history.name} had clearly {history.finding} failures than {base.name}: {counts}"


def _named(names: list[str]) -> str:
    return (
        wording.listed(names) if len(names) <= _MOST_CURVES else wording.some(names, _MOST_CURVES)
    )


def _count(failures: float) -> str:
    return f"{failures:,.0f}" if failures.is_integer() else wording.rough(failures, 4)


def _line(history: History) -> list[str]:
    low, high = history.ratio_low, history.ratio_high
    return [
        history.name,
        _count(history.failures_at_age),
        wording.rough(history.ratio) if math.isfinite(history.ratio) else "-",
        "-" if low is None or high is None else wording.rough_between(low, high),
        _FINDINGS[history.finding],
        _count(history.failures),
    ]


def _curve(history: History, start: float, end: float) -> Series:
    data = history.data
    times, seen = np.append(data.start, data.test_times), np.append(0, data.cumulative)
    inside = (times >= start) & (times < end)
    first, last = np.interp([start, min(end, data.end)], times, seen)
    x = np.concatenate([[start], times[inside], [min(end, data.end)]])
    y = np.concatenate([[first], seen[inside], [last]]) if start else np.r_[0, seen[inside], last]
    return Series(history.name, x, y - y[0])

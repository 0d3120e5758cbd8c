"""Keeping part of the data: a span of test time, or some severities. And adding quiet time."""

import math
from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np

from srecli.data.doubts import LATER_REPORTS, NO_SEVERITY_GIVEN, Doubt
from srecli.data.durations import times_between
from srecli.data.failures import Array, FailureCounts, FailureData, FailureTimes
from srecli.data.fault_history import graded_as_then
from srecli.errors import InputError

# Sums of decimal lengths miss round edges by a few bits; this share of the test time absorbs that.
ROUNDING = 1e-9
_MOST_QUIET_INTERVALS = 1000


def with_quiet_time(data: FailureData, quiet: float) -> FailureData:
    """`data` followed by failure-free testing. Counts get empty intervals of their usual length."""
    if isinstance(data, FailureTimes):
        return replace(data, tail=data.tail + quiet)
    if quiet == 0:
        return data
    usual = float(np.median(data.lengths))
    pieces = int(np.clip(round(quiet / usual), 1, _MOST_QUIET_INTERVALS))
    return map_series(
        data,
        lambda series: np.pad(series, (0, pieces)),
        fraction=None if data.fraction is None else np.pad(data.fraction, (0, pieces), "edge"),
        lengths=np.append(data.lengths, np.full(pieces, quiet / pieces)),
    )


def span(data: FailureData, after: float | None = None, until: float | None = None) -> FailureData:
    """The part of `data` between two test times, both counted from the start of test.

    Nothing later is left in it: its calendar, fixes and changes are those known by its end.
    """
    part = _rows_between(data, after, until).with_faults(data.faults)
    part = graded_as_then(part)
    calendar, changes = data.origin.calendar, data.origin.changes
    slack = ROUNDING * data.total_time
    if calendar and part.end < data.end - slack:
        part = part.with_origin(calendar=calendar.until(part.end))
    if until is not None and until <= data.end + slack:
        part = _looking_back(part).with_origin(changes=changes and changes.until(part.end))
    doubts = (_cut_alike(doubt, after, until) for doubt in part.origin.doubts)
    return part.with_origin(doubts=tuple(doubts))


def _looking_back(data: FailureData) -> FailureData:
    """Whoever looks back on purpose knows that more came later."""
    settled = [doubt.message for doubt in data.origin.doubts if doubt.kind == LATER_REPORTS]
    return data.with_origin(
        doubts=tuple(doubt for doubt in data.origin.doubts if doubt.message not in settled),
        warnings=tuple(warning for warning in data.origin.warnings if warning not in settled),
    )


def _cut_alike(doubt: Doubt, after: float | None, until: float | None) -> Doubt:
    other = doubt.other_reading
    return replace(doubt, other_reading=other and span(other, after, until))


def _rows_between(data: FailureData, after: float | None, until: float | None) -> FailureData:
    slack = ROUNDING * data.total_time
    low = max((after or 0.0) - data.start, 0.0)
    high = min(math.inf if until is None else until - data.start, data.total_time)
    if high - low <= slack:
        raise InputError(
            "--after and --until leave no test time",
            f"Choose a span {times_between(data, data.start, data.end)}",
        )
    if isinstance(data, FailureTimes):
        return _times_span(data, low, high, slack)
    kept = (data.ends - data.lengths >= low - slack) & (data.ends <= high + slack)
    if not kept.any():
        raise InputError("--after and --until leave no whole interval", "Choose a wider span")
    return map_series(
        _without_earlier_fixes(data, int(kept.argmax())),
        lambda series: series[kept],
        lengths=data.lengths[kept],
        fraction=None if data.fraction is None else data.fraction[kept],
        start=data.start + float(data.lengths[: kept.argmax()].sum()),
    )


def _without_earlier_fixes(data: FailureCounts, first: int) -> FailureCounts:
    """Fixes go to the oldest faults first: those of faults cut off must not hide open ones."""
    if data.corrected is None or first == 0:
        return data
    backlog = max(data.counts[:first].sum() - data.corrected[:first].sum(), 0.0)
    own = np.diff(np.maximum(np.cumsum(data.corrected[first:]) - backlog, 0), prepend=0)
    return replace(data, corrected=np.pad(own, (first, 0)))


def _times_span(data: FailureTimes, low: float, high: float, slack: float) -> FailureTimes:
    first = int(np.searchsorted(data.times, low + slack, "right")) if low > 0 else 0
    last = int(np.searchsorted(data.times, high + slack, "right"))
    gaps = data.gaps[first:last].copy()
    if len(gaps):
        gaps[0] = data.times[first] - low
    tail = high - (data.times[last - 1] if len(gaps) else low)
    return replace(
        data,
        gaps=gaps,
        tail=tail if tail > slack else 0.0,
        severities=None if data.severities is None else data.severities[first:last],
        start=data.start + low,
    )


def with_severities(data: FailureData, levels: Collection[int]) -> FailureData:
    """Only the failures of these severities, over the same test time."""
    totals = severity_totals(data)
    if not totals:
        raise InputError(
            "--severity was given, but the data records no severities",
            "Leave the option out, or head their column severity",
        )
    if not any(level in totals for level in levels):
        raise InputError(
            "no failure has a severity that --severity names",
            f"Choose among {', '.join(map(str, totals))}",
        )
    if 0 in totals and 0 not in levels:
        data = data.doubted(no_severity_doubt(totals[0], "failure"))
    if isinstance(data, FailureTimes):
        return _times_with_severities(data, levels)
    split = {level: part for level, part in (data.severities or {}).items() if level in levels}
    if data.corrected is not None and any(level not in levels for level in totals):
        data = replace(data.with_faults(data.faults), corrected=None).warned(
            "The corrected counts are not split by severity, so the open faults of every severity "
            "count."
        )
    return replace(data, counts=np.sum(list(split.values()), axis=0), severities=split)


def no_severity_doubt(count: float, noun: str) -> Doubt:
    nouns = noun if count == 1 else f"{noun}s"
    message = (
        f"--severity leaves out {count:,g} {nouns} with no known severity, "
        "which may be severe: add 0 to --severity to count them, or drop them with --exclude."
    )
    return Doubt(NO_SEVERITY_GIVEN, message, "--exclude")


def _times_with_severities(data: FailureTimes, levels: Collection[int]) -> FailureTimes:
    assert data.severities is not None
    kept = np.flatnonzero(np.isin(data.severities, list(levels)))
    return replace(
        data,
        gaps=np.add.reduceat(data.gaps[: kept[-1] + 1], np.append(0, kept[:-1] + 1)),
        tail=data.tail + data.gaps[kept[-1] + 1 :].sum(),
        severities=data.severities[kept],
    )


def severity_totals(data: FailureData) -> dict[int, float]:
    """The number of failures at each severity that occurs."""
    if data.severities is None:
        return {}
    if isinstance(data, FailureTimes):
        levels, totals = np.unique(data.severities, return_counts=True)
        return {int(level): float(total) for level, total in zip(levels, totals, strict=True)}
    return {level: float(part.sum()) for level, part in data.severities.items() if part.any()}


def map_series(
    data: FailureCounts,
    change: Callable[[Array], Array],
    *,
    lengths: Array,
    fraction: Array | None,
    start: float | None = None,
) -> FailureCounts:
    """`data` on new intervals, with `change` applied to every series that counts something."""
    split = data.severities
    return replace(
        data,
        counts=change(data.counts),
        severities=None if split is None else {level: change(split[level]) for level in split},
        corrected=None if data.corrected is None else change(data.corrected),
        lengths=lengths,
        fraction=fraction,
        start=data.start if start is None else start,
    )

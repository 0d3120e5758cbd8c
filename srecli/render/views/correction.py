import math
from collections.abc import Iterator

import numpy as np

from srecli import wording
from srecli.forecast.figures import Range, in_sight
from srecli.planning.correction import Correction, Milestone
from srecli.render import charts
from srecli.render.document import (
    Axis,
    Band,
    Block,
    Bullets,
    Chart,
    Headline,
    Listing,
    Marker,
    Paragraph,
    Series,
)
from srecli.render.views import phrases
from srecli.render.views.base import Row, View, dated, pick

_LISTED_POINTS = 5


class CorrectionView(View):
    command = "correction"
    forecasts = True
    summary_note = (
        "Most in need of effort first: by the faults that are open, plus those that as much "
        "testing again would find. Open faults are found but not fixed; Left adds all those not "
        "yet found. Done in is the time until few are left."
    )

    def __init__(self, correction: Correction) -> None:
        super().__init__(correction, correction.data, correction.warnings)
        self.correction = correction
        self.urgency = -correction.workload, correction.now.correction_rate

    def rows(self) -> list[Row]:
        return dated([vars(point) for point in self.correction.points], self.correction.data)

    def brief(self) -> list[Row]:
        times = {
            f"time_to_{k}": m.additional_test_time for k, m in self.correction.milestones.items()
        }
        totals = pick(self.correction, "open_faults", "unfound_faults", "delay", "workload")
        return [vars(self.correction.now) | totals | times]

    def summary(self) -> dict[str, str]:
        correction, now = self.correction, self.correction.now
        done = correction.milestones["remaining"]
        return {
            "Delay": wording.time(correction.delay, correction.data),
            "Found": wording.number(now.observed_detected),
            "Open": wording.number(self._open_faults()),
            "Left": wording.rough(correction.open_faults + correction.unfound_faults),
            "Done in": phrases.further_testing(done.additional_test_time, correction.data),
        }

    def blocks(self) -> Iterator[Block]:
        correction = self.correction
        about = "about " if math.isnan(correction.now.observed_corrected) else ""
        yield Headline(
            f"Found but not fixed: {about}{wording.counted(self._open_faults(), 'fault')}. Not yet "
            f"found: {phrases.count_range(correction.unfound)}."
        )
        forecast, *by_model = (self._milestone(*each) for each in correction.milestones.items())
        yield Paragraph(f"{forecast} That is by the forecast: plan on it.")
        unfound = "no limit to the faults not yet found"
        if math.isfinite(correction.model_unfound_faults):
            unfound = (
                f"the faults not yet found at {wording.rough(correction.model_unfound_faults)}"
            )
        yield Paragraph(
            "The rest is for planning repairs. It takes Schneidewind's model at its word, which "
            f"puts {unfound}."
        )
        yield Bullets([*by_model, *self._basis()])
        yield self._listing()

    def _milestone(self, name: str, milestone: Milestone) -> str:
        further, data = milestone.additional_test_time, self.correction.data
        faults = wording.counted(milestone.limit, "fault")
        event = {
            "remaining": f"At most {faults} left, found or not",
            "model_remaining": f"At most {faults} left, by this model",
            "uncorrected": f"At most {faults} waiting for a fix",
            "rate": f"Repairs slow to one in {wording.time(1 / milestone.limit, data)}",
            "corrected": f"{faults} fixed in all",
        }[name]
        if not in_sight(further, data):
            return f"{event}: {phrases.NOT_IN_SIGHT}, at this trend."
        if not further:
            return f"{event}: already."
        date = f", by {wording.day(milestone.target_date)}" if milestone.target_date else ""
        return f"{event}: in about {wording.time(further, data)}{date}."

    def _open_faults(self) -> float:
        """A count, or the model's estimate of one."""
        count = self.correction.open_faults
        estimated = self.correction.data.open_faults is None
        return round(float(f"{count:.2g}"), 1) if estimated else count

    def _basis(self) -> Iterator[str]:
        correction = self.correction
        source = "estimated from the data" if correction.delay_is_estimated else "as given"
        average = " on average" if correction.delay_model == "exponential" else ""
        digits = 2 if correction.delay_is_estimated else 4
        yield (
            f"A fix takes {wording.time(correction.delay, correction.data, digits)}{average}, "
            f"{source}."
        )
        reason = f", and {correction.reason}" if correction.reason else ""
        yield f"The model is fitted from interval {correction.s} on{reason}."

    def _listing(self) -> Listing:
        data, course = self.correction.data, self.correction.course
        backlog = self.correction.backlog
        now, last = data.rows - 1, len(course.times) - 1
        rows = np.unique(
            [np.linspace(*ends, _LISTED_POINTS).round() for ends in [(0, now), (now, last)]]
        )
        factor, unit = wording.handy_unit(data.end, data)
        lines = []
        for row in rows.astype(int).tolist():
            when = data.date_at(course.times[row]) or wording.rough(course.times[row] * factor, 4)
            waiting = self._open_faults() if row == now else course.found[row] - course.fixed[row]
            found, waiting = round(course.found[row], 1), round(waiting, 1)
            counts = (wording.rough(count, 10) for count in (found, found - waiting, waiting))
            share = wording.percent(1 - waiting / found, 3) if found else "-"
            lines.append([f"{when} (now)" if row == now else str(when), *counts, share])
            if backlog:
                ahead = backlog[row - data.rows] if row > now else None
                lines[-1].append(
                    phrases.count_cell(Range.of(ahead.low, ahead.median, ahead.high))
                    if ahead
                    else ""
                )
        when = "Date" if data.origin.calendar else f"Time ({unit})"
        past = "by the model" if data.open_faults is None else "as recorded, and then by the model"
        title = f"Faults {past} (--format csv has the model's every interval)"
        headers = [when, "Found", "Fixed", "Open", "Share fixed"]
        if backlog:
            headers.append("Open, by the forecast")
        return Listing(headers, lines, title)

    def charts(self) -> list[Chart]:
        data, course = self.correction.data, self.correction.course
        curves = {"found": course.found, "fixed": course.fixed, "open": course.found - course.fixed}
        series = [Series(name, course.times, faults) for name, faults in curves.items()]
        if data.open_faults is None:
            series.append(charts.observed(data))
        title, faults = "Faults found and fixed", Axis("faults", "count")
        bands = []
        if backlog := self.correction.backlog:
            ends = np.array([(each.time, each.low, each.high) for each in backlog]).T
            bands.append(Band("open, the forecast's 90% range", *ends))
        return [
            Chart(title, charts.time_axis(data), series, faults, bands, [Marker("now", data.end)])
        ]

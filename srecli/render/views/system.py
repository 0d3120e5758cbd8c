import math
from collections.abc import Iterator

import numpy as np

from srecli import wording
from srecli.forecast.figures import IN_SIGHT, in_sight
from srecli.planning.apportionment import Allocation
from srecli.planning.system import MISSION_SHARES, ComponentResult, System, SystemTarget
from srecli.render import charts
from srecli.render.document import Axis, Block, Chart, Headline, Listing, Paragraph, Series
from srecli.render.views import phrases
from srecli.render.views.base import EXIT_CODES, Row, View, data_fields, data_sentence, pick

_COLUMNS = (
    *("name", "kind", "rank", "reliability", "risk_share", "remaining_failures"),
    *("forecast_reliability", "model", "copies", "needed", "reason"),
    *("model_reliability", "model_remaining_failures", "open_faults"),
)
_NEEDS = ("shortfall", "additional_test_time", "needed_mtbf", "needed_reliability")
_BASES = {"software": "the forecast", "hardware": "its MTBF", "fixed": "a given figure"}


def _exit_code(system: System, target: SystemTarget) -> int:
    if not target.met:
        return EXIT_CODES["HOLD"]
    return EXIT_CODES[
        "INCONCLUSIVE" if any(part.doubts for part in system.components) else "RELEASE"
    ]


class SystemView(View):
    command = "system"

    def __init__(self, system: System, *, gates: bool = False) -> None:
        """With `gates`, the exit code says whether the target is met."""
        super().__init__(system, None, system.warnings)
        if gates and system.target:
            self.exit_code = _exit_code(system, system.target)
        self.system = system

    def fields(self) -> Row:
        fields: Row = {"unit": self.system.unit and str(self.system.unit)} | super().fields()
        for entry, part in zip(fields["components"], self.system.components, strict=True):
            entry["data"] = part.data and data_fields(part.data)
        return fields

    def readings(self) -> list[str]:
        return [data_sentence(part.data) for part in self.system.components if part.data]

    def rows(self) -> list[Row]:
        system = self.system
        whole = pick(system, *_COLUMNS) | {"name": "system", "kind": "system"}
        parts = [pick(part, *_COLUMNS) | _needs(part.allocation) for part in system.components]
        return [*parts, whole | _needs(system.target)]

    def blocks(self) -> Iterator[Block]:
        system, worst = self.system, self.system.components[0]
        yield self._headline()
        text = ""
        if worst.risk_share:
            text = f"{worst.name} carries {wording.percent(worst.risk_share, 2)} of the risk. "
        yield Paragraph(text + self._left())
        headers = ["#", "Component", "Reliability", "Risk share", "Failures left", "From"]
        yield Listing(headers, list(map(_line, system.components)), text_columns=(1, 5))
        if system.target:
            yield from self._allocation(system.target)
        if system.model_reliability is not None:
            yield Paragraph(
                "Plan on the figures above. Taking each model at its word, which leaves out "
                "bursts and the doubt in its fit, would give the system "
                f"{wording.reliability(system.model_reliability)}:"
            )
            lines = [_model_line(part) for part in system.components if part.model]
            headers = ["Component", "Model", "Reliability", "Failures left"]
            yield Listing(headers, lines, None, (0, 1))

    def _headline(self) -> Headline:
        system, target = self.system, self.system.target
        length = f" of {wording.time(system.mission, system.unit, 4)}" if system.mission else ""
        chance = wording.reliability(system.reliability)
        aim = f"{100 * target.reliability:.13g}%" if target else ""
        if target and chance == wording.reliability(target.reliability):
            chance = f"just {'over' if target.met else 'under'} {aim}"
        text = f"The chance that the system gets through a mission{length} is {chance}"
        if target is None:
            return Headline(f"{text}.")
        if target.met:
            return Headline(f"{text}, which meets the target of {aim}.", "good")
        return Headline(f"{text}, short of the target of {aim}.", "bad")

    def _left(self) -> str:
        software = [part for part in self.system.components if part.remaining]
        if (left := self.system.remaining_failures) is None:
            return "Reliability is the chance of getting through the mission."
        if math.isinf(left):
            return "The data sets no limit on the software's failures that are left."
        count = wording.rough(left)
        text = f"The software has about {count} {'failure' if count == '1' else 'failures'} left"
        if open_faults := sum(part.open_faults or 0 for part in software):
            text += f", counting {wording.counted(open_faults, 'open fault')}"
        unbounded = any(part.remaining and math.isinf(part.remaining.high) for part in software)
        return text + (", though it may be far more." if unbounded else ".")

    def _allocation(self, target: SystemTarget) -> Iterator[Block]:
        lines = [self._allotted(part, part.allocation) for part in self.system.components]
        title = f"To meet the target, each cuts its risk by {wording.chance(1 - target.risk_ratio)}"
        headers = ["Component", "Must reach", "Short by", "What it takes"]
        if target.met:
            title, headers = "Each one's part of the target", headers[:2]
        yield Listing(headers, [line[: len(headers)] for line in lines], title, (0, 3))
        if not target.met and target.growth:
            yield Paragraph(self._by_testing_alone(target))

    def _allotted(self, part: ComponentResult, own: Allocation | None) -> list[str]:
        assert own
        points = wording.rough(100 * own.shortfall)
        cells = [part.name, wording.reliability(own.reliability)]
        if not own.shortfall:
            return [*cells, "-", "nothing"]
        each = " each" if part.copies > 1 else ""
        if part.data:
            remedy = "more testing than is in sight"
            if in_sight(own.additional_test_time, part.data):
                remedy = f"about {wording.time(own.additional_test_time, part.data)} more testing"
        elif own.reason or own.needed_mtbf is None:
            remedy = f"a reliability of {wording.reliability(own.needed_reliability or 1)}{each}"
        else:
            mtbf = wording.time(own.needed_mtbf, self.system.unit, 3)
            remedy = f"{wording.rough(own.mtbf_ratio, 3)} times its MTBF: {mtbf}{each}"
        return [*cells, "1 point" if points == "1" else f"{points} points", remedy]

    def _by_testing_alone(self, target: SystemTarget) -> str:
        if target.without_software <= target.reliability:
            return (
                "Testing alone cannot meet the target: with flawless software the system would "
                f"have {wording.reliability(target.without_software, down=True)}."
            )
        if target.additional_test_time > self._in_sight():
            return "If only the software changes, no amount of testing in sight meets the target."
        return (
            "Or change nothing else, and test all the software side by side for about "
            f"{wording.time(target.additional_test_time, self.system.unit)} more."
        )

    def _in_sight(self) -> float:
        """The most further testing that is worth speaking of, in the mission's unit."""
        unit = self.system.unit
        return IN_SIGHT * max(
            data.total_time * (data.unit.seconds / unit.seconds if unit and data.unit else 1)
            for part in self.system.components
            if (data := part.data)
        )

    def charts(self) -> list[Chart]:
        system = self.system
        curves = [("system", system.curve)]
        curves += [(part.name, part.curve) for part in system.components[: charts.MODELS_A_CHART]]
        axis = Axis("share of the mission", "chance")
        if system.mission:
            axis = Axis("mission time", "time", unit=system.unit)
        times = MISSION_SHARES * (system.mission or 1)
        series = [Series(name, times, curve) for name, curve in curves]
        title = "The chance of no failure, as the mission goes on"
        return [Chart(title, axis, series, charts.CHANCE), *self._growth()]

    def _growth(self) -> Iterator[Chart]:
        if (target := self.system.target) and target.growth and not target.met:
            times = np.linspace(0, min(1.5 * target.additional_test_time, self._in_sight()), 80)
            chances = np.interp(times, target.growth.times, target.growth.reliabilities)
            series = [Series("system", times, chances)]
            series.append(charts.level_line("target", times, target.reliability))
            axis = Axis("further testing", "time", unit=self.system.unit)
            yield Chart("Reliability, if all the software is tested", axis, series, charts.CHANCE)


def _needs(source: Allocation | SystemTarget | None) -> Row:
    return {"target_reliability": source and source.reliability} | pick(source, *_NEEDS)


def _line(part: ComponentResult) -> list[str]:
    basis = _BASES[part.kind]
    if part.copies > 1:
        basis += f", {part.needed} of {part.copies}"
    return [
        str(part.rank),
        part.name,
        wording.reliability(part.reliability),
        wording.chance(part.risk_share) if 0 < part.risk_share < 1 else f"{part.risk_share:.0%}",
        phrases.count_cell(part.remaining) if part.remaining else "-",
        basis,
    ]


def _model_line(part: ComponentResult) -> list[str]:
    left = wording.rough(part.model_remaining_failures)
    if part.remaining_model != part.model:
        left += f" by {part.remaining_model}"
    return [part.name, str(part.model), wording.reliability(part.model_reliability or 0.0), left]

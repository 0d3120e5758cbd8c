import decimal
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from srecli import wording
from srecli.data.failures import FailureData
from srecli.data.units import SECONDS_IN, Unit
from srecli.planning.demonstration import ChartLines, Demonstration, DemonstrationPlan, MtbfTarget
from srecli.planning.sequential_test import Risks
from srecli.render import charts
from srecli.render.document import (
    Axis,
    Band,
    Block,
    Bullets,
    Chart,
    Headline,
    Listing,
    Paragraph,
    Series,
)
from srecli.render.views.base import EXIT_CODES, TONES, WORST_FIRST, Row, View, dated, ends_of, pick
from srecli.render.views.many import ManyView

# A time to reach is rounded up and a limit down, so that the figure holds as it is printed.
_UP, _DOWN = decimal.ROUND_CEILING, decimal.ROUND_FLOOR
_LONG_RUN = 100 * SECONDS_IN["hours"]


class _TimeWording:
    """Writes every time in the target's unit. They are exact, not predicted, so get four digits."""

    def __init__(
        self, target: MtbfTarget, unit: Unit | None, data: FailureData | None = None
    ) -> None:
        # Running time stays in hours, however many there are.
        running = unit and unit.seconds <= SECONDS_IN["hours"]
        length = min(target.mtbf, _LONG_RUN / unit.seconds) if unit and running else target.mtbf
        self.factor, self.name = wording.handy_unit(length, data or unit)

    def __call__(
        self, length: float | None, rounding: str = decimal.ROUND_HALF_EVEN, digits: int = 4
    ) -> str:
        if length is None:
            return "-"
        amount = decimal.Context(digits, rounding).create_decimal(f"{length * self.factor:.14g}")
        return f"{amount.normalize():,f} {self.name[:-1] if amount == 1 else self.name}"


class DemonstrateView(View):
    command = "demonstrate"
    summary_note = "To accept is the further time that must pass without a failure."

    def __init__(self, result: Demonstration) -> None:
        super().__init__(result, result.data, result.warnings)
        self.result = result
        self.time = _TimeWording(result.target, result.data.unit, result.data)
        self.exit_code = EXIT_CODES[result.verdict]
        self.urgency = (WORST_FIRST.index(result.verdict),)

    def rows(self) -> list[Row]:
        result = self.result
        points = dict.fromkeys([*result.points, result.now])
        return dated([vars(point) | self._answer() for point in points], result.data)

    def brief(self) -> list[Row]:
        return [self._answer() | vars(self.result.now)]

    def _answer(self) -> Row:
        result = self.result
        mtbf = pick(result.mtbf, "estimate", "lower", "highest_accepted")
        return {
            **pick(result, "verdict", "accept_after"),
            "target_mtbf": result.target.mtbf,
            **{f"mtbf_{name}": value for name, value in mtbf.items()},
            "unit": result.data.unit and str(result.data.unit),
        }

    def summary(self) -> dict[str, str]:
        result, further = self.result, self.result.accept_after
        return {
            "Verdict": result.verdict,
            "Failures": wording.number(result.data.failures),
            "MTBF at least": self.time(result.mtbf.lower, _DOWN),
            "To accept": self.time(further, _UP) if further else "-",
        }

    def headline(self) -> Headline:
        result = self.result
        target = f"a target MTBF of {self.time(result.target.mtbf)}"
        if result.reason:
            text = f"{result.reason}. The warning says how to settle that."
        elif result.accept_after:
            until = f", until {wording.day(result.accept_date)}," if result.accept_date else ""
            text = (
                f"test for another {self.time(result.accept_after, _UP)}{until} without a "
                f"failure to pass {target}."
            )
        else:
            text = f"the test {'passed' if result.verdict == 'ACCEPT' else 'failed'} {target}."
        return Headline(f"{result.verdict}: {text}", TONES[result.verdict])

    def blocks(self) -> Iterator[Block]:
        yield self.headline()
        yield from self.position_blocks()
        yield from self.evidence()

    def position_blocks(self) -> Iterator[Block]:
        """Where the test stands."""
        yield Paragraph(self.position())
        yield Listing(["Mean time between failures (MTBF)", ""], list(self._mtbf_lines()))
        if count := self.result.data.open_faults:
            yield Paragraph(f"Found and not yet fixed: {wording.counted(count, 'fault')}.")

    def evidence(self) -> Iterator[Block]:
        result, data = self.result, self.result.data
        yield Bullets(_terms(result.true_risks, result.target, self.time), "What the verdict means")
        headers = ["Failures", "Test time", "In target MTBFs", "Region"]
        if data.origin.calendar:
            headers.insert(1, "Date")
        lines = []
        for point in dict.fromkeys([*result.points, result.now]):
            line = [
                f"{point.failure:,.10g}",
                self.time(point.time - data.start),
                wording.number(point.normalized),
                f"{point.region} (now)" if point == result.now else point.region,
            ]
            if data.origin.calendar:
                line.insert(1, str(data.date_at(point.time)))
            lines.append(line)
        yield Listing(headers, ends_of(lines, 12), text_columns=(len(headers) - 1,))

    def position(self) -> str:
        result, crossing = self.result, self.result.crossing
        if crossing is None:
            cost = self.time(result.failure_cost)
            return (
                f"Each failure adds {cost} to that, and {result.failures_to_reject:,} more right "
                "now would mean REJECT."
            )
        day = result.data.date_at(crossing.time)
        text = (
            f"It reached the {crossing.region} region after "
            f"{self.time(crossing.time - result.data.start)}"
            f"{f', on {wording.day(day)}' if day else ''}, with "
            f"{wording.counted(crossing.failure, 'failure')}."
        )
        if crossing.region != result.now.region:
            text += f" It has left that since, and now lies in the {result.now.region} region."
        return text

    def _mtbf_lines(self) -> Iterator[list[str]]:
        mtbf = self.result.mtbf
        yield ["Target", self.time(self.result.target.mtbf)]
        yield [
            "Observed",
            "no failure" if math.isinf(mtbf.estimate) else self.time(mtbf.estimate),
        ]
        yield [
            f"At least, with {wording.percent(mtbf.level)} confidence",
            self.time(mtbf.lower, _DOWN),
        ]
        ever, now = (self.time(t, _DOWN) for t in (mtbf.highest_accepted, mtbf.highest_now))
        yield ["Highest target that passes", ever if mtbf.highest_accepted else "none"]
        if now != ever:
            yield ["The same, judged only at the end", now]

    def charts(self) -> list[Chart]:
        return [_chart(self.result.outline, self.time, self.result.data)]


class DemonstrationsView(ManyView):
    """Several files or groups. The worst verdict stands, and an error counts as CONTINUE."""

    def __init__(self, many: ManyView) -> None:
        super().__init__(dict(many.views), many.noun)
        self.errors, self.settings = many.errors, many.settings
        each = (view for view in self.views.values() if isinstance(view, DemonstrateView))
        self.verdicts = Counter(view.result.verdict for view in each)
        self.verdicts["CONTINUE"] += len(self.errors)
        self.verdict = next(verdict for verdict in WORST_FIRST if self.verdicts[verdict])
        self.exit_code = EXIT_CODES[self.verdict]

    def _failed(self, name: str) -> Row:
        return super()._failed(name) | {"verdict": "CONTINUE"}


class PlanView(View):
    command = "demonstrate"

    def __init__(self, plan: DemonstrationPlan) -> None:
        super().__init__(plan, None, ())
        self.plan = plan
        self.time = _TimeWording(plan.target, plan.unit)
        self.unit = {"unit": plan.unit and str(plan.unit)}

    def fields(self) -> Row:
        return self.unit | super().fields()

    def rows(self) -> list[Row]:
        return [vars(step) | self.unit for step in self.plan.plan]

    def blocks(self) -> Iterator[Block]:
        plan = self.plan
        yield Headline(
            f"The plan: to pass a target MTBF of {self.time(plan.target.mtbf)}, test for "
            f"{self.time(plan.accept_after, _UP)} without a failure."
        )
        lines = [
            [
                f"{step.failures:,}",
                self.time(step.accept_time, _UP),
                self.time(step.reject_time, _DOWN),
            ]
            for step in plan.plan
        ]
        headers = ["Failures", "ACCEPT at", "REJECT if they come by"]
        yield Listing(headers, ends_of(lines), text_columns=())
        if plan.odds:
            lines = [
                [
                    self.time(odds.true_mtbf),
                    wording.chance(odds.accept_chance),
                    self.time(odds.expected_time, digits=2),
                ]
                for odds in plan.odds
            ]
            headers = ["If the true MTBF is", "Chance of ACCEPT", "Average test time"]
            yield Listing(headers, lines, text_columns=())
        yield Bullets(_terms(plan.true_risks, plan.target, self.time), "What the verdict will mean")

    def charts(self) -> list[Chart]:
        return [_chart(self.plan.outline, self.time)]


def _terms(risks: Risks, target: MtbfTarget, time: _TimeWording) -> list[str]:
    return [
        "Software that meets the target is rejected at most "
        f"{wording.percent(risks.supplier, 3)} of the time.",
        f"Software with an MTBF of {time(target.poor_mtbf)} or less is accepted at most "
        f"{wording.percent(risks.consumer, 3)} of the time. In between it can go either "
        "way, so an ACCEPT does not prove the target itself.",
        "The test must mirror real use, and nothing may be fixed during it.",
    ]


def _chart(outline: ChartLines, clock: _TimeWording, data: FailureData | None = None) -> Chart:
    """Against dates where the data has them, and else in the unit of the tables."""
    factor, time = clock.factor, Axis(f"test time ({clock.name})")
    if data and data.origin.calendar:
        factor, time = 1.0, charts.time_axis(data)
    times = outline.times * factor
    series = [
        Series("REJECT above", times, outline.rejected, "guide"),
        Series("ACCEPT below", times[1:], outline.accepted[1:], "guide"),
    ]
    if outline.path:
        series.insert(0, Series("failures so far", outline.path[0] * factor, outline.path[1]))
    else:
        series = [replace(line, style="line") for line in series]
    band = Band("CONTINUE", times, outline.accepted, outline.rejected)
    return Chart("Reliability demonstration chart", time, series, charts.FAILURES, [band])

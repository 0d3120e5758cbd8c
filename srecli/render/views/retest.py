import math
from collections.abc import Iterator

import numpy as np

from srecli import wording
from srecli.planning.retest import LastTrial, Retest, TrialPlan, TrialReliability
from srecli.planning.retest_schedule import RetestSchedule
from srecli.render import charts
from srecli.render.document import Axis, Block, Bullets, Chart, Headline, Listing, Paragraph, Series
from srecli.render.views.base import Row, View, ends_of, pick

_STOP_COLUMNS = ("new_errors", "errors_allowed", "errors_allowed_exact", "chance_stopped")


class RetestView(View):
    command = "retest"

    def __init__(self, retest: Retest) -> None:
        super().__init__(retest, retest.data, retest.warnings)
        self.retest = retest
        self.outcomes = {(outcome.trial, outcome.errors): outcome for outcome in retest.trials}

    def readings(self) -> list[str]:
        if self.data is None:
            return []
        trials, errors = (
            wording.counted(self.data.rows, "trial"),
            wording.counted(self.data.failures, "new error"),
        )
        return [f"Read {self.data.origin.source} as a log of {trials} with {errors}."]

    def rows(self) -> list[Row]:
        stops = {stop.trial: stop for stop in self.retest.stops}
        totals = pick(self.retest, "minimum_fixings", "expected_fixings")
        if schedule := self.retest.schedule:
            for name in "expected", "likely":
                outlay = getattr(schedule, name)
                totals |= {f"{name}_time": outlay.time, f"{name}_cost": outlay.cost}
        return [
            vars(outcome)
            | pick(stops[outcome.trial], *_STOP_COLUMNS)
            | totals
            | pick(stops[outcome.trial], "persistence", "time", "cost")
            for outcome in self.retest.trials
        ]

    def blocks(self) -> Iterator[Block]:
        retest = self.retest
        if retest.last_trial:
            yield self._standing(retest.last_trial)
        plan = self._plan()
        yield (
            Paragraph(plan)
            if retest.last_trial
            else Headline(plan, "bad" if retest.reason else "plain")
        )
        if retest.schedule and retest.schedule.expected.cycles:
            yield self._schedule(retest.schedule)
        yield Bullets(list(self._basis()), "What it rests on")
        headers = ["Trial", "New errors", "After none", "After one", "Allowed", "Stopped"]
        yield Listing(headers, ends_of(list(map(self._line, retest.stops)), 24), text_columns=())
        yield Paragraph(
            "A fixing is the round of repairs that follows a trial. After none and After one are "
            "the chance of an error-free next trial, when this one had no error or one. Allowed is "
            "the most errors with which testing may stop, and Stopped the chance that it has by "
            "then."
        )

    def _standing(self, last: LastTrial) -> Headline:
        found = f"trial {last.trial} had {wording.counted(last.errors, 'error')}"
        if last.may_stop:
            return Headline(f"Testing may stop: {found}, which meets the target.", "good")
        text = f"Keep testing: {found}."
        if last.further_fixings:
            text += f" Expect about {_fixings(last.further_fixings)} more fixings."
        return Headline(text, "bad")

    def _schedule(self, schedule: RetestSchedule) -> Listing:
        outlays = {
            "At the earliest": schedule.earliest,
            "On average": schedule.price.of(round(schedule.expected.cycles, 1)),
            f"{wording.percent(schedule.level)} sure by": schedule.likely,
        }
        cells = {
            "Still to come" if self.retest.last_trial else "Schedule": list(outlays),
            "Cycles": [wording.rough(outlay.cycles, 3) for outlay in outlays.values()],
        }
        if schedule.price.time:
            cells["Time"] = [wording.time(o.time, schedule.price.unit, 3) for o in outlays.values()]
        if schedule.price.cost:
            cells["Cost"] = [wording.rough(outlay.cost, 3) for outlay in outlays.values()]
        return Listing(list(cells), list(zip(*cells.values(), strict=True)))

    def _plan(self) -> str:
        retest = self.retest
        if retest.minimum_fixings is None:
            return f"No number of fixings is enough: {retest.reason}."
        earliest = (
            f"Testing can stop after {wording.counted(retest.minimum_fixings, 'fixing')} at the "
            "earliest"
        )
        if retest.reason:
            return f"{earliest}, but {retest.reason}."
        return f"{earliest}; expect {_fixings(retest.expected_fixings)} in all."

    def _basis(self) -> Iterator[str]:
        retest = self.retest
        periods = wording.counted(retest.mission_periods, "trial period")
        target = f"{100 * retest.reliability:.13g}%"
        if retest.mission_periods == 1:
            yield f"The chance of no error in the next trial must be {target}."
        else:
            each = _chance(retest.trial_reliability)
            yield f"The chance of no error in {periods} must be {target}, which is {each} for each."
        persisting = f"{wording.percent(retest.persistence, 3)} of errors outlive a fixing"
        if len(retest.persistences) > 1:
            earlier = wording.some([wording.percent(p, 2) for p in retest.persistences[:-1]], 8)
            persisting += f" from trial {len(retest.persistences)} on (before that, {earlier})"
        later = f"{wording.percent(-math.expm1(-retest.decay), 2)} fewer than the one before"
        yield (
            f"Trial 1 finds about {wording.rough(retest.new_errors * math.exp(-retest.decay))} new "
            f"errors, and each later trial {later if retest.decay else 'as many'}."
        )
        yield f"{persisting[0].upper()}{persisting[1:]}."
        if retest.fit:
            yield (
                "These were fitted to the log. "
                + {
                    True: "Its new errors follow that pattern.",
                    False: "Its new errors do not follow that pattern, so take care.",
                    None: "It has too few errors to test that fit.",
                }[retest.fit.passed]
            )
            if retest.schedule and retest.schedule.expected.cycles:
                yield (
                    f"Only the {wording.percent(retest.schedule.level)} figure and its plot allow "
                    "for the doubt in that fit, so budget by them."
                )

    def _line(self, stop: TrialPlan) -> list[str]:
        none, one = self.outcomes[stop.trial, 0], self.outcomes[stop.trial, 1]
        return [
            f"{stop.trial:,}",
            wording.rough(stop.new_errors),
            *map(_chance, (none.reliability, one.reliability)),
            "any" if stop.errors_allowed == math.inf else wording.number(stop.errors_allowed),
            wording.chance(stop.chance_stopped) if stop.chance_stopped else "-",
        ]

    def charts(self) -> list[Chart]:
        trials = np.array([stop.trial for stop in self.retest.stops], dtype=float)
        series = [
            Series(
                f"after {wording.counted(errors, 'error')}",
                trials,
                _reliabilities(self.retest.trials, errors),
            )
            for errors in range(3)
        ]
        series.append(charts.level_line("target", trials, self.retest.trial_reliability))
        title, axis = "The chance of an error-free next trial", Axis("trial", "count")
        return [Chart(title, axis, series, charts.CHANCE), *self._ending()]

    def _ending(self) -> Iterator[Chart]:
        if (schedule := self.retest.schedule) and schedule.expected.cycles:
            price, ahead = schedule.price, schedule.by_cycle
            spent = np.array([outlay.time or outlay.cost or 0.0 for outlay in ahead])
            axis = Axis("time from now", "time", unit=price.unit) if price.time else Axis("cost")
            steps = Series("chance", np.repeat(spent, 2)[1:], np.repeat(schedule.ended, 2)[:-1])
            yield Chart("The chance that testing has ended", axis, [steps], charts.CHANCE)


def _reliabilities(outcomes: tuple[TrialReliability, ...], errors: int) -> np.ndarray:
    return np.array([outcome.reliability for outcome in outcomes if outcome.errors == errors])


def _fixings(mean: float | None) -> str:
    """With one decimal, so that a mean is never rounded below the minimum beside it."""
    return f"{mean or 0:,.1f}".removesuffix(".0")


def _chance(value: float) -> str:
    """A chance that is never rounded up to a target, or to certainty."""
    return wording.reliability(min(value, 1 - 1e-13), down=True)

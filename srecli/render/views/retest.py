import math
from collections.abc import Iterator

import numpy as np

from srecli import wording
from srecli.planning.retest import Outcome, Retest, Standing, Stop
from srecli.render import charts
from srecli.render.document import Block, Bullets, Chart, Headline, Listing, Paragraph, Series
from srecli.render.views.base import Row, View, ends_of, pick


class RetestView(View):
    command = "retest"

    def __init__(self, retest: Retest) -> None:
        super().__init__(retest, retest.data, retest.data.origin.warnings if retest.data else ())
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
        return [
            vars(outcome) | vars(stops[outcome.trial]) | totals for outcome in self.retest.trials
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
        yield Bullets(list(self._basis()), "What it rests on")
        headers = ["Trial", "New errors", "After 0", "After 1", "Exactly", "Allowed", "Stopped"]
        yield Listing(headers, ends_of(list(map(self._line, retest.stops)), 24), text_columns=())
        yield Paragraph(
            "After 0 and After 1 are the chance of an error-free next trial when this one had that "
            "many errors, by Tamayo's approximation; Exactly is the second without it. Allowed is "
            "the most errors with which testing may stop, and Stopped the chance that it has."
        )

    def _standing(self, last: Standing) -> Headline:
        found = f"trial {last.trial} had {wording.counted(last.errors, 'error')}"
        if last.may_stop:
            return Headline(f"Testing may stop: {found}, which meets the target.", "good")
        further = f" Expect about {wording.number(last.further_fixings, 3)} more fixings."
        return Headline(f"Keep testing: {found}.{further * bool(last.further_fixings)}", "bad")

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
        return f"{earliest}; expect {wording.number(retest.expected_fixings)} in all."

    def _basis(self) -> Iterator[str]:
        retest = self.retest
        periods = wording.counted(retest.mission_periods, "trial period")
        each = f", which is {_chance(retest.trial_reliability)} for each" * (
            retest.mission_periods != 1
        )
        yield f"The target is a reliability of {retest.reliability:.15g} over {periods}{each}."
        yield (
            f"Trial k finds {wording.number(retest.new_errors)} "
            f"exp(-{wording.number(retest.decay)} k) "
            f"new errors, and {wording.percent(retest.persistence)} of errors outlive a fixing."
        )
        if retest.fit:
            p_value = f"(p = {wording.number(retest.fit.p_value, 2)})"
            yield (
                "These were fitted to the log. "
                + {
                    True: f"Its new errors pass the chi-square test {p_value}.",
                    False: f"Its new errors fail the chi-square test {p_value}, so take care.",
                    None: "It has too few errors to test that fit.",
                }[retest.fit.passed]
            )

    def _line(self, stop: Stop) -> list[str]:
        none, one = self.outcomes[stop.trial, 0], self.outcomes[stop.trial, 1]
        return [
            f"{stop.trial:,}",
            wording.number(stop.new_errors),
            *map(_chance, (none.reliability, one.reliability, one.reliability_exact)),
            "any" if stop.errors_allowed == math.inf else wording.number(stop.errors_allowed),
            wording.percent(stop.chance_stopped, 3),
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
        return [Chart("The chance of an error-free next trial", "trial", series)]


def _reliabilities(outcomes: tuple[Outcome, ...], errors: int) -> np.ndarray:
    return np.array([outcome.reliability for outcome in outcomes if outcome.errors == errors])


def _chance(value: float) -> str:
    """Seven decimals, since the nines are what matters."""
    return f"{value:.7f}"

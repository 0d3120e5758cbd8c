from collections.abc import Iterator

from srecli import wording
from srecli.analysis.prediction.budget import Budget, Share
from srecli.render import charts
from srecli.render.document import Block, Bullets, Chart, Headline, Listing, Paragraph, Series
from srecli.render.json_output import plain
from srecli.render.views.base import RANGE, Row, View, pick, prefixed
from srecli.render.views.many import ManyView

_MOST_CURVES = 6
_WORTH_NAMING = 1.05
"""A plan that finds less than this many times what an even split does is called about as good."""


class BudgetView(View):
    """The groups' predictions, and where further testing finds the most."""

    command = "predict"

    def __init__(self, budget: Budget, groups: ManyView | None = None) -> None:
        """`groups` are their own predictions, where those were made."""
        super().__init__(budget, None, [*(groups.warnings if groups else ()), *budget.warnings])
        self.budget, self.groups = budget, groups
        self.level, self.clock = budget.level, budget.clock
        self.settings, self.errors = (groups.settings, groups.errors) if groups else (None, {})

    def fields(self) -> Row:
        return plain(self.budget) | (self.groups.fields() if self.groups else {})

    def rows(self) -> list[Row]:
        return [
            pick(share, "group", "time", "expected_failures", "expected_if_even")
            | prefixed("failures", share.failures, *RANGE)
            for share in self.budget.allocation
        ] + [{"group": name, "error": why} for name, why in self.errors.items()]

    def readings(self) -> list[str]:
        return self.groups.readings() if self.groups else []

    def blocks(self) -> Iterator[Block]:
        budget, noun = self.budget, (self.groups.noun if self.groups else "group")
        first, whole = budget.allocation[0], wording.time(budget.budget, self.clock, 4)
        part = "all" if first.time == budget.budget else self._part(first)
        yield Headline(f"To find the most failures, give {first.group} {part} of the next {whole}.")
        even = "about as many as an even split"
        if budget.expected_failures > _WORTH_NAMING * budget.expected_if_even:
            even = f"where an even split would find {wording.rough(budget.expected_if_even)}"
        yield Paragraph(
            f"On average this plan finds {wording.rough(budget.expected_failures)} failures, "
            f"{even}."
        )
        level = f"{wording.percent(self.level)} range"
        headers = [noun.capitalize(), "Share", "Test for", "Finds", level, "Even split finds"]
        yield Listing(headers, list(map(self._line, budget.allocation)))
        if errors := self.errors:
            yield Bullets([f"{name}: {why}" for name, why in errors.items()], "Left out")
        yield Bullets(
            [
                "Each is tested as hard as it has been so far, and their times add up: testing "
                "two side by side spends twice as much.",
                "Every failure counts the same. To go after the serious ones, add --severity.",
                "One that gets no time may still be unfit to ship: ask `srecli decide`.",
            ],
            "What it rests on",
        )

    def _part(self, share: Share) -> str:
        return wording.percent(share.time / self.budget.budget, 2)

    def _line(self, share: Share) -> list[str]:
        plan = [
            self._part(share),
            wording.time(share.time, self.clock, 3),
            wording.rough(share.expected_failures),
            wording.rough_between(share.failures.low, share.failures.high),
        ]
        even = wording.rough(share.expected_if_even)
        return [share.group, *(plan if share.time else ["none", "-", "-", "-"]), even]

    def charts(self) -> list[Chart]:
        drawn = self.budget.allocation[:_MOST_CURVES]
        lines = [Series(share.group, self.budget.times, share.curve) for share in drawn]
        axis = charts.duration_axis(self.clock, "further testing")
        return [Chart("The failures that more testing finds", axis, lines, charts.FAILURES)]

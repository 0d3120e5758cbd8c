"""The promise: the tightest limits that would pass today.

Each is tried beside the rule's other criteria that are met, so that it can go into the rule as is.
"""

import math
from dataclasses import dataclass, replace

from srecli import wording
from srecli.analysis.on_demand import on_demand
from srecli.analysis.release.criteria.base import Criterion
from srecli.analysis.release.ladders import first_rung, round_figures
from srecli.analysis.release.verdict import Judgement
from srecli.data.doubts import Doubt
from srecli.data.durations import in_working_days, is_within_a_day, length_of
from srecli.data.failures import FailureData
from srecli.data.result import internal
from srecli.data.severity_scale import spelled
from srecli.forecast.figures import IN_SIGHT, most_remaining
from srecli.options import Duration

_CHANCES = 0.8, 0.9, 0.95
_CALENDAR_SPANS = "1w", "2w", "1mo", "3mo", "6mo", "1y", "2y", "5y", "10y"
_SPAN_SHARES, _ONGOING_SHARES = (1 / 4, 1, 3), (1 / 50, 1 / 12, 1 / 4)
"""The spans that are offered, in lengths of the record. Longer ones are much as for ever, and a
live service is judged on a small part of its long record."""
_MOST_FAILURES, _SHORTEST_MISSION = 1e9, 1e-9
_SUFFIXES = {"minutes": "min", "months": "mo"}


@dataclass(frozen=True)
class Choice:
    """A rule that a team could adopt today."""

    life: Duration | None
    """As --life takes it; None for ever."""
    chance: float
    rc: float | None
    criterion: Criterion = internal()


@dataclass(frozen=True, eq=False)
class Promise:
    """A limit is None where none would pass. Each is for the --life and --chance in force."""

    judgement: Judgement = internal()

    @on_demand
    def rc(self) -> float | None:
        return tightest_count(self.judgement, self.judgement.done.main_count)

    @on_demand
    def tm(self) -> float | None:
        return tightest_mission(self.judgement)

    @on_demand
    def tm_option(self) -> str | None:
        """The same, as --tm takes it."""
        return None if self.tm is None else as_duration(self.tm, self.judgement.data)

    @on_demand
    def by_severity(self) -> dict[str, float | None]:
        """For each --rc that names severities, by their levels."""
        return {
            spelled(each.named or each.severities): tightest_count(self.judgement, each)
            for each in self.judgement.done.required
            if each.option == "rc" and each.severities
        }

    @on_demand
    def reason(self) -> str | None:
        if self.rc is not None:
            return None
        if self.judgement.thin:
            return "the failures are too few to show how many remain"
        return "the data does not bound the failures"

    @on_demand
    def doubts(self) -> tuple[Doubt, ...]:
        """Those that would still withhold a RELEASE under the promised --rc, or else --tm."""
        now = self.judgement
        if not now.raised_doubts or (self.rc is None and self.tm is None):
            return ()
        alone = {"rc": (), "max_open": (), "tm": None, "reliability": None, "require": "both"}
        rule = {"rc": self.rc} if self.rc else {"tm": self.tm_option, "require": "mission"}
        return now.asking(**alone | rule).doubts.standing

    @on_demand
    def choices(self) -> tuple[Choice, ...]:
        """For a few spans and chances, where no rule was given."""
        if self.judgement.has_rule:
            return ()
        return tuple(self.choice(life, chance) for life in self.lives for chance in self.chances)

    @property
    def chances(self) -> list[float]:
        return sorted({self.judgement.criteria.needed_chance, *_CHANCES})

    @property
    def lives(self) -> list[Duration | None]:
        """The shortest first. Only one is offered where the limit does not go by --life."""
        now = self.judgement
        if now.done.main_count is not now.done.remaining:
            return [now.criteria.life]
        lives: dict[float, Duration | None] = {math.inf: None}
        for life in *usual_lives(now), now.criteria.life:
            if life is not None:
                lives[length_of(life, now.data, "--life")] = life
        return [lives[length] for length in sorted(lives)]

    def choice(self, life: Duration | None, chance: float) -> Choice:
        asked = self.judgement.asking(life=life, chance=chance)
        criterion = asked.done.main_count
        return Choice(life, chance, tightest_count(asked, criterion), criterion)


def tightest_count(judgement: Judgement, criterion: Criterion) -> float | None:
    """A whole number of at most two significant digits."""
    most = _MOST_FAILURES
    if judgement.criteria.life is None:
        most = most_remaining(judgement.data) + criterion.open_faults
    limits = [limit for limit in round_figures(1, most) if limit.is_integer()]
    return _first_met(judgement, criterion, limits)


def tightest_mission(judgement: Judgement) -> float | None:
    """A round figure in the unit in which it will be said."""
    data, mission = judgement.data, judgement.done.mission
    longest = IN_SIGHT * data.total_time * judgement.criteria.compression
    rough = round_figures(_SHORTEST_MISSION * longest, longest)[::-1]
    if (limit := _first_met(judgement, mission, rough)) is None:
        return None
    factor = wording.handy_unit(limit, data)[0]
    near = round_figures(limit * factor / 2, limit * factor * 1.1)[::-1]
    return _first_met(judgement, mission, [figure / factor for figure in near])


def _first_met(judgement: Judgement, criterion: Criterion, limits: list[float]) -> float | None:
    """`limits` run from the tightest to the loosest."""
    if criterion.needs_history and judgement.thin:
        return None
    others = [each for each in judgement.done.required if each.key != criterion.key]
    others = [each for each in others if judgement.is_likely(each)]
    if others and not judgement.is_likely(*others):
        others = []
    rung = first_rung(
        range(len(limits)),
        lambda rung: judgement.is_likely(replace(criterion, limit=limits[rung]), *others),
        lambda rung: judgement.met_by_models(replace(criterion, limit=limits[rung])),
    )
    return None if rung is None else limits[rung]


def usual_lives(judgement: Judgement) -> list[str]:
    """Round spans of use, the shortest first, that suit the length of the record."""
    data = judgement.data
    shares = _ONGOING_SHARES if data.origin.history == "ongoing" else _SPAN_SHARES
    wanted = [share * data.total_time * judgement.criteria.compression for share in shares]
    if data.origin.calendar or (data.unit and not is_within_a_day(data.unit)):
        lengths = {span: length_of(span, data, "--life") for span in _CALENDAR_SPANS}
        spans = [min(lengths, key=lambda s: abs(math.log(lengths[s] / time))) for time in wanted]
    else:
        spans = [as_duration(time, data, digits=1) for time in wanted]
    return list(dict.fromkeys(spans))


def as_duration(length: float, data: FailureData, digits: int = 2) -> str:
    """What to type for a length of time: 2.5d, or a plain number where the data has no unit."""
    factor, name = wording.handy_unit(length, data)
    amount = f"{float(f'{length * factor:.{digits}g}'):.12g}"
    if data.unit is None:
        return amount
    return amount + ("d" if in_working_days(data) else _SUFFIXES.get(name, name[0]))

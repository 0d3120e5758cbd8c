"""The top of `decide`: what a test lead reads aloud in a meeting."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from srecli import wording
from srecli.analysis.release.decision import Decision
from srecli.analysis.release.levers import Lever
from srecli.render.document import Block, Bullets, Headline, Listing, Paragraph
from srecli.render.views import phrases, promise, ship_phrases
from srecli.render.views.criteria_table import criteria_table, model_figure
from srecli.render.views.dates import when
from srecli.render.views.headline import headline, why_withheld
from srecli.render.views.sentences import Need, Sentence, paragraph

_LEVER_NEEDS = Need.ALWAYS, Need.MUCH, Need.SOME
_HOPELESS = 0.05


@dataclass(frozen=True)
class FirstScreen:
    """Its parts, which the terminal and each report lay out in their own way."""

    headline: Headline
    doubts: list[Paragraph]
    table: Listing
    facts: list[Sentence]
    """What stands under the table."""
    when: list[Sentence]
    since: list[Paragraph]
    levers_title: str
    levers: list[Sentence]
    promise: list[Sentence]

    @classmethod
    def of(cls, decision: Decision) -> "FirstScreen":
        has_rule = decision.judgement.has_rule
        opens = any(lever.verdict == "RELEASE" for lever in decision.levers)
        aim = "meet them" if ship_phrases.is_in_use(decision.data) else "open the gate"
        return cls(
            headline=headline(decision),
            doubts=[Paragraph(f"Doubt: {doubt.message}") for doubt in decision.doubts],
            table=criteria_table(decision) if has_rule else promise.choice_table(decision.promise),
            facts=list(_facts(decision)),
            when=list(ship_phrases.when_it_ships(decision)),
            since=list(map(Paragraph, since_line(decision))),
            levers_title=f"What would {aim if opens else 'help most'}",
            levers=[
                Sentence(lever_sentence(lever, decision), need)
                for lever, need in zip(decision.levers, _LEVER_NEEDS, strict=False)
            ],
            promise=list((promise.promised if has_rule else promise.how_to_choose)(decision)),
        )

    @property
    def criteria(self) -> list[Block]:
        return [self.table, *paragraph(self.facts)]

    @property
    def dates(self) -> list[Block]:
        return [*paragraph(self.when)]

    @property
    def advice(self) -> list[Block]:
        if not self.levers:
            return [*paragraph(self.promise)]
        return [Bullets([each.text for each in (*self.levers, *self.promise)], self.levers_title)]

    @property
    def blocks(self) -> list[Block]:
        return [self.headline, *self.doubts, *self.criteria, *self.dates, *self.since, *self.advice]

    @property
    def sentences(self) -> list[str]:
        said = *self.facts, *self.when, *self.levers, *self.promise
        return [
            self.headline.text,
            *(each.text for each in (*self.doubts, *self.since)),
            *(s.text for s in said),
        ]

    def cut_until(self, fits: Callable[["FirstScreen"], bool]) -> "FirstScreen":
        """Without the sentences that it needs least, or as short as it can be."""
        screen = self
        spare = [*self.promise, *self.when[::-1], *self.facts[::-1], *self.levers[::-1]]
        for sentence in sorted(spare, key=lambda each: each.need):
            if sentence.need == Need.ALWAYS or fits(screen):
                break
            screen = screen._without(sentence)
        return screen

    def _without(self, sentence: Sentence) -> "FirstScreen":
        facts, dates, levers, promised = (
            [each for each in part if each is not sentence]
            for part in (self.facts, self.when, self.levers, self.promise)
        )
        return replace(self, facts=facts, when=dates, levers=levers, promise=promised)


def since_line(decision: Decision) -> list[str]:
    if decision.since is None:
        return []
    from srecli.render.views.since import summary

    return summary(decision.since)


def lever_sentence(lever: Lever, decision: Decision) -> str:
    worth = wording.verdict_chance(lever.chance, decision.needed_chance)
    if lever.chance >= decision.needed_chance and lever.verdict != "RELEASE":
        worth += f", but still {lever.verdict}"
    elif all(each.quantity == "faults" for each in decision.judgement.done.required):
        worth = lever.verdict
    elif lever.to_go and (date := when(lever.to_go, decision.data)):
        worth += (
            f" now, and the date moves to {date.name}" if date.is_date else f" now, and {date.name}"
        )
    elif lever.chance < _HOPELESS:
        worth = f"that is needed, but leaves {worth}"
    elif lever.verdict != "RELEASE":
        worth += ", not enough"
    return f"{lever.what}{' (a looser rule)' if lever.loosens else ''}: {worth}."


def _facts(decision: Decision) -> Iterator[Sentence]:
    contexts = (criterion.context for criterion in decision.judgement.done.criteria)
    yield from map(Sentence, dict.fromkeys(filter(None, contexts)))
    yield from map(Sentence, _dissent(decision))
    yield from _open_faults(decision)
    yield from map(Sentence, phrases.known_issues(decision.data))
    if decision.verdict == "RELEASE":
        yield from map(Sentence, mission_sentence(decision))


def _dissent(decision: Decision) -> Iterator[str]:
    """The models have a word only where they are what withholds a RELEASE."""
    judgement = decision.judgement
    if not why_withheld(decision) or judgement.by_the_table == "RELEASE":
        return
    for result in decision.criteria:
        if not judgement.met_by_models(result.criterion):
            what = result.criterion.title
            if result.value is None:
                yield f"{what}: no model could be fitted."
            else:
                yield f"{what}: the best models say {model_figure(result, result.value, decision)}."


def _open_faults(decision: Decision) -> Iterator[Sentence]:
    done, count = decision.judgement.done, decision.uncorrected_faults
    if not count or done.unknown_because:
        return
    counts = [each for each in (done.required or [done.main_count]) if each.quantity == "count"]
    counted = max((each.open_faults for each in counts), default=0)
    worst = phrases.worst_faults(decision.open, decision.data)
    faults = wording.counted(count, "open fault") + worst
    need = Need.SOME if done.broken_limits else Need.MUCH
    if counted == count:
        yield Sentence(f"The count includes {faults}.", need)
    else:
        uncounted = "" if done.counts_open_faults else ", which no criterion counts"
        yield Sentence(f"There {'is' if count == 1 else 'are'} {faults}{uncounted}.", need)


def mission_sentence(decision: Decision) -> Iterator[str]:
    """An average that is long enough still leaves some missions with a failure."""
    judgement = decision.judgement
    mission = judgement.done.mission
    if mission.required and not judgement.criteria.reliability and judgement.is_likely(mission):
        fails = wording.odds(1 - (decision.forecast.mission_reliability or 0.0))
        run = wording.time(mission.limit, decision.data, 3)
        yield f"The limit is on the average: {fails} runs of {run} would still see a failure."

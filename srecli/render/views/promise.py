"""The promise in words, and the table from which a team can choose its rule."""

from collections.abc import Iterator
from itertools import groupby

from srecli import wording
from srecli.analysis.release.decision import Decision
from srecli.analysis.release.promise import Choice, Promise, as_duration, tightest_mission
from srecli.data.severity_scale import spelled
from srecli.render.document import Block, Listing
from srecli.render.views.sentences import Need, Sentence, paragraph


def promised(decision: Decision) -> Iterator[Sentence]:
    """For the criteria that fall short or, if none does, for all that can be promised."""
    if decision.doubts:  # The promise would rest on the very record that is in doubt.
        return
    promise, done = decision.promise, decision.judgement.done
    limited = [r for r in decision.criteria if r.criterion.option or r.criterion is done.mission]
    limited = [result for result in limited if not result.is_final]
    short = [result for result in limited if not result.met]
    offers = []
    for criterion in (result.criterion for result in short or limited):
        if criterion is done.mission:
            offers += _mission(promise)
        elif criterion.severities:
            offers += _by_severity(
                promise, spelled(criterion.named or criterion.severities), criterion.severity_name
            )
        else:
            offers += _count(promise)
    if offers:
        lead = "Today you could"
        if options := list(dict.fromkeys(doubt.option for doubt in promise.doubts)):
            lead = f"With the doubt settled ({', '.join(options)}), you could"
        is_idle = not short and decision.judgement.is_likely(*(r.criterion for r in limited))
        need = Need.LITTLE if is_idle else Need.ALWAYS
        yield Sentence(f"{lead} promise {', or '.join(offers)}.", need)


def best_choice(promise: Promise) -> Choice | None:
    """For the rule's span. If more may come for ever than were found, a middling one says more."""
    judgement, lives = promise.judgement, promise.lives
    life, needed = judgement.criteria.life, judgement.criteria.needed_chance
    if promise.rc is not None:
        if life or len(lives) == 1 or promise.rc <= judgement.data.failures:
            return Choice(life, needed, promise.rc, judgement.done.main_count)
    elif life or len(lives) == 1:
        return None
    choice = promise.choice(lives[(len(lives) - 1) // 2], needed)
    return None if choice.rc is None else choice


def as_options(choice: Choice, promise: Promise) -> str:
    life = "" if choice.life == promise.judgement.criteria.life else f" --life {choice.life}"
    return f"--rc {choice.rc:.0f}{life}"


def _count(promise: Promise) -> list[str]:
    if (choice := best_choice(promise)) is None:
        return []
    what = choice.criterion.title.lower()
    return [f"under {wording.number(choice.rc)} {what} ({as_options(choice, promise)})"]


def _by_severity(promise: Promise, levels: str, name: str) -> list[str]:
    if (limit := promise.by_severity.get(levels)) is None:
        return []
    return [f"under {wording.number(limit)} rated {name} (--rc {levels}={limit:.0f})"]


def _mission(promise: Promise) -> list[str]:
    if promise.tm is None:
        return []
    time = wording.time(promise.tm, promise.judgement.data)
    return [f"over {time} to a failure on average (--tm {promise.tm_option})"]


def choice_blocks(decision: Decision) -> list[Block]:
    return [choice_table(decision.promise), *paragraph(how_to_choose(decision))]


def choice_table(promise: Promise) -> Listing:
    judgement, rows = promise.judgement, []
    for life, own in groupby(promise.choices, lambda choice: choice.life):
        choices = list(own)
        title = choices[0].criterion.title
        if life is None and choices[0].criterion.needs_history:
            title += ", for ever"
        limits = ["-" if c.rc is None else f"under {wording.number(c.rc)}" for c in choices]
        if any(choice.rc is not None for choice in choices):
            rows.append([title + (f" (--life {life})" if life else ""), *limits])
    if judgement.done.rests_on_the_test:
        missions = (tightest_mission(judgement.asking(chance=each)) for each in promise.chances)
        times = [
            "-" if tm is None else f"over {as_duration(tm, judgement.data)}" for tm in missions
        ]
        rows.append([f"{judgement.done.mission.title} (--tm)", *times])
    return Listing(["Promise", *(f"{wording.percent(c)} sure" for c in promise.chances)], rows)


def how_to_choose(decision: Decision) -> Iterator[Sentence]:
    promise, rules = decision.promise, []
    spans = [c for c in promise.choices if c.chance == decision.needed_chance and c.rc is not None]
    if spans:
        life = decision.judgement.criteria.life
        given = [choice for choice in spans if life and choice.life == life]
        choice = (given or spans[(len(spans) - 1) // 2 :])[0]
        rules.append(f"--rc {choice.rc:.0f}" + (f" --life {choice.life}" if choice.life else ""))
    elif promise.reason:
        yield Sentence(f"No count can be promised: {promise.reason}.")
    if decision.judgement.done.rests_on_the_test and promise.tm_option:
        rules.append(f"--tm {promise.tm_option} --require mission")
    if rules:
        yield Sentence(
            "Choose what your users can bear, and give it as the rule: for instance "
            f"{', or '.join(rules)}."
        )
    yield Sentence(
        "--chance says how sure to be, and --max-open limits the open faults.", Need.SOME
    )

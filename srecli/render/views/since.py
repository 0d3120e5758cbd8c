"""What has changed since an earlier record, in words."""

import shlex
from collections.abc import Iterator, Sequence
from typing import Any

from srecli import wording
from srecli.analysis.records.differences import OptionChange, Regrading
from srecli.analysis.records.scoring import Score
from srecli.analysis.records.since import Comparison, Since
from srecli.data.units import find_unit
from srecli.formats.record import Snapshot
from srecli.render.document import Block, Bullets, Listing, Paragraph

_NAMED_ON_SCREEN, _NAMED_IN_FULL = 2, 200
_WORTH_NAMING = 0.02
"""A smaller change in the chance is within its rounding on the screen."""
_CAUSES = {
    "gone": "the reports that have gone",
    "testing": "the further testing",
    "new": "the new failures",
    "fixed": "the fixes",
    "reopened": "the reopening",
    "regraded": "the change of severity",
    "accepted": "the change in known issues",
    "rule": "the change of rule",
    "srecli": "the other version of srecli",
    "reading": "the change in how the data is read",
    "other": "corrections to the earlier data or its side files",
}


def summary(since: Since) -> list[str]:
    """For the first screen: one paragraph, and a second if more than the reports has changed."""
    said = since.verdict
    if since.chance is not None:
        said += f", {_chance(since.chance, since.then)}"
    sentences = [f"Since {when(since.then, since.now)} ({said}): {news(since)}."]
    sentences += _main_cause(since)
    if own := [score for score in since.scores if score.time == since.time]:
        span, foreseen = _span(own[-1], since.now), _foreseen(own[-1])
        sentences.append(f"The forecast for {span} was {foreseen}; {own[-1].came:,.0f} came.")
    paragraphs = sentences, [*alarms(since), *other_changes(since)]
    return [" ".join(each) for each in paragraphs if each]


def subject(product: str | None, build: str | None) -> str:
    """Payments, build 4.2.1; empty if neither is named."""
    return ", ".join(filter(None, [product, build and f"build {build}"]))


def when(snapshot: Snapshot, beside: Snapshot | None = None) -> str:
    """Its day, without the year if that of `beside` is the same. Without dates, its test time."""
    if snapshot.date is None:
        return _length(snapshot.time, snapshot)
    if beside and beside.date and beside.date.year == snapshot.date.year:
        return f"{snapshot.date.day} {snapshot.date:%B}"
    return wording.day(snapshot.date)


def _length(time: float, clock: Snapshot) -> str:
    if clock.working_days:
        return wording.counted(round(time, 1), "working day")
    return wording.everyday_duration(time, find_unit(clock.unit or ""))


def news(comparison: Comparison) -> str:
    """3 new, 5 fixed, and PAY-212 was raised to Highest."""
    if not comparison.by_id:
        new = comparison.new_failures
        return wording.counted(new, "new failure") if new else "no new failure"
    parts = [f"{len(comparison.new):,} new" if comparison.new else "no new report"]
    if comparison.fixed:
        parts.append(f"{len(comparison.fixed):,} fixed")
    for ids, what in (comparison.reopened, "reopened"), (comparison.accepted, "accepted"):
        if len(ids) > _NAMED_ON_SCREEN:
            parts.append(f"{len(ids):,} {what}")
        elif ids:
            parts.append(
                f"{wording.reports_listed(ids)} {'was' if len(ids) == 1 else 'were'} {what}"
            )
    if len(comparison.regradings) > _NAMED_ON_SCREEN:
        raised = sum(each.is_worse for each in comparison.regradings)
        counts = {"raised": raised, "lowered": len(comparison.regradings) - raised}
        parts += [f"{count:,} {how} in severity" for how, count in counts.items() if count]
    else:
        parts += map(_regraded, comparison.regradings)
    *first, last = parts
    return f"{', '.join(first)}, and {last}" if first else last


def _regraded(regrading: Regrading) -> str:
    name = wording.reports_listed([regrading.id])
    if regrading.now is None:
        return f"{name} lost its severity"
    how = "graded" if regrading.was is None else "raised to" if regrading.is_worse else "lowered to"
    return f"{name} was {how} {regrading.now}"


def _main_cause(since: Since) -> list[str]:
    """The largest of those that pull the way that the chance went."""
    total = sum(each.change for each in since.causes)
    if abs(total) < _WORTH_NAMING:
        return []
    main = max(since.causes, key=lambda each: each.change * total)
    return [f"The chance {'rose' if total > 0 else 'fell'} most with {_CAUSES[main.cause]}."]


def alarms(comparison: Comparison) -> list[str]:
    """What could make a verdict better with no better software. Each is a warning too."""
    sentences = []
    if comparison.loosened:
        sentence = f"The rule was loosened: {_changes(comparison.rule)}."
        by_old_rule = comparison.verdict_by_earlier_rule if isinstance(comparison, Since) else None
        if by_old_rule not in (None, comparison.now.verdict):
            sentence += f" By the earlier rule it is {by_old_rule}."
        sentences.append(sentence)
    if comparison.gone:
        sentences.append(_gone(comparison))
    elif comparison.vanished_failures:
        lost = wording.counted(comparison.vanished_failures, "failure")
        sentences.append(f"The data has lost {lost} that the record had.")
    if comparison.reading:
        sentences.append(f"The data is read otherwise: {_changes(comparison.reading)}.")
    if isinstance(comparison, Since) and comparison.is_later:
        sentences.append("The record is of a later time than the data reaches: check --end.")
    return sentences


def _gone(comparison: Comparison) -> str:
    were_open = comparison.gone_while_open
    open_first = list(dict.fromkeys([*were_open, *comparison.gone]))
    count = wording.counted(len(open_first), "report")
    if were_open:
        count += f", {len(were_open):,} of them open" if len(open_first) > 1 else " that was open"
    return (
        f"The data has lost {count}: {wording.some(list(map(wording.report_name, open_first)), 3)}."
    )


def other_changes(comparison: Comparison) -> list[str]:
    sentences = []
    if comparison.rule and not comparison.loosened:
        sentences.append(f"The rule has changed: {_changes(comparison.rule)}.")
    if software := comparison.srecli:
        sentences.append(
            f"The record is by another srecli ({software.version}, constants {software.constants})."
        )
    return sentences


def _changes(changes: Sequence[OptionChange]) -> str:
    return "; ".join(map(_change, changes))


def _change(change: OptionChange) -> str:
    flag = f"--{change.option.replace('_', '-')}"
    was, now = change.was, change.now
    if isinstance(was, list) and isinstance(now, list):
        was, now = (
            [each for each in was if each not in now],
            [each for each in now if each not in was],
        )
    was, now = _typed(was), _typed(now)
    if was is None:
        return f"{flag} {now} was added".replace("  ", " ")
    if now is None:
        return f"{flag} {was} was dropped".replace("  ", " ")
    return f"{flag} was {was} and is {now}"


def _typed(value: Any) -> str | None:
    """An option's value as it is typed; None if the option is left out."""
    if value is None or value is False or value == []:
        return None
    if isinstance(value, list):
        return wording.some(list(map(shlex.quote, value)), 6)
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is True else wording.some([shlex.quote(str(value))], 1)


def cells_of(comparison: Comparison | None) -> dict[str, Any]:
    """For a CSV row: the earlier verdict, and how many reports have changed in each way."""
    cells = {name: getattr(comparison, name, None) for name in ("verdict", "chance", "loosened")}
    for name in "new", "fixed", "reopened", "regraded", "gone":
        cells[name] = len(getattr(comparison, name)) if comparison and comparison.by_id else None
    if comparison and not comparison.by_id:
        cells |= {"new": comparison.new_failures, "gone": comparison.vanished_failures}
    return {f"since_{name}": value for name, value in cells.items()}


def in_full(since: Since) -> Iterator[Block]:
    """For the page, and for --details."""
    yield Paragraph(_what_was_said(since))
    yield Bullets([*_lists(since), *alarms(since), *other_changes(since)], "What has changed")
    if since.causes and since.chance is not None:
        rows = [["As it was then", "", _chance(since.chance, since.then)]]
        for each in since.causes:
            name, chance = _CAUSES[each.cause], _chance(each.chance, since.now)
            rows.append([name[0].upper() + name[1:], _points(each.change), chance])
        yield Listing(["Cause", "Points", "Chance"], rows, "Why the chance has moved")
        yield Paragraph(
            "The changes are put in one at a time, from the top. Once a limit on open faults is "
            "broken the chance is 0, and later changes cannot lower it."
        )
    yield from scored(since.scores, since.now)


def _what_was_said(since: Since) -> str:
    then = since.then
    said = f"{'On' if then.date else 'At'} {when(then)} the verdict"
    if since.build:
        said += f" on build {since.build}"
    said += f" was {since.verdict}"
    if since.chance is not None:
        said += f", at a chance of {_chance(since.chance, then)}"
    said += f", with {wording.counted(then.failures, 'failure')} found"
    if then.open_faults is not None:
        said += f" and {wording.number(then.open_faults)} open"
    return f"{said}. The note on that record: {since.note}" if since.note else f"{said}."


def _lists(comparison: Comparison) -> Iterator[str]:
    if not comparison.by_id:
        yield f"{news(comparison).capitalize()}. Without ids, the reports cannot be named."
        return
    lists = {
        "New": comparison.new,
        "Fixed": comparison.fixed,
        "Reopened": comparison.reopened,
        "Accepted as known issues": comparison.accepted,
        "Regraded": [
            f"{each.id} from {each.was or 'none'} to {each.now or 'none'}"
            for each in comparison.regradings
        ],
        "Gone": comparison.gone,
    }
    if not any(lists.values()):
        yield "No report has changed."
    for title, ids in lists.items():
        if ids:
            yield f"{title} ({len(ids):,}): {wording.some(ids, _NAMED_IN_FULL)}."


def scored(scores: Sequence[Score], clock: Snapshot) -> Iterator[Block]:
    if not scores:
        return
    rows = [
        [
            wording.day(score.date) if score.date else _length(score.time, clock),
            _span(score, clock),
            _foreseen(score),
            f"{score.came:,.0f}",
            "yes" if score.held else "no, more" if score.came > score.high else "no, fewer",
        ]
        for score in scores
    ]
    headers = ["Said", "For", "Failures forecast", "Came", "In range"]
    yield Listing(headers, rows, "The forecasts, and what came", text_columns=(0, 1, 2, 4))
    levels = wording.listed([wording.percent(level) for level in {s.level: 0 for s in scores}])
    held = sum(score.held for score in scores)
    yield Paragraph(f"{held:,} of {len(scores):,} held. Each range had a chance of {levels}.")


def _span(score: Score, clock: Snapshot) -> str:
    return f"{score.field} in the field" if score.span is None else _length(score.span, clock)


def _foreseen(score: Score) -> str:
    return wording.between(score.low, score.high)


def _chance(chance: float, snapshot: Snapshot) -> str:
    return wording.verdict_chance(chance, snapshot.needed_chance)


def _points(change: float) -> str:
    return f"{100 * change:+.0f}" if abs(change) >= 0.005 else "0"

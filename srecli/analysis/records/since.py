"""--since: what was said at an earlier decision, what has changed, and what each change did."""

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from srecli.analysis.records.causes import steps_since
from srecli.analysis.records.differences import (
    OptionChange,
    ReportChanges,
    changes_in_reports,
    changes_of_reading,
    changes_of_rule,
    is_looser,
    moment_of,
)
from srecli.analysis.records.provenance import keywords_in
from srecli.analysis.records.scoring import Score, scores_of
from srecli.analysis.release.verdict import Judgement
from srecli.data.result import internal
from srecli.errors import InputError, blaming
from srecli.formats.record import Provenance, Record, Snapshot, Software
from srecli.questions import Criteria, Modelling

_NOISE = 1e-6


@dataclass(frozen=True)
class Cause:
    """A part of the change in the chance. All the parts add up to it."""

    cause: str
    """``gone``, ``testing``, ``new``, ``fixed``, ``reopened``, ``regraded``, ``accepted`` or
    ``rule``; and for what these leave over ``srecli``, ``reading`` or ``other``."""
    change: float
    chance: float
    """With this cause, and those before it."""


@dataclass(frozen=True, kw_only=True)
class Comparison(ReportChanges):
    """What two records alone can tell of the time between them."""

    verdict: str
    chance: float | None
    time: float
    date: datetime.date | None
    build: str | None
    note: str | None
    """These six are the earlier decision's."""
    rule: tuple[OptionChange, ...]
    loosened: bool
    reading: tuple[OptionChange, ...]
    srecli: Software | None
    """The earlier decision's srecli, if it was another."""
    then: Snapshot = internal()
    now: Snapshot = internal()


@dataclass(frozen=True, kw_only=True)
class Since(Comparison):
    verdict_by_earlier_rule: str | None
    """Of today's data, where the rule has changed."""
    causes: tuple[Cause, ...]
    scores: tuple[Score, ...]
    """The earlier records' forecasts whose spans are over, the oldest first."""
    is_later: bool = internal()
    """Whether the record is of a later day than the data reaches."""


def comparison_of(
    earlier: Record, then: Snapshot, provenance: Provenance, now: Snapshot, moment: float
) -> Comparison:
    rule = changes_of_rule(earlier.provenance, provenance)
    software = earlier.provenance.srecli
    return Comparison(
        **vars(changes_in_reports(then, now, moment)),
        verdict=then.verdict,
        chance=then.chance,
        time=then.time,
        date=then.date,
        build=earlier.build,
        note=earlier.note,
        rule=rule,
        loosened=bool(rule) and is_looser(then, now),
        reading=changes_of_reading(earlier.provenance, provenance),
        srecli=None if software == provenance.srecli else software,
        then=then,
        now=now,
    )


def counterpart(record: Record, now: Snapshot) -> Snapshot | None:
    """The record's decision on the same group and, if it has several files, on the same file."""
    alike = [each for each in record.snapshots if each.group == now.group]
    if len({each.file for each in record.snapshots}) > 1:
        alike = [each for each in alike if each.file == now.file]
    return next(iter(alike), None)


def since(
    records: Mapping[str, Record], judgement: Judgement, provenance: Provenance, now: Snapshot
) -> Since | None:
    """Against the latest of the records that is no later than the data. None if none has it."""
    calendar = judgement.data.origin.calendar
    pairs = ((path, counterpart(record, now)) for path, record in records.items())
    earlier = [(moment_of(then, now, calendar), path, then) for path, then in pairs if then]
    if not earlier:
        return None
    earlier.sort(key=lambda each: each[0])
    reached = [each for each in earlier if each[0] <= now.time * (1 + _NOISE)]
    moment, path, then = reached[-1] if reached else earlier[0]
    moment, record = min(moment, now.time), records[path]
    comparison = comparison_of(record, then, provenance, now, moment)
    with blaming(path):
        by_old_rule = _by_rule_of(record, judgement) if comparison.rule else judgement
    causes = tuple(_causes(comparison, by_old_rule, judgement, moment))
    rule_helped = any(each.cause == "rule" and each.change > _NOISE for each in causes)
    old_verdict = by_old_rule.verdict if by_old_rule and comparison.rule else None
    rule_released = judgement.verdict == "RELEASE" and old_verdict not in (None, "RELEASE")
    loosened = comparison.loosened or rule_helped or (rule_released and bool(then.limits))
    return Since(
        **vars(replace(comparison, loosened=loosened)),
        verdict_by_earlier_rule=old_verdict,
        causes=causes,
        scores=tuple(score for at, _, each in reached for score in scores_of(each, now, at)),
        is_later=not reached,
    )


def _by_rule_of(record: Record, judgement: Judgement) -> Judgement | None:
    """None if today's data cannot be held to it, as when a severity that it names has gone."""
    options = record.provenance.options
    criteria = Criteria(**keywords_in(options, Criteria))
    modelling = Modelling(**keywords_in(options, Modelling))
    try:
        old = replace(judgement, criteria=criteria, modelling=modelling).on(judgement.data)
        return old if old.done.required else None
    except InputError:
        return None


def _causes(
    comparison: Comparison, by_old_rule: Judgement | None, judgement: Judgement, moment: float
) -> Iterator[Cause]:
    then, now = comparison.then, comparison.now
    if then.chance is None or now.chance is None:
        return
    steps = _chances(comparison, by_old_rule, moment) if by_old_rule else []
    chances = [("", then.chance), *steps, ("rule" if steps else "other", now.chance)]
    for (_, before), (cause, after) in pairwise(chances):
        if abs(after - before) > _NOISE:
            yield Cause(cause, after - before, after)


def _chances(comparison: Comparison, rule: Judgement, moment: float) -> list[tuple[str, float]]:
    """After each kind of change. Empty if the earlier day cannot be rebuilt from today's data."""
    try:
        (_, as_it_stood), *later = steps_since(comparison.then, comparison.now, rule.data, moment)
        steps = [(_left_over(comparison), as_it_stood)]
        steps += [(kind, data) for kind, data in later if _has_happened(kind, comparison)]
        # The last change gives today's data itself, so that no rounding is left for the rule.
        chances = [(kind, rule.on(data).chance) for kind, data in steps[:-1]]
        return [*chances, (steps[-1][0], rule.chance)]
    except InputError:
        return []


def _has_happened(kind: str, comparison: Comparison) -> bool:
    then, now = comparison.then, comparison.now
    if kind == "testing":
        return (then.time, then.date) != (now.time, now.date)
    if not comparison.by_id:
        return kind == "fixed" or comparison.new_failures > 0
    if kind == "accepted":
        return _known_issues(then) != _known_issues(now)
    return bool(getattr(comparison, kind))


def _known_issues(snapshot: Snapshot) -> set[str]:
    return {report.id for report in snapshot.reports or () if report.state == "accepted"}


def _left_over(comparison: Comparison) -> str:
    """Why the earlier day, rebuilt from today's data, may not have the chance that it had."""
    suspects = {
        "srecli": comparison.srecli is not None,
        "reading": any(change.option != "accept" for change in comparison.reading),
        "gone": comparison.vanished_failures > 0 and not comparison.by_id,
    }
    named = [cause for cause, is_suspect in suspects.items() if is_suspect]
    return named[0] if len(named) == 1 else "other"

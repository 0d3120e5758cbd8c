"""What differs between two decisions: in their reports, their options and their srecli."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from srecli.analysis.records.provenance import RULE, default_of, names_in
from srecli.data.calendar import Calendar
from srecli.formats.record import Provenance, Snapshot, StoredLimit, StoredReport
from srecli.options import DataOptions

_MOVING = ("end", "until", "quiet_time")
"""The options that only say which day it is."""
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Regrading:
    id: str
    was: str | None
    now: str | None
    is_worse: bool


@dataclass(frozen=True, kw_only=True)
class ReportChanges:
    """The ids in each list, the worst first. A new report is in no other list."""

    new: tuple[str, ...] = ()
    fixed: tuple[str, ...] = ()
    reopened: tuple[str, ...] = ()
    regraded: tuple[str, ...] = ()
    gone: tuple[str, ...] = ()
    accepted: tuple[str, ...] = ()
    """Those that have become known issues."""
    regradings: tuple[Regrading, ...] = ()
    gone_while_open: tuple[str, ...] = ()
    new_failures: float
    vanished_failures: float
    """The number that were on record and are no longer. Both are known without ids too."""
    by_id: bool = field(default=False, repr=False)


def changes_in_reports(then: Snapshot, now: Snapshot, moment: float) -> ReportChanges:
    """`moment` is the time of the earlier decision on the later one's clock."""
    if then.reports is None or now.reports is None:
        still = failures_by(now, moment)
        vanished = round(max(then.failures - still, 0.0), 6)
        new = round(now.failures - then.failures + vanished, 6)
        return ReportChanges(new_failures=new, vanished_failures=vanished)
    old, present = _by_id(then.reports), _by_id(now.reports)
    pairs = [(old[name], report) for name, report in present.items() if name in old]
    new_ids = tuple(name for name in present if name not in old)
    gone = tuple(name for name in old if name not in present)
    regradings = tuple(_regradings(pairs, then, now))

    def moved(before: tuple[str, ...], after: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(a.id for a, b in pairs if a.state in before and b.state in after)

    return ReportChanges(
        new=new_ids,
        fixed=moved(("open", "accepted"), ("fixed",)),
        reopened=moved(("fixed",), ("open", "accepted")),
        regraded=tuple(each.id for each in regradings),
        gone=gone,
        accepted=moved(("open",), ("accepted",)),
        regradings=regradings,
        gone_while_open=tuple(name for name in gone if old[name].state == "open"),
        new_failures=len(new_ids),
        vanished_failures=len(gone),
        by_id=True,
    )


def _by_id(reports: list[StoredReport]) -> dict[str, StoredReport]:
    worst_first = sorted(reports, key=lambda each: (each.severity or math.inf, each.time))
    return {report.id: report for report in worst_first}


def _regradings(
    pairs: list[tuple[StoredReport, StoredReport]], then: Snapshot, now: Snapshot
) -> Iterator[Regrading]:
    """By the words where there are any, since a scale may have been numbered anew."""
    renumbered = levels_today(then, now)
    for old, report in pairs:
        was = renumbered.get(old.severity, old.severity)
        if was != report.severity:
            is_worse = (report.severity or math.inf) < (was or math.inf)
            words = _severity_word(old.severity, then), _severity_word(report.severity, now)
            yield Regrading(report.id, *words, is_worse)


def levels_today(then: Snapshot, now: Snapshot) -> dict[int | None, int]:
    """For each earlier level whose word is still in use, that word's level today."""
    levels = {word: level for level, word in now.severities.items()}
    return {level: levels[word] for level, word in then.severities.items() if word in levels}


def _severity_word(level: int | None, snapshot: Snapshot) -> str | None:
    return None if level is None else snapshot.severities.get(level, f"severity {level}")


def moment_of(then: Snapshot, now: Snapshot, calendar: Calendar | None = None) -> float:
    """The time of an earlier decision on a later one's clock, which may start on another day."""
    if calendar and then.date:
        return calendar.time_at(then.date)
    times = {report.id: report.time for report in now.reports or ()}
    shifts = [times[old.id] - old.time for old in then.reports or () if old.id in times]
    return then.time + (float(np.median(shifts)) if shifts else 0.0)


def failures_by(snapshot: Snapshot, time: float) -> float:
    """Within an interval they are taken to be spread evenly."""
    return float(np.interp(time * (1 + _ROUNDING), snapshot.times, snapshot.cumulative))


@dataclass(frozen=True)
class OptionChange:
    option: str
    """As in the settings: ``max_open``."""
    was: Any
    now: Any


def changes_of_rule(then: Provenance, now: Provenance) -> tuple[OptionChange, ...]:
    names = [name for name in names_in(*RULE) if name != "level"]
    return _changed_options(then, now, names)


def changes_of_reading(then: Provenance, now: Provenance) -> tuple[OptionChange, ...]:
    """A side file counts as a change when it comes or goes: it is meant to grow every week."""
    names = [name for name in (*names_in(DataOptions), "group_by") if name not in _MOVING]
    before, after = _side_files(then), _side_files(now)
    files = [
        OptionChange(option, before.get(option), after.get(option))
        for option in sorted(before.keys() ^ after.keys())
    ]
    if len(then.like) != len(now.like):
        likes = ([each.inputs[0].path for each in one.like if each.inputs] for one in (then, now))
        files.append(OptionChange("like", *likes))
    return *_changed_options(then, now, names), *files


def _side_files(provenance: Provenance) -> dict[str, str]:
    inputs = provenance.inputs
    return {each.option: each.path for each in inputs if each.option not in ("file", "config")}


def _changed_options(
    then: Provenance, now: Provenance, names: list[str]
) -> tuple[OptionChange, ...]:
    values = (
        OptionChange(name, *(each.options.get(name, default_of(name)) for each in (then, now)))
        for name in names
    )
    return tuple(change for change in values if _unordered(change.was) != _unordered(change.now))


def _unordered(value: Any) -> Any:
    return sorted(value) if isinstance(value, list) else value


def is_looser(then: Snapshot, now: Snapshot) -> bool:
    """Whether the rule asks less in any one respect, however much more it asks in another."""
    kept = (any(_implies(new, old) for new in now.limits) for old in then.limits)
    return now.needed_chance < then.needed_chance or not all(kept)


def _implies(new: StoredLimit, old: StoredLimit) -> bool:
    """Whether whatever meets the new limit meets the old one too."""
    if new.criterion != old.criterion or (old.counts_open_faults and not new.counts_open_faults):
        return False
    if new.severities is not None and not set(old.severities or [0]) <= set(new.severities):
        return False
    if (new.span or math.inf) < (old.span or math.inf) * (1 - _ROUNDING):
        return False
    if old.bound == "over":
        return new.limit >= old.limit * (1 - _ROUNDING)
    return new.limit <= old.limit * (1 + _ROUNDING)

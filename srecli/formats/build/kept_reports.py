"""The reports that the filters keep, with their dates, states and severities, on any clock."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import Any

import numpy as np

from srecli import wording
from srecli.data.cuts import no_severity_doubt
from srecli.data.doubts import READING
from srecli.data.failures import Array, Origin
from srecli.data.faults import NO_SEVERITY, FaultLog
from srecli.data.guesses import Answer, Guess
from srecli.data.severity_scale import ALTERNATIVES, parse_severities
from srecli.errors import InputError
from srecli.formats.advice import Question, choice, flag
from srecli.formats.build import report_rows
from srecli.formats.build.completeness import doubting_completeness
from srecli.formats.build.remarks import with_remarks
from srecli.formats.lexicon.lookup import is_blank
from srecli.formats.schema.profile import Kind
from srecli.formats.schema.report_dates import NO_COLUMN
from srecli.formats.schema.report_list import ReportList
from srecli.formats.schema.severities import Severities, report_severities
from srecli.formats.schema.statuses import states_of
from srecli.formats.sources.grid import shown
from srecli.formats.table import dates
from srecli.formats.table.selection import NO_VALUE, Filters, alike, filtered, matching, values_in
from srecli.formats.table.table import Table
from srecli.options import Duration

Role = Callable[[tuple[str, ...]], str | None]
"""Whether a report of these versions is a "failure", only an open "fault", or neither."""
_NEVER = np.datetime64("NaT", "D")


@dataclass(frozen=True)
class Counting:
    """The options that say which reports count, and in what way."""

    kind: str | None = None
    interval: Duration | None = None
    severity: str | None = None
    group_clock: str | None = None
    quiet_time: Duration | None = None
    until: Duration | None = None
    complete: bool = False
    accept: Sequence[str] = ()
    filters: Filters = field(default_factory=Filters)
    role: Role | None = None
    supposed: frozenset[str] = frozenset()
    """The kinds of doubt that are taken to be well founded."""


@dataclass(frozen=True, eq=False)
class KeptReports:
    """The arrays have a value for each stored row."""

    log: ReportList
    counting: Counting
    table: Table
    found: Array
    period: tuple[np.datetime64, np.datetime64] | None
    """The first and the last day that the rows name, those that mark the test among them."""
    fixed: Array | None
    """NaT while it is open, and the day found for an undated fix. None if no fix is recorded."""
    is_fix_dated: Array
    severities: Severities | None
    is_only_a_fault: Array
    """True for a report that is no failure of this test, but counts while it is open."""

    @classmethod
    def of(cls, log: ReportList, counting: Counting) -> "KeptReports":
        reports = report_rows.report_numbers(log)
        table = doubting_completeness(log, reports, complete=counting.complete)
        worded = [
            *log.status.statuses,
            *log.profile.holding(Kind.TYPE),
            *log.profile.headed("resolution"),
        ]
        table = report_rows.each_report_once(log, table, reports)
        table = table.noting_words([column.index for column in worded])
        # Every row helps to tell the order of day and month, but only those kept need a date.
        every, warnings = dates.days_and_warnings(table, [c.index for c in (log.found, *log.fixed)])
        found, *fixes = map(table.stored, every)
        del every, reports
        table = report_rows.only_failures(log, filtered(table, counting.filters)).warned(*warnings)
        dates.require_dates(table, log.found.index, days := found[table.rows])
        period = (days.min(), days.max()) if len(days) else None
        table = report_rows.without_markers(log, table, days)
        table, is_only_a_fault = _by_their_versions(log, table, counting.role)
        for column, own in zip(log.fixed, fixes, strict=True):
            if np.isnat(own[table.rows]).any():
                is_written = table.each(column.index, _is_written)
                dates.require_dates(table, column.index, own[table.rows], is_written)
        is_cautious = READING in counting.supposed
        fix_days = reduce(np.fmin, fixes) if fixes else None
        table, fixed, is_fix_dated = _fixes(log, table, found, fix_days, is_cautious=is_cautious)
        table, severities, worst = report_severities(log.profile, table, log.tracker, log.options)
        if severities and worst is not None and is_cautious:
            severities = replace(severities, levels=worst)
        for rule in counting.accept if len(log.table.rows) else ():
            places, _, slips = matching(log.table, rule, "--accept")
            table = table.warned(*slips).choosing_by(places, "--accept")
            table = table.noting_words(places, log.table)
        if len(table.rows):
            table = _checking_severity(log, with_remarks(log, table), severities, counting.severity)
        return cls(
            log, counting, table, found, period, fixed, is_fix_dated, severities, is_only_a_fault
        )

    def of_severity(self, table: Table) -> Table:
        """The reports that --severity keeps."""
        severities, option = self.severities, self.counting.severity
        if option is None or severities is None:
            return table
        wanted = list(parse_severities(str(option), names=severities.names))
        if 0 not in wanted and (unknown := severities.levels[table.rows] == 0).any():
            doubt = no_severity_doubt(int(unknown.sum()), "report")
            table = table.without(unknown, "no known severity").doubted(
                doubt.kind, doubt.option, doubt.message
            )
        return table.without(
            ~np.isin(severities.levels[table.rows], wanted), f"--severity {option}"
        )

    def group_heading(self, group_by: str) -> str:
        """The word severity stands for the column of severities, whatever its heading."""
        is_heading = group_by.strip().casefold() in map(str.casefold, self.table.header or ())
        if self.severities and group_by.strip().casefold() == "severity" and not is_heading:
            return self.table.heading(self.severities.column)
        return group_by

    def fault_log(
        self, rows: Array, found: Array, fixed: Array, end: float, *, is_latest: bool
    ) -> FaultLog:
        """The faults of these stored rows, with the test times at which each was found and fixed.

        If the test `is_latest`, with no last day given, a fix after its `end` has happened too.
        """
        log, is_dated = self.log, self.is_fix_dated[rows]
        is_open = np.ones(len(rows), bool) if self.fixed is None else np.isnat(self.fixed[rows])
        fixed = np.where(is_open, np.inf, np.where(is_dated, np.maximum(found, fixed), found))
        later = ~is_open & (fixed > end * (1 + 1e-9))
        if is_latest and self.counting.until is None and later.any():
            fixed, is_dated = np.where(later, end, fixed), is_dated & ~later
        named = {"id": log.id, "status": next(iter(log.status.used), None)}
        headings = {role: column.heading for role, column in named.items() if column}
        if log.version:
            headings["version"] = log.version.heading
        if self.severities:
            headings["severity"] = self.table.heading(self.severities.column)
        texts = {
            role: self.table.texts(column.index, rows) for role, column in named.items() if column
        }
        no_levels = np.broadcast_to(NO_SEVERITY, len(rows))
        return FaultLog(
            found=found,
            fixed=fixed,
            weights=np.broadcast_to(1.0, len(rows)),
            levels=self.severities.levels[rows] if self.severities else no_levels,
            timed=is_dated,
            ids=texts.get("id"),
            days=self.found[rows],
            accepted=self._accepted[rows] if self.counting.accept and len(rows) else None,
            statuses=texts.get("status"),
            headings=headings,
            versions=_versions(log)[rows] if log.version else None,
            statuses_at=0.0 if log.fixed else end,
        )

    @cached_property
    def _accepted(self) -> Array:
        table = self.log.table
        named = [matching(table, rule, "--accept")[1] for rule in self.counting.accept]
        return table.stored(np.any(named, axis=0))

    def uses(self) -> dict[int, str]:
        """What each column was used as."""
        log = self.log
        uses = {log.found.index: "the date found"} | {c.index: "the date fixed" for c in log.fixed}
        uses |= {column.index: "whether it is open" for column in log.status.used}
        if log.id:
            uses.setdefault(log.id.index, "the id by which a fault is named")
        if log.version:
            uses[log.version.index] = "the version that it was found in"
        if severities := self.severities:
            listing = severities.listing
            uses[severities.column] = f"the severity ({listing})" if listing else "the severity"
        return uses

    def described(self, origin: Origin, reports: FaultLog) -> Origin:
        """The origin, with all that it says of a list of reports."""
        assert origin.account is not None
        log, severities = self.log, self.severities
        notes = [f"Dates found: {log.found.name}.", *(f"Dates fixed: {c.name}." for c in log.fixed)]
        if severities:
            listing = f", as {severities.listing}" if severities.listing else ""
            notes.append(f"Severities: {shown(self.table.heading(severities.column))}{listing}.")
        return replace(
            origin,
            account=replace(origin.account, notes=tuple(notes)),
            reports=reports,
            faults=None if self.fixed is None else reports,
            severity_scale=severities.scale if severities else None,
            known_options=self._known_options({doubt.option for doubt in origin.doubts}),
        )

    def _known_options(self, doubted: set[str]) -> dict[str, Any]:
        """No option that would settle a doubt is among them: only the user can do that."""
        log, severities, known = self.log, self.severities, dict[str, Any]()
        if log.found.heading and doubted.isdisjoint(("--clock", "--fleet")):
            known["date_column"] = log.found.heading
        if len(log.fixed) == 1:
            known["fixed_column"] = log.fixed[0].heading
        if len(log.status.statuses) == 1 and not log.status.rivals:
            known["status_column"] = log.status.statuses[0].heading
        if severities:
            known["severity_column"] = self.table.heading(severities.column)
            words = [severities.names.get(level, ",") for level in severities.scale.levels]
            if not (severities.unplaced or any("," in w or ALTERNATIVES in w for w in words)):
                known["severities"] = ",".join(words)
        return {name: own for name, own in known.items() if flag(name) not in doubted}


def _is_written(cell: str) -> bool:
    """Trackers mark an open report with nothing, a dash or a word for it, or with the year 1."""
    return not is_blank(cell) and cell[:4] not in ("0001", "0000")


def _versions(log: ReportList) -> Array:
    """For each stored row, a tuple of the versions that it was found in."""
    assert log.version is not None
    codes, lists = values_in(log.table, alike(log.table, log.version.index), is_list=True)
    versions = (tuple(value for value in own if value != NO_VALUE) for own in lists)
    return log.table.stored(np.fromiter(versions, object, len(lists))[codes])


def _by_their_versions(log: ReportList, table: Table, role: Role | None) -> tuple[Table, Array]:
    if role is None or log.version is None:
        return table, np.zeros(len(table.store), bool)
    versions = _versions(log)[table.rows].tolist()
    known = {own: role(own) for own in dict.fromkeys(versions)}
    roles = np.array([known[own] or "" for own in versions], str)
    return table.without(roles == "", "of a later release"), table.stored(roles == "fault")


def _fixes(
    log: ReportList, table: Table, found: Array, dated: Array | None, *, is_cautious: bool
) -> tuple[Table, Array | None, Array]:
    """For each stored row the day of its fix, and whether the file gives that day."""
    has_fix = None if dated is None else ~np.isnat(dated[table.rows])
    table, states = states_of(
        table, log.status, has_fix, log.options, is_fix_known=log.is_fix_known
    )
    is_open = states.may_be_open if is_cautious else states.is_open
    if dated is None or has_fix is None:
        if log.status.used and len(is_open) and is_open.all():
            table = _mentioning_no_fixes(table)
        is_recorded = log.status.used or is_open.any()
        fixed = np.where(table.stored(is_open), _NEVER, found) if is_recorded else None
        return table, fixed, np.zeros(len(found), bool)
    if not log.is_fix_known:
        is_doubted = bool(np.any(states.may_be_open & ~states.is_open))
        table = _guessing_the_fixes(log, table, is_doubted=is_doubted)
    is_too_early = (dated < found)[table.rows]
    remark = "before the date found counted as fixed, but not toward how long fixes take"
    table = _mentioning_odd_fixes(table, is_too_early, remark)
    remark = "and a status that is open counted as open"
    table = _mentioning_odd_fixes(table, has_fix & states.is_open, remark)
    # A reopened report keeps its date, and a tracker's open filter may keep the resolved ones.
    has_closed = np.any(has_fix & ~states.is_open)
    if len(is_open) and not has_closed and (is_open.all() or log.tracker.marks):
        table = _mentioning_no_fixes(table)
    is_open = table.stored(is_open)
    return table, np.where(is_open, _NEVER, np.fmax(dated, found)), is_open | (dated >= found)


def _mentioning_odd_fixes(table: Table, is_odd: Array, remark: str) -> Table:
    if not is_odd.any():
        return table
    count, first = wording.counted(is_odd.sum(), "report"), table.place(int(is_odd.argmax()))
    return table.warned(f"{count} with a date fixed {remark} ({first}).")


def _mentioning_no_fixes(table: Table) -> Table:
    return table.warned(
        "No report has been closed, so the export may have been filtered to the open ones: export "
        "the closed ones too. If the file does not record fixes, --ignore-open leaves the open "
        "faults out of the remaining failures."
    )


def _guessing_the_fixes(log: ReportList, table: Table, *, is_doubted: bool) -> Table:
    column = log.fixed[0]
    answers = (
        Answer("yes", {"fixed_column": column.heading}),
        Answer("no", {"fixed_column": NO_COLUMN}),
    )
    question = f"Does {column.name} hold the dates on which the faults were fixed?"
    table = table.guessing(Guess(question, tuple(column.cells[:4]), answers))
    message = (
        f"The dates in {column.name} were taken for those on which the faults were fixed. Name the "
        f"right column, or {NO_COLUMN}, with --fixed-column."
    )
    if is_doubted:
        return table.doubted(READING, "--fixed-column", message)
    return table.warned(message)


def _checking_severity(
    log: ReportList, table: Table, severities: Severities | None, option: str | None
) -> Table:
    """Refuses a --severity that would drop a word it cannot place, and says what it keeps."""
    if severities:
        table = table.noting_words([severities.column], log.table)
    if option is None:
        return table
    if severities is None:
        error = InputError(
            "--severity was given, but no column holds severities that srecli knows",
            "Export the severity too, or leave the option out",
        )
        graded = (c for c in log.profile.columns if Kind.SEVERITY in c.fits)
        raise Question(error, *(choice(severity_column=c.heading) for c in graded), correcting=True)
    severities.require_placed(table)
    names, levels = severities.names, np.unique(severities.levels[table.rows]).tolist()
    wanted = parse_severities(str(option), names=names)
    if wanted.isdisjoint(levels):
        named = (f"{level} ({names[level]})" if level in names else str(level) for level in levels)
        raise InputError(
            "no report has a severity that --severity names", f"Choose among {', '.join(named)}"
        )
    return table.warned(*_what_severity_keeps(table, severities, wanted, str(option)))


def _what_severity_keeps(
    table: Table, severities: Severities, wanted: frozenset[int], option: str
) -> Iterator[str]:
    """The user may have had another scale in mind."""
    unused = wanted.intersection(severities.names) - set(severities.words.values())
    if unused and option[0].isdigit():
        kept = [word for word, level in severities.words.items() if level in wanted]
        yield (
            f"--severity {option} keeps only {wording.listed(kept)} in "
            f"{table.name(severities.column)}, since {min(unused)} is "
            f"{severities.names[min(unused)]}. It takes the words too."
        )

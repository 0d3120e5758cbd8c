"""Reading a report log: the options that its format fixes, and each bug's history.

The ordinary reader reads its table, which shows the bugs as they are today.
"""

import datetime
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from srecli import wording
from srecli.data.calendar import Calendar
from srecli.data.doubts import Doubt
from srecli.data.failures import FailureData
from srecli.data.fault_history import FaultHistory, State, graded_as_then
from srecli.data.faults import NO_SEVERITY, FaultLog
from srecli.errors import InputError, blaming
from srecli.formats import report_log_file
from srecli.formats.report_log_file import Bug, StoredLog, name_cell
from srecli.formats.sources.compression import unpacked
from srecli.formats.sources.content import Content, source_name
from srecli.formats.sources.text import decode
from srecli.options import DataOptions

_MARK_WITHIN = 100
Groups = dict[str, FailureData | InputError]


def recognised(files: Sequence[tuple[str, Content]]) -> "ReportLog | OtherFile":
    logs = []
    for source, content in files:
        with blaming(source_name(source)):
            if log := stored_in(content):
                logs.append(log)
    if logs and len(files) > 1:
        raise InputError(
            "--pool cannot join a report log with another file: each has its own ids, statuses "
            "and severities",
            "Leave --pool out, for one result a file",
        )
    return ReportLog(logs[0]) if logs else OtherFile()


def stored_in(content: Content) -> StoredLog | None:
    """The report log that a file holds; None if it is any other file."""
    if content.head().startswith(b"PK"):
        return None
    content = unpacked(content)
    # Without the zeros of UTF-16. A spreadsheet may have put a line before the mark.
    if report_log_file.MARK.encode() not in content.head()[:_MARK_WITHIN].replace(b"\0", b""):
        return None
    return report_log_file.parsed(decode(content).whole())


class OtherFile:
    """Any other file. It may be a report log's table alone, as in a workbook."""

    def declared(self, options: DataOptions) -> DataOptions:
        return options

    def completed(self, groups: Groups, options: DataOptions) -> Groups:
        warning = (
            "This is a copy of a report log, and was read without the bugs' history and the "
            "tracker's definitions. Read the CSV file as srecli pull wrote it."
        )
        return {
            name: data.warned(warning)
            if not isinstance(data, InputError) and data.origin.layout == "report-log"
            else data
            for name, data in groups.items()
        }


@dataclass(frozen=True)
class ReportLog:
    stored: StoredLog

    def declared(self, options: DataOptions) -> DataOptions:
        """The options, with all that the format fixes. What the user gave stands."""
        log = self.stored
        if len(log.bugs) < log.count and not options.complete:
            raise InputError(
                f"the report log holds only {len(log.bugs):,} of the "
                f"{wording.counted(log.count, 'bug')} that were pulled",
                "Run srecli pull again",
            )
        columns = {
            "date_column": "created",
            "fixed_column": "closed",
            "status_column": "status",
            "severity_column": "severity" if log.severities else "none",
        }
        declared = {key: getattr(options, key) or column for key, column in columns.items()}
        if declared["severity_column"] == "severity" and not options.severities:
            declared["severities"] = ",".join(map(name_cell, log.severities))
        if declared["status_column"] == "status":
            statuses = {name_cell(bug.status) for bug in log.bugs}
            named = self._closed_statuses(options)
            closed = {status for status in statuses if status.casefold() in named}
            declared["open_status"] = ",".join(sorted(statuses - closed))
            declared["closed_status"] = ",".join(sorted(closed))
        return options.changed({key: value for key, value in declared.items() if value})

    def _closed_statuses(self, options: DataOptions) -> set[str]:
        """In lower case. The tracker's own, as --open-status and --closed-status amend them."""
        own = {name_cell(status).casefold() for status in self.stored.closed_statuses}
        return (own | set(_words(options.closed_status))) - set(_words(options.open_status))

    def completed(self, groups: Groups, options: DataOptions) -> Groups:
        """The data, with each bug's history and the releases' dates."""
        return {
            name: data if isinstance(data, InputError) else self._completed(data, options)
            for name, data in groups.items()
        }

    def _completed(self, data: FailureData, options: DataOptions) -> FailureData:
        dates = {name_cell(name): day for name, day in self.stored.releases.items()}
        # Settings that pinned today's statuses or severities would overrule tomorrow's log.
        data = data.with_origin(release_dates=dates, known_options={})
        if not (self.stored.bugs or options.complete):
            message = (
                f"The tracker has no bug among {self.stored.told_by}. If that is how its bugs are "
                "told, add --complete."
            )
            data = data.doubted(Doubt("empty", message, "--complete"))
        if (options.fixed_column, options.status_column) != ("closed", "status"):
            return data
        return graded_as_then(self._with_history(data, options))

    def _with_history(self, data: FailureData, options: DataOptions) -> FailureData:
        faults, calendar = data.faults, data.origin.calendar
        if faults is None or faults.ids is None or calendar is None:
            return data
        clock = _clock(calendar, _last_day(faults, calendar, options))
        closed = self._closed_statuses(options)
        scale = {word: level for level, word in enumerate(_words(options.severities), 1)}
        bugs = {name_cell(bug.id): bug for bug in self.stored.bugs}
        states = {}
        for report, level in zip(faults.ids.tolist(), faults.levels.tolist(), strict=True):
            own = _states(bugs[report], clock, closed, scale)
            if options.severity_column != "severity":
                own = [state._replace(level=level) for state in own]
            states[report] = own
        timed = np.ones(len(faults.ids), bool)
        data = data.with_faults(replace(faults, timed=timed, history=FaultHistory(states)))
        return _accounting_for_histories(data, options)


def _accounting_for_histories(data: FailureData, options: DataOptions) -> FailureData:
    if (account := data.origin.account) is None:
        return data
    uses = {"status history": "whether it was open on each earlier day"}
    if options.severity_column == "severity":
        uses["severity history"] = "its severity on each earlier day"
    columns = (
        replace(column, used=True, why=uses[column.name]) if column.name in uses else column
        for column in account.columns
    )
    return data.with_origin(account=replace(account, columns=tuple(columns)))


def _words(option: str | None) -> list[str]:
    return [word.strip().casefold() for word in (option or "").split(",") if word.strip()]


def _last_day(faults: FaultLog, calendar: Calendar, options: DataOptions) -> datetime.date:
    """The day whose open faults are wanted. It may be a day off, or after the last report."""
    limits = [str(limit) for limit in (options.end, options.until) if limit is not None]
    try:
        asked = [datetime.date.fromisoformat(day) for day in limits]
    except ValueError:  # A test time, or a date in another form.
        return calendar.last
    day = min(asked, default=datetime.date.max)
    # The fixes must not run on where the reports stop, as they do at the last whole interval.
    assert faults.days is not None
    left_out = faults.days[~faults.has_happened(faults.found)]
    return calendar.last if (left_out <= np.datetime64(day)).any() else day


def _clock(calendar: Calendar, last_day: datetime.date) -> Callable[[datetime.date], float]:
    """When a day's changes count: at its end, or that of the next test day, or of the last."""

    @cache
    def test_time(day: datetime.date) -> float:
        if day > last_day:
            return math.inf
        if day < calendar.first:
            return 0.0
        test_day = int(np.searchsorted(calendar.days, np.datetime64(day)))
        return float(calendar.clock[min(test_day, len(calendar.clock) - 1)])

    return test_time


def _states(
    bug: Bug,
    clock: Callable[[datetime.date], float],
    closed: Collection[str],
    scale: Mapping[str, int],
) -> list[State]:
    changes = [(time, "status", value) for time, value in bug.status_history]
    changes += [(time, "severity", value) for time, value in bug.severity_history[1:]]
    first_level = scale.get(name_cell(bug.severity_history[0].value).casefold(), NO_SEVERITY)
    states = [State(-math.inf, math.inf, first_level, name_cell(bug.status_history[0].value))]
    for time, field, value in sorted(changes, key=lambda change: change[0]):
        state, word = states[-1]._replace(since=clock(time.date())), name_cell(value)
        if field == "severity":
            state = state._replace(level=scale.get(word.casefold(), NO_SEVERITY))
        elif word.casefold() in closed:
            state = state._replace(status=word, fixed=min(state.fixed, state.since))
        else:
            state = state._replace(status=word, fixed=math.inf)
        states.append(state)
    return states

"""Which of a log's reports are fixed, and when: by their dates, and by their statuses."""

from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from srecli import wording
from srecli.data.failures import Array
from srecli.data.faults import NO_SEVERITY, FaultLog
from srecli.errors import InputError
from srecli.formats.build.completeness import id_column
from srecli.formats.schema.reports import Log
from srecli.formats.sources.grid import shown
from srecli.formats.table.selection import named_by
from srecli.formats.table.status_words import CLOSED, OPEN, UNKNOWN, state_of
from srecli.formats.table.table import Table
from srecli.formats.table.vocabulary import plain

_MOST_STATUSES = 2000
_NEVER = np.datetime64("NaT", "D")


@dataclass(frozen=True, eq=False)
class Fixes:
    """The arrays have a value for each stored row."""

    days: Array
    """NaT for an open report. One that is closed without a date has the day that it was found."""
    dated: Array
    """False where it is closed, and its date is missing or cannot be right."""


def fixes_of(
    log: Log, table: Table, found: Array, dates: Array | None
) -> tuple[Table, Fixes | None]:
    """A status speaks where there is no fix date, and an open one overrules a date.

    Redmine and Bugzilla keep the date when a bug is reopened.
    """
    table, states = _states(log, table, dates)
    days = np.full(len(found), _NEVER) if dates is None else dates
    too_early = days < found
    if (wrong := too_early[table.rows]).any():
        table = table.warned(
            f"{wording.counted(int(wrong.sum()), 'report')} with a date fixed before the date "
            f"found counted as fixed, but not toward how long fixes take "
            f"({table.place(int(wrong.argmax()))})."
        )
    days = np.maximum(days, found)
    if states is None:
        return table, None if dates is None else Fixes(days, ~too_early)
    reopened = (states == OPEN) & ~np.isnat(days)
    undated = (states == CLOSED) & np.isnat(days)
    if reopened.any():
        row = int(reopened[table.rows].argmax())
        table = table.warned(
            f"{wording.counted(int(reopened.sum()), 'report')} with a date fixed, but a status "
            f"that is open, counted as open ({table.place(row)})."
        )
    days = np.where(reopened, _NEVER, np.where(undated, found, days))
    return table, Fixes(days, ~(undated | too_early))


def _texts(log: Log, column: int | None, rows: Array) -> Array | None:
    store = log.table.store
    if column is None:
        return None
    return np.fromiter(store.column(column), np.dtypes.StringDType(), len(store))[rows]


def _states(log: Log, table: Table, dates: Array | None) -> tuple[Table, Array | None]:
    """What its status says of each stored row; None if the log has no statuses."""
    column = log.status
    if column is None:
        return table, None
    codes, values = table.coded(column)
    if not any(values):
        return table, None
    states = _placed(values, table.heading(column))[codes]
    if (category := log.column("status category")) is not None:
        kinds, names = table.coded(category)
        states = np.where(states == UNKNOWN, _placed(names)[kinds], states)
    unplaced = (states == UNKNOWN) & np.array(list(map(bool, values)))[codes]
    if log.open_statuses is not None:
        is_named = np.array([plain(value) in log.open_statuses for value in values])
        _require_known(log)
        states = np.where(is_named[codes], OPEN, np.where(unplaced, CLOSED, states))
    elif unplaced.any():
        words = wording.some([shown(values[code]) for code in np.unique(codes[unplaced])], 12)
        how = "as open" if dates is None else "as open unless they have a date fixed"
        table = table.warned(
            f"srecli cannot tell whether these statuses are open: {words}. Their reports count "
            f"{how}. Name the open ones with --open-status, or give --open-status none."
        )
    return table, table.stored(states.astype(np.int8))


def _placed(values: list[str], heading: str = "") -> Array:
    states = np.full(len(values), UNKNOWN, np.int8)
    states[:_MOST_STATUSES] = [state_of(value, heading) for value in values[:_MOST_STATUSES]]
    return states


def _require_known(log: Log) -> None:
    """A mistyped status would close the very reports that it was meant to keep open."""
    assert log.status is not None
    values = [value for value in log.table.coded(log.status)[1] if value]
    missing = sorted((log.open_statuses or set()) - {"none", *map(plain, values)})
    near = (get_close_matches(name, list(map(plain, values)), 1, 0.75) for name in missing)
    for name, close in zip(missing, near, strict=True):
        if close and close[0] not in (log.open_statuses or ()):
            raise InputError(
                f"--open-status names {shown(name)}, which no report has",
                f"Choose among {wording.some(values, 30)}",
            )


def fault_log(
    log: Log, rows: Array, days: Array, times: tuple[Array, Array], fixes: Fixes | None
) -> FaultLog:
    """The faults of these stored rows. `times` are when each was found and fixed, in test time."""
    levels = log.severities.levels[rows] if log.severities else None
    severity = log.severities.column if log.severities else None
    columns = {"id": id_column(log), "status": log.status, "severity": severity}
    accepted = named_by(log.table, log.options.accept, "--accept") if log.options.accept else None
    return FaultLog(
        found=times[0],
        fixed=np.maximum(*times),
        weights=np.broadcast_to(1.0, len(rows)),
        levels=np.broadcast_to(NO_SEVERITY, len(rows)) if levels is None else levels,
        timed=fixes.dated[rows] if fixes else np.broadcast_to(False, len(rows)),
        ids=_texts(log, columns["id"], rows),
        days=days[rows],
        accepted=None if accepted is None else log.table.stored(accepted)[rows],
        statuses=_texts(log, log.status, rows),
        headings={role: log.table.heading(c) for role, c in columns.items() if c is not None},
    )

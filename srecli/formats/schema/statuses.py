"""Which reports are open: by the tracker's own flag, by their statuses, and by their fix dates."""

from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np

from srecli import wording
from srecli.data.doubts import READING
from srecli.data.failures import Array
from srecli.data.guesses import Answer, Guess
from srecli.errors import InputError
from srecli.formats.lexicon.lookup import CLOSED, OPEN, is_flag, means, state_of
from srecli.formats.lexicon.spelling import plain
from srecli.formats.schema.profile import Column, Kind, Profile
from srecli.formats.schema.reading import Reading, SchemaOptions
from srecli.formats.sources.grid import shown
from srecli.formats.table.cells import mostly
from srecli.formats.table.selection import columns_named
from srecli.formats.table.table import Table

_MOST_STATUSES, _MOST_QUESTIONS = 2000, 12
_NAME_THE_COLUMN = "Name the right column, or none, with --status-column."


@dataclass(frozen=True)
class StatusColumns:
    statuses: tuple[Column, ...] = ()
    """A report is open if any of them says so."""
    flag: Column | None = None
    """The tracker's own mark of open and closed, which outranks any word."""
    rivals: tuple[Column, ...] = ()
    """Other columns whose words read like statuses."""
    is_known: bool = True
    """False where only its words, or a part of its heading, spoke for the column."""

    @property
    def used(self) -> list[Column]:
        return [*self.statuses, *filter(None, [self.flag])]


@dataclass(frozen=True, eq=False)
class States:
    """The arrays have a value for each row of the table."""

    is_open: Array
    may_be_open: Array
    """In the least hopeful reading."""


def status_columns(profile: Profile, options: SchemaOptions) -> StatusColumns:
    filled = [column for column in profile.columns if column.cells]
    flag = next((column for column in filled if is_flag(column.heading)), None)
    if options.status_column is not None:
        if options.status_column.casefold() == "none":
            return StatusColumns()
        place = columns_named(profile.table, options.status_column, "--status-column")[0]
        return StatusColumns((profile.columns[place],), flag)
    named = [c for c in filled if c.meaning.names("status") and not c.is_numeric]
    asking = [c for c in filled if c.meaning.names("open", "corrected") and not is_flag(c.heading)]
    named = named or [c for c in asking if mostly(c.cells, lambda cell: means(cell, "yes", "no"))]
    worded = [c for c in profile.holding(Kind.STATUS) if c not in named and not c.meaning.is_known]
    if named or flag:
        return StatusColumns(tuple(named), flag, () if flag else tuple(worded))
    worded.sort(key=lambda column: not column.meaning.suggests("status"))
    likely = [
        c for c in worded if c.meaning.suggests("status") or CLOSED in map(state_of, set(c.cells))
    ]
    return StatusColumns(
        tuple(likely[:1]), None, tuple(c for c in worded if c not in likely[:1]), False
    )


def states_of(
    table: Table,
    columns: StatusColumns,
    has_fix: Array | None,
    options: SchemaOptions,
    *,
    is_fix_known: bool = True,
) -> tuple[Table, States]:
    """`has_fix` marks the rows with a fix date, unless the table has no column for them.

    A status speaks where there is no fix date, and an open one overrules a date: Redmine and
    Bugzilla keep it when a bug is reopened.
    """
    none = np.zeros(len(table.rows), bool)
    flagged_open, flagged_closed = _saying(table, columns.flag) if columns.flag else (none, none)
    says_open, says_closed, unsure = flagged_open.copy(), flagged_closed.copy(), none.copy()
    for column in columns.statuses:
        table, *own = _by_status(table, column, (flagged_open, flagged_closed), has_fix, options)
        is_first = column is columns.statuses[0]
        says_open, says_closed = (
            (own[0], own[1]) if is_first else (says_open | own[0], says_closed | own[1])
        )
        unsure |= own[2]
    if has_fix is None and not columns.used:
        is_open = none
    else:
        is_open = says_open | ~(says_closed if has_fix is None else says_closed | has_fix)
    if columns.statuses and not columns.is_known:
        undated = none if has_fix is None else ~is_open & ~has_fix
        table, unsure = (
            _asking_for_the_column(table, columns.statuses[0], undated),
            unsure | undated,
        )
    if has_fix is not None and not is_fix_known:
        unsure |= ~says_closed
    for rival in columns.rivals:
        if (reopened := _saying(table, rival)[0] & ~is_open).any():
            table, unsure = _asking_between(table, columns, rival, reopened), unsure | reopened
    return table, States(is_open, is_open | unsure)


def with_statuses(reading: Reading, options: SchemaOptions) -> Reading:
    """A table of failure times may say of each whether its fault has been fixed."""
    table = reading.table
    if reading.kind != "times" or not table.header or reading.layout == "srecli":
        return reading
    columns = status_columns(Profile.of(table), options)
    used = [column.index for column in columns.used]
    is_free = all(reading.roles[c] == "skip" and c not in table.selecting for c in used)
    is_worded = any(state_of(cell, c.heading) for c in columns.used for cell in set(c.cells))
    if not (is_free and (is_worded or (used and (options.open_status or options.closed_status)))):
        return reading
    table, states = states_of(table, columns, None, options)
    table = table.choosing_by(used, "whether it is open").noting_words(used)
    return replace(
        reading,
        table=table,
        is_open=table.stored(states.is_open),
        may_be_open=table.stored(states.may_be_open),
    )


def _saying(table: Table, column: Column) -> tuple[Array, Array]:
    """The rows that the lexicon knows to be open, and those that it knows to be closed."""
    codes, values = table.coded(column.index)
    states = _states(values, column)
    return (states == OPEN)[codes], (states == CLOSED)[codes]


def _states(values: list[str], column: Column) -> Array:
    known = [state_of(value, column.heading) or "" for value in values[:_MOST_STATUSES]]
    return np.array(known + [""] * (len(values) - len(known)), object)


def _by_status(
    table: Table,
    column: Column,
    flagged: tuple[Array, Array],
    has_fix: Array | None,
    options: SchemaOptions,
) -> tuple[Table, Array, Array, Array]:
    """The rows that are open, those that are closed, and those that only a guess may close."""
    codes, values = table.coded(column.index)
    states, names = _states(values, column), list(map(plain, values))
    told_open, told_closed = (
        np.isin(names, _listed(words))[codes]
        for words in (options.open_status, options.closed_status)
    )
    is_free = ~(told_open | told_closed)
    is_unflagged = is_free & ~(flagged[0] | flagged[1])
    is_open = told_open | (is_free & flagged[0]) | (is_unflagged & (states == OPEN)[codes])
    is_closed = ~is_open & (told_closed | (is_free & flagged[1]) | (states == CLOSED)[codes])
    unknown = ~(is_open | is_closed) & np.array(list(map(bool, values)), bool)[codes]
    # --open-status alone closes the other words, unless there are fix dates to go by.
    closes_the_rest = has_fix is None and options.open_status and not options.closed_status
    ended = is_closed | unknown if closes_the_rest else has_fix
    if ended is None:
        ended = np.zeros(len(codes), bool)
    is_usual = 2 * np.bincount(codes, ended, len(values)) > ended.sum()
    unsure = unknown & ended & ~is_usual[codes]
    reports = np.bincount(codes[unknown], minlength=len(values))
    for code in np.flatnonzero(reports)[:_MOST_QUESTIONS]:
        is_taken_as_closed = 2 * np.sum(ended[codes == code]) > reports[code]
        table = table.guessing(_open_or_closed(values[code], reports[code], is_taken_as_closed))
    advice = "Name them with --open-status or --closed-status."
    if unsure.any():
        words = wording.some([shown(values[code]) for code in np.unique(codes[unsure])], 12)
        why = "as --open-status does not name them" if closes_the_rest else "by their fix dates"
        message = f"Reports with an unknown status counted as closed {why}: {words}. {advice}"
        table = table.doubted(READING, "--closed-status", message)
    if (kept_open := unknown & ~ended).any():
        words = wording.some([shown(values[code]) for code in np.unique(codes[kept_open])], 12)
        which = "an unknown status" if has_fix is None else "an unknown status and no fix date"
        table = table.warned(f"Reports with {which} counted as open: {words}. {advice}")
    return table, is_open, is_closed | (unknown & ended if closes_the_rest else False), unsure


def _listed(words: str | None) -> list[str]:
    return [name for word in (words or "").split(",") if (name := plain(word))]


def _open_or_closed(status: str, reports: int, is_closed: bool) -> Guess:
    answers = Answer("open", {"open_status": status}), Answer("closed", {"closed_status": status})
    values = (wording.counted(reports, "report"),)
    question = f"Is a report with the status {shown(status)} open or closed?"
    return Guess(question, values, answers[::-1] if is_closed else answers)


def _words_in(column: Column) -> tuple[str, ...]:
    return tuple(dict.fromkeys(column.cells))[:8]


def _asking_for_the_column(table: Table, column: Column, undated: Array) -> Table:
    answers = (
        Answer("yes", {"status_column": column.heading}),
        Answer("no", {"status_column": "none"}),
    )
    table = table.guessing(
        Guess(f"Does {column.name} hold the status?", _words_in(column), answers)
    )
    if not undated.any():
        return table
    message = (
        f"{column.name} was taken for the status, and closes "
        f"{wording.counted(undated.sum(), 'report')} with no fix date. {_NAME_THE_COLUMN}"
    )
    return table.doubted(READING, "--status-column", message)


def _asking_between(table: Table, columns: StatusColumns, rival: Column, reopened: Array) -> Table:
    taken = columns.statuses[0].heading if columns.statuses else "none"
    answers = tuple(Answer(name, {"status_column": name}) for name in (taken, rival.heading))
    count, first = wording.counted(reopened.sum(), "more report"), int(reopened.argmax())
    message = (
        f"{rival.name} reads like a status, and would make {count} open ({table.place(first)}). "
        f"{_NAME_THE_COLUMN}"
    )
    guess = Guess("Which column holds the status?", _words_in(rival), answers)
    return table.guessing(guess).doubted(READING, "--status-column", message)


def require_named_statuses(table: Table, columns: StatusColumns, options: SchemaOptions) -> None:
    """A mistyped status would close the very reports that it was meant to keep open."""
    named = {
        "--open-status": _listed(options.open_status),
        "--closed-status": _listed(options.closed_status),
    }
    if both := set.intersection(*map(set, named.values())):
        raise InputError(
            f"--open-status and --closed-status both name {shown(min(both))}", "Keep it in one"
        )
    for option in [option for option, names in named.items() if names and len(table.rows)]:
        if not columns.statuses:
            raise InputError(
                f"{option} was given, but no column holds a status",
                "Export the status too, or leave the option out",
            )
        values = [
            value for column in columns.statuses for value in table.coded(column.index)[1] if value
        ]
        known, every = set(map(plain, values)), set().union(*named.values())
        for name in sorted(set(named[option]) - known - {"none"}):
            unnamed = [own for own in known - every if state_of(own) is None]
            if get_close_matches(name, unnamed, 1, 0.75):
                raise InputError(
                    f"{option} names {shown(name)}, which no report has",
                    f"Choose among {wording.some(values, 30)}",
                )

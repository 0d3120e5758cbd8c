"""Which reports are open: by the tracker's own flag, by their statuses, and by their fix dates."""

from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import NamedTuple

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


class _Said(NamedTuple):
    """What a column says of each row. A row may be neither open nor closed."""

    is_open: Array
    is_closed: Array


def status_columns(profile: Profile, options: SchemaOptions) -> StatusColumns:
    filled = [column for column in profile.columns if column.cells]
    flag = next((column for column in filled if is_flag(column.heading)), None)
    if options.status_column is not None:
        if options.status_column.casefold() == "none":
            return StatusColumns()
        return StatusColumns((profile.named(options.status_column, "--status-column"),), flag)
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
    rivals = tuple(column for column in worded if column not in likely[:1])
    return StatusColumns(tuple(likely[:1]), rivals=rivals, is_known=False)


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
    flagged = _said_by(table, columns.flag) if columns.flag else _Said(none, none)
    said, unsure = [], none
    for column in columns.statuses:
        table, own, is_guessed = _by_status(table, column, flagged, has_fix, options)
        said.append(own)
        unsure = unsure | is_guessed
    says_open, says_closed = np.any(said or [flagged], axis=0)
    if has_fix is None and not columns.used:
        is_open = none
    else:
        is_open = says_open | ~(says_closed if has_fix is None else says_closed | has_fix)
    if columns.statuses and not columns.is_known:
        undated = none if has_fix is None else ~is_open & ~has_fix
        table = _asking_for_the_column(table, columns.statuses[0], undated)
        unsure = unsure | undated
    if has_fix is not None and not is_fix_known:
        unsure = unsure | ~says_closed
    for rival in columns.rivals:
        if (reopened := _said_by(table, rival).is_open & ~is_open).any():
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


def _said_by(table: Table, column: Column) -> _Said:
    """As far as the lexicon knows its words."""
    codes, values = table.coded(column.index)
    states = np.full(len(values), None, object)
    states[:_MOST_STATUSES] = [state_of(own, column.heading) for own in values[:_MOST_STATUSES]]
    return _Said(np.equal(states, OPEN)[codes], np.equal(states, CLOSED)[codes])


def _by_status(
    table: Table, column: Column, flagged: _Said, has_fix: Array | None, options: SchemaOptions
) -> tuple[Table, _Said, Array]:
    """By the options, then the flag, then the word. Last come the rows that only a guess closes."""
    codes, values = table.coded(column.index)
    names, worded = list(map(plain, values)), _said_by(table, column)
    is_open = np.isin(names, _listed(options.open_status))[codes]
    is_closed = np.isin(names, _listed(options.closed_status))[codes]
    for source in flagged, worded:
        is_open = is_open | (source.is_open & ~is_closed)
        is_closed = (is_closed | source.is_closed) & ~is_open
    unknown = ~(is_open | is_closed) & np.array(list(map(bool, values)), bool)[codes]
    # --open-status alone closes the other words, unless there are fix dates to go by.
    closes_the_rest = has_fix is None and options.open_status and not options.closed_status
    if closes_the_rest:
        ended = is_closed | unknown
    else:
        ended = np.zeros(len(codes), bool) if has_fix is None else has_fix
    # The status that most of the ended reports have is the tracker's word for done.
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
    return table, _Said(is_open, ended if closes_the_rest else is_closed), unsure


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

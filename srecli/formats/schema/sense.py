"""Tests of a whole reading for sense: each column may fit its role, and the result be absurd."""

from dataclasses import dataclass

import numpy as np

from srecli import wording
from srecli.data.failures import Array
from srecli.errors import InputError
from srecli.formats.advice import Choice, Question, choice
from srecli.formats.schema.meanings import Meanings, with_intervals
from srecli.formats.schema.roles import Reading, ambiguous, unassigned
from srecli.formats.schema.series import is_numbering, never_falls
from srecli.formats.sources.grid import shown
from srecli.formats.table import headings
from srecli.formats.table.cells import are_day_numbers
from srecli.formats.table.column_types import Holds, are_serial, whole_numbers
from srecli.formats.table.survey import Survey
from srecli.formats.table.table import Table
from srecli.options import Duration

_ENOUGH_ROWS = 5
# Failures start with the test, so the wait for the first is never so many times all the rest.
_LATE_START = 20
# Arrivals differ from row to row by about their square root. Under one simulated Poisson series in
# 200 has squared steps as small as this share of that for each of its rows, up to the most.
_TOO_SMOOTH, _SMOOTH_ROWS, _MOST_ROWS, _SMOOTH_LEVEL = 0.0125, 8, 30, 8


@dataclass(frozen=True)
class Vouched:
    """What the user has said, and so is not asked again."""

    kind: str | None = None
    after: Duration | None = None
    columns: str | None = None


def require_sense(reading: Reading, said: Vouched) -> None:
    table, count = reading.table, reading.column("failures")
    if said.kind is not None or len(table.rows) < 3:
        return
    if reading.kind == "counts" and count is not None:
        survey = Survey.of(table)
        _refuse_ids(reading, survey, count)
        if not said.columns and reading.layout in ("spreadsheet", "handbook"):
            _refuse_day_numbers(reading, survey, count)
            _refuse_fractions(reading, count)
            _refuse_a_stock(reading, count)
            _refuse_stocks_by_status(reading, survey, count)
    elif not reading.has("gap") and reading.has("time") and said.after is None:
        _refuse_a_late_start(reading, reading.roles.index("time"), said)


def _refuse_ids(reading: Reading, survey: Survey, column: int) -> None:
    table, cells = reading.table, survey.cells(column)
    numbers = whole_numbers(cells)
    is_list = survey.title_column is not None and not reading.has(
        "index", "date", "length", "end", "to"
    )
    in_turn = len(numbers) >= _ENOUGH_ROWS and are_serial(numbers) and numbers == sorted(numbers)
    is_id = survey.types[column] == Holds.ID or headings.names_one_failure(table.heading(column))
    if in_turn or (is_id and is_list):
        raise table.error(
            0,
            f"the values in {table.name(column)} number the rows, and count no failures",
            "A list of defects needs the date on which each was found: add it",
        )


def _refuse_day_numbers(reading: Reading, survey: Survey, column: int) -> None:
    """A spreadsheet shows 2025-01-21 as 45678 once the column has lost its format."""
    table = reading.table
    if not reading.has("date") and are_day_numbers(survey.cells(column)):
        raise ambiguous(
            table,
            f"the values in {table.name(column)} may be dates that were saved as numbers",
            choice("if they are", date_column=table.heading(column)),
            choice("if they count failures", kind="counts"),
        )


def _refuse_fractions(reading: Reading, column: int) -> None:
    table = reading.table
    if np.mean(table.numbers(column) % 1 > 0) > 0.5:
        raise ambiguous(
            table,
            f"the values in {table.name(column)} are no whole numbers, as counts of failures are",
            unassigned("columns", table).choice(
                column, "gap", "if they are times between failures"
            ),
            choice("if they are counts", kind="counts"),
        )


def _refuse_a_stock(reading: Reading, column: int) -> None:
    """The open faults of each day look like its new ones, but change far less."""
    table, values = reading.table, reading.table.loose_numbers(column)
    # A made-up example falls as smoothly, and its heading says what it is.
    is_stated = headings.meaning(table.heading(column)) == "failures"
    is_wandering = _is_smooth(values, _SMOOTH_ROWS) and np.mean(np.diff(values) > 0) > 0.25
    if is_wandering if is_stated else _is_smooth(values):
        cause = (
            f"the values in {table.name(column)} change so little from row to row that they look "
            "like the faults that were open, and not the new ones"
        )
        error = table.error(0, cause, "Give the failures that were new in each row")
        raise Question(error, choice("if they are new", kind="counts"), correcting=True)


def _refuse_stocks_by_status(reading: Reading, survey: Survey, column: int) -> None:
    """Snapshots may have a row for each day and status. A day's rows then add up to all so far."""
    table, period = reading.table, reading.column("date", "index")
    if period is None or survey.status_column is None:
        return
    periods = table.coded(period)[0]
    starts = np.flatnonzero(np.diff(periods, prepend=-1))
    totals = np.add.reduceat(table.loose_numbers(column), starts)
    if _ENOUGH_ROWS <= len(starts) < len(periods) and (never_falls(totals) or _is_smooth(totals)):
        cause = (
            f"the rows look like each day's stock of reports by {table.name(survey.status_column)}"
        )
        error = table.error(0, cause, "Give the failures that were new on each day")
        raise Question(error, choice("if they are all new", kind="counts"), correcting=True)


def _is_smooth(values: Array, most_rows: int = _MOST_ROWS) -> bool:
    if len(values) < _SMOOTH_ROWS or not np.mean(values) >= _SMOOTH_LEVEL or not np.ptp(values):
        return False
    share = _TOO_SMOOTH * min(len(values), most_rows)
    return bool(np.sum(np.diff(values) ** 2) < share * np.sum(values[1:] + values[:-1]))


def _refuse_a_late_start(reading: Reading, column: int, said: Vouched) -> None:
    table, times = reading.table, reading.table.loose_numbers(column)
    if not times[0] > _LATE_START * (times[-1] - times[0]) > 0:
        return
    choices = [choice("if they are a counter's readings", after=f"{times[0]:.15g}")]
    if table.header and are_day_numbers(table.cells(column)):
        unsaid = {"columns": None} if said.columns else {}
        choices = [choice("if they are dates", date_column=table.heading(column), **unsaid)]
    raise ambiguous(
        table,
        f"{table.name(column)} starts at {table.cell(0, column)}, so nearly all the test would "
        "have passed before its first failure",
        *choices,
        choice("if it did", kind="times"),
    )


def refuse_snapshots(table: Table, meanings: Meanings) -> None:
    """Each row may give the stock of reports by status. Only the rise in their total is new."""
    kinds = None, "failures", "corrected", "open"
    counts = [c for c in Survey.of(table).holding(Holds.COUNT)[:50] if meanings[c] in kinds]
    counts = [c for c in counts if not headings.rules_out_a_count(table.heading(c))]
    if len(counts) < 2 or len(table.rows) < _ENOUGH_ROWS or "cumulative" in meanings:
        return
    values = {column: table.loose_numbers(column) for column in counts}
    every = np.sum(list(values.values()), axis=0)
    totals = [c for c in counts if np.array_equal(2 * values[c], every) and len(counts) > 2][:1]
    total = values[totals[0]] if totals else every
    parts = [column for column in counts if column not in totals]
    # A count of new failures beside its own running total, or beside the backlog, is no snapshot.
    is_flow = any(_is_rough(values[c]) and meanings[c] == "failures" for c in parts)
    is_stock = totals or any(meanings[c] == "open" or _is_smooth(values[c]) for c in parts)
    if not never_falls(total) or is_numbering(total) or is_flow or not is_stock:
        return
    if not totals and all(never_falls(values[column]) for column in parts):
        return
    names = wording.listed([shown(table.heading(column)) for column in parts[:5]])
    cause = f"each row looks like that day's stock of reports in {names}, whose sum never falls"
    raise ambiguous(table, cause, *_choices_for_snapshots(table, meanings, totals, parts))


def _is_rough(values: Array) -> bool:
    """Whether it goes up and down, as each day's new failures do."""
    return not _is_smooth(values) and bool(np.mean(np.diff(values) < 0) > 0.25)


def _choices_for_snapshots(
    table: Table, meanings: Meanings, totals: list[int], parts: list[int]
) -> list[Choice]:
    reading = with_intervals(table, meanings)
    # In any language, the fixed ones are the only stock that never falls.
    rising = [column for column in parts if never_falls(table.loose_numbers(column))]
    if len(rising) == 1 and not reading.has("corrected"):
        reading = reading.given(rising[0], "corrected")
    role = "open" if reading.has("corrected") and not totals else "cumulative"
    for column in totals or parts:
        reading = reading.given(column, role) if reading.roles[column] == "skip" else reading
    roles, start = ",".join(reading.roles), "1"
    if (date := reading.column("date")) is not None:
        from srecli.formats.table.dates import every_day_in

        try:
            start = str(every_day_in(table, date).min())
        except InputError:
            return [choice(columns=roles)]
    return [
        choice("to count the rise since the first row", columns=roles, after=start),
        choice("if the first row's reports are all new", columns=roles),
    ]

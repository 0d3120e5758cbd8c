"""The stage's entry for figures: choosing a file's table, and the layout that knows its columns."""

from dataclasses import dataclass, replace

from srecli.errors import InputError
from srecli.formats.advice import Question, choice
from srecli.formats.schema import (
    casre,
    clocks,
    demonstration_chart,
    fleets,
    handbook,
    named,
    numbered,
    own,
    smerfs,
    srats,
    srtat,
)
from srecli.formats.schema.intervals import in_date_order
from srecli.formats.schema.meanings import meanings_of
from srecli.formats.schema.roles import Reading, parse_roles, unassigned
from srecli.formats.schema.sense import Vouched, require_sense
from srecli.formats.schema.tallies import unknown_layout
from srecli.formats.sources.grid import shown
from srecli.formats.table.selection import places_of
from srecli.formats.table.table import CLOCK, Table
from srecli.options import Duration

_LAYOUTS = (own, demonstration_chart, srats, fleets, named, casre, numbered, srtat, smerfs)


@dataclass(frozen=True)
class LayoutOptions:
    kind: str | None = None
    columns: str | None = None
    clock: str | None = None
    table: int | None = None
    fleet: str | None = None
    severity_column: str | None = None
    after: Duration | None = None


def chosen_table(tables: list[Table], options: LayoutOptions) -> Table:
    if options.table is not None:
        if not 1 <= options.table <= len(tables):
            raise InputError(
                f"there is no --table {options.table}", f"Give a number from 1 to {len(tables)}"
            )
        return tables[options.table - 1]
    if len(likely := list(filter(demonstration_chart.columns_in, tables)) or tables) == 1:
        return likely[0]
    kinds = [_kind_of(table) for table in tables[:20]]
    if options.kind and kinds.count(options.kind) == 1 and None not in kinds:
        return tables[kinds.index(options.kind)]
    choices = (
        choice(f"for the one from {table.place(0)}", table=number)
        for number, table in enumerate(tables, 1)
        if len(table.rows)
    )
    raise Question(tables[1].error(0, f"the file holds {len(tables)} tables", "Keep one"), *choices)


def _kind_of(table: Table) -> str | None:
    try:
        return recognise(table, LayoutOptions()).kind
    except InputError:
        return handbook.stated_kind(table)


def recognise(table: Table, options: LayoutOptions) -> Reading:
    if options.clock and not table.header:
        raise InputError(
            "--clock needs column headings", "Name the columns in a line above the table"
        )
    if options.clock and table.header:
        table = table.choosing_by(places_of(table.header, options.clock, "--clock")[:1], CLOCK)
    reading = _by_the_options(table, options)
    for layout in _LAYOUTS:
        reading = reading or layout.recognise(table, options.kind)
    if reading is None:
        raise unknown_layout(table)
    if options.severity_column is not None:
        column = places_of(table.header or (), options.severity_column, "--severity-column")[0]
        roles = tuple("skip" if role == "severity" else role for role in reading.roles)
        reading = replace(reading, roles=roles).given(column, "severity")
    if table.clock is not None and not reading.fleet:
        reading = clocks.on_the_clock(reading, table.clock)
    elif not options.columns:
        reading = clocks.doubting_stray_end(clocks.doubting_unused_clock(reading))
    reading = handbook.with_preamble(clocks.with_unit(reading))
    if reading.layout != "srecli" and not reading.fleet:
        reading = replace(reading, running_fixes=named.has_running_fixes(reading))
        require_sense(reading, Vouched(options.kind, options.after, options.columns))
    titles = [row for row in table.preamble if not row.is_comment]
    if titles and not table.header and not table.unit_word:
        title = shown(" ".join(titles[-1].cells))
        reading = reading.warned(f"Line {titles[-1].line} was taken for a title: {title}.")
    return of_kind(reading, options.kind)


def of_kind(reading: Reading, kind: str | None) -> Reading:
    if kind not in (None, reading.kind):
        error = InputError(
            f"--kind {kind} was given, but the file holds {reading.kind}", "Leave the option out"
        )
        spread = [choice("to spread the counts", as_times=True, kind=None)] * (kind == "times")
        raise Question(error, choice(kind=None), *spread)
    return reading


def _by_the_options(table: Table, options: LayoutOptions) -> Reading | None:
    reading = _as_told(table, parse_roles(options.columns)) if options.columns else None
    if options.fleet is None:
        return reading or _one_failure_a_row(table, options.kind)
    names = table.header or [f"column {place + 1}" for place in range(table.width)]
    column = places_of(names, options.fleet, "--fleet")[0]
    return fleets.of_fleet(reading, column) if reading else fleets.as_told(table, column)


def _as_told(table: Table, roles: tuple[str, ...]) -> Reading:
    # The user counts the columns that the sheet shows, the notes beside the table among them.
    if len(roles) <= max(table.beside, default=0) + 1 and set(roles[table.width :]) == {"skip"}:
        roles = roles[: table.width]
    if len(roles) != table.width:
        raise table.error(
            0,
            f"--columns names {len(roles)} roles, but the table has {table.width} columns",
            "Give each column a role; skip leaves one out",
        )
    reading = Reading("columns", table, roles, table.unit_word)
    return in_date_order(reading, roles.index("date")) if "date" in roles else reading


def _one_failure_a_row(table: Table, kind: str | None) -> Reading | None:
    """With --clock, a list of failures in which nothing else gives a time or a count."""
    if table.clock is None or demonstration_chart.columns_in(table):
        return None
    meanings = meanings_of(table)
    if kind != "times" and {"failures", "cumulative", "gap", "time"} & set(meanings):
        return None
    return named.failures_at(unassigned("spreadsheet", table), meanings, table.clock)

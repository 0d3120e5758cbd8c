"""Choosing a file's table, its rows, and the layout that gives its columns their roles."""

from collections import defaultdict
from dataclasses import replace

from srecli.data.failures import Account
from srecli.errors import InputError
from srecli.formats import headings
from srecli.formats.finder import find_tables
from srecli.formats.grid import Grid
from srecli.formats.layouts import casre, handbook, named, numbered, own, smerfs, srats, srtat
from srecli.formats.layouts.smerfs_native import native_reading
from srecli.formats.reading import Reading, parse_roles
from srecli.formats.selection import WHOLE, Column, Selection
from srecli.formats.table import Table, shown
from srecli.options import DataOptions

_LAYOUTS = (own, srats, named, casre, numbered, srtat, smerfs)


def readings(grid: Grid, options: DataOptions, group_by: str | None) -> dict[str, Reading]:
    if not (group_by or options.columns) and (native := native_reading(grid)):
        return {WHOLE: _of_kind(native, options.kind)}
    table = _chosen(find_tables(grid), options)
    return {
        name: _recognise(part, options) for name, part in _parts(table, options, group_by).items()
    }


def _chosen(tables: list[Table], options: DataOptions) -> Table:
    if options.table is not None:
        if not 1 <= options.table <= len(tables):
            raise InputError(
                f"there is no --table {options.table}", f"Give a number from 1 to {len(tables)}"
            )
        return tables[options.table - 1]
    if len(tables) == 1:
        return tables[0]
    kinds = [_kind_of(table) for table in tables[:20]]
    if options.kind and kinds.count(options.kind) == 1 and None not in kinds:
        return tables[kinds.index(options.kind)]
    choices = [
        f"--table {place + 1} ({f'{kind}, ' if kind else ''}from line {tables[place].first_line})"
        for place, kind in enumerate(kinds[:5])
    ]
    by_kind = ", or with --kind" if sorted(map(str, kinds)) == ["counts", "times"] else ""
    raise InputError(
        f"the file holds {len(tables)} tables",
        f"Choose one with {' or '.join(choices)}{by_kind}",
        line=tables[1].first_line,
    )


def _kind_of(table: Table) -> str | None:
    try:
        return _recognise(table, DataOptions()).kind
    except InputError:
        return handbook.stated_kind(table)


def _parts(table: Table, options: DataOptions, group_by: str | None) -> dict[str, Table]:
    """The rows that the filters keep, for each group."""
    if not (options.where or options.exclude or group_by):
        return {WHOLE: table}
    if table.header is None:
        raise InputError(
            "--where, --exclude and --group-by need column headings, and there are none",
            "Name the columns in a line above the table",
        )
    chosen, members = Selection(table.header, options, group_by), defaultdict(list)
    for index, row in enumerate(table.rows):
        for group in chosen.groups_of(row.cells):
            members[group].append(index)
    table.warnings += chosen.finish(len(members))
    used = {place for place in range(table.width) if chosen.mentions(place)}
    parts = {}
    for name, rows in members.items():
        others = len(table.rows) - chosen.left_out.total() - len(rows)
        left_out = dict(chosen.left_out) | ({"in other groups": others} if others else {})
        account = Account(len(table.rows), left_out, 0, len(rows))
        parts[name] = replace(table.with_rows(rows), account=account, selecting=used)
    return parts


def _recognise(table: Table, options: DataOptions) -> Reading:
    reading = _as_told(table, parse_roles(options.columns)) if options.columns else None
    if options.clock and table.header:
        table.clock = Column(table.header, options.clock, "--clock").places[0]
    elif options.clock:
        raise InputError("--clock needs column headings", "Mark the column as length in --columns")
    for layout in _LAYOUTS:
        reading = reading or layout.recognise(table, options.kind)
    if reading is None:
        raise InputError(
            f"cannot tell what the {table.width} columns hold",
            "Name the role of each with --columns, as in --columns index,failures",
            line=table.first_line,
        )
    handbook.apply_preamble(reading)
    if table.clock is not None:
        _use_clock(reading, table.clock)
    titles = [row for row in table.preamble if not row.is_comment]
    if titles and not table.header and not table.unit_word:
        reading.warnings.append(
            f"Line {titles[-1].line} was taken for a title: {shown(' '.join(titles[-1].cells))}."
        )
    return _of_kind(reading, options.kind)


def _of_kind(reading: Reading, kind: str | None) -> Reading:
    if kind not in (None, reading.kind):
        convert = "--interval" if reading.kind == "times" else "--as-times"
        raise InputError(
            f"--kind {kind} was given, but the file holds {reading.kind}",
            f"Convert them with {convert}, or name other roles with --columns",
        )
    return reading


def _as_told(table: Table, roles: list[str]) -> Reading:
    if len(roles) != table.width:
        raise InputError(
            f"--columns names {len(roles)} roles, but the table has {table.width} columns",
            "Give each column a role; skip leaves one out",
            line=table.first_line,
        )
    reading = Reading("columns", table, roles, table.unit_word)
    reading.unit = reading.unit or named.unit_of(reading)
    return reading


def _use_clock(reading: Reading, column: int) -> None:
    """Test time becomes the effort spent in each row."""
    if reading.kind == "times" or reading.roles[column] not in ("skip", "length", "end"):
        raise InputError(
            f"--clock cannot be {reading.table.name(column)}",
            "Name a column of effort in a file of counts",
        )
    name = (reading.table.header or [])[column]
    reading.roles = ["skip" if role in ("length", "end") else role for role in reading.roles]
    reading.roles[column] = "end" if headings.is_running_total(name) else "length"
    reading.unit, reading.idle_intervals = headings.unit_of(name), True

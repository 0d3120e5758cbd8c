"""Reading a file of any layout into failure data."""

from dataclasses import replace

from srecli.data.failures import FailureData, Origin
from srecli.data.preparation import prepare
from srecli.data.units import Unit, parse_unit
from srecli.errors import InputError
from srecli.formats import headings, text
from srecli.formats.assemble import assemble
from srecli.formats.finder import find_tables
from srecli.formats.grid import split_text
from srecli.formats.layouts import casre, own, smerfs
from srecli.formats.reading import Reading, parse_roles
from srecli.formats.table import Table, shown
from srecli.options import DataOptions

_LAYOUTS = (own, casre, smerfs)
_DECIMAL_MARKS = {None: None, "point": ".", "comma": ","}


def read(source: str, options: DataOptions) -> FailureData:
    """The data in a file, with the cuts and conversions that `options` asks for."""
    name = "standard input" if source == "-" else source
    try:
        grid = split_text(text.decode(text.load(source)), _DECIMAL_MARKS[options.decimal])
        reading = _recognise(find_tables(grid)[0], options)
        reading.unit = _unit(reading.unit, options.unit)
        data = assemble(reading)
        warnings = (*reading.table.warnings, *reading.warnings)
        return prepare(replace(data, origin=Origin(name, reading.layout, warnings)), options)
    except InputError as error:
        error.source = error.source or name
        raise


def _recognise(table: Table, options: DataOptions) -> Reading:
    reading = None
    if options.columns:
        reading = _as_told(table, parse_roles(options.columns))
    for layout in _LAYOUTS:
        reading = reading or layout.recognise(table, options.kind)
    if reading is None:
        raise InputError(
            f"cannot tell what the {table.width} columns hold",
            "Name the role of each with --columns, as in --columns index,failures",
            line=table.first_line,
        )
    if options.kind not in (None, reading.kind):
        convert = "--interval" if reading.kind == "times" else "--as-times"
        raise InputError(
            f"--kind {options.kind} was given, but the file holds {reading.kind}",
            f"Convert them with {convert}, or name other roles with --columns",
        )
    titles = [row for row in table.preamble if not row.is_comment]
    if titles and not table.header and not table.unit_word:
        reading.warnings.append(
            f"Line {titles[-1].line} was taken for a title: {shown(' '.join(titles[-1].cells))}."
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
    for role in "gap", "time", "length", "end", "index":
        if table.header and role in roles:
            reading.unit = headings.unit_of(table.header[roles.index(role)])
            break
    return reading


def _unit(stated: Unit | None, option: str | None) -> Unit | None:
    given = None if option is None else parse_unit(option)
    if stated and given and stated.seconds != given.seconds:
        raise InputError(
            f"--unit says {given}, but the file says {stated}",
            "Leave --unit out, or correct the file",
        )
    return stated or given

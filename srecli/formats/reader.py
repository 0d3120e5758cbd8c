"""Reading a file of any layout into failure data."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain, islice

from srecli.data.failures import FailureData
from srecli.data.preparation import prepare
from srecli.data.units import Unit, parse_unit
from srecli.errors import InputError, blaming
from srecli.formats.assemble import assemble
from srecli.formats.dated.survey import survey
from srecli.formats.grid import HEADING_LINES, Grid, all_rows
from srecli.formats.opening import open_grid, source_name
from srecli.formats.reading import Reading
from srecli.formats.recognition import readings
from srecli.formats.selection import WHOLE
from srecli.options import DataOptions

_NEED_DATES = ("date_column", "fixed_column", "start", "end", "workdays", "holidays", "effort")
_NEED_A_TABLE = ("columns", "clock", "table")

Groups = Mapping[str, tuple[FailureData, DataOptions]]
"""Each group's data, and the options that are still to be applied to it."""


def read(source: str, options: DataOptions) -> FailureData:
    """The data in a file, with the cuts and conversions that `options` asks for."""
    data = read_groups(source, options, None)[WHOLE]
    if isinstance(data, InputError):
        raise data
    return data


def read_groups(
    source: str, options: DataOptions, group_by: str | None
) -> dict[str, FailureData | InputError]:
    """The data for each value of a column. A group that the cuts leave nothing of is an error."""
    with blaming(name := source_name(source)):
        grid = open_grid(source, options)
    with blaming(name := f"{name}, {grid.part}" if grid.part else name):
        groups = _groups(grid, options, group_by)
    prepared: dict[str, FailureData | InputError] = {}
    for group in sorted(groups, key=str.casefold):
        data, rest = groups[group]
        origin = replace(
            data.origin,
            source=name,
            sha256=grid.sha256,
            warnings=grid.warnings + data.origin.warnings,
        )
        try:
            unit = _unit(data.unit, options.unit)
            prepared[group] = prepare(replace(data, unit=unit, origin=origin), rest)
        except InputError as error:
            error.source = name
            prepared[group] = error
    return prepared


def _groups(grid: Grid, options: DataOptions, group_by: str | None) -> Groups:
    rows = iter(grid.rows)
    top = list(islice(rows, 2 * HEADING_LINES))
    grid = replace(grid, rows=chain(top, rows))
    dated = survey(top, options, grid.delimiter)
    as_table = any(getattr(options, name) is not None for name in _NEED_A_TABLE)
    if dated and not as_table and (options.date_column or not dated.holds_figures):
        from srecli.formats.dated.tracker import count_reports

        if options.kind == "times":
            raise InputError("--kind times was given, but reports are counted", "Use --as-times")
        counts, rest = count_reports(dated.rows_of(grid.rows), dated, options, group_by)
        return {name: (data, rest) for name, data in counts.items()}
    grid = replace(grid, rows=all_rows(grid))
    return {name: _table(each, options) for name, each in readings(grid, options, group_by).items()}


def _table(reading: Reading, options: DataOptions) -> tuple[FailureData, DataOptions]:
    data: FailureData
    if "date" in reading.roles:
        from srecli.formats.dated.counts import dated_counts

        data, options = dated_counts(reading, options)
    elif given := [name for name in _NEED_DATES if getattr(options, name) is not None]:
        raise InputError(
            f"--{given[0].replace('_', '-')} needs a column of dates, and none was found",
            "Leave the option out, or write the dates as 2025-03-31",
        )
    else:
        data = assemble(reading)
    warnings = (*reading.table.warnings, *reading.warnings)
    origin = replace(
        data.origin, layout=reading.layout, warnings=warnings, account=reading.table.account
    )
    return replace(data, origin=origin), options


def _unit(stated: Unit | None, option: str | None) -> Unit | None:
    given = None if option is None else parse_unit(option)
    if stated and given and stated.seconds != given.seconds:
        raise InputError(
            f"--unit says {given}, but the file says {stated}",
            "Leave --unit out, or correct the file",
        )
    return stated or given

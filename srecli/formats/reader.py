"""Reading any file into failure data: the four stages in turn, each with its own options."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from srecli.data import cuts
from srecli.data.failures import Backlog, FailureCounts, FailureData
from srecli.data.preparation import prepare
from srecli.data.units import Unit, parse_unit
from srecli.errors import InputError, blaming
from srecli.formats.assembly.figures import Assembled, assemble_figures, without_a_failure
from srecli.formats.assembly.period import Period
from srecli.formats.layouts import demonstration_chart, registry
from srecli.formats.layouts.registry import LayoutOptions
from srecli.formats.layouts.roles import Reading
from srecli.formats.layouts.smerfs_native import native_reading
from srecli.formats.sources.detection import SourceOptions, naming, open_grid
from srecli.formats.sources.grid import Grid
from srecli.formats.tables.pooling import pooled
from srecli.formats.tables.selection import WHOLE, Filters, filtered, groups
from srecli.formats.tables.table import Notation, Table
from srecli.formats.tables.tabulation import TableOptions, tables_in
from srecli.options import DataOptions

Sources = str | Sequence[str]
"""One FILE, or the parts that --pool joins."""
_Groups = Iterator[tuple[str, Assembled | InputError]]


def read(sources: Sources, options: DataOptions) -> FailureData:
    """The data in a file, with the cuts and conversions that `options` asks for."""
    data = read_groups(sources, options, None)[WHOLE]
    if isinstance(data, InputError):
        raise data
    return data


def read_groups(
    sources: Sources, options: DataOptions, group_by: str | None
) -> dict[str, FailureData | InputError]:
    """The data for each value of a column. A group that the cuts leave nothing of is an error."""
    files = [sources] if isinstance(sources, str) else list(sources)
    if not files or (len(files) > 1 and not options.pool):
        raise InputError(
            f"{len(files)} files were given for one set of data",
            "Give one, or add --pool if they are the parts of one export",
        )
    source_options = options.part(SourceOptions)
    grids = [open_grid(file, source_options, demonstration_chart.HEADINGS) for file in files]
    with naming(*grids):
        parts = dict(_assembled(grids, options, group_by))
    prepared: dict[str, FailureData | InputError] = {}
    for group in sorted(parts, key=str.casefold):
        try:
            with blaming(" + ".join(grid.name for grid in grids)):
                if isinstance(part := parts[group], InputError):
                    raise part
                prepared[group] = _prepared(part, options)
        except InputError as error:
            prepared[group] = error
    return prepared


def _assembled(grids: list[Grid], options: DataOptions, group_by: str | None) -> _Groups:
    layout = options.part(LayoutOptions)
    is_plain = len(grids) == 1 and not (group_by or options.columns or options.clock)
    if is_plain and (native := native_reading(grids[0])):
        yield WHOLE, _figures(registry.of_kind(native, options.kind), options)
        return
    tables = []
    for grid in grids:
        with blaming(grid.name):
            found = tables_in(grid, options.part(TableOptions), options.part(Notation))
            tables.append(registry.chosen_table(found, layout))
    table = pooled(tables)
    if table.is_log:
        yield from _reports(table, options, group_by)
        return
    for name, part in groups(filtered(table, options.part(Filters)), group_by):
        yield name, _figures(registry.recognise(part, layout), options)


def _reports(table: Table, options: DataOptions, group_by: str | None) -> _Groups:
    # These import pandas, which a table of figures does not wait for.
    from srecli.formats.assembly.clocked_reports import assemble_clocked
    from srecli.formats.assembly.completeness import Wholeness, whole_table
    from srecli.formats.assembly.reports import Counting, assemble_log
    from srecli.formats.layouts.reports import LogOptions, recognise_log

    log = recognise_log(table, options.part(LogOptions))
    log = replace(log, table=whole_table(log, options.part(Wholeness)))
    filters, period = options.part(Filters), _period(options)
    if options.clock is None:
        return assemble_log(log, filters, period, options.part(Counting), group_by)
    return assemble_clocked(log, filters, period, options.clock, options.severity, group_by)


def _figures(reading: Reading, options: DataOptions) -> Assembled:
    if not reading.has("date") and (options.date_column or options.fixed_column):
        raise InputError(
            f"--{'date' if options.date_column else 'fixed'}-column needs a column of dates, and "
            "none was found",
            "Leave the option out, or write the dates as 2025-03-31",
        )
    if not len(reading.table.rows):
        return without_a_failure(reading, options.quiet_time, _unit(reading.unit, options.unit))
    return assemble_figures(reading, _period(options), options.interval)


def _period(options: DataOptions) -> Period:
    return replace(options.part(Period), notation=options.part(Notation))


def _prepared(part: Assembled, options: DataOptions) -> FailureData:
    data = replace(part.data, unit=_unit(part.data.unit, options.unit))
    data = data.with_origin(history=options.history)
    if options.severity is not None and "severity" not in part.applied:
        data = cuts.with_severities(data, cuts.parse_severities(str(options.severity)))
    if isinstance(data, FailureCounts) and data.corrected is not None and not data.origin.backlog:
        data = data.with_backlog(Backlog.of(data.test_times, data.counts - data.corrected))
    data = prepare(data, options.without("severity", *part.applied))
    return data.with_backlog(data.origin.backlog)


def _unit(stated: Unit | None, option: str | None) -> Unit | None:
    given = None if option is None else parse_unit(option)
    if stated and given and stated.seconds != given.seconds:
        raise InputError(
            f"--unit says {given}, but the file says {stated}",
            "Leave --unit out, or correct the file",
        )
    return stated or given

"""Reading any file into failure data: the four stages in turn, each with its own options."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from srecli import wording
from srecli.data import cuts
from srecli.data.failures import FailureData
from srecli.data.preparation import prepare
from srecli.data.severity_scale import SeverityScale, parse_severities
from srecli.data.units import Unit, parse_unit
from srecli.errors import InputError, blaming
from srecli.formats import report_log
from srecli.formats.advice import Question, tried, without_options
from srecli.formats.build import figure_groups
from srecli.formats.build.columns import worded_severities
from srecli.formats.build.figures import Assembled, assemble_figures, without_a_failure
from srecli.formats.build.period import Group, Period
from srecli.formats.expected import read_as_expected
from srecli.formats.inputs import with_inputs, with_provenance
from srecli.formats.other_readings import Groups, with_other_readings
from srecli.formats.releases import read_release
from srecli.formats.schema import demonstration_chart, registry
from srecli.formats.schema.registry import LayoutOptions
from srecli.formats.schema.roles import Reading
from srecli.formats.schema.smerfs_native import native_reading
from srecli.formats.sources.detection import Files, SourceOptions, naming
from srecli.formats.sources.grid import Grid
from srecli.formats.table.pooling import pooled
from srecli.formats.table.selection import WHOLE, Filters, filtered, groups
from srecli.formats.table.table import Notation, Table
from srecli.formats.table.tabulation import TableOptions, tables_in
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
    sources: Sources, options: DataOptions, group_by: str | None, *, with_whole: bool = False
) -> dict[str, FailureData | InputError]:
    """The data for each value of a column. A group that the cuts leave nothing of is an error.

    `with_whole` adds all the groups as one, under the name WHOLE.
    """
    files = [sources] if isinstance(sources, str) else list(sources)
    if not files or (len(files) > 1 and not options.pool):
        raise InputError(
            f"{len(files)} files were given for one set of data",
            "Give one, or add --pool if they are the parts of one export",
        )
    loaded = Files(files, demonstration_chart.HEADINGS)
    options, inputs = with_inputs(loaded.contents, options)
    log = report_log.recognised(loaded.contents)

    def read_with(options: DataOptions, group_by: str | None, with_whole: bool) -> Groups:
        if log is None:
            return _advised(loaded, options, group_by, with_whole)
        options = log.declared(options)
        return log.completed(_advised(loaded, options, group_by, with_whole), options)

    groups = read_as_expected(
        lambda options: read_release(read_with, options, group_by, with_whole), options
    )
    return with_provenance(groups, inputs, options, group_by)


def _advised(files: Files, options: DataOptions, group_by: str | None, with_whole: bool) -> Groups:
    """The groups, or a refusal whose advice has been tried."""

    def attempt(changes: Mapping[str, Any]) -> str:
        return _outline(_read(files, options.changed(changes), group_by, with_whole=False))

    try:
        groups = _read(files, options, group_by, with_whole=with_whole)
    except Question as question:
        # Its traceback would keep the whole first reading in memory.
        unsettled = question.with_traceback(None)
    else:
        return {name: _without_choices(data) for name, data in groups.items()}
    raise tried(unsettled, attempt)


def _without_choices(data: FailureData | InputError) -> FailureData | InputError:
    """One group's fault stops no other, and is not worth reading them all again for."""
    return without_options(data) if isinstance(data, InputError) else data


def _outline(groups: Groups) -> str:
    """What a reading gives, in a few words."""
    readable = [data for data in groups.values() if not isinstance(data, InputError)]
    if not readable:
        raise next(error for error in groups.values() if isinstance(error, InputError))
    failures = wording.counted(sum(data.failures for data in readable), "failure")
    if len(groups) > 1:
        return f"{failures} in {len(readable)} groups"
    (data,) = readable
    still_open = f", {data.open_faults:,g} of them open" if data.open_faults else ""
    return f"{failures} in {wording.duration(data.total_time, data.unit)}{still_open}"


def _read(files: Files, options: DataOptions, group_by: str | None, *, with_whole: bool) -> Groups:
    grids = files.grids(options.part(SourceOptions))
    with naming(*grids):
        table = _table(grids, options, group_by)

    def read_with(options: DataOptions) -> dict[str, FailureData | InputError]:
        with naming(*grids):
            parts = dict(_assembled(table, options, group_by, with_whole=with_whole))
            if with_whole and group_by is not None and WHOLE not in parts:
                parts[WHOLE] = _whole(table, options, group_by, parts)
        source = " + ".join(grid.name for grid in grids)
        return {
            group: _outcome(parts[group], options, source)
            for group in sorted(parts, key=str.casefold)
        }

    return with_other_readings(read_with, options)


def _table(grids: list[Grid], options: DataOptions, group_by: str | None) -> Table | Reading:
    """SMERFS's native file is no table, and comes with the roles of its figures."""
    is_plain = len(grids) == 1 and not (
        group_by or options.columns or options.clock or options.fleet
    )
    if is_plain and (native := native_reading(grids[0])):
        return registry.of_kind(native, options.kind)
    tables = []
    for grid in grids:
        with blaming(grid.name):
            found = tables_in(grid, options.part(TableOptions), options.part(Notation))
            tables.append(registry.chosen_table(found, options.part(LayoutOptions)))
    return pooled(tables)


def _assembled(
    table: Table | Reading, options: DataOptions, group_by: str | None, *, with_whole: bool = False
) -> _Groups:
    """`with_whole` adds the whole where it can share the work on the groups."""
    if isinstance(table, Reading):
        yield WHOLE, _figures(table, options)
    elif table.is_log:
        yield from _reports(table, options, group_by, with_whole=with_whole)
    elif group_by is not None and figure_groups.means_severity(group_by):
        whole = _figures(_recognised(table, options), options)
        kept = options.severity and _levels(whole.data, options.severity)
        for name, data in figure_groups.by_severity(whole.data):
            if not kept or not kept.isdisjoint(cuts.severity_totals(data)):
                yield name, whole._replace(data=data)
    else:
        parts = dict(groups(filtered(table, options.part(Filters)), group_by))
        for name, part in parts.items():
            reading = registry.recognise(part, options.part(LayoutOptions))
            group = Group(group_by, name, list(parts)) if group_by else None
            yield name, _figures(reading, options, group)


def _recognised(table: Table, options: DataOptions) -> Reading:
    return registry.recognise(filtered(table, options.part(Filters)), options.part(LayoutOptions))


def _whole(
    table: Table | Reading,
    options: DataOptions,
    group_by: str,
    parts: dict[str, Assembled | InputError],
) -> Assembled | InputError:
    """Rows that follow each other in a table of groups need not follow each other in time."""
    assert isinstance(table, Table)
    try:
        if table.is_log or figure_groups.means_severity(group_by):
            return next(_assembled(table, options, None))[1]
        with suppress(InputError):
            reading = _recognised(table, options)
            if reading.has("date", "time") and not reading.has("gap", "length", "cumulative"):
                return _figures(reading, options)
        own = [part for part in parts.values() if isinstance(part, Assembled)]
        return own[0]._replace(data=figure_groups.added_up([part.data for part in own]))
    except InputError as error:
        return error


def _reports(
    table: Table, options: DataOptions, group_by: str | None, *, with_whole: bool
) -> _Groups:
    # These import pandas, which a table of figures does not wait for.
    from srecli.formats.build.clocked_reports import assemble_clocked
    from srecli.formats.build.completeness import Wholeness, whole_table
    from srecli.formats.build.reports import Counting, assemble_log
    from srecli.formats.schema.reports import LogOptions, recognise_log

    log = recognise_log(table, options.part(LogOptions))
    log = replace(log, table=whole_table(log, options.part(Wholeness)))
    filters, period = options.part(Filters), _period(options)
    if options.clock is None and options.fleet is None:
        counting = options.part(Counting)
        return assemble_log(log, filters, period, counting, group_by, with_whole=with_whole)
    return assemble_clocked(log, filters, period, options.severity, group_by)


def _figures(reading: Reading, options: DataOptions, group: Group | None = None) -> Assembled:
    if not reading.has("date") and (options.date_column or options.fixed_column):
        raise InputError(
            f"--{'date' if options.date_column else 'fixed'}-column needs a column of dates, and "
            "none was found",
            "Leave the option out, or write the dates as 2025-03-31",
        )
    if not len(reading.table.rows):
        return without_a_failure(reading, options.quiet_time, _unit(reading.unit, options.unit))
    if options.severity is not None and (worded := worded_severities(reading)):
        worded.require_placed(reading.table)
    return assemble_figures(reading, replace(_period(options), group=group), options.interval)


def _period(options: DataOptions) -> Period:
    notation, filters = options.part(Notation), options.part(Filters)
    return replace(options.part(Period), notation=notation, filters=filters)


def _outcome(
    part: Assembled | InputError, options: DataOptions, source: str
) -> FailureData | InputError:
    try:
        with blaming(source):
            if isinstance(part, InputError):
                raise part
            return _prepared(part, options)
    except InputError as error:
        return error


def _prepared(part: Assembled, options: DataOptions) -> FailureData:
    data = replace(part.data, unit=_unit(part.data.unit, options.unit))
    data = data.with_origin(
        faults=data.origin.faults or data.faults,
        history=options.history,
        tested=options.tested,
        hours_per_day=options.hours_per_day,
        severity_scale=_severity_scale(data, options.severity),
    )
    if options.changes and options.ksloc:
        from srecli.formats.build.code_changes import with_changes

        data = with_changes(data, options.changes, options.ksloc, options.part(Notation))
    if options.severity is not None and "severity" not in part.applied:
        data = cuts.with_severities(data, _levels(data, options.severity))
    data = prepare(data, options.without("severity", *part.applied))
    return data.with_faults(data.origin.faults)


def _severity_scale(data: FailureData, kept: str | None) -> SeverityScale | None:
    scale = data.origin.severity_scale
    return replace(scale, kept=scale.kept or _levels(data, kept)) if scale and kept else scale


def _levels(data: FailureData, option: str) -> frozenset[int]:
    scale = data.origin.severity_scale
    return parse_severities(str(option), names=scale.names if scale else None)


def _unit(stated: Unit | None, option: str | None) -> Unit | None:
    given = None if option is None else parse_unit(option)
    if stated and given and stated.seconds != given.seconds:
        raise InputError(
            f"--unit says {given}, but the file says {stated}",
            "Leave --unit out, or correct the file",
        )
    return stated or given

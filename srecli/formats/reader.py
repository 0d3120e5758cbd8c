"""Reading any file into failure data: the four stages in turn, each with its own options."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from srecli import wording
from srecli.data import cuts
from srecli.data.doubts import READING
from srecli.data.failures import FailureData
from srecli.data.preparation import prepare
from srecli.data.severity_scale import parse_severities
from srecli.data.units import Unit, parse_unit
from srecli.errors import InputError, blaming
from srecli.formats import report_log
from srecli.formats.advice import Question, tried, without_options
from srecli.formats.build import figure_groups
from srecli.formats.build.account import Built
from srecli.formats.build.figures import build_figures, without_a_failure
from srecli.formats.build.period import Group, Period
from srecli.formats.expected import read_as_expected
from srecli.formats.inputs import Groups, with_inputs, with_provenance
from srecli.formats.other_readings import with_other_readings
from srecli.formats.releases import read_release
from srecli.formats.schema import reports, resolver
from srecli.formats.schema.fixed_formats import CHART_HEADINGS
from srecli.formats.schema.profile import Profile
from srecli.formats.schema.reading import Evidence, Reading, SchemaOptions
from srecli.formats.schema.smerfs_native import native_reading
from srecli.formats.sources.detection import Files, SourceOptions, naming
from srecli.formats.sources.grid import Grid
from srecli.formats.table.finder import TableOptions, tables_in
from srecli.formats.table.pooling import pooled
from srecli.formats.table.selection import WHOLE, Filters, filtered, groups
from srecli.formats.table.table import Notation, Table
from srecli.options import DataOptions

if TYPE_CHECKING:
    from srecli.formats.build.kept_reports import Role

Sources = str | Sequence[str]
"""One FILE, or the parts that --pool joins."""
_Parts = Iterator[tuple[str, Built | InputError]]


@dataclass(frozen=True)
class _Request:
    options: DataOptions
    group_by: str | None
    with_whole: bool = False
    role: "Role | None" = None
    """What each report is to the release in question, by its versions."""
    supposed: frozenset[str] = frozenset()
    """The kinds of doubt that are taken to be well founded."""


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
    loaded = Files(files, CHART_HEADINGS)
    options, inputs = with_inputs(loaded.contents, options)
    log = report_log.recognised(loaded.contents)

    def read_with(
        options: DataOptions, group_by: str | None, with_whole: bool, role: "Role | None" = None
    ) -> Groups:
        options = log.declared(options)
        return log.completed(_read(loaded, _Request(options, group_by, with_whole, role)), options)

    def every_group(options: DataOptions, group_by: str | None, with_whole: bool) -> Groups:
        return read_as_expected(
            lambda own: read_release(read_with, own, group_by, with_whole), options
        )

    def attempt(changes: Mapping[str, Any]) -> str:
        changed = options.changed({k: v for k, v in changes.items() if k != "group_by"})
        return _outline(every_group(changed, changes.get("group_by", group_by), False))

    try:
        found = every_group(options, group_by, with_whole)
    except Question as question:
        # Its traceback would keep the whole first reading in memory.
        unsettled = question.with_traceback(None)
    else:
        return with_provenance(found, inputs, options, group_by)
    raise tried(unsettled, attempt)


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


def _read(files: Files, request: _Request) -> Groups:
    grids = files.grids(request.options.part(SourceOptions))
    source = " + ".join(grid.name for grid in grids)
    with naming(*grids):
        table = _table(grids, request)

    def read_with(options: DataOptions, supposed: frozenset[str]) -> Groups:
        with naming(*grids):
            parts = dict(_built(table, replace(request, options=options, supposed=supposed)))
        names = sorted(parts, key=str.casefold)
        return {name: _outcome(parts[name], options, source) for name in names}

    return with_other_readings(read_with, request.options)


def _table(grids: list[Grid], request: _Request) -> Table | Reading:
    """SMERFS's native file is no table, and comes with the roles of its figures."""
    options = request.options
    is_told = request.group_by or options.columns or options.clock or options.fleet
    if len(grids) == 1 and not is_told and (native := native_reading(grids[0])):
        return resolver.of_kind(native, options.kind)
    tables = []
    for grid in grids:
        with blaming(grid.name):
            found = tables_in(grid, options.part(TableOptions), options.part(Notation))
            tables.append(resolver.chosen_table(found, options.part(SchemaOptions)))
    return pooled(tables)


def _built(table: Table | Reading, request: _Request) -> _Parts:
    if isinstance(table, Reading):
        yield WHOLE, _figures(table, request)
        return
    options, group_by = request.options.part(SchemaOptions), request.group_by
    rivals = reports.propose(Profile.of(table), options)
    by_severity = group_by is not None and figure_groups.means_severity(group_by)
    # Reports are chosen and grouped once they are read, and figures before.
    tables = {WHOLE: table}
    if not any(rival.evidence == Evidence.CONCLUSIVE for rival in rivals):
        kept = filtered(table, request.options.part(Filters))
        tables = dict(groups(kept, None if by_severity else group_by))
    parts: dict[str, Built] = {}
    for name, part in tables.items():
        reading = resolver.resolve(part, options, () if parts else rivals)
        if isinstance(reading, reports.ReportReading):
            yield from _reports(reading, request)
            return
        group = Group(group_by, name, list(tables)) if group_by and not by_severity else None
        parts[name] = _figures(reading, request, group)
    if by_severity:
        yield from _each_severity(parts[WHOLE], request)
        return
    yield from parts.items()
    if request.with_whole and group_by is not None:
        yield WHOLE, _whole(kept, request, list(parts.values()))


def _each_severity(whole: Built, request: _Request) -> _Parts:
    option = request.options.severity
    kept = _levels(whole.data, option) if option else None
    for name, data in figure_groups.by_severity(whole.data):
        if kept is None or not kept.isdisjoint(cuts.severity_totals(data)):
            yield name, whole._replace(data=data)
    if request.with_whole:
        yield WHOLE, whole


def _whole(table: Table, request: _Request, parts: list[Built]) -> Built | InputError:
    """Rows that follow each other in a table of groups need not follow each other in time."""
    with suppress(InputError):
        reading = resolver.resolve(table, request.options.part(SchemaOptions))
        assert isinstance(reading, Reading)
        if reading.has("date", "time") and not reading.has("gap", "length", "cumulative", "open"):
            return _figures(reading, request)
    try:
        return parts[0]._replace(data=figure_groups.added_up([part.data for part in parts]))
    except InputError as error:
        return error


def _reports(reading: reports.ReportReading, request: _Request) -> _Parts:
    # A table of figures does not wait for these.
    from srecli.formats.build.calendar_reports import build_by_calendar
    from srecli.formats.build.clocked_reports import build_by_clock
    from srecli.formats.build.kept_reports import Counting, KeptReports
    from srecli.formats.schema.report_list import ReportList

    options, period = request.options, _period(request.options)
    counting = replace(
        options.part(Counting), filters=period.filters, role=request.role, supposed=request.supposed
    )
    kept = KeptReports.of(ReportList.of(reading, options.part(SchemaOptions)), counting)
    if options.clock is None and options.fleet is None:
        yield from build_by_calendar(kept, period, request.group_by, with_whole=request.with_whole)
        return
    yield from build_by_clock(kept, period, request.group_by)
    if request.with_whole and request.group_by is not None:
        try:
            yield from build_by_clock(kept, period, None)
        except InputError as error:
            yield WHOLE, error


def _figures(reading: Reading, request: _Request, group: Group | None = None) -> Built:
    options = request.options
    if not reading.has("date") and (options.date_column or options.fixed_column):
        raise InputError(
            f"--{'date' if options.date_column else 'fixed'}-column needs a column of dates, and "
            "none was found",
            "Leave the option out, or write the dates as 2025-03-31",
        )
    if not len(reading.table.rows):
        return without_a_failure(reading, options.quiet_time, _unit(reading.unit, options.unit))
    if options.severity is not None and reading.severities:
        reading.severities.require_placed(reading.table)
    reading = reading.least_hopeful() if READING in request.supposed else reading
    return build_figures(reading, replace(_period(options), group=group), options.interval)


def _period(options: DataOptions) -> Period:
    notation, filters = options.part(Notation), options.part(Filters)
    return replace(options.part(Period), notation=notation, filters=filters)


def _outcome(
    part: Built | InputError, options: DataOptions, source: str
) -> FailureData | InputError:
    try:
        with blaming(source):
            if isinstance(part, InputError):
                raise part
            return _prepared(part, options)
    except InputError as error:
        # One group's fault stops no other, and is not worth reading them all again for.
        return without_options(error)


def _prepared(part: Built, options: DataOptions) -> FailureData:
    data = replace(part.data, unit=_unit(part.data.unit, options.unit))
    scale, kept = data.origin.severity_scale, options.severity
    data = data.with_origin(
        faults=data.origin.faults or data.faults,
        history=options.history,
        tested=options.tested,
        hours_per_day=options.hours_per_day,
        severity_scale=replace(scale, kept=_levels(data, kept)) if scale and kept else scale,
    )
    if options.changes and options.ksloc:
        from srecli.formats.build.code_changes import with_changes

        data = with_changes(data, options.changes, options.ksloc, options.part(Notation))
    if kept is not None and "severity" not in part.applied:
        data = cuts.with_severities(data, _levels(data, kept))
    data = prepare(data, options.without("severity", *part.applied))
    return data.with_faults(data.origin.faults)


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

"""The stage's entry: from all the readings that the shapes propose to one, or to a question."""

from collections.abc import Sequence
from dataclasses import replace

from srecli import wording
from srecli.data.guesses import Answer, Guess
from srecli.errors import InputError
from srecli.formats.advice import Choice, Question, choice
from srecli.formats.schema import checks, clocks, counts, fixed_formats, fleet, reports, times
from srecli.formats.schema.order import in_stated_order, oldest_first
from srecli.formats.schema.profile import Kind, Profile
from srecli.formats.schema.reading import (
    ROLES,
    Evidence,
    Reading,
    SchemaOptions,
    parse_roles,
    unassigned,
)
from srecli.formats.schema.reports import ReportReading
from srecli.formats.schema.series import is_numbering, never_falls
from srecli.formats.schema.severities import with_severities
from srecli.formats.schema.statuses import with_statuses
from srecli.formats.schema.stray_rows import without_stray_rows
from srecli.formats.schema.unit_ends import with_own_marks
from srecli.formats.sources.grid import shown
from srecli.formats.table.blocks import without_unfilled_rows
from srecli.formats.table.cells import are_day_numbers
from srecli.formats.table.selection import columns_named, places_of
from srecli.formats.table.table import CLOCK, Table

AnyReading = Reading | ReportReading
_HEAD_THEM = (
    "Head the columns as in srecli's own CSV: time_between or interval_length, and failures"
)


def chosen_table(tables: list[Table], options: SchemaOptions) -> Table:
    """The one of a file's tables that holds the data."""
    if options.table is not None:
        if not 1 <= options.table <= len(tables):
            raise InputError(
                f"there is no --table {options.table}", f"Give a number from 1 to {len(tables)}"
            )
        return tables[options.table - 1]
    if len(likely := list(filter(fixed_formats.chart_columns, tables)) or tables) == 1:
        return without_stray_rows(likely[0])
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
        return resolve(table, SchemaOptions()).kind
    except InputError:
        return fixed_formats.stated_kind(table)


def resolve(
    table: Table, options: SchemaOptions, rivals: Sequence[ReportReading] = ()
) -> AnyReading:
    """The one reading that the evidence favours and the checks pass.

    `rivals` read the table as reports. They are proposed before any filter or group narrows it.
    """
    proposals: list[AnyReading] = list(rivals)
    if not any(rival.evidence == Evidence.CONCLUSIVE for rival in rivals):
        figures = _readings_of_figures(table, options)
        fitting = [reading for reading in figures if reading.kind == options.kind]
        proposals[:0] = fitting or (figures if not (rivals and options.kind) else [])
    if not proposals:
        raise _no_reading(Profile.of(table))
    strongest = max(reading.evidence for reading in proposals)
    contenders = [reading for reading in proposals if reading.evidence == strongest]
    contenders = [reading for reading in contenders if reading.kind == options.kind] or contenders
    objections = [checks.objection_to(reading, options) for reading in contenders]
    sound = [own for own, objection in zip(contenders, objections, strict=True) if not objection]
    if not sound:
        first, *others = filter(None, objections)
        choices = {str(own): own for objection in (first, *others) for own in objection.choices}
        raise first.offering(*choices.values())
    if len(sound) > 1:
        raise Question(table.error(0, _difference(sound), _HEAD_THEM), *_choices(sound))
    return sound[0] if isinstance(sound[0], ReportReading) else _completed(sound[0], options)


def _readings_of_figures(table: Table, options: SchemaOptions) -> list[Reading]:
    table = without_unfilled_rows(table)
    if options.clock:
        table = table.choosing_by(columns_named(table, options.clock, "--clock")[:1], CLOCK)
    if told := _as_told(table, options):
        return [told]
    if fixed := fixed_formats.propose(table, options.kind):
        return fixed
    profile, kind = Profile.of(table), options.kind or fixed_formats.stated_kind(table)
    if reports.is_undated_list(profile) and not kind:
        return []
    if readings := fleet.propose(profile, kind):
        return readings
    profile = Profile.of(oldest_first(profile))
    if not kind and (snapshots := checks.snapshots_in_columns(profile)):
        raise snapshots
    # Prose that names the kind settles only what the headings leave open.
    kind = options.kind if profile.first("failures", "cumulative", "gap", "time") else kind
    return counts.propose(profile, kind) + times.propose(profile, kind)


def _as_told(table: Table, options: SchemaOptions) -> Reading | None:
    reading = _with_roles(table, parse_roles(options.columns)) if options.columns else None
    if options.fleet is not None:
        names = table.header or [f"column {place + 1}" for place in range(table.width)]
        column = places_of(names, options.fleet, "--fleet")[0]
        return fleet.of_fleet(reading, column) if reading else fleet.as_told(table, column)
    if reading or table.clock is None or fixed_formats.chart_columns(table):
        return reading
    # With --clock, a list in which nothing else gives a time or a count has one failure a row.
    profile = Profile.of(table)
    if options.kind != "times" and profile.first("failures", "cumulative", "gap", "time"):
        return None
    return times.numbered(unassigned(table).given(table.clock, "time"), profile)


def _with_roles(table: Table, roles: tuple[str, ...]) -> Reading:
    # The user counts the columns that the sheet shows, the notes beside the table among them.
    if len(roles) <= max(table.beside, default=0) + 1 and set(roles[table.width :]) == {"skip"}:
        roles = roles[: table.width]
    if len(roles) != table.width:
        raise table.error(
            0,
            f"--columns names {len(roles)} roles, but the table has {table.width} columns",
            "Give each column a role; skip leaves one out",
        )
    return Reading("columns", table, roles, table.unit_word)


def _difference(readings: list[AnyReading]) -> str:
    """In what the readings differ, as the cause of a question."""
    table, figures = readings[0].table, [own for own in readings if isinstance(own, Reading)]
    if not figures:
        names = wording.listed(
            [own.found.name for own in readings if isinstance(own, ReportReading)]
        )
        return f"each of {names} could be the date on which the failures were found"
    first, is_mixed = figures[0], len({reading.kind for reading in readings}) > 1
    counted = [c for own in figures if own.kind == "counts" for c in own.failure_columns]
    columns = list(dict.fromkeys(counted or [own.failure_columns[0] for own in figures]))
    names = wording.listed(
        [shown(table.heading(c)) if table.heading(c) else table.name(c) for c in columns]
    )
    which = f"each of {names}" if len(columns) > 1 else names
    verb = "count" if counted else "time"
    if is_mixed:
        row = "report" if len(figures) < len(readings) else "failure"
        return f"each row could be one {row}, or {which} could {verb} the failures"
    if len(columns) > 1:
        return f"{which} could {verb} the failures"
    column = next(c for c in range(table.width) if len({own.roles[c] for own in figures}) > 1)
    if column in first.failure_columns:
        return f"the values in {table.name(column)} never fall, so they may be a running total"
    roles = dict.fromkeys(ROLES[own.roles[column]] or "no test time" for own in figures)
    return f"{table.name(column)} could hold {', or '.join(roles)}"


def _choices(readings: list[AnyReading]) -> list[Choice]:
    """Where there are no headings to go by, --kind is the simplest way to name the only one."""
    kinds = [reading.kind for reading in readings]
    choices = []
    for reading in readings:
        if isinstance(reading, ReportReading) and len(set(kinds)) > 1:
            reading = replace(reading, when="if each row is one report")
        if reading.kind == "counts" and len(set(kinds)) > 1:
            reading = replace(reading, when=reading.when or "if it counts them")
        is_only = not reading.table.header and kinds.count(reading.kind) == 1
        choices.append(choice(kind=reading.kind) if is_only else reading.choice)
    return choices


def _no_reading(profile: Profile) -> InputError:
    """What is left when no shape fits: each reading that the values alone allow."""
    table, choices = profile.table, []
    if reports.is_undated_list(profile):
        numbers = [c for c in profile.columns if c.kind != Kind.ID and are_day_numbers(c.cells)]
        choices = [choice("if they are dates", date_column=column.heading) for column in numbers]
        for column in profile.measuring("clock"):
            gaps = unassigned(table).given(column.index, "gap", "if they lie between failures")
            choices.append(gaps.choice)
        return Question(reports.no_dates(table), *choices, correcting=True)
    for column in profile.measuring(None, "usage", "clock", "elapsed", "length", "period")[:50]:
        values = profile.values(column)
        if is_numbering(values):
            continue
        if column.kind == Kind.COUNT and column.meaning.quantity is None:
            role = "cumulative" if never_falls(values) else "failures"
            choices.append(fleet.outline(profile).given(column.index, role).choice)
        role = "time" if never_falls(values) else "gap"
        choices.append(unassigned(table).given(column.index, role).choice)
    if profile.title or profile.holding(Kind.STATUS | Kind.SEVERITY | Kind.TYPE):
        return Question(reports.no_dates(table), *choices, correcting=True)
    remedy = "Give a table of times between failures, or of counts, with a heading over each column"
    cause = f"cannot tell what the {table.width} columns hold"
    return Question(table.error(0, cause, remedy), *choices)


def _completed(reading: Reading, options: SchemaOptions) -> Reading:
    """With all that no rival would read otherwise: order, severities, marks, clock and unit."""
    table, is_told = reading.table, reading.layout == "columns"
    if reading.has("date") or not reading.fleet:
        reading = in_stated_order(reading)
    reading = with_severities(reading, options)
    if table.clock is not None and not reading.fleet:
        reading = clocks.on_the_clock(reading, table.clock)
    if reading.layout != "srecli":
        reading = reading if is_told else with_own_marks(reading)
        reading = with_statuses(reading, options)
        reading = clocks.with_running_fixes(clocks.with_negative_tail(reading))
    if table.clock is None and not is_told and not reading.fleet:
        reading = _naming_unused_columns(_saying_what_is_guessed(reading, options))
        reading = clocks.doubting_stray_end(clocks.doubting_unused_clock(reading))
    reading = fixed_formats.with_preamble(clocks.with_unit(reading))
    titles = [row for row in table.preamble if not row.is_comment]
    if titles and not table.header and not table.unit_word:
        title = shown(" ".join(titles[-1].cells))
        reading = reading.warned(f"Line {titles[-1].line} was taken for a title: {title}.")
    return of_kind(reading, options.kind)


def _saying_what_is_guessed(reading: Reading, options: SchemaOptions) -> Reading:
    table, columns = reading.table, reading.failure_columns
    is_plain = options.kind or (reading.has("date") and not table.header)
    if reading.evidence != Evidence.VALUES or is_plain:
        return reading
    names = wording.listed([table.name(column) for column in columns])
    role = ROLES.get(reading.roles[columns[0]], "the failures")
    values, yes = tuple(table.cells(columns[0])[:8]), Answer("yes", reading.choice.options)
    table = table.guessing(Guess(f"Does {names} hold {role}?", values, (yes,)))
    return replace(reading, table=table.warned(f"The values in {names} were read as {role}."))


def _naming_unused_columns(reading: Reading) -> Reading:
    if reading.evidence == Evidence.CONCLUSIVE:
        return reading
    profile = Profile.of(reading.table)
    numbers = profile.measuring(None, "usage", "other", "failures", "clock", "open")
    unused = [c for c in numbers if reading.roles[c.index] == "skip" and c.kind != Kind.TIME_OF_DAY]
    if not unused:
        return reading
    warning = f"Columns not used: {wording.some([column.name for column in unused], 8)}."
    if reading.kind == "counts":
        warning += " To measure test time by one of them, name it with --clock."
    return reading.warned(warning)


def of_kind(reading: Reading, kind: str | None) -> Reading:
    if kind in (None, reading.kind):
        return reading
    error = InputError(
        f"--kind {kind} was given, but the file holds {reading.kind}", "Leave it out"
    )
    spread = [choice("to spread the counts", as_times=True, kind=None)] if kind == "times" else []
    raise Question(error, choice(kind=None), *spread)

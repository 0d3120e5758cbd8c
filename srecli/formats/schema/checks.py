"""The checks of a whole reading for sense: each column may fit its role, and the result be absurd.

Each gives its objection, with the options that would overrule it, or None.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from srecli import wording
from srecli.errors import InputError
from srecli.formats.advice import Choice, Question, choice
from srecli.formats.lexicon.lookup import CLOCKS, FOUND
from srecli.formats.schema.fleet import outline
from srecli.formats.schema.profile import FIGURES, Column, Kind, Profile
from srecli.formats.schema.reading import Evidence, Reading, SchemaOptions, unassigned
from srecli.formats.schema.report_dates import (
    NEARLY_ALL,
    days_of,
    may_be_found,
    not_otherwise_named,
)
from srecli.formats.schema.reports import (
    EXPORT_THE_DATE,
    ReportReading,
    is_calendar,
    is_one_row_a_date,
)
from srecli.formats.schema.series import (
    are_serial,
    is_numbering,
    is_smooth,
    keeps_rising,
    never_falls,
)
from srecli.formats.table.cells import are_day_numbers, whole_numbers
from srecli.formats.table.swapped_dates import are_all_swapped

_ENOUGH_ROWS, _ENOUGH_REPORTS = 5, 8
# Failures start with the test, so the wait for the first is never so many times all the rest.
_LATE_START = 20


def objection_to(reading: Reading | ReportReading, options: SchemaOptions) -> Question | None:
    """The user who gives --kind, or names the date, has overruled the checks that bear on it."""
    if isinstance(reading, ReportReading):
        if options.date_column or not len(reading.table.rows):
            return None
        is_timed = options.clock or options.fleet or options.kind == "times"
        own = _OF_REPORTS[:1] if is_timed else _OF_REPORTS
        return next(filter(None, (check(reading) for check in own)), None)
    if options.kind or len(reading.table.rows) < 3 or reading.fleet or reading.layout == "srecli":
        return None
    checks: tuple[Callable[[Reading, Profile, Column], Question | None], ...] = ()
    if reading.kind == "times" and not reading.has("gap") and options.after is None:
        checks = (_late_start,)
    elif reading.kind == "counts":
        checks = _OF_COUNTS if reading.layout == "spreadsheet" else (_ids_summed,)
    if not checks or not reading.failure_columns:
        return None
    profile = Profile.of(reading.table)
    column = profile.columns[reading.failure_columns[0]]
    return next(filter(None, (check(reading, profile, column) for check in checks)), None)


def _objection(
    reading: Reading | ReportReading, cause: str, remedy: str, *choices: Choice
) -> Question:
    return Question(reading.table.error(0, cause, remedy), *choices, correcting=True)


def _ids_summed(reading: Reading, profile: Profile, count: Column) -> Question | None:
    numbers = whole_numbers(count.cells)
    in_turn = len(numbers) >= _ENOUGH_ROWS and are_serial(numbers) and numbers == sorted(numbers)
    is_list = profile.title and not reading.has("index", "date", "length", "end", "to")
    is_id = count.kind == Kind.ID or count.meaning.terms == {"failure"}
    if not (reading.has("failures") and (in_turn or (is_id and is_list))):
        return None
    name = reading.table.name(count.index)
    cause = f"the values in {name} number the rows, and count no failures"
    remedy = "A list of defects needs the date on which each was found"
    times = [c for c in profile.holding(FIGURES) if c is not count and len(profile.columns) == 2]
    choices = []
    for column in times:
        role = "time" if never_falls(profile.values(column)) else "gap"
        own = unassigned(reading.table).given(column.index, role, "if the other column times them")
        choices.append(own.choice)
    return _objection(reading, cause, remedy, *choices)


def _dates_summed(reading: Reading, profile: Profile, count: Column) -> Question | None:
    """A spreadsheet shows 2025-01-21 as 45678 once the column has lost its format."""
    if reading.has("date") or not are_day_numbers(count.cells):
        return None
    return _objection(
        reading,
        f"the values in {count.name} may be dates that were saved as numbers",
        "Write them as 2025-03-31",
        choice("if they are", date_column=count.heading),
        choice("if they count failures", kind="counts"),
    )


def _fractions(reading: Reading, profile: Profile, count: Column) -> Question | None:
    values = profile.values(count)
    if not len(values) or np.mean(values % 1 > 0) <= 0.5:
        return None
    role = "time" if never_falls(values) else "gap"
    return _objection(
        reading,
        f"the values in {count.name} are no whole numbers, as counts of failures are",
        "Head the column that counts them failures",
        unassigned(reading.table).given(count.index, role, "if they are failure times").choice,
        choice("if they are counts", kind="counts"),
    )


def _stock_of_open_faults(reading: Reading, profile: Profile, count: Column) -> Question | None:
    """The open faults of each day look like its new ones, but change far less."""
    values = profile.values(count)
    # A made-up example falls as smoothly, and its heading says what it is.
    is_named = reading.evidence > Evidence.VALUES
    if not reading.has("failures") or not is_smooth(values, beyond_doubt=is_named):
        return None
    if never_falls(values) or (is_named and np.mean(np.diff(values) > 0) <= 0.25):
        return None
    cause = (
        f"the values in {count.name} change so little from row to row that they look like the "
        "faults that were open, and not the new ones"
    )
    remedy = "Give the failures that were new in each row"
    return _objection(reading, cause, remedy, choice("if they are new", kind="counts"))


def _stocks_in_rows(reading: Reading, profile: Profile, count: Column) -> Question | None:
    """Snapshots may have a row for each day and status. A day's rows then add up to all so far."""
    table, period = reading.table, reading.column("date", "index")
    if period is None or not (statuses := profile.holding(Kind.STATUS)):
        return None
    periods = table.coded(period)[0]
    starts = np.flatnonzero(np.diff(periods, prepend=-1))
    totals = np.add.reduceat(table.loose_numbers(count.index), starts)
    is_repeated = _ENOUGH_ROWS <= len(starts) < len(periods)
    if not (is_repeated and (never_falls(totals) or is_smooth(totals))):
        return None
    cause = f"the rows look like each day's stock of reports by column {statuses[0].name}"
    remedy = "Give the failures that were new on each day"
    return _objection(reading, cause, remedy, choice("if they are all new", kind="counts"))


def _late_start(reading: Reading, profile: Profile, time: Column) -> Question | None:
    times = profile.values(time)
    if not (len(times) and times[0] > _LATE_START * (times[-1] - times[0]) > 0):
        return None
    mend = choice("if they are a counter's readings", after=f"{times[0]:.15g}")
    if time.heading and are_day_numbers(time.cells):
        unsaid = {"columns": None} if reading.layout == "columns" else {}
        mend = choice("if they are dates", date_column=time.heading, **unsaid)
    cause = (
        f"{reading.table.name(time.index)} starts at {time.cells[0]}, so nearly all the test "
        "would have passed before its first failure"
    )
    remedy = "Count the time from the start of test"
    return _objection(reading, cause, remedy, mend, choice("if it did", kind="times"))


def snapshots_in_columns(profile: Profile) -> Question | None:
    """Each row may give the stock of reports by status. Then no column counts the new ones."""
    counts = profile.measuring(None, "failures", "corrected", "open")
    counts = sorted((c for c in counts if c.kind == Kind.COUNT), key=lambda c: c.index)[:50]
    if len(counts) < 2 or len(profile.table.rows) < _ENOUGH_ROWS or profile.first("cumulative"):
        return None
    values = {column: profile.table.loose_numbers(column.index) for column in counts}
    every = np.sum(list(values.values()), axis=0)
    totals = [c for c in counts if np.array_equal(2 * values[c], every) and len(counts) > 2][:1]
    total, parts = values[totals[0]] if totals else every, [c for c in counts if c not in totals]
    # A count of new failures goes up and down, also beside its running total or the backlog.
    named = [values[column] for column in profile.measuring("failures") if column in parts]
    is_flow = any(not is_smooth(own) and np.mean(np.diff(own) < 0) > 0.25 for own in named)
    is_stock = totals or any(profile.quantities[c] == "open" or is_smooth(values[c]) for c in parts)
    rising = [column for column in parts if never_falls(values[column])]
    if is_flow or not is_stock or (rising == parts and not totals):
        return None
    if not never_falls(total) or is_numbering(total):
        return None
    reading = outline(profile)
    # In any language, the fixed ones are the only stock that never falls.
    if len(rising) == 1 and not reading.has("corrected"):
        reading = reading.given(rising[0].index, "corrected")
    role = "open" if reading.has("corrected") and not totals else "cumulative"
    free = [c.index for c in totals or parts if reading.roles[c.index] == "skip"]
    whole = reading.with_roles(dict.fromkeys(free, role)).choice.options
    names = wording.listed([column.name for column in parts[:5]])
    return _objection(
        reading,
        f"each row looks like that day's stock of reports in {names}, whose sum never falls",
        "Give the failures that were new in each row",
        choice("to count the rise since the first row", **whole, after=_first_row(profile)),
        choice("if the first row's reports are all new", **whole),
    )


def _first_row(profile: Profile) -> str:
    if profile.date is None:
        return "1"
    return str(np.fmin.reduce(days_of(profile, profile.date)))


def _unlikely_date(reading: ReportReading) -> Question | None:
    if reading.is_known or may_be_found(reading.profile, reading.found):
        return None
    is_free = reading.found in not_otherwise_named(reading.profile)
    own = replace(reading, when="" if is_free else "though its heading says otherwise").choice
    cause = "no column is known to hold the creation date, on which each failure was found"
    error = InputError(cause, EXPORT_THE_DATE, line=reading.table.heading_line)
    return Question(error, own, correcting=True)


def _calendar_of_reports(reading: ReportReading) -> Question | None:
    """Reports do not come one a day, week in and week out."""
    profile, is_found = reading.profile, reading.found.meaning.names(*FOUND)
    is_headed = reading.table.heading_line is not None or reading.table.grid.fields is not None
    if not (is_headed and is_one_row_a_date(profile)) or profile.headed("title", "key", "jira-key"):
        return None
    has_figures = any(len(set(column.cells)) > 1 for column in profile.holding(FIGURES))
    is_bare = not (profile.holding(Kind.STATUS | Kind.SEVERITY) or profile.dates[1:])
    if has_figures:
        is_alone = not (profile.id or profile.title or profile.possible_counts or is_found)
        is_odd = reading.evidence == Evidence.VALUES and (is_alone or is_calendar(profile))
    else:
        is_long = len(profile.sample) >= _ENOUGH_REPORTS and is_calendar(profile)
        is_plain = is_bare and not is_found and ":" not in "".join(reading.found.cells)
        is_odd = is_plain and (len(profile.columns) == 1 or is_long)
    if not is_odd:
        return None
    choices = [choice("if each row is one report", date_column=reading.found.heading)]
    choices += [choice("if it is the clock", clock=c.heading) for c in profile.measuring(*CLOCKS)]
    cause = "each date stands once, and no column counts the failures that were new on it"
    return _objection(reading, cause, "Add the counts, headed failures", *choices)


def _swapped_dates(reading: ReportReading) -> Question | None:
    days = days_of(reading.profile, reading.found)
    days = days[~np.isnat(days)]
    is_typed = reading.table.grid.form == "workbook" and len(days) >= _ENOUGH_REPORTS
    if not (is_typed and are_all_swapped(days)):
        return None
    cause = (
        f"no date in {reading.found.name} is past the 12th, and they lie months apart: the "
        "spreadsheet seems to have swapped day and month"
    )
    own = replace(reading, when="if they are right").choice
    return _objection(reading, cause, "Type them as 2025-03-31", own)


def _one_date_for_all(reading: ReportReading) -> Question | None:
    """It is that of an import or of the export, if another column tells the reports apart."""
    profile, days = reading.profile, days_of(reading.profile, reading.found)
    counts = np.unique(days[~np.isnat(days)], return_counts=True)[1]
    if counts.sum() < _ENOUGH_REPORTS or counts.max() < NEARLY_ALL * counts.sum():
        return None
    dates = [c for c in not_otherwise_named(profile) if c is not reading.found]
    choices = [choice(date_column=c.heading) for c in dates if len(set(c.cells)) > 2]
    rising = [c for c in profile.holding(FIGURES) if keeps_rising(profile.values(c))]
    if not (choices := choices + [choice(clock=column.heading) for column in rising]):
        return None
    cause = f"{reading.found.name} has nearly one date for all, while another column rises"
    own = replace(reading, when="if they are right").choice
    return _objection(reading, cause, EXPORT_THE_DATE, *choices, own)


_OF_COUNTS = _ids_summed, _dates_summed, _fractions, _stock_of_open_faults, _stocks_in_rows
_OF_REPORTS = _unlikely_date, _calendar_of_reports, _swapped_dates, _one_date_for_all

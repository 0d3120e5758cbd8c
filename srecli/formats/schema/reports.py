"""The shape of reports: each row is one failure, with the date on which it was found."""

from collections import Counter
from dataclasses import dataclass

from srecli.errors import InputError
from srecli.formats.advice import Choice, choice
from srecli.formats.lexicon.entries import Tracker
from srecli.formats.lexicon.lookup import CLOCKS, FOUND, tracker_of
from srecli.formats.schema.intervals import spell_of
from srecli.formats.schema.profile import FIGURES, Column, Kind, Profile
from srecli.formats.schema.reading import Evidence, SchemaOptions
from srecli.formats.schema.report_dates import found_dates
from srecli.formats.schema.series import LARGEST_USUAL_COUNT, never_falls
from srecli.formats.table.cells import whole_numbers
from srecli.formats.table.dates import may_be_a_calendar
from srecli.formats.table.table import Table
from srecli.formats.table.times_of_day import share_of_day

EXPORT_THE_DATE = "Export it again with the date on which each report was created"
_DESCRIBING = Kind.STATUS | Kind.SEVERITY | Kind.TYPE
# Reports seldom fall one on each day or week for so long, and the rows of a count always do.
_CALENDAR_ROWS = 5


@dataclass(frozen=True, eq=False)
class ReportReading:
    profile: Profile
    found: Column
    evidence: Evidence
    is_known: bool
    """Whether an option or a heading says that these are the dates found."""
    when: str = ""
    kind = "reports"

    @property
    def table(self) -> Table:
        return self.profile.table

    @property
    def choice(self) -> Choice:
        return choice(self.when, date_column=self.found.heading)


def propose(profile: Profile, options: SchemaOptions) -> list[ReportReading]:
    """A reading for each column that may hold the dates found."""
    table = profile.table
    if table.header is None or options.columns or table.across is not None:
        return []
    if not len(table.rows):
        has_heading = profile.headed(*FOUND, "date") or table.grid.fields is not None
        if not (has_heading or options.date_column) or profile.first("gap", "time"):
            return []
        none = Column(0, "", [], 0, Kind.EMPTY, Kind.EMPTY)
        found = next(iter(profile.headed(*FOUND, "date")), none)
        return [ReportReading(profile, found, Evidence.CONCLUSIVE, True)]
    if options.date_column:
        found = profile.named(options.date_column, "--date-column")
        is_counted = profile.date and _named_count(profile) and not _evidence(profile, options)
        is_counted = is_counted and table.anchor is None
        return [] if is_counted else [ReportReading(profile, found, Evidence.CONCLUSIVE, True)]
    if not profile.dates:
        return _with_unreadable_dates(profile)
    if (evidence := _evidence(profile, options)) is None:
        return []
    columns, is_known = found_dates(profile)
    return [ReportReading(profile, column, evidence, is_known) for column in columns]


def tracker_in(profile: Profile) -> Tracker:
    return tracker_of(profile.table.header or ())


def _named_count(profile: Profile) -> Column | None:
    """A column whose heading says that it counts failures. Bug may head their numbers."""
    counts = (c for c in profile.columns if c.meaning.quantity in ("failures", "cumulative"))
    return next(
        (c for c in counts if c.kind in FIGURES or (c.meaning.is_known and not c.cells)), None
    )


def _evidence(profile: Profile, options: SchemaOptions) -> Evidence | None:
    """How strongly the other columns say that each dated row is one report."""
    is_tracked = bool(tracker_in(profile).marks) and profile.id is not None
    is_found = any(column.meaning.names(*FOUND) for column in profile.dates)
    timed = [c for c in profile.holding(FIGURES) if c.meaning.quantity in ("gap", "time")]
    if any(column.meaning.is_known or not (is_tracked or is_found) for column in timed):
        return None
    count, is_daily = _named_count(profile), is_one_row_a_date(profile)
    is_identified = profile.id is not None and not _numbers_the_rows(profile.id)
    is_graded = profile.id is not None and bool(profile.holding(_DESCRIBING))
    if is_tracked or (is_graded and (is_identified or not count) and not (count and is_daily)):
        return Evidence.CONCLUSIVE
    is_described = _describes_reports(profile) and not spell_of(profile)
    if count and not is_described:
        return None
    if count and is_daily:
        return Evidence.HEADINGS if is_graded and is_identified else None
    if count and count.meaning.is_known:
        return Evidence.HEADINGS if is_identified and profile.title else None
    if count:
        return Evidence.CONCLUSIVE if profile.id or _has_times(profile) else Evidence.HEADINGS
    if options.clock or options.fleet:
        return Evidence.CONCLUSIVE
    is_titled = bool(profile.headed("title"))
    if spell_of(profile) and not is_titled:
        return None
    may_be_counted = profile.possible_counts and is_calendar(profile)
    is_sure = (is_described or is_titled) and not may_be_counted
    return Evidence.CONCLUSIVE if is_sure else Evidence.VALUES


def _numbers_the_rows(ids: Column) -> bool:
    is_headed = "id" in ids.meaning.terms or ids.meaning.names("key", "failure-number")
    return not is_headed and ids.cells[:3] in (["1", "2", "3"], ["0", "1", "2"])


def _describes_reports(profile: Profile) -> bool:
    """Whether other columns say what a report has and a day does not."""
    dates, has_id = profile.dates, profile.id is not None
    is_named = any(column.meaning.suggests(*FOUND, "fixed") for column in dates)
    is_fixed = len(dates) > 2 or (len(dates) > 1 and any(c.filled < 0.99 for c in dates))
    return bool(
        is_fixed
        or (profile.holding(_DESCRIBING) and (has_id or profile.title))
        or (profile.title and not is_one_row_a_date(profile))
        or (is_named and (has_id or _has_times(profile)))
    )


def is_one_row_a_date(profile: Profile) -> bool:
    return profile.date is not None and profile.date.is_unique and not _has_times(profile)


def is_calendar(profile: Profile) -> bool:
    """Whether the dates run on evenly, each once."""
    if not (profile.date and is_one_row_a_date(profile)) or len(profile.sample) < _CALENDAR_ROWS:
        return False
    return may_be_a_calendar(profile.date.cells)


def _has_times(profile: Profile) -> bool:
    """A report is stamped at any minute. A day's count has no time, or that of a nightly job."""
    dates = profile.date.cells if profile.date else []
    minutes = Counter(round(1440 * share) for share in map(share_of_day, dates) if share > 0)
    return 2 * minutes.total() > len(dates) and 2 * len(minutes) > len(dates)


def _with_unreadable_dates(profile: Profile) -> list[ReportReading]:
    """A column that should hold the dates is read as them, so that its first cell is named."""
    if not is_undated_list(profile) and profile.holding(FIGURES):
        return []
    headed = [c for c in profile.headed(*FOUND, "date") if c.kind not in FIGURES | Kind.ID]
    damaged = [c for c in headed if any(map(str.isdigit, "".join(c.cells)))]
    return [ReportReading(profile, column, Evidence.CONCLUSIVE, True) for column in damaged[:1]]


def is_undated_list(profile: Profile) -> bool:
    """Whether it is a list of defects, in which nothing says when they were found."""
    table, ids = profile.table, profile.id
    if profile.dates or not table.header or table.grid.delimiter is None:
        return False
    if (tracker_in(profile).marks and ids) or (table.grid.pages and not profile.holding(FIGURES)):
        return True
    if profile.first("gap", "time", "period") or table.clock is not None:
        return False
    described = [kind for kind in _DESCRIBING if profile.holding(kind)]
    signs = len(described) + sum(column is not None for column in (ids, profile.title))
    # Beside a key, a summary and a priority, hours that rise and fall may be the work on each.
    is_tracked = signs > 2 and ids is not None and not _numbers_the_rows(ids)
    for clock in profile.measuring(*CLOCKS, "usage"):
        if never_falls(profile.values(clock)) or (clock.meaning.is_known and not is_tracked):
            return False
    # A row numbered 7 or Week 7 with a note may be a week, if another column counts its failures.
    may_be_weeks = ids is None or _numbers_the_rows(ids) or " " in ids.cells[0]
    count = _named_count(profile)
    if count and count.meaning.is_known and not (signs > 2 and not may_be_weeks):
        return False
    is_large = ids is not None and min(whole_numbers(ids.cells), default=0) >= LARGEST_USUAL_COUNT
    is_sure = is_large or (
        ids is not None and not may_be_weeks and ids.meaning.is_known and not profile.first(None)
    )
    if is_sure and len(profile.columns) > 1 and not (count or profile.holding(Kind.MEASURE)):
        return True
    return signs > 2 or (signs == 2 and not (may_be_weeks and profile.holding(FIGURES)))


def no_dates(table: Table) -> InputError:
    if table.grid.pages and table.width <= 4:
        remedy = (
            "Jira Cloud's search returns only ids unless fields are asked for: add "
            "fields=created,resolutiondate,status,priority,issuetype to the request"
        )
        return InputError("the reply has no creation date, nor any other date", remedy)
    is_typed = table.grid.form == "workbook"
    return InputError(
        "this is a list of defects with no creation date, nor any other date or time, so it "
        "cannot show whether failures are thinning out",
        "Add the date on which each was found" if is_typed else EXPORT_THE_DATE,
        line=table.heading_line,
    )

"""Whether each row of a table is one report, or figures: a day's count, a time between failures."""

from collections import Counter
from statistics import median

from srecli.formats.table import headings
from srecli.formats.table.column_types import FIGURES, LARGEST_USUAL_COUNT, Holds, whole_numbers
from srecli.formats.table.survey import Survey
from srecli.formats.table.times_of_day import share_of_day
from srecli.formats.table.vocabulary import FOUND, columns_of, fields_of, tracker_of
from srecli.formats.trackers import ANY_TRACKER

_STATED_FIGURES = ("failures", "cumulative", "gap", "time")
# Reports seldom fall one on each date for so long, and the rows of a daily count always do.
_ONE_A_DATE = 7
_OF_REPORTS = {*FOUND, "fixed", "likely fixed"}


def states_figures(survey: Survey) -> bool:
    """Whether a heading says that its column holds counts or gaps, and the values bear it out."""
    return any(_is_stated_figure(survey, column) for column in range(len(survey.names)))


def _is_stated_figure(survey: Survey, column: int) -> bool:
    name, kind = survey.names[column], survey.types[column]
    if headings.meaning(name) not in _STATED_FIGURES:
        return False
    is_figure = kind in FIGURES or (kind == Holds.TIME_OF_DAY and not survey.dated)
    if headings.names_one_failure(name):
        return is_figure
    has_found = set(columns_of(survey.names, *FOUND)) & set(survey.dated)
    if has_found or _is_trackers(survey):
        return is_figure and headings.names_one_column(name)
    if survey.dated and _describes_reports(survey) and headings.meaning(name) == "failures":
        is_graded = survey.id_column is not None and survey.holding(Holds.SEVERITY)
        is_counted = headings.names_failures(name) and not is_graded
        return is_figure and (is_counted or headings.names_one_column(name))
    is_empty = bool(survey.sample) and kind == Holds.NOTHING
    return is_figure or (is_empty and headings.names_one_column(name))


def dated_rows_are_reports(survey: Survey) -> bool:
    """False where a column of numbers may as well count each row's failures."""
    numbers = _varying_numbers(survey)
    if not numbers or (_is_trackers(survey) and survey.id_column is not None):
        return True
    dates = survey.cells(survey.main_date)
    one_a_date = len(set(dates)) == len(dates) and not _has_times_of_day(dates)
    counts = [c for c in numbers if survey.types[c] == Holds.COUNT and _may_count(survey, c)]
    is_titled = bool(columns_of(survey.names, "title"))
    if one_a_date and len(dates) >= _ONE_A_DATE and (counts or not is_titled) and _are_even(dates):
        return False
    if counts and len(survey.holding(Holds.TIME_OF_DAY)) > 1:
        return False
    if _describes_reports(survey) or is_titled:
        return True
    is_bare = survey.id_column is None and survey.title_column is None
    is_bare = is_bare and not any(share_of_day(date) > 0 for date in dates)
    if one_a_date and not columns_of(survey.names, *FOUND) and (counts or is_bare):
        return False
    return not (counts and (survey.id_column is not None or _is_one_row_a_group(survey)))


def undated_rows_are_reports(survey: Survey) -> bool:
    """Whether it is a list of defects, in which nothing says when they were found."""
    if any(
        _may_give_time(survey, column) for column in survey.holding(FIGURES | Holds.TIME_OF_DAY)
    ):
        return False
    if columns_of(survey.names, *FOUND, "jira_key"):
        return True
    signs = (
        survey.id_column is not None,
        survey.title_column is not None,
        bool(survey.holding(Holds.STATUS)),
        bool(survey.holding(Holds.SEVERITY)),
        bool(columns_of(survey.names, "kind")),
    )
    has_words = bool(survey.holding(Holds.TEXT | Holds.STATUS | Holds.CATEGORY))
    # A row numbered 7 or Week 7 with a note may be a week, if another column counts its failures.
    ids = [] if survey.id_column is None else survey.cells(survey.id_column)
    may_be_weeks = ids == [str(n + 1) for n in range(len(ids))] or " " in ids[0]
    is_counted = bool(survey.holding(FIGURES)) and may_be_weeks
    numbers = whole_numbers(ids)
    is_sure = bool(numbers) and (
        min(numbers) >= LARGEST_USUAL_COUNT or bool(columns_of(survey.names, "id"))
    )
    if (
        is_sure
        and len(survey.names) > 1
        and not survey.holding(FIGURES)
        and (has_words or sum(signs) > 1)
    ):
        return True
    return sum(signs) > 2 or (sum(signs) == 2 and has_words and not is_counted)


def _is_trackers(survey: Survey) -> bool:
    return tracker_of(survey.names) is not ANY_TRACKER


def _describes_reports(survey: Survey) -> bool:
    """Whether other columns say what a report has and a day does not."""
    dates, has_id = survey.cells(survey.main_date), survey.id_column is not None
    is_fixed = any(not survey.is_filled(c, 0.99) for c in survey.dated) and len(survey.dated) > 1
    is_graded = bool(survey.holding(Holds.SEVERITY | Holds.STATUS))
    has_title = survey.title_column is not None
    is_named = any(fields_of(survey.names[c]) & _OF_REPORTS for c in survey.dated)
    return (
        is_fixed
        or len(survey.dated) > 2
        or (is_graded and (has_id or has_title))
        or (has_title and (len(set(dates)) < len(dates) or _has_times_of_day(dates)))
        or (is_named and (has_id or _has_times_of_day(dates)))
    )


def _varying_numbers(survey: Survey) -> list[int]:
    """A column of noughts is a test without a failure, but any other constant says nothing."""
    columns = survey.holding(FIGURES)
    return [c for c in columns if len(values := set(survey.cells(c))) > 1 or values == {"0"}]


def _may_count(survey: Survey, column: int) -> bool:
    name = survey.names[column]
    if headings.rules_out_a_count(name) or headings.meaning(name) in ("step", "index"):
        return False
    return median(whole_numbers(survey.cells(column))) < LARGEST_USUAL_COUNT


def _may_give_time(survey: Survey, column: int) -> bool:
    name = survey.names[column]
    if _is_trackers(survey):
        return False
    is_named = headings.meaning(name) in ("step", "date", *_STATED_FIGURES)
    return is_named or headings.names_a_clock(name) or Holds.COUNT not in survey.fits[column]


def _has_times_of_day(dates: list[str]) -> bool:
    """A report is stamped at any minute. A day's count has no time, or that of a nightly job."""
    minutes = Counter(round(1440 * share) for share in map(share_of_day, dates) if share > 0)
    return 2 * sum(minutes.values()) > len(dates) and 2 * len(minutes) > len(dates)


def _are_even(dates: list[str]) -> bool:
    # This imports pandas, which any table with dates is about to need.
    from srecli.formats.table.dates import may_be_a_calendar

    return may_be_a_calendar(dates)


def _is_one_row_a_group(survey: Survey) -> bool:
    """Whether no two rows share their date and their words, as in a count for each shift."""
    keys = survey.dated + survey.holding(
        Holds.CATEGORY | Holds.SEVERITY | Holds.STATUS | Holds.TEXT
    )
    keys += survey.holding(Holds.TIME_OF_DAY)
    rows = [tuple("".join(row[c : c + 1]) for c in keys) for row in survey.sample]
    return len(set(rows)) == len(rows)

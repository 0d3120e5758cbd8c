"""Which of a list's dates say when each report was found, and which when it was fixed."""

import re

import numpy as np

from srecli import wording
from srecli.data.failures import Array
from srecli.formats.advice import Question, choice
from srecli.formats.lexicon.lookup import FOUND
from srecli.formats.schema.profile import Column, Kind, Profile
from srecli.formats.sources.grid import cell_at
from srecli.formats.table.cells import mostly
from srecli.formats.table.dates import sampled_days
from srecli.formats.table.times_of_day import share_of_day

NO_COLUMN = "none"
# A few reports may lack their date, or have a wrong one, in the right column too.
NEARLY_ALL = 0.9
# Reports are numbered as they come, while fixes and changes come in any order.
_IN_ORDER = 0.85
_MOST_COLUMNS = 12
_SERIAL = re.compile(r"(.*?)(\d{1,15})")
_NOT_FOUND = ("fixed", "updated", "other-date")


def found_dates(profile: Profile) -> tuple[list[Column], bool]:
    """The columns that may hold the dates found, and whether a heading says so."""
    dates, unnamed = profile.dates, not_otherwise_named(profile)
    if profile.table.heading_line is None and profile.table.grid.fields is None and not dates[1:]:
        return dates, True
    named = [column for column in profile.headed(*FOUND) if column in dates]
    for field in "created", "date":
        own = [column for column in unnamed if column.meaning.suggests(field)]
        own = [column for column in own if field != "date" or column.meaning.is_known]
        named += own if len(own) == 1 else []
    if full := [column for column in named if column.filled > NEARLY_ALL]:
        return full[:1], True
    if named and not any(column.filled > NEARLY_ALL for column in unnamed):
        return [max(named, key=lambda column: column.filled > 0.5)], True
    return list(dict.fromkeys(unnamed + dates))[:_MOST_COLUMNS], False


def not_otherwise_named(profile: Profile) -> list[Column]:
    return [c for c in profile.dates if not c.meaning.suggests(*_NOT_FOUND)][:_MOST_COLUMNS]


def may_be_found(profile: Profile, column: Column) -> bool:
    """Whether it is the earliest date that every report has, and runs on as the reports do."""
    full = [own for own in not_otherwise_named(profile) if own.filled > NEARLY_ALL]
    if column not in full or not (column.meaning.suggests("created") or _in_order(profile, column)):
        return False
    distinct = {own: len(np.unique(days_of(profile, own))) for own in full}
    # The date of a build or a planned start is earlier still, but is shared or has no time of day.
    exact = [own for own in full if 3 * distinct[own] > max(distinct.values())]
    exact = [own for own in exact if _has_times(own) or not _has_times(column)]
    return not any(
        precedes(profile, own, column)
        and (own.index < column.index or not precedes(profile, column, own))
        for own in exact
        if own is not column
    )


def fixed_dates(
    profile: Profile, found: Column, *, has_status: bool, is_tracked: bool
) -> tuple[list[Column], list[Column]]:
    """The columns of dates fixed, and any other dates that may be but are not used."""
    others = [
        c for c in profile.dates if c is not found and not c.meaning.suggests(*_NOT_FOUND[1:])
    ]
    # An empty one means that nothing has been fixed yet.
    empty = [c for c in profile.holding(Kind.EMPTY) if not c.meaning.names("resolution")]
    if named := [column for column in others + empty if column.meaning.names("fixed")]:
        return named, []
    if suggested := [column for column in others if column.meaning.suggests("fixed")]:
        return suggested, []
    unnamed = [c for c in others[:_MOST_COLUMNS] if not c.meaning.suggests(*FOUND, "from")]
    if is_tracked:
        return [], []
    table = profile.table
    later = [
        c for c in unnamed if precedes(profile, found, c) and not table.each(c.index, bool).all()
    ]
    if len(later) > 1 and not has_status:
        names = wording.some([column.name for column in later], 6)
        raise Question(
            table.error(0, f"any of {names} could say when a fault was fixed", "Head it Fixed"),
            *(choice(fixed_column=column.heading) for column in later[:4]),
            choice("if none does", fixed_column=NO_COLUMN),
        )
    return (later, []) if len(later) == 1 else ([], later or unnamed)


def days_of(profile: Profile, column: Column) -> Array:
    """The days of the sample's rows. NaT stands for one that is not clear."""

    def of_every_column() -> dict[Column, Array]:
        cells = [[cell_at(row, own.index) for row in profile.sample] for own in profile.dates]
        return dict(zip(profile.dates, sampled_days(cells, profile.table.notation), strict=True))

    unknown = np.full(len(profile.sample), np.datetime64("NaT", "D"))
    return profile.table.remembered(tuple(profile.dates), of_every_column).get(column, unknown)


def precedes(profile: Profile, column: Column, other: Column) -> bool:
    own, others = days_of(profile, column), days_of(profile, other)
    both = ~(np.isnat(own) | np.isnat(others))
    return bool(both.any() and np.mean(own[both] <= others[both]) >= NEARLY_ALL)


def _has_times(column: Column) -> bool:
    return mostly(column.cells, lambda cell: share_of_day(cell) > 0)


def _in_order(profile: Profile, column: Column) -> bool:
    """Whether the dates rise with the reports' numbers; without any, down or up the rows."""
    days, ids = days_of(profile, column), profile.id.cells if profile.id else []
    keys = [(match[1], int(match[2])) for match in map(_SERIAL.fullmatch, ids) if match]
    if is_numbered := len(keys) == len(days):
        days = days[sorted(range(len(keys)), key=keys.__getitem__)]
    steps = np.diff(days[~np.isnat(days)]).astype(int)
    if not len(steps) or np.mean(steps >= 0) >= _IN_ORDER:
        return True
    return not is_numbered and bool(np.mean(steps <= 0) >= _IN_ORDER)

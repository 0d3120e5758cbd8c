"""The ways in which a table of counts may give its intervals."""

import re
from dataclasses import replace

import numpy as np

from srecli.data.doubts import READING
from srecli.formats.lexicon.lookup import CLOCKS, meaning_of
from srecli.formats.lexicon.spelling import words
from srecli.formats.schema.order import label_direction, label_of
from srecli.formats.schema.profile import FIGURES, Column, Kind, Profile
from srecli.formats.schema.reading import Reading
from srecli.formats.schema.series import even_step, is_numbering, keeps_rising, through_new_year
from srecli.formats.sources.packed import HEADING_LINES
from srecli.formats.table.cells import mostly
from srecli.formats.table.dates import sampled_days
from srecli.formats.table.times_of_day import share_of_day

# A shift begins in the morning or later, while a length of time is as often a few minutes.
_EARLIEST_SHIFT = 5 / 24
_MOSTLY_APART = 0.8


def with_intervals(reading: Reading, profile: Profile) -> list[Reading]:
    """The reading, which has its counts, with each way to give the intervals that fits."""
    if profile.date:
        reading = reading.given(profile.date.index, "date")
    if profile.table.clock is None and (spell := spell_of(profile)):
        return [reading.with_roles({spell[0].index: "from", spell[1].index: "to"})]
    free = [c for c in profile.quantities if reading.roles[c.index] == "skip"]
    step = None if profile.date else profile.first("period", "step", "index")
    clock = next((column for column in profile.measuring(*CLOCKS) if column in free), None)
    if length := profile.first("length"):
        readings = [reading.given(length.index, "length")]
    elif clock and not (step and is_numbering(profile.values(clock))):
        readings = _by_a_clock(reading, profile, clock)
    else:
        readings = [reading]
    if profile.date:
        return readings
    if step:
        return [_by_their_numbers(own, profile, step) for own in readings]
    if label := label_of(profile):
        return [_by_their_labels(own, label) for own in readings]
    unknown = [column for column in profile.measuring(None, "usage") if column in free]
    if length or clock or profile.table.clock is not None or not unknown:
        return readings
    values, column = profile.values(unknown[0]), unknown[0].index
    if is_numbering(values - values[:1].sum()):
        return [reading.given(column, "index")]
    return [
        reading.given(column, "length", "if it is each interval's length"),
        reading.given(column, "end", "if it is each interval's end"),
        reading.given(column, "skip", "if it is neither"),
    ]


def has_periods(profile: Profile) -> bool:
    """Whether the rows are stretches of testing, by something other than a count beside them."""
    if profile.date or profile.first("length") or spell_of(profile):
        return True
    label, clock = label_of(profile), profile.first(*CLOCKS)
    if label and any(
        meaning_of(name).names("period") for name in (label.heading, word_of(label.cells[0]))
    ):
        return True
    if profile.first("period"):
        return not profile.first("time", "failure-number")
    # Failures do not come like clockwork.
    return bool(clock and len(clock.cells) > 2 and even_step(profile.values(clock)))


def word_of(label: str) -> str:
    """The Week of Week 7."""
    return label.strip(" -#0123456789")


def _starts_with_nothing(reading: Reading) -> bool:
    return not any(reading.table.loose_numbers(c)[0] for c in reading.failure_columns)


def _by_a_clock(reading: Reading, profile: Profile, clock: Column) -> list[Reading]:
    """A time that keeps rising is where each interval ends; any other is its length."""
    values, column = profile.values(clock), clock.index
    steps, even = np.diff(values), even_step(values)
    if even and values[0] == 0 and not _starts_with_nothing(reading):
        return [reading.given(column, "start")]
    if even and values[0] > 2 * even and len(values) > 2 and reading.layout != "sfrat":
        return [
            reading.given(column, "end", "if the first interval is that long"),
            reading.given(column, "start", "if all are equal"),
        ]
    is_stated = profile.quantities[clock] != "clock" or words(clock.heading).split()[0] == "t"
    is_rising = len(values) > 4 and np.mean(steps > 0) > 0.75
    if is_stated or is_rising or (even and len(values) > 2):
        return [reading.given(column, "end")]
    if np.any(steps < 0) or not np.any(steps):
        return [reading.given(column, "length")]
    return [reading.given(column, "length"), reading.given(column, "end")]


def _by_their_numbers(reading: Reading, profile: Profile, step: Column) -> Reading:
    """A week or day number. Where numbers are missing, so may be failures."""
    values = through_new_year(profile.values(step))
    even, is_rising = even_step(values), bool(np.all(np.diff(values) > 0))
    is_timed = profile.table.clock is not None or reading.has("length", "start", "end")
    if not np.all(np.diff(np.sort(values)) == 1):
        if is_timed and is_rising:
            return reading
        if even and values[0] in (0, 1) and not _starts_with_nothing(reading):
            return reading.given(step.index, "start")
        if values[0] == even or (reading.has("cumulative") and is_rising):
            return reading.given(step.index, "end")
    # If the numbers jump, the check of the numbering names the line.
    return reading.given(step.index, "index")


def _by_their_labels(reading: Reading, label: Column) -> Reading:
    """Periods run in the order of their labels. Without one, the file's order is a guess."""
    table = reading.table
    labels = table.cells(label.index)
    if label_direction(labels) or mostly(labels, re.compile(r"\D*\d+").fullmatch):
        return reading.given(label.index, "index")
    if len(labels) < 3 or reading.has("cumulative", "start", "end"):
        return reading
    return replace(reading, is_order_guessed=True).doubted(
        READING,
        "--columns",
        f"The labels in {table.name(label.index)} do not show their order, so the first row was "
        f"taken for the oldest. Confirm that with {reading.choice.typed}, or turn the table over.",
    )


def spell_of(profile: Profile) -> tuple[Column, Column] | None:
    """The two columns that say when each spell of testing began and ended."""
    has_counts = profile.possible_counts or profile.first("failures", "cumulative")
    if not has_counts or profile.first("length", "gap"):
        return None
    clocks = [c for c in profile.holding(Kind.TIME_OF_DAY) if c.index != profile.table.clock]
    pair = clocks[:2] if len(clocks) > 1 else _stamps(profile) or _hours_as_numbers(profile)
    if not pair:
        return None
    start, end = pair[::-1] if pair[1].meaning.suggests("from") else pair
    is_shift = mostly(start.cells, lambda cell: share_of_day(cell) >= _EARLIEST_SHIFT)
    are_durations = any(own.meaning.quantity in (*CLOCKS, "other") for own in pair)
    is_spell = start.meaning.suggests("from") or (is_shift and not are_durations)
    return (start, end) if is_spell else None


def _stamps(profile: Profile) -> list[Column]:
    """Spells of testing seldom overlap, and the lives of reports nearly always do."""
    pair = [c for c in profile.dates if mostly(c.cells, lambda cell: share_of_day(cell) > 0)]
    if len(pair) != 2 or min(column.filled for column in pair) < 1:
        return []
    cells = [column.cells[:HEADING_LINES] for column in pair]
    days = sampled_days(cells, profile.table.notation)
    times = np.array(days).astype(float) + [list(map(share_of_day, own)) for own in cells]
    starts, ends = np.sort(times, axis=0)[:, np.argsort(times.min(axis=0))]
    return pair if len(starts) < 2 or np.mean(starts[1:] >= ends[:-1]) > _MOSTLY_APART else []


def _hours_as_numbers(profile: Profile) -> list[Column]:
    """A start and an end written as 0900 or 9.30. The ends of intervals would keep rising."""
    figures = profile.holding(FIGURES)
    start, end = (next((c for c in figures if c.meaning.suggests(f)), None) for f in ("from", "to"))
    if start is None or end is None:
        return []
    ends = profile.values(end)
    is_rising = keeps_rising(ends) or np.all(np.diff(ends) > 0)
    return [start, end] if len(ends) > 2 and ends.max() <= 2400 and not is_rising else []

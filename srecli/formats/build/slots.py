"""From the dates of reports to failure data: counts in intervals, or exact times."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srecli.data.failures import MAX_ROWS, Array, FailureCounts, FailureTimes
from srecli.errors import InputError
from srecli.formats.build.schedule import Schedule


@dataclass(frozen=True, eq=False)
class Events:
    """The reports that count, on the days of a schedule."""

    schedule: Schedule
    found: Array
    fixed: Array | None
    levels: Array | None
    shares: Array | None
    """How far through its day each was found, where that is needed."""

    @cached_property
    def day(self) -> Array:
        return self.schedule.test_day(self.found)

    @cached_property
    def moved(self) -> Array:
        return self.schedule.days[self.schedule.tested][self.day] != self.found

    @property
    def _through_test_day(self) -> Array:
        later = self.schedule.days[self.schedule.tested[-1]] < self.found
        return np.where(
            self.moved, np.where(later, 0.999999, 0), 0 if self.shares is None else self.shares
        )

    def as_counts(self, interval: object) -> tuple[FailureCounts, bool]:
        """The counts, and whether they are still to be merged into --interval."""
        schedule = self.schedule
        parts, of_day = schedule.parts_of_a_day(interval), schedule.intervals(interval)
        day_lengths, to_merge = schedule.lengths[schedule.tested], of_day is None and parts == 1
        if of_day is not None:
            parts, lengths = 1, np.bincount(of_day, day_lengths)
        elif parts * len(day_lengths) > MAX_ROWS:
            raise InputError(
                f"--interval {interval} makes more than {MAX_ROWS:,} intervals",
                "Choose a longer one",
            )
        else:
            of_day = np.arange(len(day_lengths)) * parts
            lengths = np.repeat(day_lengths / parts, parts)
        slots = of_day[self.day] + (self._through_test_day * parts).astype(int)
        rows, levels, split, corrected = len(lengths), self.levels, None, None
        if levels is not None and len(levels):
            split = {n: np.bincount(slots[levels == n], minlength=rows) for n in np.unique(levels)}
        if self.fixed is not None:
            days = schedule.test_day(self.fixed[schedule.holds(self.fixed)])
            corrected = np.bincount(of_day[days] + parts - 1, minlength=rows)
        counts = np.bincount(slots, minlength=rows)
        return FailureCounts(counts, lengths, split, corrected, unit=schedule.unit), to_merge

    def as_times(self) -> FailureTimes:
        order = np.argsort(times := self._times, kind="stable")
        total = float(self.schedule.lengths.sum())
        return FailureTimes(
            np.diff(times[order], prepend=0),
            max(total - times.max(initial=0), 0.0),
            None if self.levels is None else self.levels[order],
            unit=self.schedule.unit,
        )

    @property
    def _times(self) -> Array:
        lengths = self.schedule.lengths[self.schedule.tested]
        before = np.cumsum(lengths) - lengths
        return before[self.day] + self._through_test_day * lengths[self.day]

    @property
    def found_times(self) -> Array:
        """When each was found, in test time: without a time of day, at the end of its day."""
        return self.schedule.calendar().clock[self.day] if self.shares is None else self._times

    def times_at(self, days: Array) -> Array:
        """The test time by the end of each day, or of the next test day. NaT gives inf."""
        schedule, calendar = self.schedule, self.schedule.calendar()
        distinct = np.unique(days)
        known = np.where(np.isnat(distinct), schedule.days[0], distinct)
        elapsed = (known - schedule.days[0]).astype(int)
        times = np.select(
            [np.isnat(distinct), schedule.holds(known), elapsed < 0],
            [np.inf, calendar.clock[schedule.test_day(known)], elapsed * calendar.usual_week / 7],
            calendar.time_after(elapsed) + calendar.pace,
        )
        return times[np.searchsorted(distinct, days)]

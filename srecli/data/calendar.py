"""The link between test time and dates."""

import datetime
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

DAY = np.timedelta64(1, "D")
"""numpy no longer adds a plain number to a date."""
_FARTHEST_DAYS = 200 * 365
_RECENT_DAYS = 28


@dataclass(frozen=True, eq=False)
class Calendar:
    first: datetime.date
    days: NDArray[np.datetime64]
    """The last day of each stretch of testing."""
    clock: NDArray[np.float64]
    """The test time by the end of each of those days."""
    last: datetime.date
    pace: float
    """The test time that each further working day adds."""
    weekmask: str = "1111111"
    holidays: tuple[datetime.date, ...] = ()
    plan: "Calendar | None" = None
    """The same calendar with the hours that are planned after the last day, if there are any."""

    def date_at(self, test_time: float | None) -> datetime.date | None:
        """The day on which the test clock reaches this time; None if that is centuries off."""
        if test_time is None:
            return None
        if self.plan:
            return self.plan.date_at(test_time)
        beyond = (test_time - self.clock[-1]) / self.pace
        if beyond <= 1e-9:
            return self.days[np.searchsorted(self.clock, test_time - 2e-9 * self.pace)].item()
        if not beyond < _FARTHEST_DAYS:
            return None
        working_days = int(np.ceil(beyond - 1e-9))
        day = np.busday_offset(self.last, working_days, "backward", busdaycal=self._week).item()
        return day if isinstance(day, datetime.date) else None

    def time_at(self, day: datetime.date) -> float:
        """The test time by the end of a day, past or future."""
        return float(self.time_after((day - self.first).days + 1))

    def time_after(self, elapsed: ArrayLike) -> NDArray[np.float64]:
        """The test time once this many calendar days have passed since the first one began."""
        if self.plan:
            return self.plan.time_after(elapsed)
        whole, part = np.divmod(np.asarray(elapsed, float), 1)
        coming = np.datetime64(self.first) + whole.astype(int) * DAY
        before = self._time_before(coming)
        return before + part * (self._time_before(coming + DAY) - before)

    def _time_before(self, days: NDArray[np.datetime64]) -> NDArray[np.float64]:
        future = np.datetime64(self.last) + DAY
        further = np.busday_count(future, np.maximum(days, future), busdaycal=self._week)
        return np.append(0.0, self.clock)[np.searchsorted(self.days, days)] + self.pace * further

    @property
    def _week(self) -> np.busdaycalendar:
        return np.busdaycalendar(self.weekmask, np.array(self.holidays, "datetime64[D]"))

    @property
    def usual_week(self) -> float:
        """The test time in a further week that has no holiday."""
        return self.pace * self.weekmask.count("1")

    @property
    def counts_days(self) -> bool:
        """Whether the clock adds one for each day of testing, and not the effort spent on it."""
        return self.pace == 1 and bool(np.all(np.diff(self.clock, prepend=0) == 1))

    @property
    def skips_days(self) -> bool:
        """Whether some days, past or future, hold no testing."""
        past = len(self.days) <= (self.last - self.first).days
        return past or "0" in self.weekmask or any(day > self.last for day in self.holidays)

    def until(self, test_time: float) -> "Calendar":
        """The calendar as it was known on the day that the clock reached this time."""
        kept = int(np.searchsorted(self.clock, test_time - 2e-9 * self.pace)) + 1
        if kept > len(self.days):
            return self
        days, clock = self.days[:kept], self.clock[:kept]
        then = replace(self, days=days, clock=clock, last=days[-1].item(), plan=None)
        return then if self.counts_days else then.at_recent_pace()

    def at_recent_pace(self) -> "Calendar":
        """Testing is taken to go on at the pace of the last four weeks that had any."""
        elapsed = (self.days[-1].item() - self.first).days + 1
        since = max(elapsed - _RECENT_DAYS, 0)
        pace = float(self.clock[-1] - self.time_after(since)) / (elapsed - since)
        return replace(self, pace=pace) if pace > 0 else self

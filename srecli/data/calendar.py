"""The link between test time and dates."""

import datetime
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

_FARTHEST_DAYS = 200 * 365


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

    def date_at(self, test_time: float | None) -> datetime.date | None:
        """The day on which the test clock reaches this time; None if that is centuries off."""
        if test_time is None:
            return None
        beyond = (test_time - self.clock[-1]) / self.pace
        if beyond <= 1e-9:
            return self.days[np.searchsorted(self.clock, test_time - 2e-9 * self.pace)].item()
        if not beyond < _FARTHEST_DAYS:
            return None
        working_days = int(np.ceil(beyond - 1e-9))
        holidays = np.array(self.holidays, "datetime64[D]")
        day = np.busday_offset(self.last, working_days, "backward", self.weekmask, holidays).item()
        return day if isinstance(day, datetime.date) else None

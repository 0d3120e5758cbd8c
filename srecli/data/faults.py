"""The faults behind the failures: when each was found, and when it was fixed."""

import datetime
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

NO_SEVERITY = 0
_ROUNDING = 1e-9


@dataclass(frozen=True)
class OpenFault:
    """A report that has no fix yet. What the file does not say of it is None."""

    id: str | None
    severity: int | None
    date: datetime.date | None


class StateHistory(Protocol):
    """Every change of the reports' states and severities, where the tracker gave them."""

    def as_of(self, faults: "FaultLog", test_time: float) -> "FaultLog":
        """The log with the fixes and severities that its reports had at that time."""


@dataclass(frozen=True, eq=False, kw_only=True)
class FaultLog:
    """A row for each report, on the test clock and from the start of test whatever --after cuts.

    Counts of faults found and corrected have a row for each batch that shares both times.
    """

    found: NDArray[Any]
    """Negative for a report from before the test began."""
    fixed: NDArray[Any]
    """inf while it is open."""
    weights: NDArray[Any]
    """The faults in each row."""
    levels: NDArray[Any]
    """The severity of each row, or NO_SEVERITY."""
    timed: NDArray[Any]
    """False where only a status says that it is fixed. Such a fix stands at the time found."""
    ids: NDArray[Any] | None = None
    days: NDArray[Any] | None = None
    """The date of each report. Counts have none."""
    accepted: NDArray[Any] | None = None
    """True for a known issue: a report that --accept names."""
    statuses: NDArray[Any] | None = None
    """The status of each report, in the file's own words."""
    headings: Mapping[str, str] = field(default_factory=dict)
    """The headings of the ``id``, ``status`` and ``severity`` columns, as options take them."""
    versions: NDArray[Any] | None = None
    """For each report, a tuple of the versions that it was found in. Only --release reads them."""
    history: StateHistory | None = None
    statuses_at: float = 0.0
    """In a log that has statuses but no fix dates, the test time at which they were exported."""
    known_until: float = math.inf
    """What happened after this test time is hidden: imagined testing must bring in no real fix."""

    @classmethod
    def of_counts(
        cls, times: NDArray[Any], found: NDArray[Any], corrected: NDArray[Any]
    ) -> "FaultLog":
        """From the faults found and corrected by each time's interval. The oldest go first."""
        finds, fixes = np.cumsum(found), np.cumsum(corrected)
        marks = np.unique(np.concatenate([[0.0], finds, np.minimum(fixes, finds[-1])]))
        middles = (marks[:-1] + marks[1:]) / 2
        found_at = times[np.searchsorted(finds, middles)]
        fixed_at = np.append(times, np.inf)[np.searchsorted(fixes, middles)]
        return cls(
            found=found_at,
            fixed=np.maximum(fixed_at, found_at),
            weights=np.diff(marks),
            levels=np.full(len(middles), NO_SEVERITY),
            timed=np.ones(len(middles), bool),
        )

    @classmethod
    def joined(cls, logs: "Sequence[FaultLog]") -> "FaultLog":
        """The faults of several tables of counts as one."""
        names = "found", "fixed", "weights", "levels", "timed"
        columns: dict[str, Any] = {n: np.concatenate([getattr(o, n) for o in logs]) for n in names}
        return cls(**columns)

    def until(self, test_time: float) -> "FaultLog":
        then = replace(self, known_until=min(self.known_until, test_time))
        return self.history.as_of(then, then.known_until) if self.history else then

    def has_happened(self, times: NDArray[Any]) -> NDArray[Any]:
        """Whether each of these times of finding or fixing is known yet."""
        return np.isfinite(times) & (times <= self.known_until * (1 + _ROUNDING))

    def count_by(self, events: NDArray[Any], test_times: NDArray[Any]) -> NDArray[Any]:
        """The faults whose `events`, the times found or fixed, had come by each test time."""
        order = np.argsort(events)
        known = np.minimum(test_times, self.known_until) * (1 + _ROUNDING)
        so_far = np.append(0.0, np.cumsum(self.weights[order]))
        return so_far[np.searchsorted(events[order], known, "right")]

    def is_open(
        self, levels: Collection[int] | None = None, *, with_accepted: bool = False
    ) -> NDArray[Any]:
        """For each row. A report without a severity counts toward any `levels`."""
        unfixed = self.has_happened(self.found) & ~self.has_happened(self.fixed)
        if self.accepted is not None and not with_accepted:
            unfixed &= ~self.accepted
        if levels is None:
            return unfixed
        return unfixed & np.isin(self.levels, [NO_SEVERITY, *levels])

    def open_count(
        self, levels: Collection[int] | None = None, *, with_accepted: bool = False
    ) -> float:
        rows = self.is_open(levels, with_accepted=with_accepted)
        return round(float(self.weights[rows].sum()), 6)

    def open_reports(
        self, levels: Collection[int] | None = None, *, with_accepted: bool = False
    ) -> tuple[OpenFault, ...]:
        return self.listed(self.is_open(levels, with_accepted=with_accepted))

    def accepted_reports(self) -> tuple[OpenFault, ...]:
        """The known issues that have no fix."""
        return self.listed(self.is_open(with_accepted=True) & ~self.is_open())

    def listed(self, chosen: NDArray[Any]) -> tuple[OpenFault, ...]:
        """The worst first, and then the oldest. Those without a severity come last."""
        if self.days is None:
            return ()
        rows = np.flatnonzero(chosen)
        severities = self.levels[rows]
        rows = rows[np.lexsort((self.days[rows], severities, severities == NO_SEVERITY))]
        ids = [None] * len(rows) if self.ids is None else self.ids[rows].tolist()
        reports = zip(ids, self.levels[rows].tolist(), self.days[rows].tolist(), strict=True)
        return tuple(OpenFault(name or None, level or None, day) for name, level, day in reports)

    @property
    def open_is_known(self) -> bool:
        """Statuses without fix dates do not say which faults were open on an earlier day."""
        return self.known_until * (1 + _ROUNDING) >= self.statuses_at

    @property
    def has_fix_times(self) -> bool:
        """Whether the record says how long fixes take, and not only which faults have one."""
        return bool(np.all(self.timed) or np.any(self.timed & self.has_happened(self.fixed)))

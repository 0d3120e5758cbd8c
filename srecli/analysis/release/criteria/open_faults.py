"""--max-open: at most so many faults are open, of all severities or of some."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from srecli.analysis.release.criteria.base import Criterion
from srecli.analysis.release.criteria.severity_limits import limits_on, named_levels
from srecli.data.failures import Array, FailureData
from srecli.errors import InputError
from srecli.forecast.figures import Range
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.readiness import Condition
from srecli.questions import Criteria


@dataclass(frozen=True, kw_only=True, eq=False)
class OpenFaults(Criterion):
    """It is a fact, so its chance is 0 or 1, and --ignore-open does not lift it.

    Nor does --accept lift a limit by severity: a known issue counts against that too.
    """

    name, label = "open", "open faults"
    quantity, bound = "faults", "at most"

    @classmethod
    def from_options(cls, options: Criteria, data: FailureData) -> list[Self]:
        limits, faults = limits_on(data, options.max_open, "--max-open"), data.faults
        for limit in limits.values():
            if not (0 <= limit < math.inf and limit == int(limit)):
                raise InputError(
                    f"--max-open {limit:g} is no number of faults", "Give a whole number from 0 up"
                )
        if limits and faults is None and data.failures:
            raise InputError(
                "--max-open was given, but the data does not say which faults are fixed",
                "Export the status or the date fixed too, or add a column of corrected counts",
            )
        named = named_levels(data, options.max_open, "--max-open")
        return [
            cls(
                data=data,
                limit=limit,
                severities=levels,
                named=named[levels],
                counts_open_faults=True,
                open_faults=faults.open_count(levels, with_accepted=bool(levels))
                if faults
                else 0.0,
            )
            for levels, limit in limits.items()
        ]

    @property
    def unknown_because(self) -> str | None:
        faults = self.data.faults
        return "the export has no fix dates" if faults and not faults.open_is_known else None

    def by_forecast(self, posterior: PosteriorPaths, level: float) -> Range:
        return Range.of(0.0, 0.0, 0.0)

    def condition(self, open_faults: float = 0.0) -> Condition:
        return _Fact(open_faults <= self.limit and not self.unknown_because)


@dataclass(frozen=True)
class _Fact:
    holds: bool

    def chances(self, posterior: PosteriorPaths, after: Array) -> Array:
        return np.full((1, len(after)), float(self.holds))

"""The result of `early keene`: faults at delivery and after, from size and process maturity."""

import math
from dataclasses import dataclass

from srecli.data.units import Unit, parse_duration
from srecli.errors import InputError
from srecli.options import Duration, require_between, require_chance

# Keene's faults per KSLOC at delivery, and the share of them that is left at the plateau.
_BY_LEVEL = {1: (5.0, 0.10), 2: (3.0, 0.07), 3: (2.0, 0.05), 4: (1.0, 0.03), 5: (0.5, 0.015)}
_FIRST_PLATEAU, _LATER_PLATEAU = 48, 24
_MOST_MONTHS = 1200
MONTHS = Unit("months")


@dataclass(frozen=True)
class Month:
    month: float
    remaining_faults: float
    faults_removed: float | None
    failure_rate: float | None
    """Failures a month, over the month that ends here."""
    mtbf: float | None
    reliability: float | None
    """The chance of a mission without a failure, at that rate."""


@dataclass(frozen=True, kw_only=True)
class Keene:
    ksloc: float
    cmm: int
    months: float
    coverage: float
    fault_density: float
    own_density: bool
    initial_faults: float
    decay: float
    plateau_months: int
    remaining_faults: float
    failure_rate: float | None
    mission: float
    reliability: float | None
    points: tuple[Month, ...]
    warnings: tuple[str, ...]


def keene(
    ksloc: float,
    cmm: int,
    *,
    months: float | None = None,
    subsequent: bool = False,
    tm: Duration = "1d",
    fault_density: float | None = None,
    coverage: float | None = None,
    activation: float | None = None,
    latency: float | None = None,
    critical_share: float | None = None,
) -> Keene:
    require_between("--ksloc", ksloc, 0)
    require_between("--fault-density", fault_density, 0)
    require_between("--months", months or None, 0, _MOST_MONTHS)
    if cmm not in _BY_LEVEL:
        raise InputError(f"--cmm {cmm} is not a maturity level", "Give a whole number from 1 to 5")
    mission = parse_duration(tm, MONTHS, "--tm")
    rho = _coverage(coverage, activation, latency, critical_share)
    (density, floor), plateau = _BY_LEVEL[cmm], _LATER_PLATEAU if subsequent else _FIRST_PLATEAU
    density = fault_density or density
    months, decay = plateau if months is None else months, -math.log(floor) / plateau

    def left(month: float) -> float:
        return ksloc * density * math.exp(-decay * min(month, plateau))

    def point(month: float) -> Month:
        if month == 0:
            return Month(0, left(0), None, None, None, None)
        # On the plateau the failures go on at the last rate, but no longer lower the faults.
        last, before = min(month, plateau), math.ceil(min(month, plateau)) - 1
        rate = rho * (left(before) - left(last)) / (last - before)
        removed = left(math.ceil(month) - 1) - left(month)
        mtbf = 1 / rate if rate else math.inf
        return Month(month, left(month), removed, rate, mtbf, math.exp(-rate * mission))

    points = tuple(map(point, [*range(math.ceil(months)), months]))
    warning = f"The faults level off at {plateau} months, so later months repeat that one."
    return Keene(
        ksloc=ksloc,
        cmm=cmm,
        months=months,
        coverage=rho,
        fault_density=density,
        own_density=fault_density is not None,
        initial_faults=left(0),
        decay=decay,
        plateau_months=plateau,
        remaining_faults=left(months),
        failure_rate=points[-1].failure_rate,
        mission=mission,
        reliability=points[-1].reliability,
        points=points,
        warnings=(warning,) if months > plateau else (),
    )


def _coverage(
    coverage: float | None, activation: float | None, latency: float | None, critical: float | None
) -> float:
    require_between("--coverage", coverage, 0)
    require_between("--latency", latency, 0)
    require_chance("--activation", activation)
    require_chance("--critical-share", critical)
    factors = [factor for factor in (activation, latency, critical) if factor is not None]
    if coverage is not None and factors:
        raise InputError(
            "--coverage is the product of --activation, --latency and --critical-share",
            "Give it or them",
        )
    return coverage or math.prod(factors)

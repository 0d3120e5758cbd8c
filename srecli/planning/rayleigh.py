"""The result of `early rayleigh`: latent defects, from those found in each phase."""

import math
from dataclasses import dataclass, replace

import numpy as np

from srecli.analysis.prediction.estimates import Interval
from srecli.data.failures import Array, FailureCounts
from srecli.data.result import Result
from srecli.data.spans import Timeline
from srecli.errors import InputError
from srecli.fitting.fit import Fit, fit_model
from srecli.fitting.refusals import NoFit
from srecli.fitting.region import likely_region, value_range
from srecli.formats.plans.phases import PhaseLog
from srecli.models.base import Estimate
from srecli.models.numerics import quietly
from srecli.models.rayleigh import Rayleigh
from srecli.options import require_between
from srecli.ranking.goodness import FitTest, goodness_of_fit

_NOMINAL_DEFECTS = 1000
_MOST_PHASES_LEFT = 100


@dataclass(frozen=True)
class Phase:
    phase: str
    index: int
    defects: float | None
    """None for a phase that is still to come."""
    fitted: float


@dataclass(frozen=True, kw_only=True)
class RayleighFit:
    """The fit to the defects of one priority, or of all. Figures that are unknown are NaN."""

    found_defects: float
    total_defects: float
    coming_defects: float
    """Those that the phases still to come will find."""
    latent_defects: float
    latent_per_ksloc: float | None
    share_found: float
    interval: Interval | None
    """That of the latent defects. There is none for densities without a size."""
    scale: float
    peak: float
    """When defects come fastest, phase 1 running from 0 to 1."""
    reason: str | None
    fit: FitTest | None
    phases: tuple[Phase, ...]


@dataclass(frozen=True, kw_only=True)
class PriorityFit(RayleighFit):
    priority: str


@dataclass(frozen=True, kw_only=True)
class Latent(RayleighFit, Result):
    level: float
    phases_left: int
    per_ksloc: bool
    """Whether every number of defects is per KSLOC, because the size is unknown."""
    priorities: tuple[PriorityFit, ...]


@quietly
def latent_defects(
    log: PhaseLog,
    *,
    ksloc: float | None = None,
    per_ksloc: bool = False,
    phases_left: int = 0,
    level: float = 0.9,
) -> Latent:
    require_between("--ksloc", ksloc, 0)
    require_between("--level", level, 0, 1)
    if not 0 <= phases_left <= _MOST_PHASES_LEFT:
        raise InputError(
            f"--phases-left {phases_left} is out of range", f"Give 0 to {_MOST_PHASES_LEFT}"
        )
    names = [
        *log.names,
        *(f"{log.data.rows + more} (to come)" for more in range(1, phases_left + 1)),
    ]
    data, densities = log.data, per_ksloc or log.per_ksloc
    size, counted = (ksloc or 1.0) if densities else 1.0, bool(ksloc or not densities)

    def fitted(defects: Array) -> RayleighFit:
        return _curve(names, defects * size, ksloc if counted else 1.0, counted, level)

    whole = fitted(data.counts)
    if math.isnan(whole.latent_defects):
        raise InputError(
            f"the curve cannot be fitted ({whole.reason})", "Add phases", source=data.origin.source
        )
    warnings = list(data.origin.warnings)
    if whole.fit and whole.fit.passed is False:
        warnings.append(
            "The defects do not follow a Rayleigh curve well, so the estimate is weaker than it "
            "looks."
        )
    if not densities and np.any(data.counts % 1):
        warnings.append("Some counts are not whole. If they are per KSLOC, add --per-ksloc.")
    return Latent(
        **vars(whole),
        data=replace(data, counts=data.counts * size),
        warnings=tuple(warnings),
        level=level,
        phases_left=phases_left,
        per_ksloc=not counted,
        priorities=tuple(
            PriorityFit(**vars(fitted(defects)), priority=name)
            for name, defects in log.priorities.items()
        ),
    )


def _curve(
    names: list[str], defects: Array, ksloc: float | None, counted: bool, level: float
) -> RayleighFit:
    """The fit to the defects of each phase. `names` also has the phases that are still to come."""
    found, model, done = float(defects.sum()), Rayleigh(), len(defects)
    # The best curve has the same shape at any size, so densities are fitted at a convenient one.
    size = 1.0 if counted or not found else _NOMINAL_DEFECTS / found
    fit = fit_model(model, Timeline(FailureCounts(defects * size, np.ones(done))))
    scale, means, left = math.nan, np.full(done, math.nan), np.full(len(names) - done + 1, math.nan)
    interval = test = None
    if not isinstance(fit, NoFit):
        scale = float(model.parameters(fit.estimate)["c"][0])
        means = model.expected_count(fit.estimate, np.arange(done)) / size
        left = _left_after(np.arange(done, len(names) + 1), fit.estimate) / size
        if counted:
            interval = _interval(len(names), fit, level)
            test = goodness_of_fit(fit)
    total, latent, coming = found + float(left[0]), float(left[-1]), left[:-1] - left[1:]
    observed, fitted = [*defects.tolist(), *[None] * len(coming)], np.append(means, coming).tolist()
    unbounded = "the defects have not begun to level off, so their total cannot be estimated yet"
    return RayleighFit(
        found_defects=found,
        total_defects=total,
        coming_defects=float(coming.sum()),
        latent_defects=latent,
        latent_per_ksloc=ksloc and latent / ksloc,
        share_found=found / total,
        interval=interval,
        scale=scale,
        peak=scale / math.sqrt(2),
        reason=unbounded if math.isinf(latent) else fit.reason,
        fit=test,
        phases=tuple(map(Phase, names, range(1, len(names) + 1), observed, fitted)),
    )


def _left_after(phases: Array | int, at: Estimate) -> Array:
    remaining, scale = Rayleigh().remaining(at), Rayleigh().parameters(at)["c"]
    thinned = remaining * np.exp((at.spans.data.rows**2 - phases**2) / scale**2)
    return np.where(np.isinf(remaining), np.inf, thinned)


def _interval(phases: int, fit: Fit, level: float) -> Interval:
    """The interval of the defects left after this many phases.

    Whether it has an upper bound is told from the defects left now: later ones can round to 0.
    """
    region = likely_region(fit, level)
    now = Interval.over(fit.model.remaining(fit.estimate), fit.model.remaining(region))
    best = float(_left_after(phases, fit.estimate)[0])
    low, high = value_range(_left_after(phases, region))
    return Interval(best, min(low, best), math.inf if now.reason else max(high, best), now.reason)

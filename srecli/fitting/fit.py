"""Fitting one model: to all the data, with a status, or to many spans for its predictive record."""

from dataclasses import dataclass, replace

import numpy as np

from srecli.data.failures import Array
from srecli.data.spans import Spans, Timeline
from srecli.fitting import start_interval
from srecli.fitting.surface import Surface
from srecli.models.base import FAR_TOTAL, NO_GROWTH, Estimate, Model
from srecli.models.schneidewind import LateStart

FEWEST_FAILURES = 2
_ATTEMPTS = 4


@dataclass(frozen=True, eq=False)
class NoFit:
    name: str
    status: str
    reason: str


@dataclass(frozen=True, eq=False)
class Fit:
    model: Model
    estimate: Estimate
    log_likelihood: float
    reason: str | None = None
    """The limit of the family that the best fit is, if it is one."""
    search: start_interval.Candidates | None = None
    retimed: "Fit | None" = None

    @property
    def status(self) -> str:
        return "ok" if self.reason is None else "boundary"

    @property
    def name(self) -> str:
        return self.model.name

    @property
    def finite(self) -> bool:
        return self.model.finite

    @property
    def sees_no_growth(self) -> bool:
        return self.reason == NO_GROWTH

    @property
    def parameter_count(self) -> int:
        return self.model.parameter_count

    @property
    def failures_used(self) -> float:
        return float(self.model.failures_used(self.estimate.spans)[0])

    @property
    def aic(self) -> float:
        """Infinite for a model that sees other data than the rest, and so cannot be compared."""
        aic = 2 * (self.parameter_count - self.log_likelihood)
        return aic if self.model.sees_all_rows else np.inf

    @property
    def timing(self) -> "Fit":
        """The fit behind times to failure: Schneidewind chooses s for those separately."""
        return self.retimed or self

    @property
    def s(self) -> int | None:
        return None if self.model.sees_all_rows else int(self.estimate.spans.first[0]) + 1


def fit_model(model: Model, timeline: Timeline) -> Fit | NoFit:
    data = timeline.data
    if objection := model.objection(data):
        return NoFit(model.name, "not-applicable", objection)
    if data.failures < FEWEST_FAILURES:
        return NoFit(model.name, "failed", f"too little data: it needs {FEWEST_FAILURES} failures")
    if (data.failures if data.kind == "times" else data.rows) < model.parameter_count:
        what = "failures" if data.kind == "times" else "intervals"
        return NoFit(
            model.name, "failed", f"too little data: it needs {model.parameter_count} {what}"
        )
    if not isinstance(model, LateStart):
        return _fit_span(model, timeline.spans())
    if model.s is None:
        return _fit_best_start(model, timeline.spans())
    spans = timeline.spans(first=model.s - 1)
    if model.failures_used(spans)[0] < FEWEST_FAILURES:
        return NoFit(
            model.name, "failed", f"--s {model.s} leaves fewer than {FEWEST_FAILURES} failures"
        )
    return _fit_span(model, spans)


def refit(model: Model, spans: Spans) -> Estimate:
    """The best parameters for each span, from that span alone."""
    if isinstance(model, LateStart):
        if model.s is None:
            search = start_interval.candidates(model, spans)
            return search.best(search.errors())
        spans = start_interval.given_start(model, spans)
    surface = Surface(model, spans)
    return surface.estimate(surface.climb()[0])


def _fit_best_start(model: LateStart, spans: Spans) -> Fit | NoFit:
    search = start_interval.candidates(model, spans)
    fit = _fit_span(model, search.best(search.errors()).spans)
    if isinstance(fit, NoFit):
        return fit
    time_errors = search.errors(of_time=True)
    if np.isfinite(time_errors).any():
        retimed = _fit_span(model, search.best(time_errors).spans)
        # The two fits must not disagree on whether there is a next failure at all.
        if (
            isinstance(retimed, Fit)
            and min(model.remaining(f.estimate)[0] for f in (fit, retimed)) >= 1
        ):
            fit = replace(fit, retimed=retimed)
    return replace(fit, search=search)


def _fit_span(model: Model, spans: Spans) -> Fit | NoFit:
    surface = Surface(model, spans)
    points, values = surface.climb(_ATTEMPTS)
    limits = _limits_reached(surface, points[0])
    if not np.isfinite(values[0]) or None in limits:
        return NoFit(
            model.name,
            "failed",
            "its likelihood has no maximum on this data, as when many failures share one time",
        )
    at, reason = surface.estimate(points), limits[0] if limits else None
    if model.finite and np.isinf(model.remaining(at)[0]):
        falling = model.intensity(at, spans.time)[0] < model.intensity(at)[0] * (1 - 1e-9)
        reason = NO_GROWTH if limits and not falling else reason or FAR_TOTAL
    return Fit(model, at, float(values[0]), reason)


def _limits_reached(surface: Surface, point: Array) -> list[str | None]:
    return [
        axis.at_low if position <= low else axis.at_high
        for axis, position, low, high in zip(
            surface.model.axes, point, surface.low, surface.high, strict=True
        )
        if position <= low or position >= high
    ]

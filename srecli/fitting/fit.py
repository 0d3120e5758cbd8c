"""Fitting one model: to all the data, with a status, or to many spans for its predictive record."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from srecli.data.spans import Spans, Timeline
from srecli.fitting import start_interval
from srecli.fitting.batch import Batch
from srecli.fitting.refusals import NoFit, refusal_of, without_maximum
from srecli.models.base import FAR_TOTAL, NO_GROWTH, Estimate, Model
from srecli.models.schneidewind import LateStart

_ATTEMPTS = 4
"""The starts from which a fit to the whole data climbs. Refits climb from the best one alone."""


@dataclass(frozen=True, eq=False)
class Fit:
    """A model at its maximum-likelihood parameters."""

    model: Model
    estimate: Estimate
    log_likelihood: float
    reason: str | None = None
    """The limit of the family that the best fit is, if it is one."""
    search: start_interval.Candidates | None = None
    """The values of Schneidewind's s that were tried, where it was not given."""
    retimed: "Fit | None" = None
    """The fit from the s that best predicts the times to failure."""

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
    return fit_each(model, [timeline])[0]


def fit_each(model: Model, timelines: Sequence[Timeline]) -> list[Fit | NoFit]:
    """The fit to each timeline. Those that are cuts of one history are fitted as one batch."""
    first = model.s - 1 if isinstance(model, LateStart) and model.s else 0
    wholes = [timeline.spans(first=first) for timeline in timelines]
    refusals = [refusal_of(model, spans) for spans in wholes]
    parts = [spans for spans, refusal in zip(wholes, refusals, strict=True) if not refusal]
    if parts and isinstance(model, LateStart) and model.s is None:
        fits = iter(_fit_best_starts(model, parts))
    else:
        fits = iter(_fit_spans(model, parts) if parts else ())
    return [refusal or next(fits) for refusal in refusals]


def refit(model: Model, batch: Batch) -> list[Estimate]:
    """For each part of the batch, the best parameters for each span, from that span alone."""
    if isinstance(model, LateStart):
        if model.s is None:
            searches = start_interval.candidates(model, batch.parts)
            return [search.best_by_count() for search in searches]
        batch = Batch([start_interval.given_start(model, spans) for spans in batch.parts])
    return [peaks.estimate for peaks in batch.peaks(model)]


def _fit_best_starts(model: LateStart, parts: list[Spans]) -> list[Fit | NoFit]:
    searches = start_interval.candidates(model, parts)
    time_errors = [search.errors(of_time=True) for search in searches]
    by_count = [search.best_by_count().spans for search in searches]
    by_time = [search.best(e).spans for search, e in zip(searches, time_errors, strict=True)]
    both, fits = _fit_spans(model, by_count + by_time), []
    for search, errors, fit, retimed in zip(
        searches, time_errors, both[: len(parts)], both[len(parts) :], strict=True
    ):
        # The two fits must not disagree on whether there is a next failure at all.
        if (
            isinstance(fit, Fit)
            and isinstance(retimed, Fit)
            and np.isfinite(errors).any()
            and min(model.remaining(f.estimate)[0] for f in (fit, retimed)) >= 1
        ):
            fit = replace(fit, retimed=retimed)
        fits.append(replace(fit, search=search) if isinstance(fit, Fit) else fit)
    return fits


def _fit_spans(model: Model, parts: list[Spans]) -> list[Fit | NoFit]:
    peaks = Batch(parts).peaks(model, _ATTEMPTS)
    return [_with_status(model, at, float(values[0])) for at, values in peaks]


def _with_status(model: Model, at: Estimate, log_likelihood: float) -> Fit | NoFit:
    limits = [
        axis.at_low if value <= axis.low else axis.at_high
        for axis, (value,) in zip(model.axes, at.shape, strict=True)
        if value <= axis.low or value >= axis.high
    ]
    if not np.isfinite(log_likelihood) or None in limits:
        return without_maximum(model)
    reason = limits[0] if limits else None
    if model.finite and np.isinf(model.remaining(at)[0]):
        falling = model.intensity(at, at.spans.time)[0] < model.intensity(at)[0] * (1 - 1e-9)
        reason = NO_GROWTH if limits and not falling else reason or FAR_TOTAL
    return Fit(model, at, log_likelihood, reason)

"""The search for Schneidewind's s, the first interval that is taken to represent the present."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from srecli.data.failures import Array
from srecli.data.spans import Spans
from srecli.fitting.batch import Batch
from srecli.fitting.surface import blocks
from srecli.models.base import Estimate
from srecli.models.schneidewind import LateStart

_FEWEST_INTERVALS = 10
_FEWEST_FAILURES = 4
# Long histories try evenly spaced values of s, within this many candidate-rows in all.
_SEARCH_BUDGET = 4_000_000
_FEWEST_CANDIDATES = 4
_BANDS = 12
"""Candidates are sorted into this many bands by their last row, and measured band by band."""
_SAMPLED = 8
"""A first measure takes one row in this many, which gives a lower bound on the error."""


@dataclass(frozen=True, eq=False)
class Candidates:
    """The fit for each value of s that was tried, on each span."""

    owner: Array
    """The index of the span that each candidate belongs to."""
    estimate: Estimate
    converged: Array
    model: LateStart

    def errors(self, *, of_time: bool = False) -> Array:
        """MSE_r or MSE_T; inf where the fit is a limit."""
        measure = self.model.time_error if of_time else self.model.count_error
        return self._measured(measure, self.converged)

    def best(self, errors: Array) -> Estimate:
        """For each span the candidate of least error; the earliest s among equals."""
        return self.estimate[self._least(errors)]

    def best_by_count(self) -> Estimate:
        """The same as `best(errors())`, but quicker: a lower bound rules most candidates out."""
        exact = self.model.count_error
        floors = self._measured(lambda at: exact(at, _SAMPLED), self.converged, _SAMPLED)
        leading = np.zeros(len(self.owner), dtype=bool)
        leading[leaders := self._least(floors)] = True
        ceilings = self._measured(exact, leading & self.converged)[leaders][self.owner]
        hopeful = (floors <= ceilings * (1 + 1e-6)) & self.converged
        return self.best(self._measured(exact, hopeful))

    def _least(self, errors: Array) -> Array:
        order = np.lexsort((np.round(np.log(errors), 7), self.owner))
        return order[np.unique(self.owner[order], return_index=True)[1]]

    def _measured(
        self, measure: Callable[[Estimate], Array], wanted: Array, every: int = 1
    ) -> Array:
        errors = np.full(len(self.owner), np.inf)
        spans = self.estimate.spans
        # A block works through every row that any of its spans has, so similar spans go together.
        order = np.lexsort((spans.first, _BANDS * spans.stop // spans.width))
        usable = order[wanted[order]]
        for block in blocks(len(usable), spans.width // every):
            errors[usable[block]] = measure(self.estimate[usable[block]])
        return np.where(np.isnan(errors), np.inf, errors)


def candidates(model: LateStart, parts: Sequence[Spans]) -> list[Candidates]:
    owners, tried = zip(*map(_starts_to_try, parts), strict=True)
    (axis,) = model.axes
    return [
        Candidates(owner, at, np.isfinite(values) & (axis.low < rate) & (rate < axis.high), model)
        for owner, (at, values) in zip(owners, Batch(tried).peaks(model), strict=True)
        for rate in at.shape
    ]


def _starts_to_try(spans: Spans) -> tuple[Array, Spans]:
    """Each span from each s on, and the index of the span that each came from."""
    timeline, stop = spans.timeline, spans.stop
    most = max(_SEARCH_BUDGET // (len(spans) * spans.width), _FEWEST_CANDIDATES)
    by_failures = np.searchsorted(timeline.seen, spans.failures - _FEWEST_FAILURES, "right") - 1
    by_intervals = stop - np.clip((stop + 1) // 2, 2, _FEWEST_INTERVALS)
    lasts = np.maximum(np.minimum(by_failures, by_intervals), 0)
    firsts = [np.arange(0, last + 1, last // most + 1) for last in lasts.tolist()]
    owner = np.repeat(np.arange(len(spans)), [len(options) for options in firsts])
    return owner, timeline.spans(stop[owner], np.concatenate(firsts))


def given_start(model: LateStart, spans: Spans) -> Spans:
    """The spans from the user's s on; from interval 1 where too little follows s to fit."""
    first = np.minimum((model.s or 1) - 1, spans.stop)
    enough = (spans.stop - first >= 2) & (spans.failures > spans.timeline.seen[first])
    return spans.timeline.spans(spans.stop, np.where(enough, first, 0))

"""Brooks and Motley's Poisson and binomial models."""

import numpy as np
from scipy.special import betainc, gammaln, xlogy

from srecli.data.failures import Array, FailureCounts
from srecli.data.spans import Spans
from srecli.models.base import ALL_AT_THE_START, Axis, CountChances, Estimate
from srecli.models.depletion import DEPLETION, Depleting, surplus
from srecli.models.numerics import saturating

_STIRLING_FROM = 100


class BrooksMotleyPoisson(Depleting):
    """Each of the wN - alpha M faults at risk shows with the chance 1 - (1 - q)^length.

    The scale is the first intensity, -N ln(1 - q). The second axis is that intensity against the
    one which would explain the failures seen if intervals were very short.
    """

    name = "brooks-motley-poisson"
    kinds = ("counts",)
    scale_is_free = False
    axes = (DEPLETION, Axis(1e-3, 1e3, (1,), knee=1e-3, at_high=ALL_AT_THE_START))

    def __init__(self, fix_probability: float = 1.0) -> None:
        self.fix_probability = fix_probability

    def profile(self, spans: Spans, shape: tuple[Array, ...]) -> tuple[Array, Array]:
        faults = self._faults(spans, shape)
        removed = spans.matrix(self.fix_probability * spans.timeline.seen)
        at_risk = np.maximum(spans.matrix(_fraction(spans)) - removed / faults[..., None], 0)
        lengths, counts = spans.matrix(spans.data.lengths), spans.matrix(spans.data.counts)
        scale = shape[1] * spans.failures / np.vecdot(at_risk, lengths)
        terms = self.log_terms(counts, lengths, at_risk, faults[..., None], scale[..., None])
        return terms.sum(axis=-1) - spans.timeline.log_factorials[spans.stop], scale

    def log_terms(
        self, counts: Array, lengths: Array, at_risk: Array, faults: Array, scale: Array
    ) -> Array:
        """Each interval's log probability, without its -ln(count!)."""
        means = at_risk * scale * saturating(scale / faults, lengths)
        return xlogy(counts, means) - means

    def parameters(self, at: Estimate) -> dict[str, Array]:
        faults = self._faults(at.spans, at.shape)
        return {"N": faults, "q": -np.expm1(-at.scale / faults)}

    def expected_count(self, at: Estimate, rows: Array) -> Array:
        hazard = at.scale / self._faults(at.spans, at.shape)
        return self._at_risk(at, rows) * at.scale * saturating(hazard, at.spans.data.lengths[rows])

    def present(self, at: Estimate) -> tuple[Array, Array]:
        """From here on the whole program runs, whatever share of it was under test."""
        faults = self._faults(at.spans, at.shape)
        left = np.maximum(1 - self.fix_probability * at.spans.failures / faults, 0)
        return at.scale * left, self.fix_probability * at.scale / faults

    def _faults(self, spans: Spans, shape: tuple[Array, ...]) -> Array:
        needed = self.fix_probability * spans.timeline.seen[:-1] + spans.data.counts
        least = np.maximum.accumulate(needed / _fraction(spans))[spans.stop - 1]
        least = np.maximum(least, spans.failures)
        return least + surplus(shape[0], least)

    def _at_risk(self, at: Estimate, rows: Array) -> Array:
        """The faults at risk, as a share of N."""
        removed = self.fix_probability * at.spans.timeline.seen[rows]
        return np.maximum(_fraction(at.spans)[rows] - removed / self._faults(at.spans, at.shape), 0)


class BrooksMotleyBinomial(BrooksMotleyPoisson):
    name = "brooks-motley-binomial"

    def log_terms(
        self, counts: Array, lengths: Array, at_risk: Array, faults: Array, scale: Array
    ) -> Array:
        hazard = scale / faults
        means = at_risk * scale * saturating(hazard, lengths)
        missed = (at_risk * scale - counts * hazard) * lengths
        return xlogy(counts, means) - missed + _log_falling_share(at_risk * faults, counts)

    def count_chances(self, at: Estimate, rows: Array, counts: Array) -> CountChances:
        faults, lengths = self._faults(at.spans, at.shape), at.spans.data.lengths[rows]
        at_risk = self._at_risk(at, rows)
        trials, chance = at_risk * faults, -np.expm1(-at.scale / faults * lengths)
        terms = self.log_terms(counts, lengths, at_risk, faults, at.scale) - gammaln(counts + 1)

        def more_than(count: Array) -> Array:
            return np.where(count < trials, betainc(count + 1, trials - count, chance), 0.0)

        binomial = CountChances(
            np.where(counts <= trials * (1 + 1e-12), terms, -np.inf),
            np.where(counts > 0, more_than(counts - 1), 1.0),
            more_than(counts),
        )
        poisson = super().count_chances(at, rows, counts)
        return CountChances(*np.where(np.isinf(faults), poisson, binomial))


def _fraction(spans: Spans) -> Array:
    data = spans.data
    assert isinstance(data, FailureCounts)
    return np.ones(data.rows) if data.fraction is None else data.fraction


def _log_falling_share(trials: Array, counts: Array) -> Array:
    """ln(trials! / (trials - counts)! / trials^counts), without cancellation for many trials."""
    rest = np.maximum(trials - counts, 0)
    exact = gammaln(trials + 1) - gammaln(rest + 1) - counts * np.log(trials)
    stirling = (
        -(rest + 0.5) * np.log1p(-counts / trials)
        - counts
        + (1 / trials - 1 / rest) / 12
        - (1 / trials**3 - 1 / rest**3) / 360
    )
    share = np.where(rest < _STIRLING_FROM, exact, stirling)
    return np.where((counts > 0) & np.isfinite(trials), share, 0.0)

"""Brooks and Motley's Poisson and binomial models."""

from functools import lru_cache

import numpy as np
from scipy.special import betainc, gammaln, xlogy

from srecli.data.failures import Array, FailureCounts
from srecli.data.spans import Spans, Timeline, running_sum
from srecli.models.base import ALL_AT_THE_START, Axis, CountChances, Estimate
from srecli.models.depletion import DEPLETION, Depleting, surplus
from srecli.models.intervals import length_cells, log_exposures, summed_exposures
from srecli.models.numerics import log_falling_share, saturating


class _FaultsAtRisk:
    """The terms of the likelihood that depend on the history alone, with a value for each row."""

    def __init__(self, timeline: Timeline, fix_probability: float) -> None:
        data = timeline.data
        assert isinstance(data, FailureCounts)
        self.tested = np.ones(data.rows) if data.fraction is None else data.fraction
        """The share of the program under test."""
        self.removed = fix_probability * timeline.seen[:-1]
        """The faults removed before the row."""
        self.least = np.maximum.accumulate((self.removed + data.counts) / self.tested)
        """The smallest N that the rows so far allow."""
        self.plain = fix_probability == 1 and bool((self.tested == 1).all())
        """Whether every fix works and the whole program is under test."""
        self.tested_sums, self.removed_sums = running_sum(self.tested), running_sum(self.removed)
        self.tested_time, self.removed_time, self.failed_time = (
            running_sum(each * data.lengths) for each in (self.tested, self.removed, data.counts)
        )


_faults_at_risk = lru_cache(maxsize=1)(_FaultsAtRisk)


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
        faults, stock = self._faults(spans, shape), self._stock(spans)
        tested, removed = stock.tested_time[spans.stop], stock.removed_time[spans.stop]
        scale = shape[1] * spans.failures / (tested - removed / faults)
        log_likelihood = (
            spans.failures * np.log(scale)
            + log_exposures(spans, scale / faults)
            + self.log_choices(spans, faults)
            - self.log_misses(spans, faults, scale, shape[1] * spans.failures)
        )
        return log_likelihood - spans.timeline.log_factorials[spans.stop], scale

    def cells(self, spans: Spans) -> int:
        return len(spans.failed_rows) + length_cells(spans)

    def log_choices(self, spans: Spans, faults: Array) -> Array:
        """The log of the ways to choose the failures from the faults at risk, as shares of N."""
        return spans.failures * spans.mean_over_failures(np.log(self._at_failures(spans, faults)))

    def log_misses(self, spans: Spans, faults: Array, scale: Array, hazard_sum: Array) -> Array:
        """Minus the log of the chance that no other fault showed."""
        stock, hazard = self._stock(spans), scale / faults
        tested = summed_exposures(spans, hazard, stock.tested, stock.tested_sums)
        removed = summed_exposures(spans, hazard, stock.removed, stock.removed_sums)
        return scale * (tested - removed / faults)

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
        least = np.maximum(self._stock(spans).least[spans.stop - 1], spans.failures)
        return least + surplus(shape[0], least)

    def _stock(self, spans: Spans) -> _FaultsAtRisk:
        return _faults_at_risk(spans.timeline, self.fix_probability)

    def _at_failures(self, spans: Spans, faults: Array) -> Array:
        """The share at risk in each row with failures; 1 past a span's end."""
        rows, stock = spans.failed_rows, self._stock(spans)
        inside = rows < spans.stop[:, None]
        shares = stock.removed[rows] * inside / -faults[..., None]
        shares += np.where(inside, stock.tested[rows], 1.0)
        return shares

    def _at_risk(self, at: Estimate, rows: Array) -> Array:
        """The faults at risk, as a share of N."""
        stock, faults = self._stock(at.spans), self._faults(at.spans, at.shape)
        return np.maximum(stock.tested[rows] - stock.removed[rows] / faults, 0)


class BrooksMotleyBinomial(BrooksMotleyPoisson):
    name = "brooks-motley-binomial"

    def cells(self, spans: Spans) -> int:
        return length_cells(spans) if self._stock(spans).plain else super().cells(spans)

    def log_choices(self, spans: Spans, faults: Array) -> Array:
        if self._stock(spans).plain:
            # Each interval starts with the faults that the last one left, so the factorials cancel.
            return log_falling_share(faults, spans.failures)
        rows = spans.failed_rows
        counts = spans.data.counts[rows] * (rows < spans.stop[:, None])
        trials = self._at_failures(spans, faults) * faults[..., None]
        return super().log_choices(spans, faults) + log_falling_share(trials, counts).sum(axis=-1)

    def log_misses(self, spans: Spans, faults: Array, scale: Array, hazard_sum: Array) -> Array:
        return hazard_sum - scale / faults * self._stock(spans).failed_time[spans.stop]

    def count_chances(self, at: Estimate, rows: Array, counts: Array) -> CountChances:
        faults, lengths = self._faults(at.spans, at.shape), at.spans.data.lengths[rows]
        at_risk = self._at_risk(at, rows)
        trials, chance = at_risk * faults, -np.expm1(-at.scale / faults * lengths)
        terms = (
            xlogy(counts, self.expected_count(at, rows))
            - (at_risk - counts / faults) * at.scale * lengths
            + log_falling_share(trials, counts)
            - gammaln(counts + 1)
        )

        def more_than(count: Array) -> Array:
            return np.where(count < trials, betainc(count + 1, trials - count, chance), 0.0)

        binomial = CountChances(
            np.where(counts <= trials * (1 + 1e-12), terms, -np.inf),
            np.where(counts > 0, more_than(counts - 1), 1.0),
            more_than(counts),
        )
        poisson = super().count_chances(at, rows, counts)
        return CountChances(*np.where(np.isinf(faults), poisson, binomial))

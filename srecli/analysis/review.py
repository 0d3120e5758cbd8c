"""What a report adds to a verdict: the trend, the fits, and the criteria as testing goes on."""

from dataclasses import dataclass

import numpy as np

from srecli.analysis.decision import Decision
from srecli.analysis.estimates import Fits, estimate_models
from srecli.analysis.outlook import future_times, outlook_of
from srecli.analysis.trend import Trend, assess_trend
from srecli.data.failures import Array, FailureData
from srecli.models.numerics import first_time, quietly

Curve = tuple[Array, Array]
_BEST_FEW, _RATE_BINS = 3, 20


@dataclass(frozen=True, eq=False)
class Review:
    decision: Decision
    trend: Trend
    fits: Fits
    cumulative: dict[str, Curve]
    """Of the best-ranked single models, fitted and then predicted."""
    intensity: dict[str, Curve]
    observed_rate: Curve
    likelihood_ratios: dict[str, Curve]
    """The running log of each runner-up's prequential likelihood over the best model's."""
    remaining_risk: Curve | None
    mission_risk: Curve | None
    time_for_quality: Curve | None


@quietly
def review(decision: Decision) -> Review:
    study, data = decision.study, decision.data
    fits = estimate_models(study, decision.level)
    fitted = {fit.model: fit.cumulative for fit in fits.models if fit.cumulative is not None}
    ahead = np.linspace(0, decision.forecast.horizon, 31)[1:]
    cumulative, intensity = {}, {}
    for name in [name for name in decision.ranking.names if name in fitted][:_BEST_FEW]:
        outlook, times = outlook_of(study, name, 1.0), np.append(data.test_times, data.end + ahead)
        counts = np.append(fitted[name], fitted[name][-1] + outlook.expected_failures(ahead))
        cumulative[name] = times, counts
        middles, rates = _rate(data, fitted[name], 5 * _RATE_BINS)
        future = outlook.intensity(ahead) + np.zeros_like(ahead)
        intensity[name] = np.append(middles, data.end + ahead), np.append(rates, future)
    remaining_risk = time_for_quality = None
    if curve := decision.curve:
        left = curve.remaining_failures
        remaining_risk = curve.time, left / (decision.remaining.limit or 1) - 1
        time_for_quality = 1 - left / (data.failures + left[0]), curve.time
    return Review(
        decision,
        assess_trend(data),
        fits,
        cumulative,
        intensity,
        _rate(data, data.cumulative, _RATE_BINS),
        _likelihood_ratios(decision),
        remaining_risk,
        _mission_risk(decision),
        time_for_quality,
    )


def _rate(data: FailureData, cumulative: Array, bins: int) -> Curve:
    """Failures per unit of time, over whole rows merged into about this many stretches."""
    edges = np.linspace(0, data.total_time, bins + 1)[1:] * (1 - 1e-12)
    rows = np.unique(np.append(np.searchsorted(data.ends, edges[:-1]), data.rows - 1))
    ends = data.ends[rows]
    lengths = np.diff(ends, prepend=0)
    return data.start + ends - lengths / 2, np.diff(cumulative[rows], prepend=0) / lengths


def _likelihood_ratios(decision: Decision) -> dict[str, Curve]:
    records = {entry.model: entry.record for entry in decision.ranking.ranked if entry.record}
    if not records:
        return {}
    (_, best), *others = records.items()
    return {
        name: (best.rows + 1.0, np.cumsum(record.log_density - best.log_density))
        for name, record in others[:_BEST_FEW]
    }


def _mission_risk(decision: Decision) -> Curve | None:
    criterion, data = decision.mission, decision.data
    if criterion.model is None or criterion.limit is None:
        return None
    outlook = outlook_of(decision.study, criterion.model, decision.compression)
    after = future_times(decision.study, criterion.additional_test_time or 0.0)
    next_failure = first_time(lambda mission: ~outlook.outlasts(mission, after), data.total_time)
    return data.end + after, 1 - next_failure / criterion.limit

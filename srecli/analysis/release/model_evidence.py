"""What the models add to a report: their fits, their curves and their risk criterion metrics."""

from dataclasses import dataclass

import numpy as np

from srecli.analysis.prediction.estimates import Fits, estimate_models
from srecli.analysis.prediction.model_prediction import future_times, prediction_of
from srecli.analysis.release.decision import Decision
from srecli.data.failures import Array, FailureData
from srecli.models.numerics import first_time, quietly

Curve = tuple[Array, Array]
_BEST_FEW, _RATE_BINS = 3, 20


@dataclass(frozen=True, eq=False)
class ModelEvidence:
    decision: Decision
    fits: Fits
    cumulative: dict[str, Curve]
    """Of the best-ranked single models, fitted and then predicted."""
    expected: list[float]
    """The failures that each of those expects in the forecast's horizon."""
    intensity: dict[str, Curve]
    observed_rate: Curve
    remaining_risk: Curve | None
    """As testing goes on, while the open faults stay open."""
    mission_risk: Curve | None


@quietly
def model_evidence(decision: Decision) -> ModelEvidence:
    study, data = decision.study, decision.data
    fits = estimate_models(study, decision.level)
    fitted = {fit.model: fit.cumulative for fit in fits.models if fit.cumulative is not None}
    ahead = np.linspace(0, decision.forecast.horizon, 31)[1:]
    cumulative, intensity, expected = {}, {}, []
    for name in [name for name in decision.ranking.names if name in fitted][:_BEST_FEW]:
        prediction, times = (
            prediction_of(study, name, 1.0),
            np.append(data.test_times, data.end + ahead),
        )
        coming = prediction.expected_failures(ahead)
        cumulative[name] = times, np.append(fitted[name], fitted[name][-1] + coming)
        expected.append(float(coming[-1]))
        middles, rates = _rate(data, fitted[name], 5 * _RATE_BINS)
        later = prediction.intensity(ahead) + np.zeros_like(ahead)
        intensity[name] = np.append(middles, data.end + ahead), np.append(rates, later)
    return ModelEvidence(
        decision,
        fits,
        cumulative,
        expected,
        intensity,
        _rate(data, data.cumulative, _RATE_BINS),
        _remaining_risk(decision),
        _mission_risk(decision),
    )


def _rate(data: FailureData, cumulative: Array, bins: int) -> Curve:
    """Failures per unit of time, over whole rows merged into about this many stretches."""
    edges = np.linspace(0, data.total_time, bins + 1)[1:] * (1 - 1e-12)
    rows = np.unique(np.append(np.searchsorted(data.ends, edges[:-1]), data.rows - 1))
    ends = data.ends[rows]
    lengths = np.diff(ends, prepend=0)
    return data.start + ends - lengths / 2, np.diff(cumulative[rows], prepend=0) / lengths


def _remaining_risk(decision: Decision) -> Curve | None:
    criterion = decision.judgement.done.remaining
    if not (criterion.required and (model := decision.result_on(criterion).model)):
        return None
    prediction = prediction_of(decision.study, model, decision.compression)
    after = _further_testing(decision)
    left = criterion.by_model(prediction, after) + criterion.open_faults
    return decision.data.end + after, left / criterion.limit - 1


def _mission_risk(decision: Decision) -> Curve | None:
    criterion, data = decision.judgement.done.mission, decision.data
    if not (criterion.required and (model := decision.result_on(criterion).model)):
        return None
    prediction = prediction_of(decision.study, model, decision.compression)
    after = _further_testing(decision)
    next_failure = first_time(lambda mission: ~prediction.outlasts(mission, after), data.total_time)
    return data.end + after, 1 - next_failure / criterion.limit


def _further_testing(decision: Decision) -> Array:
    done = decision.judgement.done
    results = (decision.result_on(each) for each in (done.remaining, done.mission) if each.required)
    return future_times(decision.study, max(each.testing_by_models or 0.0 for each in results))

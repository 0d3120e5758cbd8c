"""CASRE's ranking: a fit screen, then each model's record of predicting the next row."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from srecli.data.failures import Array
from srecli.data.result import Result, internal
from srecli.models.numerics import quietly
from srecli.options import require_between
from srecli.progress import tracked
from srecli.ranking import goodness
from srecli.ranking.choices import CRITERIA, criteria_in_order, criterion_weights
from srecli.ranking.steps import Steps
from srecli.ranking.study import Study
from srecli.ranking.uniformity import signed_distance

_TIE = 1e-6
_LONGEST_LEAD = math.log(1e6)
"""A plot shows no likelihood ratio above a million."""


@dataclass(frozen=True, kw_only=True)
class ModelRank:
    """One model's scores. Lower is better for each, and `ranks` has its place by each."""

    model: str
    rank: int | None = None
    status: str
    reason: str | None
    fit_passed: bool | None = None
    fit_statistic: float | None = None
    fit_p_value: float | None = None
    neg_log_pl: float = math.nan
    pl_ratio: float = math.nan
    """Its prequential likelihood over the highest of any model."""
    bias: float = math.nan
    bias_direction: str | None = None
    bias_trend: float = math.nan
    noise: float = math.nan
    ranks: dict[str, int] = field(default_factory=dict)
    record: Steps | None = internal()
    """Its prediction of each row, if there were rows to predict."""


@dataclass(frozen=True, kw_only=True)
class Ranking(Result):
    first_fit: int
    predictions: int
    models: tuple[ModelRank, ...]
    """Best first. Models that could not be fitted come last, without a rank."""

    @property
    def bias_by_luck(self) -> float:
        """The Kolmogorov distance that an unbiased model exceeds one time in twenty."""
        return 1.36 / math.sqrt(self.predictions)

    def leads(self) -> dict[str, tuple[Array, Array]]:
        """For each rival, test times and the best model's running likelihood ratio to it."""
        scored = [(entry.model, entry.record) for entry in self.models if entry.record]
        leads = {}
        for name, record in scored[1:]:
            with np.errstate(invalid="ignore"):
                lead = np.cumsum(scored[0][1].log_density - record.log_density)
            ratio = np.exp(np.clip(lead, -_LONGEST_LEAD, _LONGEST_LEAD))
            leads[name] = self.data.test_times[record.rows], ratio
        return leads

    @property
    def ranked(self) -> list[ModelRank]:
        return [entry for entry in self.models if entry.rank is not None]

    @property
    def names(self) -> list[str]:
        """The names of the ranked models, best first."""
        return [entry.model for entry in self.ranked]


@quietly
def rank_models(
    study: Study,
    *,
    fit_significance: float = goodness.SIGNIFICANCE,
    by: str | Sequence[str] = CRITERIA,
    weights: str | Sequence[float] | None = None,
) -> Ranking:
    require_between("--fit-significance", fit_significance, 0, 1)
    criteria = criteria_in_order(by)
    shares = None if weights is None else criterion_weights(weights, criteria)
    entries = [_scored(study, name, fit_significance) for name in tracked(study.fitted, "Ranking")]
    entries = _ordered(_with_ranks(_with_ratios(entries)), study, criteria, shares)
    unranked = [
        ModelRank(model=fit.name, status=fit.status, reason=fit.reason, record=None)
        for fit in study.unfitted
    ]
    return Ranking(
        data=study.data,
        warnings=(*study.data.origin.warnings, *_warnings(study, entries)),
        first_fit=min(study.first_fit, study.data.rows),
        predictions=len(study.predicted_rows),
        models=(*entries, *unranked),
    )


def _scored(study: Study, name: str, significance: float) -> ModelRank:
    fit = study.fitted[name]
    test = goodness.goodness_of_fit(fit, significance)
    entry = ModelRank(
        model=name,
        status=fit.status,
        reason=fit.reason or test.reason,
        fit_passed=test.passed,
        fit_statistic=test.statistic,
        fit_p_value=test.p_value,
        record=None,
    )
    if not len(study.predicted_rows):
        return replace(entry, reason="too little data to test its predictions")
    steps = study.steps(name)
    bias = signed_distance(*steps.u_range)
    # Gaps that run short, or counts that run high, both mean that the model promised too much.
    optimistic = (bias > 0) == (study.data.kind == "times")
    neg_log_pl, noise = -float(steps.log_density.sum()), _noise(steps.prediction[steps.complete])
    reason = entry.reason
    if math.isinf(neg_log_pl):
        reason = "it gave no chance to a failure that then happened"
    elif math.isinf(noise):
        reason = reason or "its noise is unbounded: at some step it expected no further failure"
    return replace(
        entry,
        reason=reason,
        neg_log_pl=neg_log_pl,
        bias=abs(bias),
        bias_direction=None if math.isnan(bias) else "optimistic" if optimistic else "pessimistic",
        bias_trend=abs(signed_distance(steps.y, steps.y)),
        noise=noise,
        record=steps,
    )


def _noise(predictions: Array) -> float:
    changes = np.abs(np.diff(predictions))
    noise = float(np.sum(changes / predictions[:-1], where=changes != 0))
    return math.inf if math.isnan(noise) else noise


def _with_ratios(entries: list[ModelRank]) -> list[ModelRank]:
    least = min((e.neg_log_pl for e in entries if e.record), default=math.nan)
    return [replace(entry, pl_ratio=math.exp(least - entry.neg_log_pl)) for entry in entries]


def _with_ranks(entries: list[ModelRank]) -> list[ModelRank]:
    """Each model's rank on each criterion. Equal scores share a rank."""
    scores = np.array([[getattr(entry, name) for name in CRITERIA] for entry in entries])
    scores = np.where(np.isnan(scores), np.inf, scores)
    return [
        replace(entry, ranks=dict(zip(CRITERIA, (1 + beaten.sum(axis=0)).tolist(), strict=True)))
        for entry, own in zip(entries, scores, strict=True)
        for beaten in [scores < own - _TIE]
    ]


def _ordered(
    entries: list[ModelRank], study: Study, criteria: list[str], weights: list[float] | None
) -> list[ModelRank]:
    def standing(entry: ModelRank) -> tuple[float, ...]:
        ranks = [entry.ranks[name] for name in criteria]
        weighted = 0.0 if weights is None else round(float(np.dot(weights, ranks)), 9)
        untested = 0.0 if entry.record else round(study.fitted[entry.model].aic, 5)
        return math.isinf(entry.neg_log_pl), not entry.fit_passed, weighted, *ranks, untested

    return [
        replace(entry, rank=rank) for rank, entry in enumerate(sorted(entries, key=standing), 1)
    ]


def _warnings(study: Study, entries: list[ModelRank]) -> list[str]:
    warnings = []
    if entries and not len(study.predicted_rows):
        warnings.append("There is too little data to test predictions: models are ordered by AIC.")
    tested = [entry.fit_passed for entry in entries if entry.fit_passed is not None]
    if tested and not any(tested):
        warnings.append(
            "No model passes the goodness-of-fit test, so they are ranked by their record alone. "
            "That is common where failures come in bursts."
        )
    return warnings

"""What the best-ranked models say of a criterion: the median of a small panel of them."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from srecli.analysis.prediction.model_prediction import ModelPrediction, prediction_of
from srecli.analysis.release.criteria.base import ModelledCriterion
from srecli.data.failures import Array
from srecli.fitting.fit import Fit
from srecli.ranking.blend import Blend
from srecli.ranking.goodness import SIGNIFICANCE, goodness_of_fit
from srecli.ranking.study import Study

PANEL = 5
"""This many of the best-ranked models speak to a criterion."""
_MAJORITY = PANEL // 2 + 1
_SAME_FIT, _TIE = 1e-4, 1e-5


@dataclass(frozen=True)
class PanelMedian:
    """The median of the panel, and the model that gives it."""

    model: str
    value: float
    """With the open faults that the criterion counts."""
    members: tuple[str, ...]
    prediction: ModelPrediction


def opinion_on(
    criterion: ModelledCriterion, study: Study, ranked: list[str], confidence: float | None = None
) -> PanelMedian | None:
    able = [name for name in ranked if study.fitted[name].finite or not criterion.needs_a_total]
    panel = tuple(islice(_distinct(study, able or ranked), PANEL))
    if not panel:
        return None
    level = None if confidence is None else 2 * confidence - 1
    predictions = {name: prediction_of(study, name, criterion.compression, level) for name in panel}
    # Under --confidence a prediction is a region, of which the worst end counts.
    sign = 1 if criterion.bound == "under" else -1
    badness = {name: float(np.max(sign * criterion.by_model(predictions[name]))) for name in panel}
    # With an even number this is the less hopeful; of equals, the best-ranked is named.
    median = np.sort(list(badness.values()))[len(panel) // 2]
    name = next((name for name in panel if badness[name] == median), panel[0])
    value = sign * float(median) + criterion.open_faults
    return PanelMedian(name, value, panel, predictions[name])


def is_plainly_met(criterion: ModelledCriterion, study: Study) -> bool:
    """Whether the panel must find it met, as far as that shows without ranking every model.

    It must if a majority of its seats go to models that agree before as many go to dissenters.
    """
    able = [n for n, fit in study.fitted.items() if fit.finite or not criterion.needs_a_total]
    agreeing = _agreeing(criterion, study, able)
    dissenting = [name for name in able if name not in agreeing]
    ahead: Iterable[str] = agreeing
    if len(dissenting) >= _MAJORITY:
        if len(agreeing) < _MAJORITY or not len(study.predicted_rows):
            return False
        *tier, score = sorted(_standing(study, name) for name in dissenting)[_MAJORITY - 1]
        # The closest fits are the likeliest to rank high, and each that is tried costs its refits.
        agreeing.sort(key=lambda name: np.nan_to_num(study.fitted[name].aic, nan=math.inf))
        ahead = (name for name in agreeing if _standing(study, name) < (*tier, score - _TIE))
    return len(list(islice(_distinct(study, ahead), _MAJORITY))) == _MAJORITY


def _agreeing(criterion: ModelledCriterion, study: Study, names: list[str]) -> list[str]:
    """A combination lies between its members, so it agrees if they all do."""
    unfound = replace(criterion, limit=criterion.limit - criterion.open_faults)
    fits = {name: study.fitted[name] for name in names}
    single = [
        name
        for name, fit in fits.items()
        if isinstance(fit, Fit)
        and unfound.met_by_model(prediction_of(study, name, criterion.compression), np.zeros(1))
    ]
    return single + [
        name
        for name, fit in fits.items()
        if isinstance(fit, Blend)
        and all(member.name in single and member.timing is member for member in fit.members)
    ]


def _standing(study: Study, name: str) -> tuple[float, float, float]:
    """What the ranking goes by before it breaks ties. The lower, the better."""
    score = -float(study.steps(name).log_density.sum())
    fits = goodness_of_fit(study.fitted[name], SIGNIFICANCE).passed
    return math.isinf(score), not fits, math.inf if math.isnan(score) else score


def _distinct(study: Study, names: Iterable[str]) -> Iterator[str]:
    """Of models that expect the same failures soon and late, and so are one fit, the first."""
    seen: list[Array] = []
    for name in names:
        horizons = study.data.total_time * np.array([[0.1], [2.0]])
        expected = prediction_of(study, name, 1.0).expected_failures(horizons)
        if not any(np.allclose(expected, other, _SAME_FIT, 0) for other in seen):
            seen.append(expected)
            yield name

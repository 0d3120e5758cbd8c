"""What the best-ranked models say of a criterion: the median of a small panel of them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from srecli.analysis.prediction.model_prediction import ModelPrediction, prediction_of
from srecli.analysis.release.criteria.base import ModelledCriterion
from srecli.data.failures import Array
from srecli.fitting.fit import Fit
from srecli.ranking.blend import Blend
from srecli.ranking.study import Study

PANEL = 5
"""This many of the best-ranked models speak to a criterion."""
_SAME_FIT = 1e-4


@dataclass(frozen=True)
class Opinion:
    """The median of the panel, and the model that gives it."""

    model: str
    value: float
    met: bool
    panel: tuple[str, ...]
    prediction: ModelPrediction


def opinion_on(
    criterion: ModelledCriterion, study: Study, ranked: list[str], confidence: float | None = None
) -> Opinion | None:
    able = [name for name in ranked if study.fitted[name].finite or not criterion.needs_a_total]
    panel = tuple(islice(_distinct(study, able or ranked), PANEL))
    if not panel:
        return None
    level = None if confidence is None else 2 * confidence - 1
    predictions = {name: prediction_of(study, name, criterion.compression, level) for name in panel}
    sign = 1 if criterion.bound == "under" else -1
    gloom = {name: float(np.max(sign * criterion.by_model(predictions[name]))) for name in panel}
    # With an even number this is the less hopeful; of equals, the best-ranked is named.
    median = np.sort(list(gloom.values()))[len(panel) // 2]
    name = next((name for name in panel if gloom[name] == median), panel[0])
    value = sign * float(median) + criterion.open_faults
    return Opinion(name, value, criterion.risk(value) < 0, panel, predictions[name])


def is_met_whatever_the_ranks(criterion: ModelledCriterion, study: Study) -> bool:
    """Whether so few models dissent that any panel finds it met. Ranking them takes far longer."""
    able = {n: fit for n, fit in study.fitted.items() if fit.finite or not criterion.needs_a_total}
    once_fixed = replace(criterion, limit=criterion.limit - criterion.open_faults)
    for_it = [
        name
        for name, fit in able.items()
        if isinstance(fit, Fit)
        and once_fixed.met_by_model(prediction_of(study, name, criterion.compression), np.zeros(1))
    ]
    # A combination lies between its members.
    combined = [
        name
        for name, fit in able.items()
        if isinstance(fit, Blend)
        and all(member.name in for_it and member.timing is member for member in fit.members)
    ]
    majority = PANEL // 2 + 1
    against = len(able) - len(for_it) - len(combined)
    return against < majority == len(list(islice(_distinct(study, for_it), majority)))


def _distinct(study: Study, names: list[str]) -> Iterator[str]:
    """Models that expect the same, soon and late, gave the same fit."""
    seen: list[Array] = []
    for name in names:
        horizons = study.data.total_time * np.array([[0.1], [2.0]])
        expected = prediction_of(study, name, 1.0).expected_failures(horizons)
        if not any(np.allclose(expected, other, _SAME_FIT, 0) for other in seen):
            seen.append(expected)
            yield name

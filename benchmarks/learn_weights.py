"""Learn the forecast's weights: those that give the most probability to what followed."""

import hashlib
import json
from collections.abc import Collection, Sequence
from pathlib import Path

import numpy as np
from histories import History, equal_by_project
from lessons import Lesson
from scipy.optimize import minimize
from scipy.special import softmax
from simulated_histories import textbook_histories, wandering_histories

from srecli.data.failures import Array
from srecli.forecast.candidates import Candidates
from srecli.forecast.scenarios import SCENARIOS
from srecli.forecast.weights import LearnedWeights, curve_features, history_features

SHARES_OF_KINDS = {
    "test": 1.0,
    "release": 1.0,
    "ongoing": 0.5,
    "simulated-textbook": 0.35,
    "simulated-wandering": 0.1,
}
"""How much each kind of history counts in the score. There are few ongoing projects. The simulated
ones stand for what the real ones lack: tests that run until they are truly finished, and long level
rates."""
LOOKS = 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9
"""The looks to learn from, as shares of a record: also earlier and later than those scored."""
CURVE_RIDGE, SCENARIO_RIDGE = 0.002, 0.0002
"""The penalties on squared coefficients. They keep the fit finite, and hardly move the score."""
SIMULATED, SEED = 300, 1
GROUPS = 10
_EVERY_FIFTH = 5


def lessons_from(histories: Sequence[History], simulated: int = SIMULATED) -> list[Lesson]:
    """Every look at the histories, and one at each of so many simulated ones of each course."""
    looks = [look for history in histories for look in history.looks(LOOKS)]
    made = (*textbook_histories(simulated, SEED), *wandering_histories(simulated, SEED))
    for number, history in enumerate(made):
        if own := history.looks():
            looks.append(own[number % len(own)])
    return [Lesson.of(look) for look in looks]


def families_in(histories: Sequence[History]) -> list[str]:
    """Kind by kind, and within a kind in an order that nobody chose."""
    kinds = ["ongoing", "test", "release"]
    kind_of = {
        each.family: each.kind for each in sorted(histories, key=lambda h: kinds.index(h.kind))
    }
    digest = {family: hashlib.sha256(family.encode()).digest() for family in kind_of}
    return sorted(kind_of, key=lambda family: (kind_of[family], digest[family]))


def set_aside(histories: Sequence[History]) -> list[str]:
    """The families that no choice of features, scenarios or score may look at."""
    return families_in(histories)[::_EVERY_FIFTH]


def learn(lessons: Sequence[Lesson], without: Collection[str] = ()) -> LearnedWeights:
    """`without` names the families to leave out. Within a kind, every project weighs the same."""
    chosen, weights = [], []
    for kind, share in SHARES_OF_KINDS.items():
        own = [
            lesson
            for lesson in lessons
            if _kind(lesson.look.history) == kind and lesson.look.history.family not in without
        ]
        chosen += own
        weights += list(share * equal_by_project([each.look.history.project for each in own]))
    if not chosen:
        raise SystemExit("There is no history to learn from")
    return _fit(chosen, np.array(weights))


def left_out(lessons: Sequence[Lesson], histories: Sequence[History]) -> dict[str, LearnedWeights]:
    """For each project, weights learned without its family. The families form `GROUPS` groups."""
    families, by_family = families_in(histories), {}
    for group in filter(None, (families[first::GROUPS] for first in range(GROUPS))):
        by_family |= dict.fromkeys(group, learn(lessons, without=group))
    return {history.project: by_family[history.family] for history in histories}


def write(weights: LearnedWeights, path: Path) -> None:
    path.write_text(json.dumps(vars(weights), indent=2) + "\n", encoding="utf-8")


def _kind(history: History) -> str:
    return history.type if history.type.startswith("simulated") else history.kind


def _fit(lessons: Sequence[Lesson], weights: Array) -> LearnedWeights:
    """Minimise the mean log score and the ridge penalties, with their exact gradient.

    The axes are named l for look, d drift, c candidate, s scenario, q question and f feature.
    """
    of_curves, of_history, evidence, probabilities = (
        np.array([getattr(lesson, name) for lesson in lessons])
        for name in ("curve_features", "history_features", "log_evidence", "probabilities")
    )
    split, questions = of_curves.shape[-1], probabilities.shape[-2]
    ridge = np.repeat([CURVE_RIDGE, SCENARIO_RIDGE], [split, of_history.shape[-1] * len(SCENARIOS)])
    flat = probabilities.reshape(*evidence.shape[:2], -1, evidence.shape[2])

    def loss(values: Array) -> tuple[float, Array]:
        belief = softmax(evidence + of_curves @ values[:split], axis=(1, 2)) + 1e-20
        scenarios = softmax(of_history @ values[split:].reshape(-1, len(SCENARIOS)), axis=2)
        given = (flat @ belief[..., None].astype(np.float32)).reshape(probabilities.shape[:-1])
        forecast = np.einsum("lds,ldsq->lq", scenarios, given)
        credit = scenarios[..., None] * (weights[:, None] / questions / forecast)[:, None, None]
        earned = (credit.reshape(*flat.shape[:2], 1, -1).astype(np.float32) @ flat)[:, :, 0]
        by_candidate = belief * (weights[:, None, None] - earned)
        by_scenario = (credit * given).sum(axis=3)
        by_scenario = scenarios * by_scenario.sum(axis=2, keepdims=True) - by_scenario
        slopes = np.append(
            np.tensordot(by_candidate, of_curves, 3),
            np.einsum("ldf,lds->fs", of_history, by_scenario),
        )
        score = -weights @ np.log(forecast).mean(axis=1)
        return score + ridge @ values**2, slopes + 2 * ridge * values

    values = minimize(loss, np.zeros(len(ridge)), jac=True, method="BFGS", tol=2e-5).x
    by_scenario = values[split:].reshape(-1, len(SCENARIOS)).T
    example = Candidates.of(lessons[0].look.data)
    return LearnedWeights(
        _named(curve_features(example), values[:split]),
        {
            scenario.name: _named(history_features(example), own - by_scenario[0])
            for scenario, own in zip(SCENARIOS[1:], by_scenario[1:], strict=True)
        },
    )


def _named(names: Collection[str], values: Array) -> dict[str, float]:
    # Adding 0 turns -0.0 into 0.0.
    return dict(zip(names, (values.round(2) + 0.0).tolist(), strict=True))

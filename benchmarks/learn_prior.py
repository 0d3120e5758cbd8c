"""Learn the forecast's priors: the constants that give the most probability to what followed."""

import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from histories import History, equal_by_project
from lessons import WORTH, Lesson
from scipy.optimize import minimize
from scipy.special import softmax
from simulated_histories import textbook_histories, wandering_histories

from srecli.data.failures import Array
from srecli.forecast.candidates import Candidates
from srecli.forecast.prior import Prior, Priors, curve_traits, history_traits
from srecli.forecast.scenarios import SCENARIOS

TEACHERS = {
    "test": {"test": 0.5, "ongoing": 0.1, "release": 0.06, "simulated-textbook": 0.1},
    "release": {"release": 0.6},
    "ongoing": {
        "ongoing": 0.3,
        "test": 0.15,
        "simulated-wandering": 0.15,
        "simulated-textbook": 0.005,
    },
}
"""For each prior, the weight of each kind of history that it learns from. Tests and ongoing records
are few, and did better on unseen projects for borrowing from each other. Only the releases show
what follows a long silence. The simulated keep the forecast tight on clean data, and ready for a
level rate."""
SHARES = 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9
"""The looks to learn from, as shares of a record: also earlier and later than those scored."""
CURVE_RIDGE = 0.004
SCENARIO_RIDGES = {"test": 0.0006, "release": 0.0002, "ongoing": 0.0006}
"""The penalties on squared constants. Half and twice as much scored alike on unseen projects. The
releases, with four times as many histories, did better with less."""
WORTHS = {"test": WORTH | {"no_fewer": 0}, "release": WORTH, "ongoing": WORTH}
"""With `no_fewer`, the ranges for tests held 99% of the time on the classic sets."""
SIMULATED, SEED = 300, 1
GROUPS = 10


def lessons_from(histories: Sequence[History], simulated: int = SIMULATED) -> list[Lesson]:
    """Every look at the histories, and one at each of so many simulated ones of each course."""
    looks = [look for history in histories for look in history.looks(SHARES)]
    made = (*textbook_histories(simulated, SEED), *wandering_histories(simulated, SEED))
    for number, history in enumerate(made):
        if own := history.looks():
            looks.append(own[number % len(own)])
    return [Lesson.of(look) for look in looks]


def learn(lessons: Sequence[Lesson]) -> Priors:
    return {kind: _fit(*_weighted(lessons, shares), kind) for kind, shares in TEACHERS.items()}


def left_out(lessons: Sequence[Lesson], histories: Sequence[History]) -> dict[str, Priors]:
    """For each project, priors learned without it. The projects are dealt into `GROUPS` groups."""
    # In order of type, so that each group takes its share of every type.
    by_type = sorted(histories, key=lambda each: (each.kind, each.type, each.project))
    projects, priors = list(dict.fromkeys(history.project for history in by_type)), {}
    for group in filter(None, (projects[n::GROUPS] for n in range(GROUPS))):
        others = [lesson for lesson in lessons if lesson.look.history.project not in group]
        priors |= dict.fromkeys(group, learn(others))
    return priors


def write(priors: Priors, path: Path) -> None:
    constants = {kind: vars(prior) for kind, prior in priors.items()}
    path.write_text(json.dumps(constants, indent=2) + "\n", encoding="utf-8")


def _weighted(lessons: Sequence[Lesson], shares: dict[str, float]) -> tuple[list[Lesson], Array]:
    """The lessons of the kinds that have a share. Within a kind, every project weighs the same."""
    chosen, weights = [], []
    for teacher, share in shares.items():
        own = [lesson for lesson in lessons if _teacher(lesson.look.history) == teacher]
        chosen += own
        weights += list(share * equal_by_project([each.look.history.project for each in own]))
    if not chosen:
        raise SystemExit(f"No history of the kind {next(iter(shares))} to learn from")
    return chosen, np.array(weights)


def _teacher(history: History) -> str:
    return history.type if history.type.startswith("simulated") else history.kind


def _fit(lessons: Sequence[Lesson], weights: Array, kind: str) -> Prior:
    """The axes are named l for look, d drift, c candidate, s scenario, w `WORTH` and t trait."""
    of_curves, of_history, evidence, foresight = (
        np.array([getattr(lesson, name) for lesson in lessons])
        for name in ("curve_traits", "history_traits", "log_evidence", "foresight")
    )
    worth, split = np.array(list(WORTHS[kind].values())), of_curves.shape[-1]
    ridge = np.repeat(
        [CURVE_RIDGE, SCENARIO_RIDGES[kind]], [split, of_history.shape[-1] * len(SCENARIOS)]
    )
    flat = foresight.reshape(*evidence.shape[:2], -1, evidence.shape[2])

    def loss(values: Array) -> tuple[float, Array]:
        belief = softmax(evidence + of_curves @ values[:split], axis=(1, 2)) + 1e-20
        scenarios = softmax(of_history @ values[split:].reshape(-1, len(SCENARIOS)), axis=2)
        given = (flat @ belief[..., None].astype(np.float32)).reshape(foresight.shape[:-1])
        foreseen = np.einsum("lds,ldsw->lw", scenarios, given)
        credit = scenarios[..., None] * (weights[:, None] * worth / foreseen)[:, None, None]
        earned = (credit.reshape(*flat.shape[:2], 1, -1).astype(np.float32) @ flat)[:, :, 0]
        by_candidate = belief * (worth.sum() * weights[:, None, None] - earned)
        by_scenario = (credit * given).sum(axis=3)
        by_scenario = scenarios * by_scenario.sum(axis=2, keepdims=True) - by_scenario
        slopes = np.append(
            np.tensordot(by_candidate, of_curves, 3),
            np.einsum("ldt,lds->ts", of_history, by_scenario),
        )
        return ridge @ values**2 - weights @ np.log(foreseen) @ worth, slopes + 2 * ridge * values

    values = (
        minimize(loss, np.zeros(len(ridge)), jac=True, method="BFGS", tol=3e-4).x.round(2) + 0.0
    )
    example = Candidates.of(lessons[0].look.data)
    by_scenario = values[split:].reshape(-1, len(SCENARIOS)).T.tolist()
    return Prior(
        dict(zip(curve_traits(example), values[:split].tolist(), strict=True)),
        {
            scenario.name: dict(zip(history_traits(example), constants, strict=True))
            for scenario, constants in zip(SCENARIOS, by_scenario, strict=True)
        },
    )

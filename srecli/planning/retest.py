"""The result of `retest`: how many rounds of fixing a reliability target takes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from srecli.data.failures import FailureCounts
from srecli.data.spans import Timeline
from srecli.errors import InputError
from srecli.fitting.fit import fit_model
from srecli.fitting.refusals import NoFit
from srecli.formats.plans.trials import TrialLog
from srecli.models.base import ALL_AT_THE_START
from srecli.models.exponential import GoelOkumoto
from srecli.models.numerics import quietly
from srecli.options import Duration, require_between, require_chance
from srecli.planning.retest_estimates import estimated_persistence, plausible_models
from srecli.planning.retest_model import RetestModel, StopChances, mean_stop
from srecli.planning.retest_schedule import CyclePrice, RetestSchedule, schedule
from srecli.ranking.goodness import SIGNIFICANCE, FitTest, chi_square_test

_MOST_TRIALS, _FEWEST_ERRORS, _MOST_ERRORS = 200, 2, 20


@dataclass(frozen=True)
class TrialReliability:
    """The chance of an error-free next trial, after this many errors in this one."""

    trial: int
    errors: int
    reliability: float
    reliability_exact: float


@dataclass(frozen=True)
class TrialPlan:
    """What one trial is expected to find, and with how many errors testing may stop there."""

    trial: int
    new_errors: float
    errors_allowed: float | None
    errors_allowed_exact: float | None
    chance_stopped: float | None
    """The chance that testing has ended by this trial."""
    persistence: float
    time: float | None
    """From the start of testing to the end of this trial's fixing."""
    cost: float | None


@dataclass(frozen=True)
class LastTrial(TrialReliability):
    """The last trial of a log, and whether testing may stop after it."""

    may_stop: bool
    further_fixings: float | None


@dataclass(frozen=True, kw_only=True)
class Retest:
    new_errors: float
    decay: float
    persistence: float
    """The last of `persistences`, which holds from then on."""
    persistences: tuple[float, ...]
    reliability: float
    mission_periods: float
    trial_reliability: float
    minimum_fixings: int | None
    expected_fixings: float | None
    expected_fixings_exact: float | None
    reason: str | None
    fit: FitTest | None
    last_trial: LastTrial | None
    schedule: RetestSchedule | None
    stops: tuple[TrialPlan, ...]
    trials: tuple[TrialReliability, ...]
    data: FailureCounts | None = field(repr=False)
    warnings: tuple[str, ...]


@quietly
def plan_retest(
    log: TrialLog | None = None,
    *,
    new_errors: float | None = None,
    decay: float | None = None,
    persistence: float | str | Sequence[float] | None = None,
    persistence_trend: bool = False,
    reliability: float = 0.99,
    mission_periods: float = 1.0,
    cycle_time: Duration | None = None,
    cycle_cost: float | None = None,
    level: float = 0.9,
) -> Retest:
    require_between("--level", level, 0, 1)
    require_between("--reliability", reliability, 0, 1)
    require_between("--mission-periods", mission_periods, 0)
    risk, test = -math.log(reliability) / mission_periods, None
    price, warnings = (
        CyclePrice.given(cycle_time, cycle_cost),
        log.new.origin.warnings if log else (),
    )
    if persistence_trend and log is None:
        raise InputError(
            "--persistence-trend needs a log of trials",
            "Give a FILE, or a chance for each trial, as in --persistence 0.3,0.2,0.1",
        )
    if log is not None and (new_errors, decay, persistence) == (None, None, None):
        model, test, fit_warnings = _fitted(log, risk, persistence_trend)
        warnings += fit_warnings
    elif log is None and new_errors is not None and decay is not None and persistence is not None:
        require_between("--new-errors", new_errors, 0)
        require_between("--decay", decay or None, 0)
        model = RetestModel(new_errors, decay, _given_persistences(persistence), risk)
    else:
        raise InputError(
            "the model needs a log of trials or its three parameters, and not both",
            "Give a FILE of trial,new,persisted, or --new-errors, --decay and --persistence",
        )
    earliest, chances = model.earliest_stop, model.stop_chances()
    logged = log.new.rows if log else 0
    stops = _stops(model, chances, logged, price)
    standing, ahead = _standing(model, log) if log else (None, chances)
    planned = None
    if ahead and (price.time or price.cost):
        plausible: list[tuple[float, StopChances]] = [(1.0, ahead)]
        if log and standing and not standing.may_stop:
            seen = standing.trial, standing.errors
            others = plausible_models(log, model)
            plausible = [(w, other.stop_chances(exact=True, seen=seen)) for w, other in others]
        planned = schedule(price, ahead, plausible, logged, level)
    reason = None if chances else "so many errors persist that testing may never end"
    if earliest is None:
        reason = "new errors never become rare enough, so the target is never reached"
    return Retest(
        new_errors=model.new_errors,
        decay=model.decay,
        persistence=model.persistences[-1],
        persistences=model.persistences,
        reliability=reliability,
        mission_periods=mission_periods,
        trial_reliability=math.exp(-risk),
        minimum_fixings=earliest,
        expected_fixings=_mean(chances),
        expected_fixings_exact=_mean(model.stop_chances(exact=True)),
        reason=reason,
        fit=test,
        last_trial=standing,
        schedule=planned,
        stops=stops,
        trials=tuple(
            _outcome(model, stop.trial, errors)
            for stop in stops
            for errors in range(
                int(np.clip(stop.errors_allowed or 0, _FEWEST_ERRORS, _MOST_ERRORS)) + 1
            )
        ),
        data=log.new if log else None,
        warnings=warnings,
    )


def _given_persistences(given: float | str | Sequence[float]) -> tuple[float, ...]:
    """One chance, or one for each trial, as in ``0.3,0.2,0.1``."""
    try:
        chances = tuple(map(float, given.split(",") if isinstance(given, str) else np.ravel(given)))
    except ValueError:
        raise InputError(
            f"--persistence cannot be {given!r}",
            "Give a chance, or one for each trial: 0.3,0.2,0.1",
        ) from None
    # A decimal comma would otherwise read as a first trial after which nothing persists.
    if isinstance(given, str) and len(chances) == 2 and chances[0] == 0 and "." not in given:
        raise InputError(f"--persistence {given} is unclear", "Write each chance with a point")
    if len(chances) > _MOST_TRIALS:
        raise InputError(f"--persistence has over {_MOST_TRIALS} chances", "Give fewer")
    for chance in chances:
        require_chance("--persistence", chance)
    return chances


def _fitted(
    log: TrialLog, risk: float, trend: bool
) -> tuple[RetestModel, FitTest, tuple[str, ...]]:
    """New errors that fall by a constant ratio are Goel and Okumoto's model on equal intervals."""
    fit = fit_model(GoelOkumoto(), Timeline(log.new))
    earlier = (log.new.counts + log.persisted)[:-1].sum()
    if isinstance(fit, NoFit) or fit.reason == ALL_AT_THE_START or not earlier:
        raise InputError(
            "the log is too thin to show how new errors fall and how many persist",
            "It needs new errors in at least two trials; until then, give the three parameters",
            source=log.new.origin.source,
        )
    means = fit.model.expected_count(fit.estimate, np.arange(log.new.rows))
    decay = float(fit.model.parameters(fit.estimate)["b"][0])
    persistence = estimated_persistence(log)
    chances = persistence.changing if trend else (persistence.constant,)
    model = RetestModel(float(means[0] * np.exp(decay)), decay, chances, risk)
    way = "rises" if persistence.changing[-1] > persistence.changing[0] else "falls"
    warning = (
        f"The share of errors that persist {way} from trial to trial, but one figure was used "
        "for all. Add --persistence-trend."
    )
    overlooked = persistence.p_value < SIGNIFICANCE and not trend
    # The test takes one degree of freedom for the total, which is here the first parameter.
    test = chi_square_test(log.new.counts, means, 1, SIGNIFICANCE)
    return model, test, (warning,) if overlooked else ()


def _mean(chances: StopChances) -> float | None:
    return None if chances is None else mean_stop(chances)


def _outcome(model: RetestModel, trial: int, errors: int) -> TrialReliability:
    reliabilities = (model.reliability(trial, errors, exact=exact) for exact in (False, True))
    return TrialReliability(trial, errors, *reliabilities)


def _stops(
    model: RetestModel, chances: StopChances, logged: int, price: CyclePrice
) -> tuple[TrialPlan, ...]:
    """The trials up to that by which testing has all but surely ended."""
    first, each = chances or (model.earliest_stop or 10, np.zeros(0))
    ended = np.cumsum(each)
    last = max(first + min(int(np.searchsorted(ended, 0.999)) + 1, _MOST_TRIALS // 2), logged)

    def stopped(trial: int) -> float | None:
        if not chances:
            return None
        return 0.0 if trial < first else min(float(ended[min(trial - first, len(ended) - 1)]), 1.0)

    return tuple(
        TrialPlan(
            trial,
            float(model.new_mean(trial)),
            model.errors_allowed(trial),
            model.errors_allowed(trial, exact=True),
            stopped(trial),
            model.persistence(trial),
            price.of(trial).time,
            price.of(trial).cost,
        )
        for trial in range(max(last - _MOST_TRIALS, 0) + 1, last + 1)
    )


def _standing(model: RetestModel, log: TrialLog) -> tuple[LastTrial, StopChances]:
    trial, errors = log.new.rows, int(log.new.counts[-1] + log.persisted[-1])
    allowed = model.errors_allowed(trial, exact=True)
    may_stop = allowed is not None and errors <= allowed
    chances = (
        (trial, np.ones(1)) if may_stop else model.stop_chances(exact=True, seen=(trial, errors))
    )
    total = _mean(chances)
    further = None if total is None else total - trial
    outcome = _outcome(model, trial, errors)
    return LastTrial(**vars(outcome), may_stop=may_stop, further_fixings=further), chances

"""The forecast for each kind of history, on simulated courses whose truth is known."""

import math

import numpy as np
import pytest
import simulated
from pytest import approx
from scipy.integrate import quad

import srecli
from srecli.data.failures import FailureCounts
from srecli.forecast.figures import remaining_range
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.readiness import FewerThan, chance_now
from srecli.forecast.scenarios import LEVEL_LASTS, SCENARIOS, Departures

pytestmark = pytest.mark.usefixtures("limits_allowed")
AGES = (np.arange(50) + 0.5) / 40
COURSES = {
    "level": np.ones(50),
    "rising": AGES,
    "new build": np.exp(-4 * AGES) + (AGES > 0.85) * np.exp(-4 * (AGES - 0.85)),
}


def posterior(data, history):
    return Forecaster().posterior_of(data.with_origin(history=history))


@pytest.mark.parametrize("history", ["test", "ongoing"])
@pytest.mark.parametrize("course", COURSES)
def test_the_forecast_follows_a_rate_that_does_not_die_out(course, history):
    rate, held, ratios = 400 * COURSES[course] / COURSES[course][:40].sum(), [], []
    for seed in range(20):
        counts = np.random.default_rng(seed).poisson(rate)
        future = posterior(simulated.counts(counts[:40]), history).failures_in(10)
        (low, median, high), came = future.central(0.9), counts[40:].sum()
        held.append(low <= came <= high)
        ratios.append(median / came)
    assert np.mean(held) >= 0.8
    assert 2 / 3 < np.median(ratios) < 3 / 2


@pytest.mark.parametrize("history", ["test", "release"])
def test_data_that_dies_out_rules_the_other_courses_out(history):
    finished = (simulated.goel_okumoto(seed, total=150, decay=9) for seed in range(20))
    chances = [chance_now(posterior(data, history), [FewerThan(5)]) for data in finished]
    assert sum(chance >= 0.8 for chance in chances) >= 18


def test_a_release_is_the_most_hopeful_kind_and_something_ongoing_has_no_end():
    data = srecli.read("sample:sys27-daily")
    release, test, ongoing = (posterior(data, kind) for kind in ("release", "test", "ongoing"))
    chances = [chance_now(each, [FewerThan(5)]) for each in (ongoing, test, release)]
    assert chances == sorted(chances)
    assert remaining_range(ongoing, 0.9).median == math.inf
    assert remaining_range(ongoing, 0.9, life=30).high < 100
    assert not np.isnan(ongoing.expected(math.inf, [0, 1e6])).any()


@pytest.mark.parametrize("history", LEVEL_LASTS)
def test_each_scenario_expects_the_integral_of_its_rate(history):
    def rate(time, scenario):
        level, wave = np.dot([scenario.level, scenario.wave], [2, 5])
        fades, peaks = scenario.fades_in or LEVEL_LASTS[history], scenario.peaks_in
        return level * math.exp(-time / fades) + wave * time / peaks * math.exp(-time / peaks)

    each = np.ones(len(SCENARIOS))
    departures = Departures.of(np.arange(len(SCENARIOS)), 2 * each, 5 * each, history)
    integrals = [quad(rate, 0.3, 2.3, args=(scenario,))[0] for scenario in SCENARIOS]
    assert departures.expected(np.array(2.0), np.array(0.3))[:, 0] == approx(integrals)


def test_the_time_to_some_failures_is_the_inverse_of_those_expected():
    paths = posterior(srecli.read("sample:sys1"), "test")
    waits = paths.time_to_failures(3)
    reached = np.flatnonzero(np.isfinite(waits))[::40]
    assert paths.expected(waits[reached])[reached].diagonal() == approx(3, rel=0.01)
    assert (paths.expected(math.inf)[np.isinf(waits)] < 3.01).all()


@pytest.mark.parametrize(("history", "verdict"), [("release", "RELEASE"), ("test", "INCONCLUSIVE")])
def test_only_a_release_can_ship_on_fewer_than_ten_failures(history, verdict):
    data = FailureCounts([3, 2, 1, 1, 0, 1] + [0] * 74, np.ones(80)).with_origin(history=history)
    assert srecli.decide(data, rc=5, require="remaining", models="nhpp").verdict == verdict

import math

import numpy as np
import pytest
import simulated
from pytest import approx

import srecli
from srecli.data.conversions import grouped
from srecli.data.cuts import span, with_quiet_time
from srecli.data.failures import FailureTimes
from srecli.forecast.figures import forecast_of, ready_of, remaining_range
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.readiness import FewerThan, Outlasts, Readiness, chance_now

pytestmark = pytest.mark.usefixtures("limits_allowed")
SYS1 = srecli.read("sample:sys1")


def bursty(seed, end=1.25):
    """A slowly falling rate whose failures come in clusters of four on average."""
    random = np.random.default_rng(seed)
    starts = random.exponential(1.2, random.poisson(150))
    return simulated.from_times(np.repeat(starts, random.geometric(1 / 4, len(starts))), end)


def clean(seed):
    return simulated.goel_okumoto(seed, total=600, decay=1.5, end=1.25)


def trials(make):
    for seed in range(60):
        whole = make(seed)
        early = span(whole, until=1)
        yield (
            forecast_of(Forecaster().posterior_of(early), 0.25, 0.9),
            whole.failures - early.failures,
        )


@pytest.mark.parametrize(("make", "dispersion"), [(clean, (1, 1.3)), (bursty, (4, 11))])
def test_intervals_hold_what_they_promise_and_are_as_wide_as_the_data_is_messy(make, dispersion):
    made = list(trials(make))
    assert np.mean([f.low <= actual <= f.high for f, actual in made]) >= 0.85
    assert dispersion[0] <= np.median([f.dispersion for f, _ in made]) <= dispersion[1]
    assert (np.median([(f.high + 1) / (f.low + 1) for f, _ in made]) < 3) == (make is clean)


def test_the_distribution_agrees_with_its_summary():
    forecast = forecast_of(Forecaster().posterior_of(SYS1), 7200, 0.9)
    at_most = {chance.failures: chance.at_most for chance in forecast.distribution}
    assert list(at_most.values()) == sorted(at_most.values())
    assert at_most[0] == approx(forecast.reliability, rel=1e-3)
    assert at_most[forecast.median - 1] < 0.5 <= at_most[forecast.median]


def test_every_figure_comes_from_one_distribution():
    posterior = Forecaster().posterior_of(SYS1)
    left, wait = remaining_range(posterior, 0.9), np.median(posterior.time_to_failures())
    assert chance_now(posterior, [FewerThan(left.median)]) < 0.5
    assert chance_now(posterior, [FewerThan(left.median + 1)]) >= 0.5
    assert chance_now(posterior, [Outlasts(wait)]) == approx(0.5, abs=0.001)
    ready = ready_of(Readiness(posterior, [FewerThan(10)]), 0.9)
    assert ready.readiness.chance_by(0) == approx(chance_now(posterior, [FewerThan(10)]))
    assert posterior.failures_in(math.inf, ready.median).at_most(9) == approx(0.5, abs=0.005)


def test_the_forecast_depends_on_neither_the_unit_nor_the_models():
    plain = srecli.predict(SYS1, models="geometric", horizon=1e4).forecast
    scaled = srecli.predict(FailureTimes(SYS1.gaps / 1e7), models="yamada", horizon=1e-3).forecast
    compressed = srecli.predict(SYS1, models="nhpp", horizon=1e5, compression=10).forecast
    assert scaled.reliability == approx(plain.reliability) == compressed.reliability


def time_to_go(data):
    return Readiness(Forecaster().posterior_of(data), [FewerThan(3)]).time_for(0.5)


def test_the_time_to_go_moves_little_with_more_data_or_another_grouping():
    changes = []
    for seed in range(10):
        whole = simulated.goel_okumoto(seed, total=200, decay=2, end=1.02)
        early = span(whole, until=1)
        changes += [time_to_go(each) / time_to_go(early) for each in (whole, grouped(early, 0.025))]
    assert np.median(np.abs(np.log(changes))) < math.log(1.15)
    assert 0.5 < min(changes) < max(changes) < 2


def test_a_soak_test_without_a_failure_gives_the_textbook_bound():
    # With no failure in T, the mean time between failures exceeds t with chance 1 - exp(-T / t).
    posterior = Forecaster().posterior_of(FailureTimes([], 500))
    assert chance_now(posterior, [Outlasts(200)]) == approx(1 - math.exp(-2.5), abs=0.002)
    assert posterior.chance_of_none(8) == approx(500 / 508, abs=0.001)
    assert remaining_range(posterior, 0.9).median == math.inf


@pytest.mark.parametrize("sample", ["sys4", "sys27-daily"])
def test_quiet_time_raises_the_chance_of_no_failure_smoothly_and_all_the_way(sample):
    data = srecli.read(f"sample:{sample}")
    shares = 0, 0.015, 0.03, 0.045, 0.06, 0.5, 1, 2, 8, 100
    longer = (with_quiet_time(data, share * data.total_time) for share in shares)
    chances = [
        Forecaster().posterior_of(each).chance_of_none(each.total_time / 2) for each in longer
    ]
    assert chances[4:] == sorted(chances[4:])
    assert np.abs(np.diff(chances[:5])).max() < 0.04
    assert chances[-1] > 0.99


def test_a_horizon_of_ages_is_warned_of_and_draws_without_a_numpy_warning(cli):
    rows = "interval_length,failures\n1e-4,30\n.5,0\n1,0\n"
    ran = cli("predict", "-", "--horizon", 1e12, "--plot", stdin=rows)
    assert (ran.code, "long guess" in ran.err) == (0, True)

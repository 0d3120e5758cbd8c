import numpy as np
import pytest
import simulated
from pytest import approx

import srecli
from srecli import backtest
from srecli.analysis.release.backtest import interval_score
from srecli.analysis.release.later_data import LaterData
from srecli.data.cuts import span
from srecli.data.failures import FailureCounts, FailureTimes
from srecli.forecast.figures import wait_range
from srecli.forecast.forecaster import Forecaster


def test_each_cut_is_what_predict_and_decide_said_then():
    data = srecli.read("sample:sys4")
    result = backtest(data, at=["9h", "15h"], horizon="3h", rc=5, models="smerfs")
    for cut in result.cuts:
        early = span(data, until=cut.at)
        said = srecli.predict(early, horizon="3h", target_remaining=5, models="smerfs")
        assert (cut.predicted, cut.interval.high) == (said.forecast.median, said.forecast.high)
        assert [c.predicted for c in cut.models] == approx(
            [m.expected_failures for m in said.models]
        )
        assert (
            cut.verdict == srecli.decide(early, rc=5, require="remaining", models="smerfs").verdict
        )
        assert cut.next_failure.predicted == said.time_to_next_failure.median
        assert cut.target.predicted == said.ready.median
        assert [(c.time_to_next_failure, c.time_to_target) for c in cut.models] == [
            (m.time_to_next_failure, m.additional_test_time) for m in said.models
        ]
        assert cut.actual == sum(cut.at < time <= cut.at + 3 * 3600 for time in data.times)
    assert result.summary.forecast.held == sum(cut.held for cut in result.cuts)


@pytest.mark.parametrize(
    ("criteria", "refuted"),
    [
        ({"rc": 3}, True),
        ({"rc": 8}, False),
        ({"tm": 1, "require": "mission"}, False),
        ({"tm": 2, "require": "mission"}, True),
    ],
)
def test_a_release_is_refuted_by_the_failures_that_broke_its_criteria(criteria, refuted):
    data = simulated.counts([60, 30, 14, 8, 3, 2, 1, *[0] * 14, 4, 3])
    result = backtest(data, at=[20], models="nhpp", **criteria)
    assert (result.cuts[0].verdict, result.cuts[0].refuted) == ("RELEASE", refuted)
    assert result.summary.refuted == refuted


def test_counts_are_cut_between_intervals_and_the_horizon_stops_at_the_end():
    cuts = backtest(srecli.read("sample:wallace"), at=[4.5, 8], horizon=3, models="nhpp").cuts
    assert [(cut.at, cut.horizon) for cut in cuts] == [(4, 3), (8, 1)]


def test_interval_score():
    assert interval_score(1, 7, 3, 0.9) == approx(1.386294)
    assert interval_score(1, 7, 0, 0.9) == approx(1.386294 + 20 * 0.693147)


@pytest.mark.parametrize("at", ["9", "0.5", "100"])
def test_a_cut_outside_the_data_is_refused(cli, at):
    ran = cli("backtest", "sample:wallace", "--at", at)
    assert (ran.code, "--at" in ran.err) == (2, True)


def test_kellers_table_3_for_oic():
    """Its two later failures came at 27.07 and 43.80; each is known by the end of its interval."""
    counts = np.append(srecli.read("sample:shuttle-oic").counts, np.zeros(30))
    counts[[27, 43]] = 1
    data = FailureCounts(counts, np.ones(50))
    (cut,) = backtest(data, at=[20], models="schneidewind-2", s=7).cuts
    (model,) = cut.models
    assert (model.remaining_failures, cut.later_failures) == approx((1.87, 2), abs=0.005)
    assert cut.at + model.time_to_target == approx(24.98, abs=0.05)
    assert (cut.next_failure.actual, cut.target.actual) == (8, 24)


def test_hindsight_on_failure_times():
    data = FailureTimes([1, 1, 3, 0, 5], tail=10)
    later = LaterData(data, span(data, until=3))
    assert later.time_to_next_failure == 2
    assert [later.time_until_fewer_than(limit) for limit in (0.5, 1, 2, 3, 4)] == [7, 7, 2, 2, 0]
    errors = [1 / 3, 2 / 4, 3 / 5, 3 / 5]
    assert later.relative_error(lambda times: 0 * times) == approx(np.mean(errors))
    assert LaterData(data, span(data, until=12)).time_to_next_failure == np.inf


def test_the_relative_error_is_nil_for_the_model_that_made_the_data():
    data = FailureCounts(-np.diff(500 * np.exp(-0.1 * np.arange(21))), np.ones(20))
    records = backtest(data, models="goel-okumoto,yamada").summary.models
    errors = {record.model: record.mean_relative_error for record in records}
    assert errors["goel-okumoto"] < 1e-5
    assert errors["yamada"] > 0.03


def test_the_range_of_one_wait_is_where_the_chance_of_none_falls():
    posterior = Forecaster().posterior_of(srecli.read("sample:sys1"))
    wait = wait_range(posterior, 0.9)
    chances = [posterior.chance_of_none(time) for time in (wait.low, wait.median, wait.high)]
    assert chances == approx([0.95, 0.5, 0.05], abs=0.002)

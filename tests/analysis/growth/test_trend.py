import numpy as np
import pytest
import simulated
from pytest import approx

import srecli
from srecli.data.failures import FailureCounts, FailureTimes


def test_laplace_for_times_with_and_without_a_tail():
    gaps = np.array([1.0, 3, 2, 8, 6])
    t = np.cumsum(gaps)
    assert srecli.trend(FailureTimes(gaps)).laplace == approx((t[:-1].mean() - 10) / (20 / 48**0.5))
    assert srecli.trend(FailureTimes(gaps, 10)).laplace == approx((t.mean() - 15) / (30 / 60**0.5))


def test_laplace_for_equal_intervals_is_casres_formula():
    f, k = np.array([9, 7, 8, 3, 4, 1]), 6
    expected = (np.arange(k) @ f - (k - 1) / 2 * f.sum()) / np.sqrt((k**2 - 1) / 12 * f.sum())
    trend = srecli.trend(simulated.counts(f, 56))
    assert (trend.laplace, trend.trend) == (approx(expected), "growth")
    assert [point.running_average for point in trend.points[:2]] == approx([9 / 56, 16 / 112])


def test_laplace_is_standard_normal_for_a_constant_rate_on_unequal_intervals():
    random, lengths = np.random.default_rng(0), np.array([1, 5, 0.5, 2, 9, 1, 1, 4])
    factors = [
        srecli.trend(FailureCounts(random.poisson(4 * lengths), lengths)).laplace
        for _ in range(1000)
    ]
    assert (np.mean(factors), np.std(factors)) == approx((0, 1), abs=0.08)


def test_the_turning_point_is_suggested_on_the_clock_of_the_whole_test():
    data = simulated.counts([1, 2, 5, 9, 14, 20, 12, 7, 4, 2, 1, 1])
    assert srecli.trend(data).suggested_after == 6
    assert (
        srecli.trend(FailureCounts(data.counts[1:], data.lengths[1:], start=1)).suggested_after == 6
    )
    assert srecli.trend(simulated.counts([20, 12, 7, 4, 2, 1])).suggested_after is None


def test_decay_and_too_little_data():
    assert srecli.trend(simulated.counts(range(1, 21))).trend == "decay"
    assert "too little" in srecli.trend(FailureTimes([4])).reason


def test_the_table_has_no_rounding_error_and_says_where_the_failures_lie(cli, write):
    out = cli("trend", write("interval_length,failures\n30,1\n30,0\n30,1\n30,0\n")).out
    assert "e-" not in out
    assert "The first half of the test had 1 of the 2 failures." in out


@pytest.mark.parametrize(
    "command", ["trend", "fit -m yamada --curves", "demonstrate --mtbf 1d --after 2025-03-31"]
)
def test_the_rows_of_dated_data_carry_their_dates(cli, command):
    lines = cli(*command.split(), "sample:tracker", "-f", "csv").out.splitlines()
    assert (lines[0].split(",")[-1], lines[-1].split(",")[-1]) == ("date", "2025-04-25")

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from srecli.forecast.counts import Counts, chance_of_fewer, spells


def test_a_sure_mean_with_bursts_is_a_negative_binomial():
    counts, law = Counts(np.ones(1), np.array([12.0]), 4.0), stats.nbinom(3, 1 / 5)
    assert counts.at_most([0, 7, 30]) == approx(law.cdf([0, 7, 30]))
    assert counts.central(0.9) == tuple(law.ppf([0.05, 0.5, 0.95]))
    assert np.exp(-12 * spells(4.0)) == approx(law.pmf(0))


def test_without_bursts_it_is_poisson():
    assert Counts.poisson(2000).central(0.8) == tuple(stats.poisson(2000).ppf([0.1, 0.5, 0.9]))


def test_gamma_means_make_a_negative_binomial_too():
    means = stats.gamma(3, scale=4).ppf((np.arange(4000) + 0.5) / 4000)
    wanted = stats.nbinom(3, 1 / 5).cdf([0, 7, 30])
    assert Counts.over(means, 0.0).at_most([0, 7, 30]) == approx(wanted, abs=1e-3)


@pytest.mark.parametrize(("limit", "most"), [(1, 0), (4.5, 4), (5, 4)])
def test_the_chance_of_fewer_is_that_of_the_whole_counts_below_the_limit(limit, most):
    means = np.array([0.01, 0.7, 3.0, 40.0, np.inf])
    whole = Counts.over(means, 1.5).at_most(most)
    assert chance_of_fewer(limit, means, 1.5).mean() == approx(whole)


def test_paths_without_an_end_leave_the_upper_quantiles_unbounded():
    counts = Counts.over(np.array([2.0, 2.0, 2.0, np.inf]), 0.0)
    assert np.isfinite(counts.central(0.9)).tolist() == [True, True, False]

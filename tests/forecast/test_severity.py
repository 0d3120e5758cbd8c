"""The thinning of the forecast, against the distributions that it should give."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from srecli.forecast.counts import Counts
from srecli.forecast.severity import SeverityShares

SHARES = SeverityShares({1: 2.0, 2: 6.0, 3: 12.0})


@pytest.mark.parametrize("total", [3, 10, 30])
def test_one_limit_breaks_as_the_beta_binomial_says(total):
    totals, chances = SHARES.breaking_totals([((1, 2), 4)])
    assert chances[totals > total].sum() == approx(stats.betabinom.cdf(3, total, 8, 12), abs=0.03)


def test_two_limits_break_as_the_dirichlet_multinomial_says():
    totals, chances = SHARES.breaking_totals([((1,), 2), ((1, 2), 5)])
    splits = [(a, b, 10 - a - b) for a in range(2) for b in range(5 - a)]
    both = sum(stats.dirichlet_multinomial.pmf(split, [2, 6, 12], 10) for split in splits)
    assert chances[totals > 10].sum() == approx(both, abs=0.03)


def test_a_known_share_of_a_poisson_count_is_poisson():
    known, chances = SeverityShares({1: 1e6, 2: 3e6}), [0.05, 0.5, 0.95]
    got = known.quantiles((1,), Counts.poisson(24), chances)
    assert got == approx(stats.poisson.ppf(chances, 6), abs=1)


def test_a_failure_without_a_severity_counts_toward_every_limit():
    assert SeverityShares({0: 1.0, 1: 1.0, 2: 2.0}).mean((1,)) == 0.5


def test_a_part_never_exceeds_the_whole():
    whole, chances = Counts.poisson(500), np.linspace(0.01, 0.99, 9)
    assert np.all(SHARES.quantiles((1, 2, 3), whole, chances) <= whole.quantiles(chances))

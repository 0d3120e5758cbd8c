import numpy as np
import pytest
import simulated

import srecli
from srecli.data.cuts import span
from srecli.data.failures import FailureTimes
from srecli.data.units import Unit
from srecli.forecast.forecaster import Forecaster

pytestmark = pytest.mark.usefixtures("limits_allowed")


def release(seed, pace=10.0):
    """A simulated release, whose bugs rise to a peak at `pace` weeks and die out."""
    random = np.random.default_rng(seed)
    return simulated.from_times(random.gamma(2, pace, 200), 150)


YOUNG = span(release(0), until=8)


def forecast(like):
    posterior = Forecaster.helped_by(like, YOUNG).posterior_of(YOUNG)
    return posterior.failures_in(26).central(0.9), posterior.likeness


def test_releases_that_ran_alike_sharpen_an_early_forecast():
    (low, _, high), likeness = forecast([release(seed) for seed in range(1, 6)])
    alone, no_help = forecast([])
    assert low <= span(release(0), until=34).failures - YOUNG.failures <= high
    assert high / low < 0.6 * alone[2] / alone[0]
    assert (likeness.releases, no_help) == (5, None)


def test_releases_count_as_far_as_they_predict_one_another():
    _, alike = forecast([release(seed) for seed in range(1, 5)])
    _, unlike = forecast([release(seed, pace) for seed, pace in enumerate([0.2, 1.5, 10, 90], 1)])
    assert alike.agreement > 0.75 > 0.4 > unlike.agreement


def test_a_release_that_runs_otherwise_than_the_earlier_ones_overrules_them():
    _, likeness = forecast([release(seed, 0.5) for seed in range(1, 5)])
    assert likeness.weight < 0.1 < 0.75 < likeness.agreement


@pytest.mark.parametrize(
    ("like", "named"),
    [
        ([YOUNG], "the history that is being judged"),
        ([release(1), release(1)], "given twice"),
        ([FailureTimes([], 50)], "no failures"),
        ([FailureTimes([1, 2], unit=Unit("days"))], "time unit"),
        ([3], "nothing that srecli can read"),
    ],
)
def test_what_cannot_be_an_earlier_release_is_refused(like, named):
    with pytest.raises(srecli.InputError, match=named):
        srecli.predict(YOUNG, like=like)


def test_the_output_says_how_much_they_counted(cli):
    ran = cli("predict", "sample:shuttle-oib", "--like", "sample:shuttle-oic", "-m", "nhpp")
    assert "The earlier release counts for" in ran.out
    same = cli("decide", "sample:ntds", "--tm", 1, "--like", "sample:ntds")
    assert (same.code, "being judged" in same.err) == (2, True)


def test_the_size_of_the_earlier_releases_counts_too():
    def median(size):
        times = (np.random.default_rng(seed).gamma(2, 10, size) for seed in range(1, 6))
        return forecast([simulated.from_times(each, 150) for each in times])[0][1]

    assert median(100) < median(200) < median(400)

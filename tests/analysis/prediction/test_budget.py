from itertools import product

import numpy as np
import pytest
from pytest import approx

import srecli
from srecli.analysis.prediction.budget import best_split, split_budget
from srecli.data.failures import FailureCounts
from srecli.forecast.forecaster import Forecaster

GROUPS = "sample:tracker", "--group-by", "component", "-m", "goel-okumoto"


@pytest.mark.parametrize("seed", range(5))
def test_the_split_is_the_best_of_all_even_where_rates_rise(seed):
    gains = np.random.default_rng(seed).exponential(size=(3, 9)).cumsum(axis=1) ** 2
    splits = [split for split in product(range(9), repeat=3) if sum(split) == 8]
    assert tuple(best_split(gains)) == max(splits, key=lambda split: gains[range(3), split].sum())


def test_exponential_curves_end_at_equal_rates():
    totals, decays, times = np.array([100, 40]), np.array([0.05, 0.02]), np.arange(101.0)
    spent = np.array(best_split(totals[:, None] * -np.expm1(-decays[:, None] * times)))
    first, second = totals * decays * np.exp(-decays * spent)
    assert first == approx(second, rel=0.04)


def test_twins_share_equally():
    posterior = Forecaster().posterior_of(FailureCounts([40, 25, 16, 10, 7, 4], [1] * 6))
    budget = split_budget({"a": posterior, "b": posterior}, 4, 0.9)
    assert [share.time for share in budget.allocation] == [2, 2]
    assert budget.expected_failures == approx(budget.expected_if_even)


def test_each_share_is_what_predict_forecasts_for_that_time(cli):
    answer = cli("predict", *GROUPS, "--budget", "60w", "-f", "json").json
    assert sum(share["time"] for share in answer["allocation"]) == approx(420)
    assert answer["expected_failures"] > answer["expected_if_even"]
    assert len(answer["groups"]) == 3
    for share in filter(lambda share: share["time"], answer["allocation"]):
        data = srecli.read(
            "sample:tracker", where=[f"component={share['group']}"], end="2025-04-25"
        )
        said = srecli.predict(data, horizon=share["time"], models="nhpp").forecast
        assert (share["failures"]["low"], share["failures"]["high"]) == (said.low, said.high)


def test_a_week_is_the_calendars_and_the_csv_has_a_row_for_each_group(cli):
    ran = cli("predict", *GROUPS, "--workdays", "mon-fri", "--budget", "2w", "-f", "csv")
    rows = [line.split(",")[:2] for line in ran.out.splitlines()]
    assert rows == [["group", "time"], ["sync", "10"], ["api", "0"], ["ui", "0"]]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("sample:ntds --budget 3", "two or more groups"),
        ("sample:ntds sample:sys4 --budget 3", "different units"),
        ("sample:shuttle-oia sample:shuttle-oib --budget 0", "--budget 0"),
    ],
)
def test_a_budget_that_cannot_be_shared(cli, arguments, said):
    ran = cli("predict", *arguments.split(), "-m", "nhpp")
    assert (ran.code, ran.out) == (2, "")
    assert said in ran.err

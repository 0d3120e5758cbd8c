"""The record of fixing and the backlog forecast, against simulations whose truth is known."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from trackers import HALF_YEAR, day, export, found_days

import srecli
from srecli.forecast.backlog import _count
from srecli.forecast.fixing import LOG_TAILS, LOG_WAITS, FixingRecord, days_at

SCALE, TAIL = 10.0, 0.8


def lomax_team(seed, total=600):
    """The days on which a half-year's faults, and later ones, are found and fixed."""
    random = np.random.default_rng(seed)
    found = np.sort(random.exponential(120, total))
    return found, np.minimum(found + SCALE * random.pareto(TAIL, total), 20_000)


def exported(found, fixed):
    return export(found[found < 180], fixed=lambda number, _: fixed[number - 1])


def backlog(data, **asked):
    return srecli.predict(data, models="goel-okumoto", **asked).backlog


def test_the_waits_are_recovered_with_open_faults_censored(read):
    data = read(exported(*lomax_team(0, 6000)), **HALF_YEAR)
    weights = FixingRecord.of(data, data.faults).posterior(np.zeros((1, 1)), 1.0)
    assert np.exp(weights.sum(axis=1) @ LOG_WAITS) == approx(SCALE, rel=0.3)
    assert np.exp(weights.sum(axis=0) @ LOG_TAILS) == approx(TAIL, rel=0.2)


def test_the_range_holds_what_a_simulated_team_leaves_open(read):
    held, errors = [], []
    for found, fixed in map(lomax_team, range(12)):
        said = backlog(read(exported(found, fixed), **HALF_YEAR), horizon=28)
        came = np.sum((found < 208) & (fixed >= 208))
        held.append(said.low <= came <= said.high)
        errors.append(said.median / came)
    assert (sum(held) >= 11, np.median(errors)) == (True, approx(1, abs=0.2))


@pytest.mark.parametrize(
    "truth", [stats.poisson(0.05), stats.poisson(3), stats.binom(8, 0.9), stats.nbinom(20, 0.4)]
)
def test_a_count_has_the_quantiles_of_its_distribution(truth):
    chances = np.linspace(0.005, 0.995, 100)
    got = _count(np.array(truth.mean()), truth.var() / truth.mean(), stats.norm.ppf(chances))
    assert np.abs(got - truth.ppf(chances)).max() <= 1
    assert np.array_equal(got == 0, truth.ppf(chances) == 0)


def test_a_capacity_works_off_the_backlog(read):
    data = read(export(found_days(1), fixed=lambda *_: None), **HALF_YEAR)
    said = backlog(data, horizon="4w", fix_rate="20/w")
    assert said.median == approx(data.open_faults - 80, abs=2)
    assert backlog(data, horizon="4w").median > data.open_faults - 5


def test_more_testing_leaves_more_open(read):
    data = read(exported(*lomax_team(1)), **HALF_YEAR)
    assert backlog(data, horizon=28, pace=2).median > backlog(data, horizon=28).median


def test_without_fix_dates_there_is_no_backlog():
    assert backlog(srecli.read("sample:ntds")) is None


def test_a_bulk_close_is_no_evidence_of_pace(read):
    days = found_days(1)
    data = read(export(days, fixed=lambda n, found: found + 2 if n % 2 else 170), **HALF_YEAR)
    record = FixingRecord.of(data, data.faults)
    assert (record.closed_in_bulk, record.repairs) == approx((len(days) / 2,) * 2, abs=2)
    assert any("in bulk" in warning for warning in srecli.predict(data, models="nhpp").warnings)


def test_a_fix_before_its_report_is_noted_and_times_nothing(read):
    data = read(export(found_days(1), [(50, 20, "Low")]), **HALF_YEAR)
    assert any("before the date found" in warning for warning in data.origin.warnings)
    assert (data.open_faults, FixingRecord.of(data, data.faults).waits.min()) == (0, 2)


def test_fixing_runs_on_calendar_days(read, write):
    content = export([0, 1, 2])
    weekdays = read(content, workdays="mon-fri", end=day(13))
    assert days_at(weekdays, np.array([5.0, 6.0])).tolist() == [5, 8]
    hours = write(f"date,hours\n{day(0)},8\n{day(1)},8\n{day(2)},8\n{day(30)},8\n", "hours.csv")
    planned = read(content, effort=str(hours), end=day(2))
    assert days_at(planned, np.array([24.0, 32.0])).tolist() == [3, 31]

import datetime
import math

import numpy as np
import pytest
import simulated
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from srecli.analysis.growth.change_point import find_change_point
from srecli.data import cuts
from srecli.data.failures import FailureCounts, FailureTimes

DROP = [30, 22, 15, 11, 8, 5, 4, 2, 2, 1, 26, 19, 13, 9, 7, 4]
WEEKS = np.arange(30) + 0.5
SMOOTH = {"steady": WEEKS**0, "falling": np.exp(-WEEKS / 10), "hump": WEEKS * np.exp(-WEEKS / 5)}


def counts_file(counts):
    return "interval_length (weeks),failures\n" + "".join(f"1,{n}\n" for n in counts)


def tracker_file(daily):
    days = np.busday_offset("2025-01-06", np.repeat(np.arange(len(daily)), daily))
    return "Issue key,Created\n" + "".join(f"A-{i},{day}\n" for i, day in enumerate(days))


@pytest.mark.parametrize("shape", SMOOTH)
def test_smooth_growth_with_bursts_seldom_raises_an_alarm(shape):
    random, means = np.random.default_rng(1), 300 * SMOOTH[shape] / SMOOTH[shape].sum()
    clusters = [3 * random.poisson(means / 3) for _ in range(100)]
    spells = [random.poisson(means * random.gamma(4, 1 / 4, 30)) for _ in range(100)]
    alarms = [find_change_point(simulated.counts(each)) for each in clusters + spells]
    assert np.mean([alarm is not None for alarm in alarms]) < 0.1


@pytest.mark.parametrize("ratio", [5, 1 / 5])
def test_a_jump_is_placed_and_measured(ratio):
    random = np.random.default_rng(2)
    means = 80 * np.exp(-WEEKS / 20) * np.where(WEEKS > 17, ratio, 1)
    points = [find_change_point(simulated.counts(random.poisson(means))) for _ in range(30)]
    assert {point.time for point in points} == {17}
    assert np.median([point.ratio for point in points]) == approx(ratio, rel=0.1)


def test_a_jump_in_failure_times_is_placed_inside_its_cell():
    random = np.random.default_rng(3)
    times = np.append(random.uniform(0, 1000, 300), random.uniform(615, 1000, 600))
    assert find_change_point(simulated.from_times(times, 1000)).time == approx(615, abs=5)


def test_neither_the_unit_nor_a_cut_moves_it():
    point = find_change_point(simulated.counts(DROP))
    scaled = find_change_point(simulated.counts(DROP, 0.001))
    assert (point.time, scaled.time, scaled.ratio) == approx((10, 0.01, point.ratio))
    assert find_change_point(cuts.span(simulated.counts(DROP), after=2)).time == 10


def test_one_burst_or_thin_data_is_no_change():
    assert find_change_point(simulated.counts([9, 8, 8, 7, 6, 6, 40, 5, 4, 4, 3, 3, 2, 2])) is None
    assert find_change_point(simulated.counts([1, 1, 1, 50, 50, 50])) is None
    assert find_change_point(FailureTimes([], 5)) is None


@given(
    st.lists(st.tuples(st.sampled_from([0, 0, 1, 7, 1e4, 1e30]), st.floats(-20, 20)), min_size=10)
)
def test_wild_counts_give_a_point_inside_the_data_or_none(rows):
    counts, powers = np.array(rows).T
    data = FailureCounts(counts, 10**powers)
    point = find_change_point(data)
    assert point is None or (0 < point.time <= data.end * (1 + 1e-9) and point.ratio > 0)


def test_the_advice_starts_at_the_new_rate_in_every_format(cli, write):
    file = write(counts_file(DROP))
    text = " ".join(cli("trend", file, "--plot").out.split())
    assert "After 10 weeks the failure rate jumped" in text
    assert "--after 10." in text
    assert "| change point" in text
    assert cli("trend", file, "-f", "json").json["change_point"]["time"] == 10
    rows = [line.split(",") for line in cli("trend", file, "-f", "csv").out.splitlines()]
    assert [(row[0], row[4]) for row in rows if row[4]] == [("index", "change_time"), ("11", "10")]
    rest = cli("trend", file, "--after", 10, "-f", "json").json
    assert (rest["data"]["failures"], rest["change_point"]) == (sum(DROP[10:]), None)


def test_dated_advice_is_a_date_that_cuts_at_the_same_place(cli, write, read):
    file, week = write(tracker_file(DROP), "bugs.csv"), ("--workdays", "mon-fri")
    point = find_change_point(read(tracker_file(DROP), workdays="mon-fri"))
    assert point.date == datetime.date(2025, 1, 17)
    assert "--after 2025-01-17." in " ".join(cli("trend", file, *week).out.split())
    rest = cli("trend", file, *week, "--after", "2025-01-17", "-f", "json").json
    assert rest["data"]["failures"] == sum(DROP[10:])


def test_a_fall_is_no_reason_to_ship_and_a_late_start_has_no_ratio(cli, write):
    fall = write(counts_file([40, 42, 39, 41, 38, 40, 39, 41, 5, 4, 6, 5, 4, 5]))
    assert "no reason to ship" in " ".join(cli("trend", fall).out.split())
    late = [0] * 8 + [20, 17, 15, 11, 9, 8, 5, 4]
    assert find_change_point(simulated.counts(late)).ratio == math.inf
    assert "Failures began only after 8 weeks" in cli("trend", write(counts_file(late))).out

"""Schneidewind's fault-correction model, and the release time of least cost."""

import numpy as np
import pytest
import simulated
from pytest import approx
from scipy import integrate

import srecli
from srecli.data.failures import FailureCounts
from srecli.planning.correction import model_correction
from srecli.planning.correction_model import CorrectionCurves

OIA = srecli.read("sample:shuttle-oia")


def test_wallaces_equations_2_and_3():
    now = model_correction(OIA, s=9, delay=2).now
    assert (now.time, now.detected) == (18, approx(7, abs=0.005))
    assert now.corrected == approx(3 + 8.761 * -np.expm1(-0.06098 * 8), abs=0.005)
    assert now.proportion_corrected == approx(now.corrected / 7, abs=0.001)


def test_an_exponential_delay():
    result = model_correction(OIA, s=9, delay=2, delay_model="exponential")
    beta, mu = result.beta, 0.5
    share = 1 - (mu * np.exp(-beta * 10) - beta * np.exp(-mu * 10)) / (mu - beta)
    assert result.now.corrected == approx(3 + result.alpha / beta * share)


@pytest.mark.usefixtures("limits_allowed")
@pytest.mark.parametrize("exponential", [False, True])
@pytest.mark.parametrize("beta", [0, 0.1, 0.25])
def test_the_rate_integrates_to_the_faults_corrected(exponential, beta):
    curves = CorrectionCurves(5, beta, 4, exponential, found_before=9, backlog=3)
    area = integrate.quad(lambda time: curves.rate(np.float64(time)), 0, 11, points=[4])[0]
    assert curves.corrected(11.0) == approx(6 + area)


@pytest.mark.parametrize("delay_model", ["constant", "exponential"])
def test_milestones_are_where_the_curves_reach_their_limits(delay_model):
    limits = {"rc": 0.2, "target_corrected": 10, "target_rate": 0.05}
    result = model_correction(OIA, s=9, delay=3, delay_model=delay_model, **limits)
    times = [point.time for point in result.points]
    curves = {"model_remaining": "remaining", "rate": "correction_rate"}
    for name in result.milestones.keys() - {"remaining"}:
        milestone = result.milestones[name]
        values = [getattr(point, curves.get(name, name)) for point in result.points]
        assert np.interp(milestone.total_test_time, times, values) == approx(
            milestone.limit, rel=0.01
        )
    assert (
        "never"
        in model_correction(OIA, s=9, delay=0, target_corrected=12).milestones["corrected"].reason
    )


@pytest.mark.parametrize("delay_model", ["constant", "exponential"])
def test_the_delay_is_recovered_although_many_faults_are_still_open(delay_model):
    random = np.random.default_rng(5)
    found = random.exponential(80, 6000)
    fixed = found + (20 if delay_model == "constant" else random.exponential(20, len(found)))
    counts, corrected = (np.histogram(times, np.arange(61))[0] for times in (found, fixed))
    data = FailureCounts(counts, np.ones(60), corrected=corrected)
    assert model_correction(data, delay_model=delay_model, s=1).delay == approx(20, rel=0.04)


@pytest.mark.parametrize(("delay_model", "wait"), [("constant", 1.9), ("exponential", 5.991)])
def test_a_stop_waits_for_the_faults_that_are_really_open(delay_model, wait):
    counts = np.array([60, 25, 9, 3, 1, *[0] * 25])
    data = FailureCounts(counts, np.ones(30), corrected=counts - 20 * (counts == 60))
    result = model_correction(data, delay=2, delay_model=delay_model, s=1, target_corrected=97)
    assert (result.open_faults, result.now.uncorrected) == (20, approx(0, abs=0.001))
    for name in "model_remaining", "uncorrected", "corrected":
        assert result.milestones[name].additional_test_time == approx(wait, abs=0.001)
    assert result.milestones["remaining"].additional_test_time == approx(wait, rel=0.2)


@pytest.mark.parametrize("delay_model", ["constant", "exponential"])
def test_with_nothing_open_a_stop_depends_on_what_is_still_to_come(delay_model):
    def wait(counts):
        data = FailureCounts(np.array(counts), np.ones(len(counts)), corrected=np.array(counts))
        result = model_correction(data, delay=2, delay_model=delay_model, s=1)
        return result.milestones["uncorrected"].additional_test_time

    assert wait([60, 25, 9, 3, 1, 0, 0, 0]) == 0
    assert 2 < wait([60, 50, 41, 33, 28]) < np.inf
    assert wait([5] * 9) == np.inf


def test_the_faults_left_are_those_that_decide_counts():
    bugs = srecli.read("sample:tracker", workdays="mon-fri", end="2025-05-02")
    result, decision = model_correction(bugs), srecli.decide(bugs, tm=1, models="nhpp")
    assert result.open_faults + result.unfound_faults == decision.remaining.forecast.median
    assert result.model_unfound_faults < result.unfound_faults


def test_groups_come_in_order_of_need(cli):
    rows = cli("correction", "sample:tracker", "--group-by", "component", "-f", "csv").out
    assert [row.split(",")[0] for row in rows.splitlines()][:2] == ["group", "sync"]


@pytest.mark.parametrize(("sample", "named"), [("sys1", "--interval"), ("wallace", "--delay")])
def test_what_is_missing_is_named(cli, sample, named):
    ran = cli("correction", f"sample:{sample}")
    assert (ran.code, named in ran.err) == (2, True)


def test_decide_says_that_faults_are_still_open(cli, write):
    rows = "".join(f"1,{n},{max(n - 1, 0)}\n" for n in [60, 25, 9, 3, 1, *[0] * 9])
    ran = cli(
        "decide", write(f"interval_length,failures,corrected\n{rows}"), "--tm", 1, "-m", "nhpp"
    )
    assert "5 faults are open" in " ".join(ran.out.split())


def cheapest(data, model, **costs):
    costs = {"test_cost": 40, "fix_cost": 100, "field_cost": 1500} | costs
    return srecli.predict(data, models=model, **costs).models[0].cheapest_release


def test_okumoto_and_goels_optimal_release_time():
    data = srecli.read("sample:ntds")
    a, b = (p.estimate for p in srecli.fit(data, models="nhpp").models[0].parameters.values())
    best = cheapest(data, "nhpp")
    assert best.total_test_time == approx(np.log(a * b * 1400 / 40) / b)
    left, found = (
        a * np.exp(-b * best.total_test_time),
        a * -np.expm1(-b * best.total_test_time) - 26,
    )
    assert best.cost == approx(40 * best.additional_test_time + 100 * found + 1500 * left)


def test_dear_testing_means_now_and_a_flat_rate_means_never():
    assert cheapest(srecli.read("sample:ntds"), "nhpp", test_cost=500).additional_test_time == 0
    assert cheapest(srecli.read("sample:ntds"), "nhpp", fix_cost=2000).additional_test_time == 0
    assert "always pays" in cheapest(simulated.counts([5] * 9), "nhpp").reason
    with pytest.raises(srecli.InputError, match="three costs"):
        cheapest(OIA, "nhpp", fix_cost=None)


def test_the_table_starts_from_the_faults_that_the_headline_has_open(cli):
    out = cli(
        "correction", "sample:tracker", "--where", "Issue Type=Bug", "--end", "2025-05-02"
    ).out
    assert "Found but not fixed: 7 faults." in out
    assert "2025-05-02 (now) 218 211 7 96.8%" in " ".join(out.split())
    assert "e-" not in out


def test_a_backlog_long_since_worked_off_is_said_without_an_exponent(cli, write):
    weeks = "".join(f"1,{count}\n" for count in [40, 14, 5, 2, 1, *[0] * 40])
    ran = cli("correction", write(f"interval_length,failures\n{weeks}"), "--delay", 1)
    assert ran.out.startswith("Found but not fixed: about 0 faults.")

import numpy as np
import pytest
from pytest import approx

import srecli
from srecli.data.failures import FailureTimes

DATA = srecli.read("sample:sys1")


def predicted(name, data=DATA, **options):
    parameters = srecli.fit(data, models=name).models[0].parameters
    model = srecli.predict(data, models=name, **options).models[0]
    return model, *(value.estimate for value in parameters.values())


def test_goel_okumoto_in_closed_form():
    targets = {
        "target_remaining": 2,
        "target_quality": 0.99,
        "target_intensity": 1e-5,
        "target_mttf": "10h",
    }
    model, a, b = predicted("goel-okumoto", horizon="1h", next_failures=2, **targets)
    left = a * np.exp(-b * DATA.total_time)
    assert (model.total_failures, model.remaining_failures) == approx((a, a - 136))
    assert (model.fraction_remaining, model.operational_quality) == approx((left / a, 136 / a))
    assert (model.intensity, model.mttf) == approx((b * left, 1 / (b * left)))
    assert model.time_to_next_failure == approx(-np.log(1 - 2 / left) / b)
    assert model.expected_failures == approx(left * (1 - np.exp(-3600 * b)))
    assert model.reliability == approx(np.exp(-model.expected_failures))
    times = np.log([a / 2, 100, a * b / 1e-5, a * b * 36000]) / b
    assert list(model.target_test_times.values()) == approx(times)
    assert model.total_test_time == approx(times.max())


def test_keene_and_nikora_equation_13_for_musa_okumoto():
    model, initial, theta = predicted("musa-okumoto", horizon=1000)
    ratio = (initial * theta * DATA.total_time + 1) / (
        initial * theta * (DATA.total_time + 1000) + 1
    )
    assert model.reliability == approx(ratio ** (1 / theta))
    assert (model.total_failures, model.total_test_time) == (np.inf, np.inf)


def test_hazard_models_add_up_their_mean_gaps():
    i = np.arange(137, 141)
    model, faults, phi = predicted("jelinski-moranda", next_failures=4)
    assert model.time_to_next_failure == approx(np.sum(1 / (phi * (faults - i + 1))))
    model, first, phi = predicted("geometric", next_failures=4)
    assert model.time_to_next_failure == approx(np.sum(1 / (first * phi ** (i - 1))))
    for name, power in ("linear", 1), ("quadratic", 2):
        model, alpha, beta0, beta1 = predicted(f"littlewood-verrall-{name}", next_failures=4)
        assert model.time_to_next_failure == approx(np.sum(beta0 + beta1 * i**power) / (alpha - 1))


def test_the_median_is_marked_where_no_mean_exists():
    i = np.arange(1, 301)
    data = FailureTimes(np.random.default_rng(1).pareto(0.6, 300) * (50 + i))
    model, alpha, beta0, beta1 = predicted("littlewood-verrall-linear", data)
    assert model.time_is_median
    assert model.time_to_next_failure == approx((beta0 + beta1 * 301) * (2 ** (1 / alpha) - 1))


@pytest.mark.parametrize("name", ["goel-okumoto", "jelinski-moranda"])
def test_more_failures_than_remain_never_come(name):
    model, *_ = predicted(name, next_failures=50)
    assert model.time_to_next_failure == np.inf
    assert "fewer" in model.reason


def test_compression_stretches_operation_but_not_test_time():
    plain, *_ = predicted("goel-okumoto", horizon=100, target_mttf=9000)
    fast, *_ = predicted("goel-okumoto", horizon=1000, target_mttf=90000, compression=10)
    assert (fast.mttf, fast.time_to_next_failure) == approx(
        (10 * plain.mttf, 10 * plain.time_to_next_failure)
    )
    assert (fast.reliability, fast.total_test_time) == approx(
        (plain.reliability, plain.total_test_time)
    )


def test_total_test_time_counts_from_the_start_of_test_after_a_cut():
    model, *_ = predicted("goel-okumoto", srecli.read("sample:sys1", after=10000))
    assert model.total_test_time == approx(DATA.total_time + model.additional_test_time)


def test_a_prediction_says_when_schneidewind_times_failures_from_another_s():
    data = srecli.read("sample:sys27-daily")
    chosen, given = (srecli.predict(data, models="schneidewind-3", s=s) for s in ("auto", 5))
    assert "time to the next failure is fitted with s = " in chosen.models[0].reason
    assert given.models[0].reason is None


@pytest.mark.parametrize("sample", ["sys1", "tracker"])
def test_every_model_times_a_fraction_of_a_failure(sample):
    data = srecli.read(f"sample:{sample}", until={"sys1": 30000, "tracker": 30}[sample])
    times = np.array(
        [
            [m.time_to_next_failure for m in srecli.predict(data, next_failures=n).models if m.rank]
            for n in (0.5, 0.999, 1, 1.5)
        ]
    )
    half, nearly, one, more = times[:, np.isfinite(times[-1])]
    assert len(one) > 15
    assert np.all((half > 0) & (half < nearly) & (nearly < one) & (one < more))
    assert nearly == approx(one, rel=0.01)


def test_kellers_time_to_the_next_4_16_failures_and_the_quality_then():
    data = srecli.read("sample:shuttle-oia")
    model = srecli.predict(data, models="schneidewind-2", s=9, next_failures=4.16).models[0]
    assert model.time_to_next_failure == approx(33.94, abs=0.15)
    curve = model.curve
    assert np.interp([18, 43.59], curve.time, curve.operational_quality) == approx(
        [0.60, 1 - 1 / 11.76], abs=0.005
    )


def test_a_models_reliability_against_time():
    model, a, b = predicted("goel-okumoto", horizon="1h", compression=2)
    curve = model.curve
    left = a * np.exp(-b * curve.time)
    assert curve.reliability == approx(np.exp(left * np.expm1(-b * 1800)))
    assert curve.mission_reliability == approx(np.exp(left[0] * np.expm1(-b * curve.mission / 2)))
    assert curve.mission[-1] == 3600


@pytest.mark.parametrize("compression", [1, 5])
def test_the_forecasts_curves_agree_with_its_figures(compression):
    said = srecli.predict(
        DATA, models="nhpp", horizon="1h", target_quality=0.95, compression=compression
    )
    curve = said.curve
    assert (
        curve.reliability[0] == curve.mission_reliability[-1] == approx(said.forecast.reliability)
    )
    assert (curve.failures[0], curve.remaining_failures[0]) == (136, said.remaining.median)
    assert curve.intensity[0] == approx(said.intensity.median, rel=0.01)
    reached = np.interp(0.95, curve.operational_quality, curve.time) - DATA.end
    assert reached == approx(said.ready.median, rel=0.03)


def test_no_model_expects_fewer_failures_than_its_chance_of_one():
    for model in srecli.predict(srecli.read("sample:sys4"), models="smerfs").models:
        assert model.expected_failures >= 1 - model.reliability - 1e-12


def test_the_plots_and_curves_have_reliability_and_quality(cli):
    arguments = "predict", "sample:tracker", "-m", "nhpp", "--target-reliability", "0.5"
    plots = cli(*arguments, "--plot").out
    assert "Reliability: the chance" in plots
    assert "Operational quality" in plots
    assert plots.count("date (") == 3
    rows = cli(*arguments, "--curves", "-f", "json").json["curves"]
    assert {row["model"] for row in rows} == {"goel-okumoto", "forecast"}
    assert rows[0]["date"] == "2025-04-25"

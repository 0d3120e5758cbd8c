import math

import pytest

import srecli
from srecli import wording
from srecli.data.units import Unit


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.03338, "0.033"),
        (19.4, "19"),
        (100, "100"),
        (1234, "1,200"),
        (0, "0"),
        (3e-9, "under 0.001"),
        (math.inf, "unbounded"),
    ],
)
def test_a_prediction_has_two_digits_and_no_exponent(value, text):
    assert wording.rough(value) == text


def test_a_chance_is_never_certain_and_never_rounded_up_to_the_mark():
    assert [wording.chance(p) for p in (0, 0.224, 0.994, 1)] == [
        *("under 1%", "22%", "99.4%", "over 99.9%")
    ]
    assert [wording.chance(p, beside=0.8) for p in (0.798, 0.8)] == ["79%", "80%"]


@pytest.mark.parametrize(
    ("length", "unit", "text"),
    [
        (134_300_000, Unit("seconds"), "4.3 years"),
        (28_800, Unit("seconds"), "8 hours"),
        (0.2667, Unit("days", 30), "8 days"),
        (500, Unit("hours"), "500 hours"),
        (0.25, Unit("hours"), "15 minutes"),
        (0.0006, None, "0.0006 time units"),
        (1e-200, None, "under 0.000000001 time units"),
        (0.4, Unit("weeks"), "2.8 days"),
        (1, Unit("weeks"), "1 week"),
        (12.3, None, "12 time units"),
    ],
)
def test_a_time_comes_in_the_unit_that_a_person_would_use(length, unit, text):
    assert wording.time(length, unit) == text


def test_working_days_are_named_and_never_converted():
    data = srecli.read("sample:tracker", workdays="mon-fri")
    assert wording.times_between(0.5, 900, data) == "0.5 to 900 working days"
    assert wording.times_between(0.5, 9, Unit("days")) == "12 hours to 9 days"


def test_a_reliability_keeps_two_digits_after_its_nines():
    shares = 0.8794, 0.91495, 0.991907, 0.9995, 1, 0.001
    said = ["88%", "91.5%", "99.19%", "99.95%", "100%", "under 1%"]
    assert list(map(wording.reliability, shares)) == said
    assert wording.reliability(0.8794, down=True) == "87%"


def test_many_digits_show_no_rounding_error():
    assert wording.rough(14_210_028.2, 10) == "14,210,028.2"

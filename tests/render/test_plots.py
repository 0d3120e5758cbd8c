import datetime
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import srecli
from srecli.data.units import Unit
from srecli.render import charts
from srecli.render.document import Axis, Band, Chart, Marker, Series
from srecli.render.plots import to_plot
from srecli.render.report.svg import to_svg
from srecli.render.scales import scale_for
from srecli.render.terminal import Screen

X = np.linspace(0, 10, 21)
RISING = Chart("Title", "x", [Series("first", X, X)])


@pytest.fixture(scope="module")
def tracker():
    return srecli.read("sample:tracker", workdays="mon-fri")


def scale(axis, *values, most=6, round_ends=True):
    return scale_for(axis, np.array(values, float), most, round_ends=round_ends)


def canvas(chart):
    return [line[1:-1] for line in re.findall(r"[┤│].*│", to_plot(chart, Screen()))]


@pytest.mark.parametrize(
    ("axis", "values", "title", "labels"),
    [
        (charts.FAILURES, (1, 26.4), "failures", "0 5 10 15 20 25 30"),
        (charts.FAILURES, (0, 2), "failures", "0 1 2"),
        (charts.FAILURES, (0, 0), "failures", "0 1"),
        (charts.CHANCE, (0.03, 0.98), "chance", "0% 20% 40% 60% 80% 100%"),
        (charts.CHANCE, (0.9972, 1), "chance", "99.7% 99.75% 99.8% 99.85% 99.9% 99.95% 100%"),
        (Axis("t", "time", unit=Unit("seconds")), (3, 90_000), "t (hours)", "0 5 10 15 20 25"),
        (
            Axis("t", "time", unit=Unit("days", 30)),
            (1, 18),
            "t (days)",
            "0 100 200 300 400 500 600",
        ),
        (Axis("t", "time"), (0, 4000), "t (time units)", "0 1,000 2,000 3,000 4,000"),
        (Axis("n", "rate", unit=Unit("seconds")), (0, 1 / 900), "n per hour", "0 1 2 3 4"),
        (Axis(log=True), (0.03, 40), "", "0.01 0.1 1 10 100"),
        (Axis(log=True), (3, 40), "", "2 5 10 20 50"),
        (Axis(), (-0.3, 0.1), "", "-0.3 -0.2 -0.1 0 0.1"),
    ],
)
def test_ticks_are_those_that_a_person_would_choose(axis, values, title, labels):
    fitted = scale(axis, *values)
    assert (fitted.title, " ".join(fitted.labels)) == (title, labels)


@given(
    st.lists(st.floats(1e-100, 1e100), min_size=1, max_size=3),
    st.sampled_from(["number", "count", "chance", "time", "rate"]),
    st.booleans(),
    st.booleans(),
)
def test_every_value_and_two_distinct_ticks_lie_on_the_axis(values, kind, log, round_ends):
    fitted = scale(Axis("", kind, log, Unit("hours")), *values, round_ends=round_ends)
    assert fitted.low <= min(values) + 1e-8 * fitted.high
    assert max(values) <= fitted.high * (1 + 1e-8)
    assert 2 <= len(set(fitted.labels)) == len(fitted.labels) <= 8


@pytest.mark.parametrize("days", [4, 30, 80, 400, 5000])
def test_a_date_stands_where_the_clock_was_at_its_end(tracker, days):
    fitted = scale(charts.time_axis(tracker), 0, days)
    assert fitted.title.startswith("date (2025")
    assert 2 <= len(fitted.ticks) <= 7
    for at, label in fitted.ticks.items():
        # A date in a weekend shares the place of the Friday before it.
        near = [tracker.date_at(at) + datetime.timedelta(later) for later in range(3)]
        assert any(label in (f"{d.day} {d:%b}", f"{d:%b %Y}", f"{d:%Y}") for d in near)


@pytest.mark.parametrize("days", [0.5, 1e7])
def test_where_dates_say_nothing_the_axis_is_test_time(tracker, days):
    assert scale(charts.time_axis(tracker), 0, days).title == "test time (working days)"


def test_a_logarithmic_axis_spaces_ratios_evenly_and_leaves_out_zero():
    chart = Chart("", "", [Series("", X[:4], np.array([0, 1, 10, 100]))], Axis(log=True))
    (series,) = chart.drawable()
    assert scale(chart.axes[1], *series.y).place(series.y) == approx([0, 0.5, 1])


def test_curves_that_coincide_both_show_without_colour():
    picture = "".join(canvas(replace(RISING, series=[Series("a", X, X), Series("b", X, X)])))
    assert min(picture.count("*"), picture.count("#")) > 30


def test_a_marker_stands_at_its_time_and_widens_the_axis():
    rows = canvas(replace(RISING, markers=[Marker("deadline", 20), Marker("never", np.inf)]))
    assert all(row.endswith("|") for row in rows)
    assert rows[0].rindex("*") == approx(len(rows[0]) / 2, abs=1)


def test_an_unbounded_band_reaches_the_top():
    rows = canvas(replace(RISING, bands=[Band("range", X, X - 1, np.where(X < 5, np.inf, X))]))
    assert rows[0].startswith("░" * 30)
    assert "░" not in rows[-1][20:]


@pytest.mark.parametrize("width", [60, 80, 120])
def test_both_media_show_dates_the_marker_and_the_band(tracker, width):
    times = tracker.test_times
    band = Band("<b>range", times, tracker.cumulative - 20, tracker.cumulative + 20)
    marker = Marker("code\x1b[2Jdrop", 40)
    chart = Chart("T", charts.time_axis(tracker), [charts.observed(tracker)], "", [band], [marker])
    text, svg = to_plot(chart, Screen(width, encoding="ascii")), to_svg(chart, "c")
    assert text.isascii()
    assert max(map(len, text.splitlines())) == width
    for shown in "date (2025)", " Mar", "code\\x1b[2Jdrop", "range":
        assert shown in text
        assert shown in svg
    assert "<b>" not in svg


def test_nothing_finite_draws_nothing():
    assert to_plot(replace(RISING, series=[Series("", X, X * np.nan)]), Screen()) == ""

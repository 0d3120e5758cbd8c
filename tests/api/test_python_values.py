"""Frames, lists and timedeltas, wherever the command line takes a file or a duration."""

import datetime

import numpy as np
import pandas
import pytest
from trackers import HALF_YEAR, day, export, found_days

import srecli

COUNTS = pandas.DataFrame({"week": range(1, 9), "failures": [19, 14, 11, 9, 5, 6, 3, 2]})
DAYS = pandas.date_range(day(0), day(179))
FOUND = pandas.Series(1, pandas.to_datetime([day(found) for found in found_days(5)]))


@pytest.mark.parametrize(
    ("name", "keywords"),
    [
        ("trend", {}),
        ("fit", {"models": "nhpp"}),
        ("rank", {"models": "nhpp"}),
        ("predict", {"models": "nhpp"}),
        ("backtest", {"models": "nhpp"}),
        ("correction", {"delay": 1}),
        ("demonstrate", {"mtbf": 1}),
        ("decide", {"models": "nhpp", "tm": 1}),
        ("track", {"models": "nhpp", "tm": 1}),
    ],
)
def test_a_function_of_data_takes_whatever_read_takes(name, keywords):
    function = getattr(srecli, name)
    expected = function(data=srecli.read(COUNTS), **keywords).to_dict()
    assert function(COUNTS, **keywords).to_dict() == expected
    with pytest.raises(srecli.InputError, match="nothing that srecli can read"):
        function(3.5, **keywords)


@pytest.mark.parametrize(
    "hours",
    [
        pandas.DataFrame({"date": DAYS, "hours": 6}),
        pandas.Series(6, DAYS),
        pandas.Series(pandas.Timedelta(hours=6), DAYS, name="hours"),
        dict.fromkeys(DAYS.date, 6),
        [(date, 6) for date in DAYS.date],
    ],
)
def test_the_hours_may_be_a_frame_a_series_or_a_dictionary(read, hours):
    assert read(export(found_days(5)), effort=hours).total_time == 180 * 6


@pytest.mark.parametrize(
    "holidays", [[day(3), day(4)], list(DAYS.date[3:5]), DAYS[3:5], set(DAYS[3:5])]
)
def test_the_holidays_may_be_a_list(read, holidays):
    assert read(export(found_days(5)), **HALF_YEAR, holidays=holidays).total_time == 178
    assert read(export(found_days(5)), **HALF_YEAR, holidays=[]).total_time == 180


@pytest.mark.parametrize(
    ("duration", "weeks"),
    [
        (pandas.Timedelta(weeks=2), 2),
        (datetime.timedelta(hours=84), 0.5),
        (np.timedelta64(7, "D"), 1),
        (datetime.timedelta(seconds=0.5), 0.5 / 604_800),
    ],
)
def test_a_duration_may_be_a_timedelta(duration, weeks):
    assert srecli.decide(COUNTS, tm=duration, models="nhpp").mission.limit == pytest.approx(weeks)
    assert srecli.read(COUNTS, quiet_time=duration).total_time == pytest.approx(8 + weeks)


def test_a_timedelta_of_days_is_no_guess_where_a_day_of_testing_is_shorter(read):
    data = read(export(found_days(5)), workdays="mon-fri", hours_per_day=8)
    assert srecli.decide(data, tm=pandas.Timedelta(hours=16), models="nhpp").mission.limit == 2
    with pytest.raises(srecli.InputError, match="calendar time or test time"):
        srecli.decide(data, tm=pandas.Timedelta(hours=24))


@pytest.mark.parametrize(
    ("rule", "first"), [("W", "2025-01-06"), ("W-FRI", "2025-01-04"), ("ME", "2025-01-01")]
)
def test_a_resampled_period_is_dated_from_its_first_day(rule, first):
    counts = FOUND.resample(rule).sum()
    data = srecli.read(counts)
    calendar = data.origin.calendar
    assert (str(calendar.first), calendar.last) == (first, counts.index[-1].date())
    assert "last day of each period" in data.origin.warnings[-1]


def test_weeks_that_may_be_labelled_by_their_last_days_get_a_word():
    column = FOUND.resample("W").sum().rename_axis("date").reset_index(name="failures")
    assert "first day of its week" in srecli.read(column).origin.warnings[-1]
    mondays = srecli.read(FOUND.resample("W-MON", label="left", closed="left").sum())
    assert str(mondays.origin.calendar.first) == day(0)
    assert not any("resample" in warning for warning in mondays.origin.warnings)

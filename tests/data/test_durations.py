import datetime
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import srecli
from srecli import InputError
from srecli.data.calendar import DAY
from srecli.data.cuts import span
from srecli.data.durations import in_working_days, length_of, point_in_time, time_ahead, today
from srecli.data.failures import FailureCounts

MONDAY = np.datetime64("2025-03-03")
# Constructed: a report a day for eight weeks, each fixed three days later.
LOG = "id,created,resolved\n" + "".join(
    f"A-{i},{MONDAY + i * DAY},{MONDAY + (i + 3) * DAY}\n" for i in range(56)
)
# Weekdays only: 4 hours a day for four weeks, then 8.
HOURS = "date,hours\n" + "".join(
    f"{MONDAY + i * DAY},{4 if i < 28 else 8}\n" for i in range(56) if i % 7 < 5
)


@pytest.fixture
def clocks(write):
    holidays = str(write("2025-03-12\n2025-04-30\n", "holidays.txt"))
    return {
        "every day": {},
        "weekdays": {"workdays": "mon-fri"},
        "holidays": {"workdays": "mon-fri", "holidays": holidays},
        "effort": {"effort": str(write(HOURS, "hours.csv"))},
    }


@pytest.mark.parametrize(
    ("clock", "usual", "first_two", "coming", "working"),
    [
        ("every day", 7, 14, 7, False),
        ("weekdays", 5, 10, 5, True),
        ("holidays", 5, 9, 4, True),
        ("effort", 40, 40, 40, False),
    ],
)
def test_a_week_follows_the_calendar(read, clocks, clock, usual, first_two, coming, working):
    data = read(LOG, end="2025-04-25", **clocks[clock])
    assert length_of("1w", data, "--tm") == approx(usual)
    assert length_of("1mo", data, "--tm") == approx(usual * 30 / 7)
    assert length_of(3, data, "--tm") == 3
    for point in "2w", "2025-03-16", "16 March 2025", datetime.date(2025, 3, 16):
        assert point_in_time(point, data, "--at") == approx(first_two)
    for ahead in "1w", "2025-05-02", datetime.datetime(2025, 5, 2, 9):
        assert time_ahead(ahead, data, "--deadline") == approx(coming)
    assert point_in_time("2025-05-02", data, "--at") == approx(data.end + coming)
    assert data.date_at(data.end + coming) == datetime.date(2025, 5, 2)
    assert in_working_days(data) == working


@pytest.mark.parametrize("clock", ["every day", "weekdays", "holidays", "effort"])
@pytest.mark.parametrize("day", ["2025-03-11", "2025-04-11"])
def test_a_cut_knows_only_what_was_known_that_day(read, clocks, clock, day):
    whole = read(LOG, **clocks[clock])
    cut = span(whole, until=point_in_time(day, whole, "--until"))
    then = read(LOG, end=day, **clocks[clock])
    for series in "counts", "lengths", "corrected":
        assert getattr(cut, series).tolist() == getattr(then, series).tolist()
    assert today(cut) == today(then) == datetime.date.fromisoformat(day)
    assert cut.origin.calendar.pace == approx(then.origin.calendar.pace)
    ahead, unplanned = then.end + np.arange(0.5, 200, 7), replace(then.origin.calendar, plan=None)
    assert list(map(cut.date_at, ahead)) == list(map(unplanned.date_at, ahead))
    assert cut.origin.warnings == whole.origin.warnings


def test_hours_after_the_last_day_are_the_plan(read, clocks):
    data = read(LOG, end="2025-03-28", **clocks["effort"])
    assert data.total_time == 80
    assert time_ahead("2025-04-04", data, "--deadline") == 40
    assert data.date_at(80 + 41) == datetime.date(2025, 4, 7)
    assert today(data) == datetime.date(2025, 3, 28)


@pytest.mark.parametrize(
    ("clock", "duration", "length"),
    [("weekdays", "8h", 1), ("weekdays", "90min", 0.1875), ("weekdays", "2d", 2),
     ("effort", "2d", 16), ("effort", "8h", 8)],
)  # fmt: skip
def test_a_day_of_testing_has_the_hours_that_the_user_says(read, clocks, clock, duration, length):
    data = read(LOG, hours_per_day=8, **clocks[clock])
    assert length_of(duration, data, "--tm") == approx(length)


def test_after_a_date_starts_with_the_next_day(read):
    data = read(LOG, after="2025-03-04", until=datetime.date(2025, 3, 7))
    assert (data.start, data.total_time, data.failures) == (2, 3, 3)


def test_fixes_of_faults_that_were_cut_off_hide_no_open_ones(read):
    whole, cut = (read(LOG, end="2025-04-27", **own) for own in ({}, {"after": "4w"}))
    assert cut.open_faults == whole.open_faults == 3


def test_quiet_time_moves_the_present(read):
    data = read(LOG, end="2025-04-25", workdays="mon-fri", quiet_time="1w")
    assert (data.end, today(data)) == (45, datetime.date(2025, 5, 2))
    assert time_ahead("2025-05-06", data, "--deadline") == 2


def test_weekly_rows_are_merged_by_calendar_weeks(read, clocks):
    weeks = "date,failures\n" + "".join(f"{MONDAY + 7 * i * DAY},{9 - i}\n" for i in range(6))
    data = read(weeks, interval="2w", **clocks["holidays"])
    assert (data.counts.tolist(), data.lengths.tolist()) == ([17, 13, 9], [9, 10, 10])
    assert not data.origin.warnings


def test_commands_take_dates_and_calendar_weeks(cli, write):
    dated = write(LOG), "--workdays", "mon-fri", "-m", "nhpp", "-f", "json"
    assert cli("predict", *dated, "--horizon", "2w").json["forecast"]["horizon"] == 10
    (cut,) = cli("backtest", *dated, "--at", "2025-03-28", "--horizon", "1w").json["cuts"]
    assert (cut["at"], cut["horizon"]) == (20, 5)


@pytest.mark.parametrize(
    ("value", "named"),
    [
        ("2025-04-24", "before the end of the data, 2025-04-25"),
        ("2025-04-27", "holds no test time"),
        ("2025-02-30", "no clear date"),
        ("03/04/2025", "no clear date"),
        ("20250530", "2025-05-30"),
        ("soon", "not a duration"),
        ("-1w", "out of range"),
        ("1e30y", "past any calendar"),
    ],
)
def test_a_bad_time_is_explained(read, value, named):
    data = read(LOG, end="2025-04-25", workdays="mon-fri")
    with pytest.raises(InputError, match=named):
        time_ahead(value, data, "--horizon", zero_allowed=False)


def test_data_without_dates_has_weeks_of_seven_days_and_takes_no_date():
    assert length_of("1w", srecli.read("sample:ntds"), "--tm") == 7
    for convert in point_in_time, time_ahead:
        with pytest.raises(InputError, match="has no dates"):
            convert("2025-03-31", FailureCounts([1], [1]), "--at")

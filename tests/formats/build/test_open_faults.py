"""Which reports are open, from constructed logs."""

import datetime

import pytest

from srecli import InputError
from srecli.data.faults import OpenFault

MARCH = {"start": "2025-03-01", "end": "2025-03-31"}


def log(*rows, heading="id,Priority,Status,Created,Resolved"):
    return "\n".join([heading, *rows, ""])


@pytest.mark.parametrize("form", [{}, {"kind": "times"}, {"interval": "1w"}, {"as_times": True}])
@pytest.mark.parametrize(
    ("row", "is_open"),
    [
        ("Reopened,2025-03-04 09:00,2025-03-05", True),
        ("Wiedereröffnet,2025-03-04 09:00,2025-03-05", True),
        ("IN_PROGRESS,2025-03-04 09:00,", True),
        ("Open,2025-01-04 09:00,", True),
        ("Closed,2025-01-04 09:00,2025-04-02", True),
        ("Closed,2025-03-04 09:00,2025-04-02", True),
        ("Parked,2025-03-04 09:00,", True),
        (",2025-03-04 09:00,", True),
        ("Parked,2025-03-04 09:00,2025-03-05", False),
        ("Resolved,2025-03-04 09:00,", False),
        ("Won't Fix,2025-03-04 09:00,", False),
        ("Closed,2025-01-04 09:00,2025-03-05", False),
        ("Closed,2025-01-04 09:00,2025-01-05", False),
        ("Open,2025-04-04 09:00,", False),
    ],
)
def test_a_report_is_open_unless_it_was_fixed_by_the_last_day(read, form, row, is_open):
    data = read(
        log("A-1,Low,Closed,2025-03-03 10:00,2025-03-03", f"A-2,High,{row}"), **MARCH, **form
    )
    assert [fault.id for fault in data.faults.open_reports()] == ["A-2"] * is_open
    assert data.failures == 1 + (",2025-03-04" in row)


def test_a_status_alone_records_fixes_but_not_their_times(read):
    data = read(log("1,Open,2025-03-03", "2,Done,2025-03-04", heading="id,State,Created"))
    assert (data.open_faults, data.faults.has_fix_times) == (1, False)


def test_a_backlog_without_a_single_fix_is_all_open(read):
    assert read("id,Created,Resolved\n1,2025-03-03,\n2,2025-03-04,\n").open_faults == 2
    assert read("id,Created\n1,2025-03-03\n2,2025-03-04\n").open_faults is None


def test_unknown_statuses_are_listed_until_the_open_ones_are_named(read):
    rows = "1,Parked,2025-03-03", "2,Shipped,2025-03-04", "3,Open,2025-03-05"
    content = log(*rows, heading="id,Status,Created")
    unsure, named = read(content), read(content, open_status="parked")
    assert (unsure.open_faults, named.open_faults) == (3, 2)
    assert any("'Parked', 'Shipped'" in w and "--open-status" in w for w in unsure.origin.warnings)
    assert not any("--open-status" in warning for warning in named.origin.warnings)
    assert read(content, open_status="none").open_faults == 1
    with pytest.raises(InputError, match="'parkd', which no report has"):
        read(content, open_status="Parkd")


def test_jiras_category_places_a_teams_own_status(read):
    rows = "1,Parked,To Do,2025-03-03", "2,Shipped,Done,2025-03-04"
    assert read(log(*rows, heading="id,Status,Status Category,Created")).open_faults == 1


def test_open_reports_come_worst_and_then_oldest_first(read):
    rows = "a,Low,Open,2025-03-03,", "b,,Open,2025-03-02,", "c,Highest,Open,2025-03-09,"
    faults = read(log(*rows, "d,Highest,Open,2025-02-04,"), **MARCH).faults
    assert [fault.id for fault in faults.open_reports()] == ["d", "c", "a", "b"]
    assert faults.open_reports()[0] == OpenFault("d", 1, datetime.date(2025, 2, 4))
    assert (faults.open_count([1]), faults.open_count([2])) == (3, 1)


def test_open_faults_of_counts_outlast_a_choice_of_severities(read):
    content = "interval_length,failures,severity_1,severity_2,corrected\n1,9,3,6,2\n1,4,1,3,8\n"
    assert read(content, severity="1").open_faults == 3


def test_statuses_alone_do_not_say_what_was_open_on_an_earlier_day(read):
    content = log("1,Done,2025-03-03", "2,Done,2025-03-09", heading="id,State,Created")
    cuts = {}, {"quiet_time": 5}, {"until": "2025-03-09"}, {"until": "2025-03-08"}
    assert [read(content, **cut).faults.open_is_known for cut in cuts] == [True, True, True, False]


def test_an_export_of_the_open_ones_is_noticed_though_some_were_reopened_or_resolved(read):
    rows = [
        "#,Tracker,Status,Created,Closed",
        "1,Bug,New,2025-01-06,",
        "2,Bug,Resolved,2025-01-08,",
        "3,Bug,In Progress,2025-01-09,2025-01-10",
    ]
    said = (
        " ".join(read("\n".join(own)).origin.warnings)
        for own in (rows, [*rows, "4,Bug,Closed,2025-01-13,2025-01-14"])
    )
    assert ["filtered to the open ones" in each for each in said] == [True, False]

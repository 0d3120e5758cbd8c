"""What the run of a column's values gives away."""

import pytest
from constructed_files import table

from srecli import InputError


def test_a_running_total_is_never_summed_in_silence(read):
    totals = [5, 9, 12, 14, 15, 15, 17]
    with pytest.raises(InputError, match="--columns end,cumulative"):
        read(content := table("T,FC", range(1, 8), totals))
    assert read(content, columns="end,cumulative").failures == 17
    assert read(content, kind="counts").failures == sum(totals)
    assert "running total" in read(table("T,FC", range(1, 5), totals[:4])).origin.warnings[0]
    assert (
        "running total"
        in read(table("interval_length,failures", [1] * 7, totals)).origin.warnings[0]
    )


def test_gaps_that_contradict_their_running_time_are_refused(read):
    content = table("tbf,failure time", [2, 1, 3, 1, 2], [2, 3, 6, 17, 19])
    with pytest.raises(InputError, match=r"line 5.*--columns skip,time"):
        read(content)
    assert read(content, columns="skip,time").total_time == 19


def test_a_slip_in_a_running_total_is_only_mentioned(read):
    data = read(table("tbf,failure time", [2, 1, 3, 1, 2], [2, 3, 60, 7, 9]))
    assert (data.total_time, data.origin.doubts) == (9, ())
    assert "line 4" in data.origin.warnings[0]


def test_a_running_total_that_tells_of_missing_failures_is_a_doubt(read):
    data = read(table("week,bugs,cumulative", range(1, 6), [5, 3, 2, 1, 1], [5, 8, 19, 20, 21]))
    assert "--columns index,skip,cumulative" in data.origin.doubts[0].message


def test_one_mistyped_index_is_mended_with_a_warning(read):
    data = read("Hours\n1 30 1\n2 9 1\n33 80 1\n4 7 1\n5 41 1\n")
    assert (data.failures, "33 on line 4" in data.origin.warnings[0]) == (5, True)


def test_a_last_number_that_leaps(read):
    assert read("Hours\n1 30 1\n2 9 1\n3 80 1\n4 7 1\n55 41 1\n").failures == 5
    content = table("T,FC", [1, 2, 3, 4, 500], [9, 4, 5, 1, 0])
    assert "'500' on line 6" in read(content).origin.doubts[0].message
    assert read(content, columns="end,failures").origin.doubts == ()


def test_counts_in_the_severity_column_are_a_doubt(read):
    content = "Hours\n1 8 14\n2 8 9\n3 8 11\n4 8 2\n"
    assert "--columns index,length,failures" in read(content).origin.doubts[0].message
    assert read(content, kind="times").origin.doubts == ()


def test_an_unused_clock_is_a_doubt(read):
    content = table("week,bugs,transactions", range(1, 6), [9, 4, 5, 1, 0], [900, 500, 600, 90, 7])
    assert "--clock 'transactions'" in read(content).origin.doubts[0].message
    assert read(content, columns="index,failures,skip").origin.doubts == ()
    on_it = read(content, clock="transactions")
    assert (on_it.total_time, on_it.origin.doubts) == (2097, ())


def test_a_clock_that_never_falls_is_a_doubt(read):
    content = table("week,bugs,load", range(1, 6), [9, 4, 5, 1, 0], [10, 25, 31, 50, 58])
    assert "--columns index,failures,end" in read(content, clock="load").origin.doubts[0].message


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Priority", ["Low", "Urgent", "High"]),
        ("Severity,Priority", [",Low", ",Highest", ",High"]),
        ("Priorität", ["Niedrig", "Höchste", "Hoch"]),
        ("Severity", ["4 - Low", "1 - Critical", "2 - High"]),
    ],
)
def test_the_worst_severity_is_one(read, heading, cells):
    content = table(f"id,Created,{heading}", "abc", [f"2025-03-1{day}" for day in (1, 2, 3)], cells)
    assert read(content, severity="1").counts.tolist() == [0, 1, 0]
    assert read(content, severity="1-2").counts.tolist() == [0, 1, 1]

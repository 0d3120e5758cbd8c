"""Imports, stragglers and rows that mark the test's ends, in constructed logs."""

import pytest
from constructed_files import table
from trackers import day


def stamped(days, times):
    stamps = [f"{day(n)} {time}" for n, time in zip(days, times, strict=True)]
    return table("Key,Created", [f"A-{n}" for n in range(len(days))], stamps)


@pytest.mark.parametrize("on", [0, 10])
def test_an_import_is_a_doubt_and_its_open_faults_still_count(read, on):
    days = [on] * 200 + [3, 9, 20, 31, 44]
    content = table("Key,Created,Status", range(205), map(day, days), ["Open"] * 205)
    (doubt,) = read(content).origin.doubts
    other = doubt.other_reading
    assert (doubt.kind, other.failures, other.open_faults) == ("import", 5, 205)
    assert read(content, complete=True).origin.doubts == ()


def test_an_import_in_minutes_among_busy_days(read):
    days = [n for n in range(10) for _ in range(12)]
    times = [f"{8 + n % 9}:{n * 7 % 60:02}" for n in range(120)]
    assert read(stamped(days, times)).origin.doubts == ()
    (doubt,) = read(stamped(days + [4] * 30, times + ["13:01", "13:02"] * 15)).origin.doubts
    assert "within minutes" in doubt.message
    assert read(stamped(days + [4] * 30, ["09:00"] * 150)).origin.doubts == ()


@pytest.mark.parametrize(
    ("before", "fixed", "is_doubted"),
    [([30, 45, 70, 100], 303, False), ([30, 45, 70, 100], 101, True), ([], 303, True)],
    ids=["a straggler", "fixed before it was found", "after a high rate"],
)
def test_a_late_report_is_a_stray_unless_its_fix_and_the_trend_bear_it_out(
    read, before, fixed, is_doubted
):
    days = [*range(20), *before]
    content = table(
        "Created,Resolved", map(day, [*days, 300]), map(day, [*(n + 2 for n in days), fixed])
    )
    doubts = read(content).origin.doubts
    assert [doubt.other_reading.failures for doubt in doubts] == ([len(days)] if is_doubted else [])


def test_rows_for_the_start_and_the_end_set_the_period(read):
    events = ["Test started", "It hangs on save", "It loses an edit", "It hangs", "End of test"]
    data = read(table("Date,Event", map(day, [0, 2, 2, 5, 19]), events))
    assert (data.failures, data.total_time) == (3, 20)


@pytest.mark.parametrize("reply", ["[]", '{"defects": []}', '{"issues": [], "isLast": true}'])
def test_an_empty_reply_is_a_doubt(read, reply):
    period = {"start": day(0), "end": day(9)}
    assert [doubt.kind for doubt in read(reply, **period).origin.doubts] == ["empty"]
    assert read(reply, complete=True, **period).origin.doubts == ()

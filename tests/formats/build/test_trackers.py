"""Tracker exports and counts by date, from constructed files. 3 March 2025 is a Monday."""

import datetime
import json

import pytest
from constructed_files import JIRA
from workbooks import xlsx

import srecli
from srecli import InputError

BUGS = {"where": "issue type=BUG", "end": "2025-03-12"}
SAMPLE = [
    "sample:tracker",
    "--where",
    "Issue_Type=Bug",
    "--workdays",
    "mon-fri",
    "--end",
    "2025-04-27",
]


def test_every_row_is_accounted_for(read):
    data = read(JIRA, **BUGS, workdays="mon-fri", severity="1-3")
    assert data.counts.tolist() == [1, 0, 0, 0, 0, 1, 1, 0]
    assert data.corrected.tolist() == [0, 0, 1, 0, 0, 0, 1, 0]
    account = data.origin.account
    assert (account.read, account.counted, account.moved) == (5, 3, 1)
    assert account.left_out == {"--where issue type=BUG": 1, "--severity 1-3": 1}


@pytest.mark.parametrize(
    ("options", "lengths", "counts"),
    [
        ({"interval": "1w"}, [7, 3], [3, 1]),
        ({"interval": "1w", "workdays": "mon-fri"}, [5, 3], [2, 2]),
        ({"interval": "4", "workdays": "mon-fri"}, [4, 4], [2, 2]),
        ({"interval": "12h", "end": "2025-03-03"}, [0.5, 0.5], [1, 1]),
        ({"interval": "5d", "start": "2025-03-05", "exclude": "Priority=medium"}, [5, 3], [1, 0]),
        ({"interval": "1mo", "workdays": "sun-thu", "holidays": "2025-03-04,Carnival\n"}, [7], [4]),
        ({"effort": "date,hours,testers\n2025-03-04,8,2\n2025-03-10,4,1\n"}, [16, 4], [2, 2]),
        (
            {"effort": "2025-03-03,70\n2025-03-10,14\n2025-03-17,7\n", "interval": "1w"},
            [70, 6],
            [3, 1],
        ),
    ],
)
def test_the_clock(read, write, options, lengths, counts):
    files = {
        name: str(write(options[name], name)) for name in ("holidays", "effort") if name in options
    }
    data = read(JIRA, **BUGS | options | files)
    assert (data.lengths.tolist(), data.counts.tolist()) == (lengths, counts)


def report(day, **more):
    return {"createdAt": f"2025-03-{day:02}T23:30:00Z", "labels": [{"name": "bug"}], **more}


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (
            "bug_id,opendate,changeddate\n1,2025-03-13 09:00:00,2025-04-01\n2,2025-03-11,\n",
            {},
        ),
        ("ID,Tags,Created Date\n1,a; b,3/13/2025 3:30:19 PM\n2,a; c,3/11/2025 9:00:00 AM\n", {}),
        (json.dumps([report(13), report(12, labels=[]), report(11)]), {"where": "label=bug"}),
        (
            "Problem Report ID;Failure Date\nS-1;11.03.2025\nH-2;12.03.2025\nS-3;13.03.25\n",
            {},
        ),
        ("id,Created\n1,11/03/2025\nid,Created\n2,13/03/2025\n", {}),
        ("id,Seen\n1,March 11 2025\n2,Thu 13th Mar 2025\n", {"date_column": "seen"}),
        ("Created\n11/Mar/25 6:45 PM\n13/Mar/25 6:45 PM\n", {}),
        (xlsx({"A": [["Opened"], [datetime.datetime(2025, 3, 11, 9)], [45729]]}), {}),
        ("date,defects\n2025-03-13,1\n2025-03-12,0\n2025-03-11,1\n", {}),
        ("date,defects\n2025-03-11,1\n2025-03-13,1\n", {"skipped_days": "quiet"}),
    ],
)
def test_each_export_has_reports_on_11_and_13_march(read, content, options):
    data = read(content, **options)
    assert data.counts.tolist() == [1, 0, 1]
    assert data.origin.calendar.first == datetime.date(2025, 3, 11)


@pytest.mark.parametrize(
    ("days", "options", "lengths"),
    [
        ("03-03 03-10 03-17", {}, [7, 7, 7]),
        ("03-03 03-10 03-17", {"workdays": "mon-fri"}, [5, 5, 5]),
        ("03-03 03-10 03-24", {"skipped_days": "quiet"}, [7, 7, 7, 7]),
        ("03-03 03-10 03-24", {"skipped_days": "untested"}, [7, 7, 7]),
        ("01-01 02-01 03-01", {}, [31, 28, 31]),
        ("03-06 03-07 03-10", {}, [1, 1, 1]),
        ("03-03 03-04 03-06", {"skipped_days": "quiet"}, [1, 1, 1, 1]),
        ("03-03 03-04 03-05", {"end": "2025-03-06"}, [1, 1, 1, 1]),
    ],
)
def test_counts_by_date(read, days, options, lengths):
    rows = "".join(
        f"2025-{day},{count}\n" for day, count in zip(days.split(), (5, 1, 2), strict=True)
    )
    data = read(f"date,bugs\n{rows}", **options)
    assert (data.lengths.tolist(), data.counts[data.counts > 0].tolist()) == (lengths, [5, 1, 2])


@pytest.mark.parametrize(
    ("content", "options", "named"),
    [
        ("id,Created\n1,01/03/2025\n2,02/03/2025\n", {}, "--day-first: 2 failures in 2 days"),
        ("id,Created\n1,13/03/2025\n2,03/14/2025\n", {}, "line 3"),
        ("id,Created\n1,13/03/2025\n2,01/04/2025\n", {"month_first": True}, "line 2"),
        ("id,Created\n1,25-03-01\n2,25-03-30\n", {}, "start with its year"),
        ("id,Created\n1,2025-03-01\n2,\n3,2025-03-01\n", {}, "line 3: the date in"),
        ("id,Created\n1,2025-03-01\n2,2025-02-30\n", {}, "not a date"),
        ("bug_id,changeddate\n1,2025-03-01\n2,2025-03-02\n", {}, "--date-column"),
        ("date,load\n2025-03-01,4\n2025-03-02,1\n", {}, "--columns date,failures"),
        ("date,bugs\n2025-03-01,\n2025-03-02,\n", {}, "is empty"),
        ("date,bugs\n2025-03-05,9\n2025-03-04,7\n2025-03-03,2\n", {}, "date,cumulative"),
        ("date,bugs\n2025-03-03,4\n2025-03-04,1\n2025-03-06,2\n", {}, "--skipped-days"),
        (JIRA, {"where": "Issue Type=Defect"}, "Bug, Task, bug"),
        (JIRA, {"where": "Kind=Bug"}, "Summary, Issue Type"),
        (JIRA, {"start": "2026-01-01"}, "--start"),
        (JIRA, {"end": "03/04/2025"}, "--end"),
        (JIRA, {"workdays": "weekdays"}, "mon-fri"),
        (JIRA, {"interval": "36h"}, "whole days"),
        ("week,bugs\n1,4\n2,1\n", {"end": "2025-03-03"}, "column of dates"),
    ],
)
def test_refusals(read, content, options, named):
    with pytest.raises(InputError) as raised:
        read(content, **options)
    assert named in str(raised.value)


def test_what_would_mislead_is_warned_of(read):
    warnings = " ".join(read(JIRA + "Typo,Bug,Low,,,11/Mar/52 1:00 PM\n").origin.warnings)
    for words in "Bug, Task", "--end", "2052-03-11 (line 8)":
        assert words in warnings


def test_a_target_falls_on_a_working_day():
    data = srecli.read("sample:tracker", workdays="mon-fri", end="2025-04-27")
    days = [data.date_at(data.end + more) for more in (0, 0.1, 5, 5.1)]
    assert [str(day) for day in days] == ["2025-04-25", "2025-04-28", "2025-05-02", "2025-05-05"]
    decision = srecli.decide(data, require="remaining", models="nhpp")
    assert decision.target_date == data.date_at(data.end + decision.additional_test_time)
    assert decision.target_date.weekday() < 5


def test_groups_share_one_period_and_a_report_counts_in_each_of_its_components(cli, write):
    answer = cli("ingest", write(JIRA), "--group-by", "component", "-f", "json").json
    read_as = {g["group"]: (g["data"]["failures"], g["data"]["rows"]) for g in answer["groups"]}
    assert read_as == {"(none)": (1, 9), "nav": (2, 9), "ui": (3, 9)}


def test_the_worst_verdict_is_the_exit_code(cli):
    words = "decide", *SAMPLE, "--rc", 3, "--tm", "1d", "--group-by", "Component/s"
    every, without = cli(*words, "-f", "json"), cli(*words, "--where", "component=api", "-f", "csv")
    verdicts = {group["group"]: group["verdict"] for group in every.json["groups"]}
    assert (verdicts["api"], verdicts["sync"], every.code) == ("RELEASE", "HOLD", 1)
    assert (without.code, without.out.splitlines()[1].split(",")[:2]) == (0, ["api", "RELEASE"])


def test_a_thin_group_is_reported_and_a_bad_file_stops_the_run(cli, write):
    rows = "".join(
        f"big,{week},{bugs}\n" for week, bugs in enumerate([40, 18, 9, 3, 1, *[0] * 9], 1)
    )
    path = write(f"part,week,bugs\n{rows}tiny,1,1\n")
    ran = cli("decide", path, "--group-by", "part", "--tm", 1, "--s", 2, "-m", "nhpp")
    assert (ran.code, "1 INCONCLUSIVE and 1 RELEASE" in ran.out) == (3, True)
    assert cli("decide", "sample:sys4", "missing.csv", "--tm", 1).code == 2


@pytest.mark.parametrize("command", ["ingest", "trend", "fit", "rank", "predict", "backtest"])
def test_several_files_give_one_line_each(cli, command):
    ran = cli(command, "sample:ntds", "sample:wallace")
    assert sum(line.startswith("sample:") for line in ran.out.splitlines()) == 2
    assert max(map(len, ran.out.splitlines())) <= 80
    assert cli(command, "sample:ntds", "sample:wallace", "-f", "csv").out.startswith("group,")

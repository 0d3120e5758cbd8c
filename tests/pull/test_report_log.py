"""The stored format, and reading it."""

import csv
import datetime
import gzip
import io
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pulling import day, open_faults, surroundings, tracker
from stand_ins import Gitea, JiraCloud
from stand_ins.project import RELEASES, at

import srecli
from srecli.data.cuts import severity_totals
from srecli.formats import report_log_file
from srecli.formats.report_log import stored_in
from srecli.formats.report_log_file import Bug, Entry, StoredLog
from srecli.formats.sources.content import Content

__all__ = ["surroundings"]
LOG = Path("bugs.csv")
# As srecli first wrote it. Every later release must read this as it stands.
VERSION_1 = """\ufeff# srecli report log, version 1
# tracker: jira
# url: https://jira.example.com/projects/PAY
# bugs: the issues of type Bug
# count: 3
# closed statuses: Accepted
# severities: Mild, Grave\\u002c very, Low
# releases: 2025-01-31 1.0 beta
# checksum: 0

id,title,type,status,resolution,severity,components,versions,milestones,labels,created,closed,updated,status history,severity history
P-1,'=1+1,Bug,Done,,Mild,"API, Cart","1.0 beta, 1.1",,,2025-01-06T09:00:00Z,,2025-01-25T10:00:00Z,"2025-01-06T09:00:00Z Done, 2025-01-08T15:00:00Z Accepted, 2025-01-25T10:00:00Z Done","2025-01-06T09:00:00Z Low, 2025-01-25T10:00:00Z Mild"
P-2,Größe,Bug,Accepted,Fixed,Grave\\u002c very,API,1.1,,,2025-01-10T11:00:00Z,2025-01-22T12:00:00Z,2025-01-22T12:00:00Z,"2025-01-10T11:00:00Z Done, 2025-01-22T12:00:00Z Accepted","2025-01-10T11:00:00Z, 2025-01-13T11:00:00Z Grave\\u002c very"
P-3,Slow,Bug,New,,,,,,,2025-01-20T11:00:00Z,,2025-01-20T11:00:00Z,2025-01-20T11:00:00Z New,2025-01-20T11:00:00Z
"""  # noqa: E501


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, {1: 1, 3: None}),
        ({"end": "2025-01-20"}, {2: 2, 3: None}),
        ({"until": "2025-01-07"}, {1: 3}),
        ({"until": "2025-01-12"}, {2: None}),
        ({"until": "2025-01-13", "workdays": "mon-fri"}, {2: 2}),
        ({"until": "2025-01-13", "kind": "times"}, {2: 2}),
        ({"until": "2025-01-23"}, {3: None}),
        ({"until": "2025-01-25"}, {1: 1, 3: None}),
        ({"until": "2025-01-25", "end": "2025-02-01", "workdays": "mon-fri"}, {1: 1, 3: None}),
        ({"start": "2025-01-09", "end": "2025-01-21"}, {2: 2, 3: None}),
        ({"start": "2025-01-09", "end": "2025-01-26"}, {1: 1, 3: None}),
        ({"quiet_time": "5d"}, {1: 1, 3: None}),
        ({"open_status": "accepted"}, {1: 1, 2: 2, 3: None}),
        ({"closed_status": "Done", "until": "2025-01-21"}, {3: None}),
        ({"severities": "Low,Mild", "until": "2025-01-07"}, {1: 1}),
    ],
)
def test_version_1_reads_by_the_trackers_definitions_and_not_by_its_words(read, options, expected):
    assert open_faults(read(VERSION_1, **options)) == expected


def test_version_1_is_written_as_it_was():
    log = stored_in(Content(VERSION_1.encode()))
    assert (log.bugs[0].title, log.releases) == ("=1+1", {"1.0 beta": datetime.date(2025, 1, 31)})
    assert report_log_file.as_bytes(log).decode() == VERSION_1


def resaved(delimiter):
    rows = list(csv.reader(io.StringIO(VERSION_1.lstrip("\ufeff"))))
    writer = csv.writer(text := io.StringIO(), delimiter=delimiter)
    writer.writerows([*row, *[""] * (15 - len(row))] for row in rows)
    return text.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        resaved(",").encode("cp1252"),
        resaved(";").encode("utf-8-sig"),
        resaved("\t").encode("utf-16"),
        b"sep=;\n" + resaved(";").encode(),
        gzip.compress(VERSION_1.encode(), mtime=0),
    ],
    ids=["commas", "semicolons", "tabs", "hint", "packed"],
)
def test_it_keeps_its_history_when_a_spreadsheet_saves_it_again(read, content):
    assert open_faults(read(content, until="2025-01-13")) == {2: 2}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version 1", "version 2", "line 1: .* format version 2.* Upgrade srecli"),
        (VERSION_1.splitlines()[-1], "", "only 2 of the 3 bugs"),
        ("Z New,2025-01-20T11:00:00Z\n", "", "line 14: .* row is damaged"),
        (",Bug,New,", ",Bug,Accepted,", "line 14: the status of P-3 is not the one"),
        (",status history", ",history", "lost its column 'status history'"),
        ("# count: 3", "# count: many", "lines above"),
    ],
)
def test_a_later_version_and_a_damaged_log_are_refused(read, old, new, message):
    with pytest.raises(srecli.InputError, match=message):
        read(VERSION_1.replace(old, new))


def test_its_table_alone_is_read_with_a_warning(read):
    warnings = read(VERSION_1.partition("\n\n")[2]).origin.warnings
    assert "without the bugs' history" in warnings[-1]


def test_a_later_version_is_not_pulled_over(cli):
    LOG.write_text(VERSION_1.replace("version 1", "version 2"), encoding="utf-8")
    with tracker(Gitea) as server:
        assert "Upgrade srecli" in cli("pull", server.url).err


_AWKWARD = ["=", "+", "-", "@", "'", '"', ",", ";", " ", "\t", "\n", "\r", "#", "\\", "u002c", "\0"]
_TEXT = st.lists(st.sampled_from(_AWKWARD) | st.characters(), min_size=1, max_size=8).map("".join)


@given(_TEXT, _TEXT)
def test_any_text_is_safe_in_a_spreadsheet_and_reads_back_whole(title, name):
    history, names = (Entry(at(0), name),), (name, title)
    words = dict.fromkeys(["id", "type", "status", "resolution", "severity"], name)
    lists = dict.fromkeys(["components", "versions", "milestones", "labels"], names)
    bug = Bug(title=title, created=at(0), updated=at(0), **words, **lists)
    log = StoredLog(
        tracker="jira",
        url=name,
        told_by=title,
        closed_statuses=names,
        severities=names,
        releases={name: day(0)},
        count=1,
        checksum="0",
        bugs=(replace(bug, status_history=history, severity_history=history),),
    )
    content = report_log_file.as_bytes(log)
    assert stored_in(Content(content)) == log
    text = content.decode("utf-8-sig")
    assert len(text.splitlines()) == 12
    for delimiter in ",;":
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row]
        assert not [cell for cell in cells if cell.lstrip().startswith(("=", "+", "-", "@"))]


def test_an_edited_history_does_not_outlive_the_next_pull():
    with tracker(Gitea) as server:
        srecli.pull(server.url)
        whole = LOG.read_bytes()
        LOG.write_bytes(whole.replace(b"Z open, ", b"Z closed, ", 1))
        srecli.pull(server.url)
    assert LOG.read_bytes() == whole


def test_track_sees_each_weeks_open_faults_as_they_were():
    with tracker(JiraCloud, 80) as server:
        srecli.pull(server.url)
    data = srecli.read(LOG, end=day(90))
    looks = srecli.track(data, tm="1h", max_open="Highest=0", models="nhpp").looks
    assert len(looks) > 8
    for look in looks:
        assert open_faults(look.data) == server.project.open_on(look.date)
        assert look.open_faults == len(server.project.open_on(look.date))


@pytest.mark.parametrize("options", [{}, {"kind": "times"}, {"interval": "1w"}])
def test_the_failures_of_a_past_day_have_the_severities_of_that_day(options):
    with tracker(Gitea, 80) as server:
        srecli.pull(server.url)
    then = Counter(level for level, _ in server.project.levels_on(day(13)).values())
    assert severity_totals(srecli.read(LOG, until=day(13), **options)) == then
    assert then != Counter(b.now.level for b in server.project.bugs if b.created < at(14))


def test_as_many_bugs_as_an_export_is_capped_at_are_no_doubt():
    with tracker(Gitea, 0) as server:
        for number in range(1000):
            server.project.file(number / 10)
        srecli.pull(server.url)
    assert srecli.read(LOG).origin.doubts == ()


@pytest.mark.parametrize("bugs", [1, 2, 3])
def test_a_log_may_be_shorter_than_the_lines_above_it(bugs):
    with tracker(Gitea, 0) as server:
        for number in range(bugs):
            server.project.file(number)
        srecli.pull(server.url)
    assert srecli.read(LOG).open_faults == bugs


def test_the_account_has_the_histories_as_used(read):
    used = {column.name for column in read(VERSION_1).origin.account.columns if column.used}
    assert {"status history", "severity history"} <= used


def test_a_log_without_a_bug_is_a_doubt():
    with tracker(Gitea, 0) as server:
        srecli.pull(server.url)
    period = {"start": day(0), "end": day(30)}
    assert [doubt.kind for doubt in srecli.read(LOG, **period).origin.doubts] == ["empty"]
    assert srecli.read(LOG, complete=True, **period).origin.doubts == ()


@pytest.mark.parametrize(("kind", "column"), [(JiraCloud, None), (Gitea, "milestones")])
def test_a_release_has_its_ship_day_and_the_earlier_ones(kind, column):
    with tracker(kind, 80) as server:
        srecli.pull(server.url)
    data = srecli.read(LOG, release="1.1", version_column=column)
    assert data.failures == sum(bug.milestone == "1.1" for bug in server.project.bugs)
    assert data.origin.ship_day == RELEASES["1.1"]
    assert [earlier.origin.ship_day for earlier in data.origin.earlier] == [RELEASES["1.0"]]


def test_without_a_scale_no_label_is_taken_for_a_severity(read):
    unscaled = re.sub("# severities: .*", "# severities:", VERSION_1)
    data = read(unscaled.replace("Slow,Bug,New,,,,,,,", "Slow,Bug,New,,,,,,minor,"))
    assert (open_faults(data), data.origin.guesses) == ({1: None, 3: None}, ())


def test_logs_are_not_pooled(write):
    with pytest.raises(srecli.InputError, match="--pool cannot join a report log"):
        srecli.read([write(VERSION_1, "a.csv"), write(VERSION_1, "b.csv")], pool=True)

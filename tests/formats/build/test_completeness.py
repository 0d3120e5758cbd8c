"""Paged, capped and pooled exports, and stray dates. The reports are constructed."""

import datetime
import json

import pytest

import srecli
from srecli import InputError

FIRST = datetime.date(2025, 1, 6)
# Failures that thin out fast: were this the whole history, it would be a RELEASE.
DAYS = [day for day in range(40) for _ in range(round(330 * 0.75**day))]
PERIOD = {"end": "2025-04-30"}


def jira(numbers, days=DAYS):
    rows = (f"A-{n},c{n % 2},{FIRST + datetime.timedelta(days[n])}\n" for n in numbers)
    return "Issue key,Component,Created\n" + "".join(rows)


def page(numbers, **about):
    issues = [{"key": f"A-{n}", "fields": {"created": f"2025-03-{n + 1:02}"}} for n in numbers]
    return json.dumps(about | {"issues": issues})


@pytest.fixture
def pool(write):
    def read(*parts, **options):
        files = [write(part, f"part{number}") for number, part in enumerate(parts)]
        return srecli.read(files, pool=True, **options)

    return read


@pytest.mark.parametrize(
    ("first", "last", "named"),
    [
        ({"total": 5}, {"total": 5}, "there are 5 reports"),
        ({"isLast": False, "nextPageToken": "x"}, {"isLast": True}, "another page follows"),
    ],
)
def test_pages_are_refused_until_they_are_whole(read, pool, first, last, named):
    with pytest.raises(InputError, match=f"{named}.*--pool"):
        read(page(range(3), **first), complete=True)
    with pytest.raises(InputError, match=named):
        pool(page(range(3), **first), page(range(3), **first))
    assert pool(page(range(3), **first), page(range(2, 5), **last)).failures == 5


def test_a_capped_export_withholds_a_release(read):
    capped, whole = (read(jira(range(1000)), complete=said, **PERIOD) for said in (False, True))
    assert "--complete" in capped.origin.doubts[0].message
    verdicts = [srecli.decide(data, require="remaining", rc=50).verdict for data in (capped, whole)]
    assert verdicts == ["INCONCLUSIVE", "RELEASE"]


@pytest.mark.parametrize(
    "options", [{"until": 50}, {"after": 1}, {"interval": "1w"}, {"where": "Component=c1"}]
)
def test_a_doubt_survives_every_cut(read, options):
    assert "1,000 rows" in read(jira(range(1000)), **PERIOD, **options).origin.doubts[0].message


def test_a_doubt_holds_for_every_group(cli, write):
    words = "--end", PERIOD["end"], "--group-by", "component", "--require", "remaining", "--rc", 50
    path = write(jira(range(1000)))
    assert [cli("decide", path, *words, *more).code for more in ([], ["--complete"])] == [3, 0]


def test_pooled_parts_match_by_name_and_count_a_report_once(read, pool):
    rest = [",".join(row.split(",")[::-1]) for row in jira(range(990, len(DAYS))).splitlines()]
    data = pool(jira(range(1000)), "\n".join(rest))
    assert data.counts.tolist() == read(jira(range(len(DAYS)))).counts.tolist()
    assert (sum(data.origin.account.left_out.values()), data.origin.doubts) == (10, ())


@pytest.mark.parametrize(
    ("second", "sign"),
    [
        (range(1000, 2000), "Every part has exactly 1,000"),
        (range(300), "A part has exactly 1,000"),
        (range(2000, 2300), "No part has a report between"),
    ],
)
def test_a_pool_that_may_lack_a_part_is_a_doubt(pool, second, sign):
    parts = (jira(numbers, [n // 20 for n in range(2300)]) for numbers in (range(1000), second))
    assert sign in pool(*parts).origin.doubts[0].message


def test_several_files_need_pool(write):
    with pytest.raises(InputError, match="--pool"):
        srecli.read([write(jira(range(3)), "a"), write(jira(range(3, 6)), "b")])


@pytest.mark.parametrize(("stray", "option"), [("2052-01-09", "end"), ("2005-01-09", "start")])
def test_a_stray_date_is_a_doubt_until_the_period_is_given(read, stray, option):
    content = jira(range(len(DAYS))) + f"B-1,c1,{stray}\n"
    (doubt,) = read(content).origin.doubts
    assert (stray in doubt.message, f"--{option}" in doubt.message) == (True, True)
    settled = read(content, start=str(FIRST), **PERIOD)
    assert settled.failures == len(DAYS)
    left = [(doubt.kind, doubt.other_reading.origin.doubts) for doubt in settled.origin.doubts]
    assert left == ([("later-reports", ())] if option == "end" else [])


def test_the_advice_leaves_out_both_of_two_strays(read):
    (doubt,) = read(jira(range(900)) + "B-1,c1,2035-01-09\nB-2,c1,2052-01-09\n").origin.doubts
    assert f"--end {FIRST + datetime.timedelta(DAYS[899])}" in doubt.message


def test_a_mistyped_year_in_an_option_is_mentioned(read):
    assert "Check its year" in read(jira(range(900)), end="2052-04-30").origin.warnings[0]


def test_the_settings_and_a_system_take_the_parts(cli, write):
    write(jira(range(1000)), "a.csv")
    write(jira(range(1000, len(DAYS))), "b.csv")
    write('mission = "1d"\n[[component]]\ndata = ["a.csv", "b.csv"]\npool = true\n', "system.toml")
    assert f"{len(DAYS):,} failures" in " ".join(cli("system", "system.toml").out.split())
    write('pool = true\nencoding = "utf-8"\ngroup_clock = "own"\ncomplete = false\n', "srecli.toml")
    assert cli("ingest", "a.csv", "b.csv", "-f", "json").json["data"]["failures"] == len(DAYS)


@pytest.mark.parametrize("command", ["decide", "track"])
def test_a_table_of_groups_says_why_a_high_chance_is_no_release(cli, write, tmp_path, command):
    words = "--end", PERIOD["end"], "--group-by", "component", "--require", "remaining", "--rc", 50
    ran = cli(command, write(jira(range(1000))), *words, "--report", "verdict.md")
    for text in ran.out, (tmp_path / "verdict.md").read_text():
        assert ", but the record is in doubt." in " ".join(text.split())
        assert "0 (0)" not in text
        assert "Open faults" not in text

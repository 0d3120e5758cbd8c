"""Limits by severity and on the open faults, on simulated exports."""

import csv
import io
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pytest import approx
from trackers import HALF_YEAR, HALF_YEAR_WORDS, day, export, found_days

import srecli
from srecli import backtest
from srecli.analysis.release import definition_of_done
from srecli.analysis.release.criteria import CRITERIA
from srecli.analysis.release.criteria.open_faults import OpenFaults

DONE, BUSY = found_days(1), found_days(2, 300, 2)
BLOCKER, MINOR, UNRATED = (40, None, "Highest"), (30, None, "Low"), (30, None, "")
QUICK = {"require": "remaining", "models": "goel-okumoto"}


@pytest.fixture
def decide(read):
    def run(days, more=(), **criteria):
        return srecli.decide(read(export(days, more), **HALF_YEAR), **QUICK | criteria)

    return run


@pytest.mark.parametrize(
    ("more", "max_open", "verdict"),
    [
        ([BLOCKER], (), "RELEASE"),
        ([BLOCKER], "1=0", "HOLD"),
        ([BLOCKER], {"Highest": 0}, "HOLD"),
        ([BLOCKER], ["2-4=0", "1=1"], "RELEASE"),
        ([MINOR] * 6, {"1-2": 0, "all": 6}, "RELEASE"),
        ([MINOR] * 6, 5, "HOLD"),
        ([UNRATED], {1: 0}, "HOLD"),
        ([], "Lowest=0", "RELEASE"),
    ],
)
@pytest.mark.parametrize("ignore_open", [False, True])
def test_a_limit_on_the_open_faults_is_a_fact(decide, more, max_open, verdict, ignore_open):
    decision = decide(DONE, more, rc=20, max_open=max_open, ignore_open=ignore_open)
    assert (decision.verdict, decision.chance == 0) == (verdict, verdict == "HOLD")
    assert decision.chance_once_fixed > 0.9


@pytest.mark.parametrize(
    ("limits", "covered"),
    [
        ("High=1", [(1, 2)]),
        (["3=1", 9], [None, (1, 2, 3)]),
        (["1=1", "3=5"], [(1,), (2, 3)]),
        (["1,3=1"], [(1, 2, 3)]),
        (["1-2=3", "2=1"], [(1, 2), (2,)]),
    ],
)
@pytest.mark.parametrize(("option", "name"), [("rc", "remaining"), ("max_open", "open")])
def test_a_limit_covers_the_worse_levels_that_no_other_names(decide, option, name, limits, covered):
    decision = decide(DONE, [BLOCKER], **{"rc": 20, option: limits})
    own = [each for each in decision.criteria if each.name == name]
    assert [each.severities for each in own] == covered
    assert [each.open_faults for each in own] == [int(1 in (levels or [1])) for levels in covered]


def test_a_known_issue_counts_against_a_limit_on_its_severity(read):
    data = read(export(DONE, [BLOCKER]), **HALF_YEAR, accept="Issue key=X-1")
    said = (srecli.decide(data, **QUICK, rc=20, max_open=limit) for limit in (0, "1=0", "High=0"))
    assert [decision.verdict for decision in said] == ["RELEASE", "HOLD", "HOLD"]


def test_p0_is_a_level_of_its_own(read):
    def verdict(priority):
        rows = "".join(f"P{n % 3},Closed,{day(found)}\n" for n, found in enumerate(DONE))
        data = read(f"Priority,Status,Created\n{rows}{priority},Open,{day(40)}\n", **HALF_YEAR)
        decision = srecli.decide(data, **QUICK, rc=20, max_open="P0=0")
        return decision.verdict, decision.criteria[-1].criterion.title

    assert [verdict("P0"), verdict("P1")] == [("HOLD", "Open, P0"), ("RELEASE", "Open, P0")]


def test_without_fix_dates_no_limit_is_met_on_an_earlier_day(read):
    closed = "Status,Created\n" + "".join(f"Closed,{day(found)}\n" for found in DONE)

    def decided(**more):
        return srecli.decide(read(closed, **HALF_YEAR, **more), **QUICK, rc=20, max_open=3)

    assert decided().verdict == decided(quiet_time=9).verdict == "RELEASE"
    earlier = decided(until=day(170))
    assert (earlier.verdict, [each.met for each in earlier.criteria]) == ("HOLD", [True, False])
    looks = srecli.track(read(closed, **HALF_YEAR), **QUICK, rc=20, max_open=3).looks
    assert [look.verdict for look in looks[-2:]] == ["HOLD", "RELEASE"]


def test_a_rare_severity_needs_no_history_of_its_own(decide):
    decision = decide(DONE, rc="1=1")
    assert [(c.name, c.severities) for c in decision.criteria] == [("remaining", (1,))]
    assert (decision.verdict, decision.remaining.required) == ("RELEASE", False)
    assert decide(DONE, [BLOCKER], rc="1=1").verdict == "HOLD"
    assert decide(DONE, [MINOR] * 6, rc="1=1").verdict == "RELEASE"


def test_a_severity_is_its_share_of_the_whole(decide):
    whole, part, every = decide(BUSY, rc=[60, "1-2=20", "1-5=60"], life=180).criteria
    assert part.value / whole.value == approx(0.36, abs=0.03)
    assert part.forecast.median / whole.forecast.median == approx(0.36, abs=0.06)
    assert part.forecast.high < whole.forecast.high
    assert every.forecast.chance == approx(whole.forecast.chance, abs=0.06)


def test_the_chance_is_that_all_hold_together(decide):
    both = decide(BUSY, rc=[40, "1-2=14"], life=180)
    whole, part = (criterion.forecast.chance for criterion in both.criteria)
    assert whole * part < both.chance < min(whole, part)
    assert decide(BUSY, rc=[40, "1-2=40"], life=180).chance == approx(whole)


@pytest.mark.parametrize(
    ("options", "criteria", "said"),
    [
        ({}, {"rc": [5, 6]}, "--rc 5 and --rc 6 contradict"),
        ({}, {"max_open": ["1=0", "Highest=2"]}, "contradict"),
        ({}, {"rc": "7=1"}, "names no severity that the data has. Choose among 1 Highest"),
        ({}, {"rc": "Blocker=1"}, "not a list of levels.*Highest"),
        ({}, {"rc": "1=0"}, "out of range"),
        ({}, {"rc": "1=3,2=4"}, "Repeat --rc"),
        ({}, {"max_open": 1.5}, "whole number"),
        ({}, {"max_open": -1}, "whole number"),
        ({"severity": "1-2"}, {"max_open": "3=5"}, "which --severity leaves out"),
    ],
)
def test_a_limit_that_cannot_be_judged_is_refused(read, options, criteria, said):
    data = read(export(DONE), **HALF_YEAR, **options)
    with pytest.raises(srecli.InputError, match=said):
        srecli.decide(data, **QUICK | criteria)


@pytest.mark.parametrize(
    ("criteria", "said"), [({"rc": "1=2"}, "records no severities"), ({"max_open": 0}, "fixed")]
)
def test_a_limit_needs_what_it_counts(criteria, said):
    with pytest.raises(srecli.InputError, match=said):
        srecli.decide(srecli.read("sample:ntds"), **QUICK | criteria)


@pytest.mark.parametrize("limits", ['["1=0", 9]', "{all = 9, Highest = 0}"])
def test_the_settings_hold_the_whole_rule(cli, write, limits):
    write(f'rc = [20, "1-2=3"]\nmax_open = {limits}\n', "srecli.toml")
    path = write(export(DONE, [BLOCKER]))
    answer = cli("decide", path, *HALF_YEAR_WORDS, "-m", "nhpp", "-f", "json").json
    assert [(c["name"], c["severities"], c["met"]) for c in answer["criteria"]] == [
        ("remaining", None, True),
        ("open", None, True),
        ("remaining", [1, 2], True),
        ("open", [1], False),
    ]
    assert answer["open"] == [{"id": "X-1", "severity": 1, "date": "2025-02-15"}]
    assert cli("correction", path, "-f", "json").json["milestones"]["remaining"]["limit"] == 20


def test_an_id_stays_text_in_every_output(cli, write):
    hostile = "=1+[red]<b>\x1b[2J"
    path = write(export(DONE, [BLOCKER]).replace("X-1", hostile))
    words = "decide", path, *HALF_YEAR_WORDS, "--rc", 9, "--max-open", "1=0", "-m", "nhpp"
    table = cli(*words, "--report", "r.html", "--report", "r.md", "--report", "r.xml").out
    assert ("=1+[red]<b>\\x1b[2J" in table, "\x1b" in table) == (True, False)
    for name in "r.html", "r.md", "r.xml":
        text = Path(name).read_text(encoding="utf-8")
        assert ("&lt;b&gt;" in text, "]<b>" in text, "\x1b" in text) == (True, False, False)
    (row,) = csv.DictReader(io.StringIO(cli(*words, "-f", "csv").out))
    assert row["open_ids"].startswith("'=1+")


@dataclass(frozen=True, kw_only=True, eq=False)
class Unrated(OpenFaults):
    name, label = "unrated", "unrated faults"

    @classmethod
    def from_options(cls, options, data):
        return [cls(data=data, limit=0, open_faults=data.faults.open_count([]))]


def test_a_new_criterion_reaches_every_output_by_itself(cli, write, monkeypatch):
    monkeypatch.setattr(definition_of_done, "CRITERIA", (*CRITERIA, Unrated))
    words = "decide", write(export(DONE, [UNRATED])), *HALF_YEAR_WORDS, "--rc", 9, "-m", "nhpp"
    ran = cli(*words, "--report", "r.html", "--report", "r.md", "--report", "r.xml")
    assert ran.code == 1
    for text in ran.out, *(Path(name).read_text("utf-8") for name in ("r.html", "r.md")):
        assert "Unrated faults" in text
    cases = ElementTree.parse("r.xml").iter("testcase")
    assert [case.get("name") for case in cases if case.find("failure") is not None] == [
        "unrated faults"
    ]
    assert cli(*words, "-f", "json").json["criteria"][-1]["name"] == "unrated"
    assert "criterion_unrated_met" in cli(*words, "-f", "csv").out


def test_the_whole_product_is_judged_beside_its_groups(cli, write):
    path = write(export(found_days(3, 600), [MINOR] * 12))
    words = "decide", path, *HALF_YEAR_WORDS, "--rc", 10, "-m", "nhpp", "--group-by", "component"
    ran = cli(*words, "--report", "r.xml")
    assert (ran.code, "but HOLD for the whole product" in ran.out) == (0, True)
    assert ElementTree.parse("r.xml").getroot().get("failures") == "0"
    assert cli(*words, "-f", "json").json["whole"]["verdict"] == "HOLD"
    assert cli(*words, "--whole", "--report", "r.xml").code == 1
    assert ElementTree.parse("r.xml").getroot().get("failures") == "1"
    assert "given twice" in cli(*words, "--group-by", "Priority").err


def test_a_backtest_refutes_a_severity_by_its_own_failures(read):
    def refuted(priority):
        late = [(170, 171, priority)] * 3
        data = read(export(DONE, late), **HALF_YEAR)
        (cut,) = backtest(data, at=[160], rc="1=2", models="nhpp").cuts
        return cut.verdict, cut.refuted

    assert [refuted("Low"), refuted("Highest")] == [("RELEASE", False), ("RELEASE", True)]


def test_a_target_for_the_remaining_failures_counts_the_open_faults(read):
    data = read(export(DONE, [MINOR] * 6), **HALF_YEAR)
    counted = srecli.predict(data, target_remaining=5, models="nhpp")
    assert (counted.open_faults, counted.ready_once_fixed.median) == (6, 0)
    assert counted.ready.median == counted.models[0].total_test_time == float("inf")
    assert (
        srecli.predict(data, target_remaining=5, ignore_open=True, models="nhpp").ready.median == 0
    )


def test_a_csv_column_is_named_for_the_levels_that_were_typed(decide):
    (row,) = decide(DONE, rc="2=3", max_open="3=0")._view().rows()
    assert {"criterion_remaining_2_limit", "criterion_open_3_limit"} <= row.keys()

"""Six weekly meetings on a simulated tracker, which people edit between them."""

import contextlib
import json
from dataclasses import dataclass, replace
from itertools import pairwise

import pytest
from trackers import day, found_days

import srecli

FRIDAYS = [144, 151, 158, 165, 172, 179]
RULE = {"rc": 30, "life": "1y", "require": "remaining", "max_open": "Highest=0"}


@dataclass(frozen=True)
class Bug:
    found: int
    fixed: int | None
    priority: str
    status: str = "Open"


def exported(bugs):
    lines = (
        f"{key},{bug.priority},{bug.status if bug.fixed is None else 'Closed'},{day(bug.found)},"
        f"{'' if bug.fixed is None else day(bug.fixed)}\n"
        for key, bug in bugs.items()
    )
    return "Issue key,Priority,Status,Created,Resolved\n" + "".join(lines)


def weeks():
    """The tracker on each Friday, with that day's further options for reading and deciding."""
    days = [int(found) for found in found_days(5) if found < 140]
    priorities = "Highest", "High", "Medium", "Low"
    bugs = {f"A-{n}": Bug(found, found + 2, priorities[n % 4]) for n, found in enumerate(days)}
    bugs |= {f"OLD-{n}": Bug(30 + n, None, "Low") for n in range(1, 7)}
    yield bugs, {}, {}
    bugs |= {key: replace(bugs[key], priority="Highest") for key in ("OLD-1", "OLD-2")}
    yield bugs, {}, {}
    bugs |= {key: replace(bugs[key], fixed=155) for key in ("OLD-1", "OLD-2")}
    bugs |= {"NEW-1": Bug(153, 154, "High"), "NEW-2": Bug(157, None, "Medium")}
    yield bugs, {}, {}
    bugs |= {"A-0": replace(bugs["A-0"], fixed=None, status="Reopened")}
    yield bugs, {}, {}
    del bugs["A-0"]
    yield bugs, {}, {"rc": 40}
    bugs |= {"OLD-3": replace(bugs["OLD-3"], status="Deferred")}
    yield bugs, {"accept": "Status=Deferred"}, {"rc": 40, "note": "Shipped on the lead's word."}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return tmp_path_factory.mktemp("project")


@pytest.fixture(scope="module")
def meetings(project):
    decisions = []
    with contextlib.chdir(project):
        (project / "records").mkdir()
        for friday, (bugs, reading, rule) in zip(FRIDAYS, weeks(), strict=True):
            export = project / f"bugs-{friday}.csv"
            export.write_text(exported(bugs))
            data = srecli.read(export, start=day(0), end=day(friday), tested=True, **reading)
            about = {"product": "Payments", "build": f"1.0.{friday}", "since": "records"}
            decisions.append(srecli.decide(data, **RULE | rule, **about))
            srecli.report(decisions[-1], f"records/{day(friday)}.json")
    return decisions


def causes(decision):
    return {each.cause: each.change for each in decision.since.causes}


def screen(result):
    return " ".join(str(result).split())


def test_the_verdicts(meetings):
    verdicts = ["RELEASE", "HOLD", "RELEASE", "HOLD", "RELEASE", "RELEASE"]
    assert [each.verdict for each in meetings] == verdicts


def test_the_first_meeting_has_nothing_to_compare_with(meetings):
    assert meetings[0].since is None
    assert "nothing is compared" in meetings[0].warnings[-1]


def test_each_meeting_quotes_what_was_really_said_at_the_one_before(meetings):
    for before, now in pairwise(meetings):
        said = now.since.verdict, now.since.chance, now.since.build
        assert said == (before.verdict, before.chance, before.build)
        assert sum(causes(now).values()) == pytest.approx(now.chance - before.chance, abs=1e-5)


def test_the_earlier_day_is_rebuilt_exactly(meetings):
    left_over = {"other", "srecli", "reading"}
    assert [left_over & causes(each).keys() for each in meetings[1:]] == [set()] * 5


def test_two_old_bugs_were_raised(meetings):
    now = meetings[1]
    assert (now.since.regraded, now.since.new, now.since.fixed) == (("OLD-1", "OLD-2"), (), ())
    assert causes(now)["regraded"] < -0.8 < 0 < causes(now)["testing"]
    assert "OLD-1 was raised to Highest" in screen(now)
    assert "The chance fell most with the change of severity." in screen(now)


def test_they_were_fixed_and_two_more_were_found(meetings):
    now = meetings[2]
    assert (now.since.new, now.since.fixed) == (("NEW-1", "NEW-2"), ("OLD-1", "OLD-2"))
    assert causes(now) == {"fixed": pytest.approx(now.chance)}


def test_a_blocker_was_reopened(meetings):
    now = meetings[3]
    assert now.since.reopened == ("A-0",)
    assert min(causes(now), key=causes(now).get) == "reopened"


def test_it_was_deleted_and_the_rule_loosened(meetings):
    now = meetings[4]
    assert (now.since.gone, now.since.gone_while_open, now.since.loosened) == (
        ("A-0",),
        ("A-0",),
        True,
    )
    assert causes(now)["gone"] > 0.5 > causes(now)["rule"] > 0
    for alarm in "The data has lost 1 report that was open: A-0.", "--rc was 30 and is 40":
        assert alarm in screen(now)
        assert alarm in " ".join(now.warnings)


def test_a_known_issue_was_accepted(meetings):
    now = meetings[5]
    assert (now.since.accepted, now.since.loosened) == (("OLD-3",), False)
    assert causes(now)["accepted"] > 0
    assert "--accept Status=Deferred was added" in screen(now)


def test_forecasts_are_scored_once_their_spans_are_over(meetings):
    scores = meetings[5].since.scores
    assert [each.came for each in scores if each.span == 7] == [0, 2, 0, 0, 0]
    assert [(str(each.date), each.came) for each in scores if each.span == 28] == [
        (day(144), 2),
        (day(151), 2),
    ]
    data = meetings[0].data
    said = srecli.predict(data, horizon=7, models="goel-okumoto").forecast
    assert (scores[0].low, scores[0].median, scores[0].high) == (said.low, said.median, said.high)


def test_track_shows_what_was_said_and_not_what_todays_file_would_say(meetings, project, cli):
    looks = cli("track", project / "records", "-f", "json").json["looks"]
    assert [(look["verdict"], look["chance"]) for look in looks] == [
        (each.verdict, each.chance) for each in meetings
    ]
    assert [look["found"] for look in looks[1:]] == [0, 2, 0, 0, 0]
    assert all(look["expected"] for look in looks[1:])
    shown = " ".join(cli("track", project / "records").out.split())
    for words in "really said", "The rule was loosened", "Shipped on the lead's word.", "Came":
        assert words in shown
    rebuilt = cli("track", project / "bugs-179.csv", "--rc", 20, "--require", "remaining").out
    assert "rebuilt from today's file" in " ".join(rebuilt.split())


def test_track_takes_the_records_one_by_one_and_no_other_rule(meetings, project, cli):
    files = sorted(project.glob("records/*.json"), reverse=True)
    assert cli("track", *files, "-f", "csv").out == cli("track", files[0].parent, "-f", "csv").out
    assert "--rc cannot change what a record says" in cli("track", *files, "--rc", 5).err
    with pytest.raises(srecli.InputError, match="--rc cannot change"):
        srecli.track(files[0].parent, rc=5)


def test_the_records_make_a_page(meetings, project, cli, tmp_path):
    assert cli("track", project / "records", "--report", "page.html").code == 0
    assert "From meeting to meeting" in (tmp_path / "page.html").read_text()


def test_every_record_still_verifies(meetings, project):
    records = sorted(project.glob("records/*.json"))
    with contextlib.chdir(project):
        assert [srecli.verify(record).verified for record in records] == [True] * 6


def test_the_other_reports_carry_the_same_facts(meetings, project):
    stored = json.loads((project / f"records/{day(179)}.json").read_text())["provenance"]
    facts = "Payments", "1.0.179", stored["srecli"]["constants"], stored["inputs"][0]["sha256"]
    for format in "html", "markdown", "junit":
        text = srecli.report(meetings[5], format=format)
        assert [fact for fact in (*facts, "Shipped on the lead", "OLD-3") if fact not in text] == []
        if format == "html":
            assert "<title>RELEASE: Payments, build 1.0.179</title>" in text
            assert ("last record" in text, "last look" in text) == (True, False)
            assert "Why the chance has moved" in text

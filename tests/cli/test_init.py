"""`init` without a terminal, and the runs that follow it. The exports are simulated."""

import csv
import io
import os
import tomllib
from pathlib import Path

import pytest
import stand_ins
from hypothesis import given
from hypothesis import strategies as st
from trackers import day, found_days

import srecli
from srecli.render.settings_text import settings_text

RULE = "--start", day(0), "--rc", 20, "--max-open", "Highest=0", "-m", "nhpp"
DECIDE = "decide", "--end", day(179)


def reports():
    return [
        {
            "Key": f"A-{n}",
            "Type": "Task" if n % 10 == 0 else "Bug",
            "Priority": ("Highest", "High", "Medium", "Low")[n % 4],
            "Status": "Closed",
            "Created": day(found),
            "Resolved": day(found + 2),
        }
        for n, found in enumerate(found_days(1))
    ]


def export(rows, name="bugs.csv"):
    with open(name, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])


def one_more(**cells):
    return [*reports(), reports()[4] | {"Key": "A-900", "Status": "Open", "Resolved": ""} | cells]


def settings(name="srecli.toml"):
    return tomllib.loads(Path(name).read_text(encoding="utf-8"))


@pytest.fixture
def project(cli):
    export(reports())
    assert cli("init", "bugs.csv", "--where", "Type=Bug", *RULE).code == 0


def test_afterwards_decide_says_what_it_would_with_every_option_typed(cli, project):
    typed = cli(*DECIDE, "bugs.csv", "--no-config", "--where", "Type=Bug", *RULE, "-f", "json").json
    stored = cli(*DECIDE, "-f", "json").json
    assert stored.pop("settings")["file"] == "srecli.toml"
    del stored["provenance"], typed["provenance"]
    assert (stored, stored["verdict"]) == (typed, "RELEASE")


@pytest.mark.parametrize(
    "words",
    [
        "ingest",
        "trend",
        "fit",
        "rank",
        "predict",
        "backtest --at 60",
        "track --every 10w",
        "correction",
        "compare --group-by Priority",
        "demonstrate --mtbf 1h",
    ],
)
def test_no_command_needs_its_file(cli, project, words):
    ran = cli(*words.split())
    assert (ran.code, "bugs.csv" in ran.out + ran.err) == (0, True)


def test_without_settings_the_file_is_asked_for(cli):
    ran = cli("trend")
    assert (ran.code, "FILE is missing" in ran.err, "srecli init" in ran.err) == (2, True, True)


@pytest.mark.parametrize("column", ["Status", "Priority", "Resolved", "Type", "Created"])
@pytest.mark.parametrize("renamed", [True, False])
def test_a_column_that_has_gone_is_refused(cli, project, column, renamed):
    rows = reports()
    for row in rows:
        cell = row.pop(column)
        row |= {"Vexo": cell} if renamed else {}
    export(rows)
    ran = cli(*DECIDE)
    assert (ran.code, column in ran.err, "srecli.toml" in ran.err) == (2, True, True)


def test_other_changes_of_shape_are_no_matter(cli, project):
    export([{"Votes": "1", **dict(reversed(row.items()))} for row in reports()])
    ran = cli(*DECIDE, "-f", "json")
    assert (ran.code, ran.json["warnings"]) == (0, [])


@pytest.mark.parametrize(("more", "code"), [((), 0), (("--columns", "index,failures,skip"), 2)])
def test_columns_that_change_places_are_never_misread(cli, more, code):
    weeks = [{"Week": n + 1, "Failures": 30 // (n + 1), "Testers": 3 + n % 2} for n in range(12)]
    export(weeks)
    assert cli("init", "bugs.csv", *more).code == 0
    before = cli("ingest", "-f", "csv").out
    export([{key: row[key] for key in ("Week", "Testers", "Failures")} for row in weeks])
    ran = cli("ingest", "-f", "csv")
    assert (ran.code, ran.out) == (code, "" if code else before)


def test_a_new_type_that_the_filter_would_drop_opens_no_gate(cli, project):
    export(one_more(Type="Defect"))
    answer = cli(*DECIDE, "-f", "json").json
    (doubt,) = answer["doubts"]
    assert (answer["verdict"], doubt["kind"]) == ("INCONCLUSIVE", "reading")
    assert "'Defect' in 'Type'" in doubt["message"]
    assert cli(*DECIDE, "--where", "Type=Bug,Defect").code == 1
    assert cli(*DECIDE, "--expect", "Type=Bug,Task,Defect").code == 0
    assert cli(*DECIDE, "--group-by", "Status").code != 0


def test_a_new_word_that_changes_nothing_is_only_named(cli, project):
    for cells in {"Type": "Defect"}, {"Status": "Reopened"}, {"Status": "Vexo"}:
        export(one_more(Priority="Low", **cells))
        ran = cli(*DECIDE, "-f", "json")
        assert (ran.code, repr(*cells.values()) in " ".join(ran.json["warnings"])) == (0, True)


@pytest.mark.parametrize(
    "cells",
    [{"Status": "Vexo", "Resolved": day(50)}, {"Priority": "Vexo"}, {"Priority": "Blocker"}],
)
def test_a_blocker_under_a_new_word_opens_no_gate(cli, project, cells):
    export(one_more(**cells))
    assert cli(*DECIDE).code != 0


def test_an_unanswered_guess_is_not_written_down_as_known(cli):
    export(one_more(Status="Vexo", Resolved=day(50)))
    ran = cli("init", "bugs.csv", *RULE)
    assert (ran.code, "'Vexo' open or closed?" in ran.out) == (0, True)
    assert '#   open_status = ["Vexo"]' in Path("srecli.toml").read_text()
    assert "Vexo" not in settings().get("closed_status", [])
    assert cli(*DECIDE).code != 0


def test_nothing_is_overwritten(cli, project):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    for more in (), ("--config", "bugs.csv"), ("--config", "b.toml", "-o", "bugs.csv"):
        assert cli("init", "bugs.csv", "--rc", 3, *more).code == 2
    assert before == {path: path.read_bytes() for path in Path().iterdir()}


@pytest.mark.parametrize(
    "words",
    [
        "missing.csv",
        "-",
        "bugs.csv --rc many",
        "bugs.csv --rc 5 --max-open Worst=0",
        "bugs.csv --rc 5 --like missing.csv",
        "bugs.csv --rc 5 --models guesswork",
        "bugs.csv --config no/such/folder.toml",
        "bugs.csv --labels bug",
    ],
)
def test_settings_that_would_not_work_are_not_written(cli, words):
    export(reports())
    ran = cli("init", *words.split())
    assert (ran.code, len(ran.err.splitlines()), os.listdir()) == (2, 1, ["bugs.csv"])


def test_what_would_go_stale_is_not_written(cli):
    export(reports())
    ran = cli("init", "bugs.csv", *RULE, "--end", day(179), "--tested", "--deadline", day(300))
    assert settings().keys() & {"end", "tested", "deadline"} == {"deadline"}
    assert f"srecli decide --end {day(179)} --tested" in ran.out


def test_without_a_rule_the_promise_is_shown_and_the_gate_stays_shut(cli):
    export(reports())
    assert "no rule yet" in cli("init", "bugs.csv").out
    assert cli(*DECIDE).code == 3


def test_paths_hold_from_any_folder_of_the_repository(cli, write, monkeypatch):
    for folder in ".git", "data", "ci":
        Path(folder).mkdir()
    export(reports(), "data/bugs.csv")
    write(f"{day(20)}\n", "data/off.txt")
    monkeypatch.chdir("data")
    cli("init", Path("bugs.csv").absolute(), "--holidays", "off.txt", "--config", "../srecli.toml")
    monkeypatch.chdir("../ci")
    stored = settings("../srecli.toml")
    assert (stored["file"], stored["holidays"]) == ("data/bugs.csv", "data/off.txt")
    assert cli("ingest", "--end", day(179), "-f", "json").json["data"]["total_time"] == 179


def test_python_writes_the_same_file(cli, project):
    rule = {"rc": 20, "max_open": {"Highest": 0}, "models": "nhpp"}
    setup = srecli.init(Path("bugs.csv"), config="b.toml", where="Type=Bug", start=day(0), **rule)
    assert (settings("b.toml"), setup.guesses) == (settings(), ())
    assert str(setup).startswith("Wrote b.toml.")
    with pytest.raises(srecli.InputError, match="later runs can read"):
        srecli.init("bugs.csv", config="c.toml", effort=io.StringIO("date,hours"))
    with pytest.raises(TypeError, match="mission"):
        srecli.init("bugs.csv", config="c.toml", mission="8h")


@given(st.lists(st.text(st.characters(exclude_categories=["Cs"])), min_size=1, max_size=3))
def test_any_text_reads_back(words):
    keys = {"where": words, "product": words[0], "pull": {"url": words[-1]}}
    text = settings_text({"file": "a.csv", **keys}, Path(), guesses=(), is_dated=True)
    assert tomllib.loads(text) == {"file": "a.csv", **keys}


def test_a_tracker_s_url_sets_everything_up_and_its_token_is_not_kept(cli, monkeypatch):
    monkeypatch.setenv("SRECLI_TOKEN", stand_ins.TOKEN)
    with stand_ins.serving(stand_ins.Gitea(stand_ins.simulated_project())) as server:
        ran = cli("init", f"{server.url}?token={stand_ins.TOKEN}", "-o", "log.csv", "--rc", 5)
        assert (ran.code, "srecli pull" in ran.out, "Took " in ran.out) == (0, True, True)
        pulled = Path("log.csv").read_bytes()
        Path("log.csv").unlink()
        assert (cli("pull").code, Path("log.csv").read_bytes()) == (0, pulled)
    stored = settings()
    assert (stored["file"], stored["pull"]["tracker"], "expect" in stored) == (
        "log.csv",
        "gitea",
        False,
    )
    assert stand_ins.TOKEN not in Path("srecli.toml").read_text() + ran.out + ran.err
    assert cli("decide", "-m", "nhpp").code == 1


@pytest.mark.parametrize("words", [("--rc", "many"), ("--config", "kept.toml")])
def test_a_tracker_is_not_asked_for_settings_that_cannot_be_written(cli, write, monkeypatch, words):
    monkeypatch.setenv("SRECLI_TOKEN", stand_ins.TOKEN)
    write("", "kept.toml")
    with stand_ins.serving(stand_ins.Gitea(stand_ins.simulated_project())) as server:
        assert (cli("init", server.url, *words).code, os.listdir()) == (2, ["kept.toml"])

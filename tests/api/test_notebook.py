"""Frames in, and frames, figures and text out."""

import csv
import datetime
import io
import shlex
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import srecli

COUNTS = [9, 8, 6, 5, 3, 3, 1, 1]
WEEKS = pd.DataFrame({"week": range(1, 9), "failures": COUNTS})
MONDAYS = pd.date_range("2025-01-06", periods=8, freq="7D")
DAYS = [datetime.date(2025, 1, 6) + datetime.timedelta(day // 2) for day in range(36)]
BUGS = {"where": "Issue Type=Bug", "workdays": "mon-fri", "end": datetime.date(2025, 5, 2)}
BUG_WORDS = (
    "sample:tracker",
    "--where",
    "Issue Type=Bug",
    "--workdays",
    "mon-fri",
    "--end",
    "2025-05-02",
)
NTDS = srecli.read("sample:ntds")


@pytest.mark.parametrize(
    ("source", "options", "time"),
    [
        (WEEKS, {}, 8),
        (WEEKS.set_index("week"), {}, 8),
        (WEEKS.set_axis(range(100, 108)), {}, 8),
        (WEEKS.to_dict("records"), {}, 8),
        (io.StringIO(WEEKS.to_csv(index=False)), {}, 8),
        (io.BytesIO(WEEKS.to_csv(index=False).encode("utf-16")), {}, 8),
        (pd.Series(COUNTS, MONDAYS), {}, 56),
        (pd.Series(COUNTS, MONDAYS.rename("Created"), name="bugs"), {}, 56),
        (COUNTS, {"kind": "counts"}, 8),
        (np.array(COUNTS), {"kind": "counts"}, 8),
        (np.column_stack([COUNTS, [2] * 8]), {"columns": "failures,length"}, 16),
        (DAYS, {}, 18),
        (pd.DataFrame({"Created": pd.to_datetime(DAYS, utc=True), "Resolved": pd.NaT}), {}, 18),
        (pd.DataFrame({"tbf": pd.to_timedelta([90, 30] * 18, "min")}), {}, 36),
    ],
)
def test_read_takes_what_an_analyst_has(source, options, time):
    data = srecli.read(source, **options)
    assert (data.failures, data.total_time) == (36, time)


@pytest.mark.parametrize(
    "source", [[], [3, None, 5], [3, float("nan"), 5], pd.Series([3, None, 5]), 7, {"a": 1}]
)
def test_what_cannot_be_read_is_refused_and_not_passed_over(source):
    with pytest.raises(srecli.InputError):
        srecli.read(source, kind="times")


def test_reading_a_frame_leaves_it_as_it_was():
    frame = pd.DataFrame({"tbf": pd.to_timedelta([90, 30, 45], "min")})
    before = frame.copy()
    srecli.read(frame)
    assert frame.equals(before)


@pytest.mark.parametrize(
    ("words", "call"),
    [
        ("ingest sample:ntds", lambda: NTDS),
        ("trend sample:ntds", lambda: srecli.trend(NTDS)),
        ("fit sample:ntds -m nhpp", lambda: srecli.fit(NTDS, models="nhpp")),
        ("rank sample:ntds -m smerfs", lambda: srecli.rank(NTDS, models="smerfs")),
        ("predict sample:ntds -m nhpp", lambda: srecli.predict(NTDS, models="nhpp")),
        ("decide sample:ntds -m nhpp --tm 4w", lambda: srecli.decide(NTDS, models="nhpp", tm="4w")),
        ("track sample:ntds -m nhpp --tm 1", lambda: srecli.track(NTDS, models="nhpp", tm=1)),
        ("backtest sample:ntds -m nhpp", lambda: srecli.backtest(NTDS, models="nhpp")),
        ("correction sample:tracker", lambda: srecli.correction(srecli.read("sample:tracker"))),
        ("demonstrate sample:ntds --mtbf 5", lambda: srecli.demonstrate(NTDS, mtbf=5)),
        ("demonstrate --mtbf 400h", lambda: srecli.demonstrate(mtbf="400h")),
        ("effort sample:effort", lambda: srecli.effort("sample:effort")),
        ("retest sample:trials", lambda: srecli.retest("sample:trials")),
        ("system sample:system", lambda: srecli.system("sample:system")),
        ("early keene --ksloc 10 --cmm 2", lambda: srecli.keene(10, 2)),
        ("early rayleigh sample:phases", lambda: srecli.rayleigh("sample:phases")),
    ],
)
def test_a_result_shows_what_its_command_does(cli, words, call):
    result, answer = call(), cli(*words.split(), "-f", "json").json
    assert result.to_dict() == {k: v for k, v in answer.items() if k not in ("schema", "command")}
    assert str(result).startswith(cli(*words.split()).out.rstrip("\n"))
    table = cli(*words.split(), "-f", "csv", *["--tidy"] * words.startswith("decide")).out
    header, *rows = csv.reader(io.StringIO(table))
    assert (list(result.to_frame()), len(result.to_frame())) == (header, len(rows))
    assert result._repr_html_().startswith("<div")
    assert repr(result).startswith(f"<{type(result).__name__}: ")
    assert all(axes.lines for axes in result.plot().axes)


def test_a_users_text_stays_text_in_a_notebook():
    frame = pd.DataFrame(
        {"id": [f"<script>{n}" for n in range(36)], "Created": DAYS, "Resolved": None}
    )
    decision = srecli.decide(srecli.read(frame), require="remaining", models="nhpp")
    assert ("<script>" in decision._repr_html_(), "&lt;script&gt;" in decision._repr_html_()) == (
        False,
        True,
    )
    assert decision.plot()._repr_png_().startswith(b"\x89PNG")


def test_the_tidy_table_has_a_row_for_each_group_and_criterion_and_agrees_with_the_screen(cli):
    gate = "--rc", 10, "--max-open", "1-2=0", "--tm", "2d", "--reliability", "50%", "-m", "nhpp"
    words = "decide", *BUG_WORDS, *gate
    table = pd.read_csv(io.StringIO(cli(*words, "--group-by", "component", "--tidy").out))
    chances = table.pivot(index="group", columns="criterion", values="chance")
    assert (chances.shape, chances.notna().all(axis=None)) == ((4, 4), True)
    whole = table[table.group == "(whole product)"].set_index("criterion")
    left = whole.loc["remaining"]
    assert f"about {left['median']:g} ({left.low:g} to " in cli(*words).out
    assert whole.open_ids["open"] == "SIM-221 SIM-227 SIM-232"


def test_groups_and_budgets_are_those_of_the_command(cli):
    groups, asked = srecli.read_groups("sample:tracker", "component", **BUGS), {"models": "nhpp"}
    words = *BUG_WORDS, "--group-by", "component", "-m", "nhpp", "-f", "json"
    decided = srecli.by_group(srecli.decide, groups, whole=True, rc=10, tm=2, **asked)
    answer = cli("decide", *words, "--rc", 10, "--tm", 2, "--whole").json
    assert (decided.verdict, decided.to_dict()["groups"]) == (answer["verdict"], answer["groups"])
    shares = cli("predict", *words, "--budget", 30).json["allocation"]
    got = srecli.budget(groups.parts, 30).to_frame()
    assert list(got.time) == approx([share["time"] for share in shares])


def test_a_report_records_the_options_as_a_user_would_type_them(cli, write):
    write("ignore_open = false\nrc = {all = 10, Highest = 2}\n", "srecli.toml")
    cli("decide", *BUG_WORDS, "--tm", "2d", "-m", "nhpp", "--report", "r.xml")
    decision = srecli.decide(
        srecli.read("sample:tracker", **BUGS), rc={"all": 10, "Highest": 2}, tm="2d", models="nhpp"
    )
    assert srecli.report(decision, "own.xml") == Path("own.xml").read_text(encoding="utf-8")
    for name in "r.xml", "own.xml":
        (options,) = [
            p.get("value")
            for p in ElementTree.parse(name).iter("property")
            if p.get("name") == "Options"
        ]
        again = cli("decide", "sample:tracker", "--no-config", *shlex.split(options), "-f", "json")
        assert again.json["criteria"] == decision.to_dict()["criteria"]


def test_a_report_needs_a_verdict_and_spares_the_input(write):
    with pytest.raises(srecli.InputError, match="no verdict"):
        srecli.report(srecli.trend(NTDS), format="junit")
    path = write(WEEKS.to_csv(index=False), "weeks.md")
    with pytest.raises(srecli.InputError, match="is an input"):
        srecli.report(srecli.decide(srecli.read(path), tm=1, models="nhpp"), path)

import csv
import io
import os
import subprocess
import sys

import pytest
from awkward import INPUTS

import srecli
from srecli.render.csv_output import to_csv

KEYS = {
    "ingest": {"rows"},
    "trend": {"laplace", "p_value", "trend", "suggested_after", "points"},
    "fit": {"models"},
    "rank": {"first_fit", "models"},
    "predict": {"models", "forecast"},
    "backtest": {"cuts", "summary"},
    "decide": {
        "verdict",
        "reasons",
        "remaining",
        "mission",
        "operational_quality",
        "additional_test_time",
        "forecast",
    },
}
MODEL_KEYS = {
    "fit": "model status reason parameters log_likelihood aic total_failures remaining_failures "
    "fit",
    "rank": "model rank fit_passed fit_statistic neg_log_pl bias bias_trend noise ranks",
    "predict": "model total_failures remaining_failures fraction_remaining operational_quality "
    "intensity mttf time_to_next_failure expected_failures reliability total_test_time",
}


def arguments(command, *more):
    return [command, "-", *(["--tm", 1] if command == "decide" else []), *more]


def assert_plain_table(text):
    rows = list(csv.reader(io.StringIO(text)))
    cells = {cell for row in rows for cell in row}
    assert len(rows) > 1
    assert len({len(row) for row in rows}) == 1
    assert not {"nan", "inf", "None"} & cells
    assert not [cell for cell in cells if cell.startswith(("{", "["))]


def process(*words, **options):
    return subprocess.run([sys.executable, "-m", "srecli", *words], capture_output=True, **options)


@pytest.mark.parametrize("data", INPUTS)
@pytest.mark.parametrize("command", KEYS)
class TestEveryCommand:
    def test_json_is_strict_and_has_the_promised_keys(self, cli, command, data):
        answer = cli(*arguments(command, "-f", "json"), stdin=INPUTS[data]).json
        assert (answer["schema"], answer["command"]) == (1, command)
        assert KEYS[command] | {"warnings"} <= set(answer)
        assert {"kind", "rows", "failures", "total_time", "unit", "layout"} <= set(answer["data"])
        for model in answer.get("models", []):
            assert set(MODEL_KEYS[command].split()) <= set(model)
            assert model["status"] == "ok" or model["reason"]

    def test_csv_is_one_table(self, cli, command, data):
        ran = cli(*arguments(command, "-f", "csv"), stdin=INPUTS[data])
        assert_plain_table(ran.out)
        assert "Read standard input as" in ran.err

    def test_the_table_and_its_plots_fit_80_columns(self, cli, command, data):
        ran = cli(*arguments(command, "--plot"), stdin=INPUTS[data])
        assert ran.code in ((1, 3) if command == "decide" else (0,))
        assert max(map(len, ran.out.splitlines())) <= 80
        assert "Read standard input as" in ran.out
        assert "\x1b" not in ran.out
        assert not {"nan", "inf", "None"} & set(ran.out.split())


@pytest.mark.parametrize(
    "words",
    [
        "correction sample:tracker",
        "correction sample:wallace --delay 1 --until 5",
        "retest sample:trials",
        "system sample:system",
        "early keene --ksloc 5 --cmm 2 --months 0",
        "early rayleigh sample:phases",
        "predict sample:ntds --test-cost 40 --fix-cost 100 --field-cost 1500",
    ],
)
def test_planning_commands_give_every_format_and_a_plot(cli, words):
    table, sheet, data = (cli(*words.split(), "--plot", "-f", f) for f in ("table", "csv", "json"))
    assert "\u2514" in table.out
    assert max(map(len, table.out.splitlines())) <= 80
    assert not {"nan", "inf", "None"} & set(table.out.split())
    assert_plain_table(sheet.out)
    assert words.startswith(data.json["command"])


@pytest.mark.parametrize("command", [*KEYS, "correction"])
def test_the_csv_of_several_groups_is_one_table(cli, command):
    more = {"decide": ["--tm", 1, "-m", "nhpp"], "backtest": ["-m", "nhpp"]}.get(command, [])
    ran = cli(command, "sample:tracker", "--group-by", "component", "-f", "csv", *more)
    assert_plain_table(ran.out)


def test_decides_csv_names_the_unit(cli):
    ran = cli("decide", "sample:shuttle-oia", "--tm", 1, "-m", "nhpp", "-f", "csv")
    (row,) = csv.DictReader(io.StringIO(ran.out))
    assert row["unit"] == cli("ingest", "sample:shuttle-oia", "-f", "json").json["data"]["unit"]


@pytest.mark.parametrize(
    ("words", "column"),
    [
        ("fit --curves", "observed"),
        ("fit --s-table", "mse_t"),
        ("rank --steps", "log_density"),
        ("predict --curves", "remaining_failures"),
    ],
)
def test_series_for_a_spreadsheet(cli, words, column):
    given = [*words.split(), "sample:shuttle-oid", "-m", "smerfs"]
    assert column in cli(*given, "-f", "csv").out.splitlines()[0].split(",")
    assert f'"{column}"' in cli(*given, "-f", "json").out
    assert cli(*given).code == 0


@pytest.mark.parametrize(
    ("words", "verdict", "code"),
    [
        ("sample:sys1 --tm 8h", "HOLD", 1),
        ("sample:sys4 --rc 10 --tm 10min", "RELEASE", 0),
        ("sample:sys4 --rc 2 --require remaining", "INCONCLUSIVE", 3),
    ],
)
def test_the_samples_show_each_verdict(cli, words, verdict, code):
    ran = cli("decide", *words.split())
    assert (ran.out.split(":")[0], ran.code) == (verdict, code)


@pytest.mark.parametrize(
    "words",
    [
        "decide sample:sys1 --require mission",
        "decide sample:sys1 --tm 8parsecs",
        "decide sample:sys1 --tm 1 --rc nan",
        "decide sample:sys1 --tm 1 --confidence 95",
        "decide sample:wallace --tm 8h",
        "fit sample:wallace --s 99",
        "fit sample:sys1 --format casre",
        "fit sample:sys1 --bogus",
        "fit sample:nothing",
        "fit missing.txt",
        "fit .",
        "fit sample:ntds -o no/such/folder.txt",
        "frobnicate",
        "retest",
        "retest sample:trials --decay 1",
        "retest --new-errors 5 --decay 1 --persistence 1.5",
        "retest --new-errors 5 --decay 1 --persistence 0.1 --reliability 1",
        "early keene --ksloc 10 --cmm 6",
        "early keene --ksloc 10 --cmm 1 --activation 2",
    ],
)
def test_bad_usage_is_one_line_and_exit_2(cli, words):
    ran = cli(*words.split())
    assert (ran.code, ran.out, ran.err.count("\n")) == (2, "", 1)


def test_a_bug_is_exit_70_with_a_traceback_only_on_request(cli, monkeypatch):
    monkeypatch.setattr("srecli.analysis.growth.trend.assess_trend", lambda *_: 1 / 0)
    quiet, loud = cli("trend", "sample:ntds"), cli("trend", "sample:ntds", "--debug")
    assert (quiet.code, "Traceback" in quiet.err, "Traceback" in loud.err) == (70, False, True)


def test_output_never_replaces_the_input_and_a_failed_run_replaces_nothing(cli, write):
    path, old = write(INPUTS["counts"]), write("kept", "old.csv")
    os.symlink(path, "link.txt")
    assert cli("ingest", path, "-o", "link.txt").code == 2
    assert cli("ingest", "-", "-o", old, stdin="1\nx\n2\n").code == 2
    assert (path.read_text(), old.read_text()) == (INPUTS["counts"], "kept")
    assert cli("ingest", path, "-f", "csv", "-o", old).out == ""
    assert srecli.read(old).failures == 32


def test_semicolons_bring_decimal_commas_and_formulas_are_neutralised():
    assert (
        to_csv([{"name": "=1+1", "value": -1.5, "none": None}], ";")
        == "name;value;none\n'=1+1;-1,5;\n"
    )


def test_markup_and_escape_codes_from_the_user_stay_text(cli, write):
    ran = cli("ingest", write("[red]Title \x1b[2J here\n300\n20\n", "[bold]x.txt").name)
    assert "[bold]x.txt" in ran.out
    assert "[red]Title \\x1b[2J" in ran.err


def test_plots_survive_an_ascii_console_and_runs_repeat_byte_for_byte():
    words = "rank", "sample:ntds", "--plot"
    first, second = (
        process(*words, env=os.environ | {"PYTHONIOENCODING": "ascii"}) for _ in range(2)
    )
    assert first.stdout == second.stdout
    assert b"u-plot" in first.stdout
    assert b"\\u" not in first.stdout


def test_a_closed_pipe_is_quiet_and_keeps_the_verdict():
    reader, writer = os.pipe()
    os.close(reader)
    asked = "decide sample:sys4 --rc 2 --require remaining"
    words = [sys.executable, "-m", "srecli", *asked.split()]
    done = subprocess.run(words, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert done.returncode == 3
    assert b"Error" not in done.stderr

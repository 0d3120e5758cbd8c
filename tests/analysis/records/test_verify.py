import datetime
import json
import shutil
from pathlib import Path

import pandas
import products
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from trackers import day, export, found_days

import srecli
from srecli.analysis.release.doubts.impossible_time import as_on

STORED = Path(__file__).with_name("version-1")
RULE = "--rc", 20, "--require", "remaining", "--start", day(0), "--end", day(179), "-m", "nhpp"


@pytest.fixture
def checkout(tmp_path):
    """A git repository with an export, its hours, an earlier release and a record of them."""
    (root := tmp_path / "checkout").mkdir()
    for folder in ".git", "data", "records":
        (root / folder).mkdir()
    (root / "data/bugs.csv").write_text(export(found_days(5)))
    (root / "data/old.csv").write_text(export(found_days(6)).replace("A-", "B-"))
    (root / "data/hours.csv").write_text(
        "date,hours\n" + "".join(f"{day(n)},8\n" for n in range(180))
    )
    return root


@pytest.fixture
def record(cli, checkout, monkeypatch):
    (checkout / "srecli.toml").write_text('effort = "data/hours.csv"\n')
    monkeypatch.chdir(checkout / "data")
    assert (
        cli("decide", checkout / "data/bugs.csv", *RULE, "--report", "../records/a.json").code == 0
    )
    return checkout / "records/a.json"


def edited(record, change):
    stored = json.loads(record.read_text())
    change(stored)
    record.write_text(json.dumps(stored))
    return record


def test_it_holds_every_input_and_no_path_of_this_machine(record, tmp_path):
    inputs = json.loads(record.read_text())["provenance"]["inputs"]
    paths = {each["option"]: each["path"] for each in inputs}
    assert paths.items() >= {"file": "data/bugs.csv", "effort": "data/hours.csv"}.items()
    assert tmp_path.name not in record.read_text()


def test_it_verifies_from_another_checkout_and_only_reads(cli, record, checkout, monkeypatch):
    monkeypatch.chdir(checkout.parent)
    moved = Path(shutil.move(checkout, checkout.with_name("elsewhere")))
    before = {path: path.stat().st_mtime_ns for path in moved.parent.rglob("*")}
    ran = cli("verify", "elsewhere/records/a.json")
    assert (ran.code, ran.out[:9]) == (0, "VERIFIED:")
    assert {path: path.stat().st_mtime_ns for path in moved.parent.rglob("*")} == before


def test_the_same_inputs_give_the_same_bytes_from_any_folder(cli, record, checkout, monkeypatch):
    monkeypatch.chdir(checkout)
    cli("decide", "data/bugs.csv", *RULE, "--report", "again.json")
    assert (checkout / "again.json").read_bytes() == record.read_bytes()


def test_an_edited_side_file_is_named(cli, record, checkout):
    hours = checkout / "data/hours.csv"
    hours.write_text(hours.read_text().replace(",8", ",9", 1))
    ran = cli("verify", record)
    assert (ran.code, ran.out.splitlines()[0]) == (1, "NOT VERIFIED: data/hours.csv has changed.")


def test_a_missing_input_is_named_and_can_be_given(cli, record, checkout):
    away = shutil.move(checkout / "data/bugs.csv", checkout.parent / "renamed.csv")
    ran = cli("verify", record)
    assert (ran.code, ran.out.splitlines()[0]) == (1, "NOT VERIFIED: data/bugs.csv is missing.")
    assert cli("verify", record, away).code == 0


@pytest.mark.parametrize(
    ("change", "key"),
    [
        (lambda stored: stored.update(verdict="HOLD"), "verdict"),
        (lambda stored: stored.update(build="another"), "answer.build"),
        (lambda stored: stored["answer"].update(chance=0.5), "answer.chance"),
        (lambda stored: stored["provenance"]["options"].update(rc=["21"]), "answer."),
        (lambda stored: stored["snapshots"][0]["reports"][3].update(state="open"), "snapshots[0]"),
    ],
)
def test_an_edited_record_is_found_out(cli, record, change, key):
    ran = cli("verify", edited(record, change), "-f", "json")
    assert (ran.code, ran.json["differences"][0]["key"].startswith(key)) == (1, True)


@pytest.mark.parametrize(
    "words",
    [
        ("data/bugs.csv", "--group-by", "Component/s", "--whole"),
        ("data/bugs.csv", "data/old.csv"),
        ("data/bugs.csv", "data/old.csv", "--group-by", "Priority"),
        ("data/bugs.csv", "data/old.csv", "--pool"),
        ("data/bugs.csv", "--like", "data/old.csv", "--deadline", day(200), "--fix-rate", "3/w"),
    ],
)
def test_every_form_of_a_decision_verifies(cli, checkout, monkeypatch, words):
    monkeypatch.chdir(checkout)
    cli("decide", *words, *RULE, "--report", "records/a.json")
    monkeypatch.chdir(checkout.parent)
    ran = cli("verify", checkout / "records/a.json")
    assert ran.code == 0, ran.out + ran.err


def test_a_decision_on_the_field_verifies_until_a_ship_day_is_edited(cli, write):
    product = products.product({"1.0": 1, "2.0": 1, "3.0": 1})
    write(product.export(), "bugs.csv")
    listed = write(product.releases(), "releases.csv")
    rule = "--release", "3.0", "--releases", "releases.csv", "--field", "26w", "--rc", "2x"
    cli("decide", "bugs.csv", *rule, "--report", "record.json")
    assert cli("verify", "record.json").code == 0
    listed.write_text(product.releases().replace("09-06", "09-13"))
    assert "releases.csv" in cli("verify", "record.json").out


def test_a_decision_on_frames_verifies_with_those_frames(tmp_path):
    frame = pandas.DataFrame({"week": range(1, 9), "failures": [19, 14, 11, 9, 5, 6, 3, 2]})
    srecli.report(srecli.decide(frame, tm="1w"), record := tmp_path / "record.json")
    assert [each.state for each in srecli.verify(record).inputs] == ["missing"]
    assert srecli.verify(record, inputs=frame)
    assert not srecli.verify(record, inputs=frame.assign(failures=frame.failures + 1))


def test_a_doubt_about_days_to_come_verifies_after_they_have_come(cli, checkout):
    words = checkout / "data/bugs.csv", *RULE, "--report", "record.json"
    with as_on(datetime.date.fromisoformat(day(30))):
        assert cli("decide", *words).code == 3
    assert cli("verify", "record.json").code == 0


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (lambda whole: whole[:900], "line"),
        (lambda whole: "", "no record"),
        (lambda whole: "Key,Created\nA-1,2025-01-06\n", "no record"),
        (lambda whole: '{"schema": 1, "command": "decide"}', "no record"),
        (lambda whole: whole.replace('record": 1', 'record": 2'), "format version 2"),
        (lambda whole: whole.replace('record": 1', 'record": "1"'), "no version number"),
        (lambda whole: whole.replace('"time": 1440.0', '"time": NaN'), "the number NaN"),
        (lambda whole: whole.replace('"time": 1440.0', '"time": 1e999'), "the number 1e999"),
        (lambda whole: whole.replace('"fixed"', '"mended"', 1), "snapshots.0.reports.0.state"),
        (lambda whole: whole.replace('"data/hours', '"../hours'), "outside the project"),
        (lambda whole: whole.replace('"data/hours', '"C:/hours'), "outside the project"),
        (lambda whole: '{"srecli_record": 1, "a": ' + "[" * 200_000, "damaged"),
    ],
)
def test_a_damaged_or_foreign_record_gets_one_clear_error(cli, record, text, said):
    record.write_text(text(record.read_text()))
    for words in ("verify",), ("decide", "bugs.csv", *RULE, "--since"):
        ran = cli(*words, record)
        assert (ran.code, ran.out, ran.err.count("\n")) == (2, "", 1)
        assert said in ran.err
        assert "a.json" in ran.err


def test_a_huge_record_is_refused_unread(cli, tmp_path):
    with open(tmp_path / "huge.json", "wb") as file:
        file.truncate(200_000_001)
    assert "over the limit of 200 MB" in cli("verify", "huge.json").err


def leaves(value, path=()):
    items = value.items() if isinstance(value, dict) else enumerate(value[:2])
    for key, item in items:
        yield (*path, key)
        if isinstance(item, dict | list) and key != "answer":
            yield from leaves(item, (*path, key))


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.data(), st.sampled_from([None, True, -1, 0, 1e200, "", "x", [], ["x"], [1], {}]))
def test_no_value_anywhere_in_a_record_gives_a_traceback(cli, tmp_path, data, value):
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    whole = part = json.loads((STORED / "record.json").read_text())
    *parents, key = data.draw(st.sampled_from(list(leaves(whole))))
    for parent in parents:
        part = part[parent]
    part[key] = value
    (tmp_path / "damaged.json").write_text(json.dumps(whole))
    since = "decide", "bugs.csv", "--rc", 9, "--require", "remaining", "-m", "nhpp", "--details"
    words = data.draw(st.sampled_from([("verify",), (*since, "--since"), ("track", "record.json")]))
    ran = cli(*words, "damaged.json")
    assert ran.code != 70, ran.err


def test_its_text_stays_text(cli, write):
    nasty = "=1+1 [bold]<b>\x1b[2J"
    write(export(found_days(5)).replace("A-7,", f"{nasty},"), "bugs.csv")
    cli("decide", "bugs.csv", *RULE, "--build", nasty, "--note", nasty, "--report", "old.json")
    write(export(found_days(5)), "bugs.csv")
    since = "decide", "bugs.csv", *RULE, "--since", "old.json", "--details"
    for words in (*since, "--report", "page.html"), ("verify", "old.json"), ("track", "old.json"):
        ran = cli(*words)
        assert ("[bold]<b>" in ran.out, "\x1b" in ran.out + ran.err) == (True, False)
    assert "<b>" not in Path("page.html").read_text()
    assert ",'=1+1" in cli("track", "old.json", "-f", "csv").out


def test_only_a_decision_has_a_record(cli):
    ran = cli("track", "sample:ntds", "--tm", 1, "-m", "nhpp", "--report", "record.json")
    assert (ran.code, "a record is of a decision" in ran.err) == (2, True)


def test_a_record_of_version_1_opens_whole(cli, tmp_path):
    """The stored files are never written again: they stand for those that users keep."""
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    (look,) = cli("track", "record.json", "-f", "json").json["looks"]
    assert (look["verdict"], look["failures"], look["build"]) == ("HOLD", 12, "1.0")
    assert [each.state for each in srecli.verify("record.json").inputs] == ["unchanged"]
    data = srecli.read("bugs.csv", end="2025-03-07")
    since = srecli.decide(
        data, rc=5, max_open="High=0", require="remaining", since="record.json"
    ).since
    assert (since.verdict, since.rule, since.new, since.gone) == ("HOLD", (), (), ())


def test_edited_settings_are_named(cli, write):
    write('file = "sample:ntds"\ntm = 1\nmodels = "nhpp"\n', "srecli.toml")
    cli("decide", "--report", "record.json")
    assert cli("verify", "record.json").code == 0
    write('file = "sample:ntds"\ntm = 2\nmodels = "nhpp"\n', "srecli.toml")
    ran = cli("verify", "record.json")
    assert (ran.code, "srecli.toml" in ran.out + ran.err) == (1, True)

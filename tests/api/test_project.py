"""`project`: the settings in Python give what the commands give under them."""

import hashlib
from pathlib import Path

import pytest
from trackers import day, found_days

import srecli

SETTINGS = """file = "sample:tracker"
where = ["Issue Type=Bug"]
end = 2025-05-02
rc = {all = 20, "1-2" = 3}
tm = "1d"
models = "nhpp"
every = "8w"
"""


@pytest.mark.parametrize(
    ("command", "more"),
    [
        ("decide", ""),
        ("track", ""),
        ("predict", ""),
        ("decide", 'like = ["earlier.csv"]'),
        ("decide", 'group_by = "component"\nwhole = true'),
    ],
)
def test_each_function_gives_its_command_s_answer(cli, write, command, more):
    write(
        "Issue Type,Priority,Created\n" + "".join(f"Bug,Low,{day(n)}\n" for n in found_days(1)),
        "earlier.csv",
    )
    write(SETTINGS + more, "srecli.toml")
    printed, result = (
        cli(command, "-f", "json").json,
        getattr(srecli.project(), command)().to_dict(),
    )
    assert result == {key: printed[key] for key in result}


def test_a_keyword_replaces_its_key(write):
    project = srecli.project(write(SETTINGS, "gate.toml"))
    assert project.read(where="component=api").failures != project.read().failures == 218
    decision = project.decide(rc=7, end="2025-06-01")
    assert [each.limit for each in decision.criteria] == [7, 1]
    assert str(decision.data.origin.calendar.last) == "2025-06-01"
    assert project.decide(srecli.read("sample:ntds"), rc=5).data.failures == 26
    with pytest.raises(srecli.InputError, match="read already"):
        project.decide(project.read(), end="2025-06-01")


def test_the_record_has_the_hash_of_the_settings(cli, write):
    digest = hashlib.sha256(write(SETTINGS, "srecli.toml").read_bytes()).hexdigest()
    cli("decide", "--report", "record.json")
    assert digest in Path("record.json").read_text(encoding="utf-8")
    assert digest in srecli.report(srecli.project().decide(), format="record")


def test_what_is_missing_is_named(cli, write):
    with pytest.raises(srecli.InputError, match=r"no srecli\.toml"):
        srecli.project()
    write("rc = 5", "srecli.toml")
    with pytest.raises(srecli.InputError, match="name no file"):
        srecli.project().read()

import pytest

import srecli

GATE = """rc = 3
tm = "1d"
models = ["nhpp", "yamada"]
where = ["Issue Type=Bug", "component=api"]
workdays = "mon-fri"
end = 2025-04-27
holidays = "holidays.txt"
"""


@pytest.fixture
def project(write, tmp_path):
    write(GATE, "srecli.toml")
    write("2025-04-18 Good Friday\n", "holidays.txt")
    return tmp_path


def test_settings_are_used_named_and_overridden(cli, project):
    answer = cli("decide", "sample:tracker", "--rc", 2, "-f", "json").json
    assert (answer["remaining"]["limit"], answer["mission"]["limit"]) == (2, 1)
    assert (answer["data"]["total_time"], answer["data"]["failures"]) == (79, 85)
    assert (answer["settings"]["file"], "rc" in answer["settings"]["values"]) == (
        "srecli.toml",
        False,
    )
    assert "Settings from srecli.toml: where" in cli("trend", "sample:tracker").out
    assert "Settings from srecli.toml" in cli("trend", "sample:tracker", "-f", "csv").err


def test_they_are_found_above_only_inside_a_repository(cli, project, monkeypatch):
    (project / "sub").mkdir()
    monkeypatch.chdir("sub")
    assert "Settings" not in cli("trend", "sample:tracker").out
    assert (
        cli("ingest", "sample:tracker", "--config", "../srecli.toml", "-f", "json").json["data"][
            "rows"
        ]
        == 79
    )
    (project / ".git").mkdir()
    assert "Settings from ../srecli.toml" in cli("trend", "sample:tracker").out


def test_an_error_that_a_setting_causes_says_so(cli, project):
    assert "where is set in srecli.toml" in cli("trend", "sample:ntds").err
    assert cli("trend", "sample:ntds", "--no-config").code == 0
    assert cli("trend", "sample:tracker", "-o", "srecli.toml").code == 2


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ('rc = 1\nmission = "8h"', "line 2: the key 'mission' is unknown"),
        ("quiet-time = 4", "Write quiet_time"),
        ('rc = "one"', "rc is 'one'"),
        ("[criteria]\nrc = 1", "'criteria' is unknown"),
        *(
            (f'rc = 1\n{key} = "a\\u0000b"', f"line 2: {key} holds a NUL")
            for key in ("file", "holidays", "effort", "releases", "like", "since")
        ),
        ('file = ["a.csv", ""]', "file is empty"),
        ('[pull]\nurl = "https://a.example"\ntoken = "x"', "line 3: [pull]: the key 'token' is"),
        ("[pull]\nallow_http = true", "'allow_http' is unknown"),
        ('[pull]\ntracker = "gitea"', "the url is missing"),
        ("tm = 8h", "not valid TOML"),
        ('require = "all"\ntm = 1', "require is set in srecli.toml"),
    ],
)
def test_a_fault_in_them_is_named(cli, write, content, named):
    write(content, "srecli.toml")
    ran = cli("decide", "sample:ntds")
    assert (ran.code, named in ran.err) == (2, True)


def test_a_version_without_quotes_keeps_its_digits(write):
    project = srecli.project(write("release = 1.10  # not 1.1\nbuild = 2.0\ntm = 1.50", "a.toml"))
    assert project.settings == {"release": "1.10", "build": "2.0", "tm": "1.5"}

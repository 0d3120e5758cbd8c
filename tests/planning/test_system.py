import numpy as np
import pytest
from pytest import approx

import srecli
from srecli.forecast.forecaster import Forecaster

# Tamayo's Atmosphere Control and Supply subsystem. Files of format version 1 must keep opening.
ACS = """format = 1
mission = "20y"
[[component]]
name = "software"
reliability = 0.999
[[component]]
name = "hardware"
mtbf = "100y"
[[component]]
name = "dms"
reliability = 0.995
"""


def one(keys, mission='"8h"'):
    return f'mission = {mission}\n[[component]]\nname = "x"\n{keys}\n'


def test_tamayos_example(cli, write):
    answer = cli("system", write(ACS), "-f", "json").json
    assert answer["reliability"] == approx(0.8138224, abs=1e-7)
    assert [part["name"] for part in answer["components"]] == ["hardware", "dms", "software"]
    assert answer["components"][0]["risk_share"] == approx(0.2 / -np.log(0.8138224))


def test_two_of_three_and_usage(cli, write):
    path = write(one('mtbf = "1d"\nusage = 0.5\ncopies = 3\nneeded = 2'))
    each = np.exp(-4 / 24)
    assert cli("system", path, "-f", "json").json["reliability"] == approx(
        3 * each**2 - 2 * each**3
    )


def test_software_is_what_predict_says_and_its_remaining_failures_add(cli):
    answer = cli("system", "sample:system", "-f", "json").json
    said = srecli.predict(
        srecli.read("sample:shuttle-oia"), models="schneidewind-2", s=9, horizon="8d"
    )
    first, second, *_ = answer["components"]
    assert first["model_reliability"] == approx(said.models[0].reliability)
    assert (
        first["reliability"] == first["forecast_reliability"] == approx(said.forecast.reliability)
    )
    assert answer["remaining_failures"] == said.remaining.median + second["remaining_failures"]
    by_models = [part["model_remaining_failures"] for part in (first, second)]
    assert by_models == approx([4.76, 0.95], abs=0.005)


def test_software_that_has_never_failed(cli, write):
    write("interval_length,failures\n500,0\n", "soak.csv")
    answer = cli("system", write(one('data = "soak.csv"\nunit = "hours"')), "-f", "json").json
    assert answer["reliability"] == approx(500 / 508, abs=0.001)
    assert answer["remaining_failures"] is None


def test_paths_are_relative_to_the_file_and_are_never_written_over(cli, write, tmp_path):
    (tmp_path / "sub").mkdir()
    write("9 1.\n5 1.\n2 1.\n1 1.\n", "sub/a.txt")
    path = write(one('data = "a.txt"\nunit = "days"'), "sub/s.toml")
    assert cli("system", path).code == 0
    assert cli("system", path, "-o", "sub/a.txt").code == 2


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (one("relability = 0.9"), "line 4: component 'x': the key 'relability' is unknown"),
        (one("reliability = 1.2"), "line 4: component 'x': reliability is 1.2"),
        (one("reliability = nan"), "reliability is nan"),
        (one("reliability = true"), "reliability is 'True'"),
        (one('reliability = 0.9\nmtbf = "1y"'), "reliability and mtbf"),
        (one("mtbf = 100"), "only one of mtbf and mission has a unit"),
        (one('mtbf = "-1y"'), "mtbf -1y is out of range"),
        (one('mtbf = "1y"\ncopies = 2\nneeded = 3'), "line 6"),
        (one('data = "gone.csv"'), "gone.csv: cannot be read"),
        (one('data = "sample:wallace"'), "the data states none"),
        (one('data = "sample:ntds"\ncopies = 2'), "copies share their faults"),
        (one('data = "sample:ntds"\nmodel = "best"'), "line 5: component 'x': model"),
        (one("mtbf = 1y"), "line 4: this is not valid TOML"),
        ('[[component]]\nmtbf = "1y"\n', "needs a mission"),
        ('mision = "1y"\n', "Write mission"),
        ('mission = "1y"\n', "no component"),
        (ACS.replace("format = 1", "format = 2"), "Upgrade"),
    ],
)
def test_a_fault_names_its_field(cli, write, content, named):
    ran = cli("system", write(content))
    assert (ran.code, ran.out) == (2, "")
    assert named in ran.err


def test_a_target_is_shared_in_proportion_to_the_risk(cli, write):
    answer = cli("system", write(ACS), "--target-reliability", 0.9, "-f", "json").json
    hardware, *_ = shares = [part["allocation"] for part in answer["components"]]
    ratio = np.log(0.9) / np.log(0.8138224)
    assert [share["reliability"] for share in shares] == approx(
        np.array([np.exp(-0.2), 0.995, 0.999]) ** ratio
    )
    assert (hardware["needed_mtbf"], hardware["mtbf_ratio"]) == approx((100 / ratio, 1 / ratio))
    assert hardware["shortfall"] == approx(hardware["reliability"] - np.exp(-0.2))
    assert (answer["target"]["met"], answer["target"]["additional_test_time"]) == (False, None)


def test_the_mtbf_that_is_needed_meets_the_target(cli, write):
    keys = 'mtbf = "{}d"\nusage = 0.5\ncopies = 3\nneeded = 2'
    asked = cli("system", write(one(keys.format(1))), "--target-reliability", 0.99, "-f", "json")
    hours = asked.json["components"][0]["allocation"]["needed_mtbf"]
    better = cli("system", write(one(keys.format(hours / 24))), "-f", "json").json
    assert better["reliability"] == approx(0.99)


def test_the_testing_that_is_needed_closes_the_shortfall(cli):
    answer = cli("system", "sample:system", "--target-reliability", 0.9, "-f", "json").json
    together, whole = answer["target"]["additional_test_time"] / 30, answer["target"]
    reached = whole["without_software"]
    for part, name, days in zip(answer["components"], ("oia", "oib"), (8, 4), strict=False):
        posterior, own = (
            Forecaster().posterior_of(srecli.read(f"sample:shuttle-{name}")),
            part["allocation"],
        )
        then = posterior.chance_of_none(days / 30, after=own["additional_test_time"])
        assert then == approx(own["reliability"], abs=1e-4)
        reached *= posterior.chance_of_none(days / 30, after=together)
    assert reached == approx(0.9, abs=1e-4)


@pytest.mark.parametrize(
    ("target", "said"),
    [
        (0.8, "which meets the target of 80%"),
        (0.995, "Testing alone cannot meet the target"),
    ],
)
def test_the_answer_to_a_target(cli, target, said):
    out = cli("system", "sample:system", "--target-reliability", target, "--plot").out
    assert said in " ".join(out.split())
    assert "sample_data" not in out


def test_a_near_miss_is_not_rounded_up_to_the_target(cli, write):
    out = cli("system", write(one("reliability = 0.8799")), "--target-reliability", 0.88).out
    assert "just under 88%, short of the target of 88%" in " ".join(out.split())


@pytest.mark.parametrize("keys", ["reliability = 0", "reliability = 1", 'mtbf = "1y"\nusage = 0'])
def test_a_target_for_a_sure_thing(cli, write, keys):
    path = write(one(keys) + '[[component]]\nname = "y"\nmtbf = "1y"\n')
    ran = cli("system", path, "--target-reliability", 0.9999, "--plot")
    assert ran.code == 0
    assert "nan" not in ran.out


def test_a_missed_target_fails_the_job_only_if_asked(cli, write):
    path = write('mission = "1y"\n[[component]]\nname = "pump"\nreliability = 0.9\n', "s.toml")
    words = "system", path, "--target-reliability"
    codes = [cli(*words, target, "--require-target").code for target in (0.8, 0.95)]
    assert (codes, cli(*words, 0.95).code) == ([0, 1], 0)
    assert cli("system", path, "--require-target").code == 2

"""The relearning command, on simulated histories whose truth is known."""

import json
import re

import learn
import learn_prior
import numpy as np
import pytest
import simulated
from histories import equal_by_project, read_histories

from srecli.forecast.forecaster import Forecaster
from srecli.forecast.prior import Prior

pytestmark = pytest.mark.usefixtures("limits_allowed")
WEEKS = np.arange(20)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Releases that halve each week, and services whose rate stays level."""
    monkeypatch.setattr(learn_prior, "GROUPS", 2)
    random, index = np.random.default_rng(1), ["file,project,type,start,after"]
    (tmp_path / "histories").mkdir()
    for kind, rate in ("per-release", 40 * 0.5**WEEKS), ("operational", np.full(20, 6)):
        for name in (f"{kind}-{number}" for number in range(4)):
            rows = "".join(f"1,{count}\n" for count in random.poisson(rate))
            (tmp_path / f"histories/{name}.csv").write_text(f"interval_length,failures\n{rows}")
            index.append(f"{name}.csv,{name},{kind},,0")
    (tmp_path / "histories/INDEX.csv").write_text("\n".join(index))
    return tmp_path


def test_it_learns_the_course_of_each_kind_and_its_record_is_true(folder, capsys, monkeypatch):
    # Ranking the models is slow, and no part of the learning.
    monkeypatch.setattr("srecli.analysis.release.verdict.Judgement.models_agree", True)
    learn.main([str(folder), "--into", str(folder), "--simulated", "0"])
    written = json.loads((folder / "prior.json").read_text())
    forecaster = Forecaster(priors={kind: Prior(**each) for kind, each in written.items()})
    unclear = simulated.counts([9, 7, 6, 5])
    release, ongoing = (
        forecaster.posterior_of(unclear.with_origin(history=kind)).failures_in(8).central(0.9)[1]
        for kind in ("release", "ongoing")
    )
    assert release < 20 < 35 < ongoing < 70
    record = capsys.readouterr().out
    held = re.findall(r"to the end of the record: held (\d+)%", record)
    assert held
    assert min(map(int, held)) >= 80
    assert "ongoing: 4 projects, 4 histories, 20 looks" in record
    assert "--chance 0.8: 0 of 4 first releases refuted, 0 withdrawn; 4 of 4 finished" in record


def test_a_project_is_forecast_without_anything_learned_from_it(folder):
    histories = read_histories(folder)
    lessons = learn_prior.lessons_from(histories, simulated=0)
    others = [each for each in lessons if each.look.history.project != "per-release-0"]
    with_it, without = (learn_prior.left_out(each, histories) for each in (lessons, others))
    assert with_it["per-release-0"] == without["per-release-0"]
    assert with_it["per-release-1"] != without["per-release-1"]


def test_every_project_weighs_the_same():
    assert equal_by_project(["a", "b", "b", "b"]) == pytest.approx([1 / 2, 1 / 6, 1 / 6, 1 / 6])

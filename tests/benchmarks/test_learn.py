"""The relearning command, on simulated histories whose truth is known."""

import json
import re

import forecast_record
import learn
import learn_weights
import numpy as np
import pytest
import simulated
from histories import equal_by_project, read_histories

from srecli.forecast.forecaster import Forecaster
from srecli.forecast.weights import LearnedWeights, shipped_weights

pytestmark = pytest.mark.usefixtures("limits_allowed")
WEEKS = np.arange(20)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Releases that die out after six level weeks, and services whose rate stays level."""
    monkeypatch.setattr(learn_weights, "GROUPS", 2)
    random, index = np.random.default_rng(1), ["file,project,type,start,after"]
    (tmp_path / "histories").mkdir()
    for kind, rate in (
        ("per-release", 6 * 0.3 ** np.maximum(WEEKS - 5, 0)),
        ("operational", np.full(20, 6)),
    ):
        for name in (f"{kind[:3]}{number}" for number in range(4)):
            rows = "".join(f"1,{count}\n" for count in random.poisson(rate))
            (tmp_path / f"histories/{name}.csv").write_text(f"interval_length,failures\n{rows}")
            index.append(f"{name}.csv,{name},{kind},,0")
    (tmp_path / "histories/INDEX.csv").write_text("\n".join(index))
    return tmp_path


def test_it_learns_the_course_of_each_kind_and_its_record_is_true(folder, monkeypatch):
    # Ranking the models is slow, and no part of the learning.
    monkeypatch.setattr("srecli.analysis.release.verdict.Judgement.models_agree", True)
    learn.main([str(folder), "--into", str(folder), "--pages", str(folder), "--simulated", "0"])
    written = json.loads((folder / "weights.json").read_text())
    forecaster = Forecaster(weights=LearnedWeights(**written))
    unclear = simulated.counts([7, 5, 6, 7, 5, 6])
    release, ongoing = (
        forecaster.posterior_of(unclear.with_origin(history=kind)).failures_in(8).central(0.9)[1]
        for kind in ("release", "ongoing")
    )
    assert release < 20 < 35 < ongoing < 70
    record = (folder / forecast_record.PAGE.name).read_text()
    held = re.findall(r"(\d+)%", re.search(r"to the end of the record \|(.*)", record)[1])
    assert held
    assert min(map(int, held)) >= 80
    assert "| 0.8 | 0 of 4 | 0 of 4 | 4 of 4 | 0 of 0 |" in record


def test_a_project_is_forecast_without_anything_learned_from_it(folder):
    histories = read_histories(folder)
    lessons = learn_weights.lessons_from(histories, simulated=0)
    others = [each for each in lessons if each.look.history.project != "per0"]
    with_it, without = (learn_weights.left_out(each, histories) for each in (lessons, others))
    assert with_it["per0"] == without["per0"]
    assert with_it["per1"] != without["per1"]


def test_every_project_weighs_the_same():
    assert equal_by_project(["a", "b", "b", "b"]) == pytest.approx([1 / 2, 1 / 6, 1 / 6, 1 / 6])


def test_projects_of_one_family_are_left_out_together(folder):
    index = folder / "histories/INDEX.csv"
    index.write_text(index.read_text().replace(",per1,", ",per0-tools,"))
    histories = read_histories(folder)
    unseen = learn_weights.left_out(learn_weights.lessons_from(histories, simulated=0), histories)
    assert unseen["per0"] is unseen["per0-tools"]


def test_the_manuals_record_is_that_of_the_shipped_forecast():
    """After any change to the forecast or its constants, run benchmarks/learn.py."""
    page = forecast_record.PAGE.read_text(encoding="utf-8")
    written = page[page.index(forecast_record.MEASURED) :].strip()
    shipped = forecast_record.what_was_measured(shipped_weights())
    figure = re.compile(r"-?\d+\.\d+")
    assert figure.sub("", written) == figure.sub("", shipped)
    figures = (list(map(float, figure.findall(text))) for text in (written, shipped))
    assert next(figures) == pytest.approx(next(figures), rel=2e-3, abs=2e-3)

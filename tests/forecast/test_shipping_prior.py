"""The learned constants of the backlog and the date: each is in use, and has its record."""

import io
import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from trackers import HALF_YEAR, export, found_days

import srecli
from srecli.analysis.release.gate_opening import GateOpening
from srecli.forecast.backlog import BacklogForecast, WhatIf
from srecli.forecast.shipping_prior import FILE, DateRecord, learned_shipping_prior

PAGE = Path(__file__).parents[2] / "docs/trust/ship-date-record.md"
LEARNED = learned_shipping_prior()


def test_the_record_in_the_manual_was_measured_with_the_constants_that_ship():
    (printed,) = re.findall(r"```json\n(.*)\n```", PAGE.read_text(encoding="utf-8"))
    assert json.loads(printed) == json.loads(FILE.read_text(encoding="utf-8"))


@pytest.mark.parametrize("record", LEARNED.records, ids=lambda each: f"{each.sort}, {each.gate}")
def test_the_screen_goes_by_the_figures_in_the_manual(record):
    shown = "yes" if record.bears_out else "no"
    row = rf"\| {record.sort}.* \| {record.gate} \|.* of {record.known} .*\| {shown} \|"
    assert re.search(row, PAGE.read_text(encoding="utf-8"))


def test_a_rule_goes_by_its_worst_gate_and_an_unmeasured_gate_gets_no_odds():
    good = DateRecord(sort="test", gate="mission", known=50, likely=0.45, plan=0.78)
    bad = replace(good, gate="life", plan=0.5)
    prior, data = replace(LEARNED, records=(good, bad)), srecli.read("sample:ntds")
    assert prior.record_for(data, ["mission"]) is good
    assert prior.record_for(data, ["mission", "life"]) is bad
    assert prior.record_for(data, ["mission", "open"]) is None
    assert (good.bears_out, replace(good, known=5).bears_out) == (True, False)


@pytest.fixture(scope="module")
def judgement():
    """A small release with slow fixes, on which every constant bears."""
    text = export(found_days(2, 25, 2.8), [(30, None, "Low")] * 4, lambda n, at: at + 9 * (n % 5))
    data = srecli.read(io.StringIO(text), history="release", **HALF_YEAR)
    return srecli.decide(data, rc=5, models="nhpp").judgement


def likely_and_plan(judgement, prior):
    backlog = replace(BacklogForecast.of(judgement.posterior), prior=prior)
    times = GateOpening(judgement, backlog).further_times(WhatIf())
    return np.quantile(times, [0.2, 0.5, 0.8], method="inverted_cdf")


@pytest.mark.parametrize(
    ("constant", "later"),
    [
        ("learning_rate", -0.4),
        ("lenience", -0.4),
        ("yearly_lenience", -0.3),
        ("late_strictness", 0.3),
        ("small_strictness", 1.0),
    ],
)
def test_each_constant_of_the_gate_moves_the_date_its_own_way(
    judgement, constant, later, limits_allowed
):
    gate = LEARNED.gates["release"]
    changed = replace(gate, **{constant: getattr(gate, constant) + later})
    usual, then = (
        likely_and_plan(judgement, replace(LEARNED, gates={"release": each}))[1]
        for each in (gate, changed)
    )
    assert then > usual


@pytest.mark.parametrize(
    "neutral",
    [
        {"log_wait": (0.0, 100.0)},
        {"log_tail": (0.0, 100.0)},
        {"pace_spread": 0.0},
        {"pace_memory": 1e-3},
        {"clearing_days": 1e9},
        {"gates": {"release": replace(LEARNED.gates["release"], volatility=1.0)}},
    ],
    ids=lambda change: next(iter(change)),
)
def test_without_any_of_the_others_the_dates_differ(judgement, neutral, limits_allowed):
    usual, then = (
        likely_and_plan(judgement, each) for each in (LEARNED, replace(LEARNED, **neutral))
    )
    assert not np.allclose(usual, then, rtol=0.005)

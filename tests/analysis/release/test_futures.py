"""The two dates that make no bet, held against the gate on the futures that they describe."""

import io
import math
import re
from dataclasses import replace

import numpy as np
import pytest
import simulated
from pytest import approx
from trackers import HALF_YEAR, day, export, found_days

import srecli
from srecli.data.cuts import span, with_quiet_time
from srecli.data.failures import FailureCounts
from srecli.forecast.shipping_prior import learned_shipping_prior
from srecli.render.views.dates import when

DONE, MIDWAY = found_days(1), found_days(2, 200, 2.8)
SWAMPED = export(DONE, fixed=lambda n, found: turn if (turn := max(found, 6 * n)) < 180 else None)


def tracker(text, **options):
    return srecli.read(io.StringIO(text), **HALF_YEAR, **options)


def decide(data, **rule):
    return srecli.decide(data, **{"rc": 5, "models": "nhpp"} | rule)


def screen(decision):
    return " ".join(str(decision).split())


@pytest.mark.parametrize("history", ["test", "release"])
@pytest.mark.parametrize("models", ["nhpp", "all"])
def test_unbroken_silence_opens_the_gate_on_the_soonest_day(history, models):
    data = simulated.goel_okumoto(3, total=150, decay=3.5).with_origin(history=history, tested=True)
    soonest = decide(data, models=models).ship.soonest
    then = [decide(with_quiet_time(data, k * soonest), models=models).verdict for k in (0.9, 1)]
    assert (then[0] == "RELEASE", then[1]) == (False, "RELEASE")


def test_where_the_trend_holds_its_date_is_about_right():
    def is_right(seed):
        whole = simulated.goel_okumoto(seed, total=200, decay=14).with_origin(tested=True)
        wait = decide(span(whole, until=0.15), life=1 / 3).ship.on_trend
        ends = (min(0.15 + share * wait, 1) for share in (0.5, 1.5))
        early, late = (decide(span(whole, until=end), life=1 / 3).verdict for end in ends)
        return early != "RELEASE" and late == "RELEASE"

    assert sum(map(is_right, range(10))) >= 7


def test_without_growth_there_is_a_soonest_date_and_none_on_the_trend():
    decision = decide(simulated.counts([9, 11, 10, 8, 12, 10, 9, 11]), life=4)
    assert (decision.ship.soonest < math.inf, decision.ship.on_trend) == (True, math.inf)
    assert "not thinning out" in screen(decision)


def test_the_fixes_set_both_dates_where_they_are_what_is_left():
    decision = decide(tracker(SWAMPED), rc=None, max_open=0)
    ship, backlog = decision.ship, decision.uncorrected_faults
    assert ship.on_trend == approx(backlog / ship.recent_fix_rate, rel=0.08)
    assert ship.soonest == approx(backlog * 28 / 5, rel=0.08)  # Its best four weeks had five fixes.


@pytest.mark.parametrize(("history", "date"), [("test", "on_trend"), ("release", "median")])
def test_the_pace_that_the_screen_quotes_gives_the_same_date_back(history, date):
    data = tracker(
        export(DONE, [(30, None, "Low")] * 12, lambda n, at: at + n % 40), history=history
    )
    said = decide(data, rc=10)
    (pace,) = re.findall(r"([\d.]+) a week", screen(said))
    again = decide(data, rc=10, fix_rate=f"{pace}/w")
    assert getattr(again.ship, date) == approx(getattr(said.ship, date), rel=0.15)


def test_open_faults_without_fix_dates_give_no_date_until_a_pace_is_given():
    rows = [f"A-{n},{day(at)},Closed" for n, at in enumerate(DONE)]
    rows += [f"B-{n},{day(40)},Open" for n in range(60)]
    data = tracker("\n".join(["Issue key,Created,Status", *rows]))
    stuck, paced = (decide(data, rc=None, max_open=0, fix_rate=rate) for rate in (None, "10/w"))
    assert {stuck.ship.low, stuck.ship.soonest, stuck.ship.on_trend} == {math.inf}
    assert "--fix-rate" in screen(stuck)
    assert (paced.ship.median, paced.ship.soonest) == approx((42, 42), rel=0.2)


def test_data_without_a_unit_gets_no_clock(monkeypatch):
    found = np.array([20, 22, 15, 16, 11, 9, 8, 5.0])
    data = FailureCounts(found, np.ones(8), corrected=np.append(0, found[:-1]))
    data = data.with_origin(history="release")
    usual = decide(data).ship
    constants = learned_shipping_prior()
    gates = {"release": replace(constants.gates["release"], yearly_lenience=5.0)}
    in_days = replace(constants, gates=gates, clearing_days=1.0, log_wait=(6.0, 0.3))
    monkeypatch.setattr("srecli.forecast.backlog.learned_shipping_prior", lambda: in_days)
    assert (decide(data).ship.median, usual.trusted) == (usual.median, False)


class TestTheWords:
    def test_odds_stand_only_beside_a_date_whose_record_bears_them_out(self):
        test, release = (
            decide(tracker(export(MIDWAY), history=kind), deadline=day(400))
            for kind in ("test", "release")
        )
        assert (test.ship.trusted, release.ship.trusted) == (False, True)
        for odds in "Likely to ship", "The chance of shipping":
            assert (odds in screen(test), odds in screen(release)) == (False, True)
        assert "no sooner than" in screen(test)
        assert "too hopeful" in screen(test)

    @pytest.mark.parametrize(
        ("days", "said"),
        [
            (20, "on 24 July 2025"),
            (100, "in October 2025"),
            (400, "in the third quarter of 2026"),
            (800, "None"),
        ],
    )
    def test_a_date_is_no_more_exact_than_it_can_be(self, days, said):
        assert str(when(days, tracker(export(DONE)))) == said

    def test_a_live_service_never_ships(self):
        service = tracker(export(MIDWAY), history="ongoing")
        for rule in {"life": "1mo"}, {"rc": None, "tm": 9, "require": "mission"}:
            text = screen(decide(service, deadline=day(300), **rule))
            assert "meet the criteria" in text
            assert not re.search(r"\bship|a release|testing", text)

    def test_a_warning_that_asks_nothing_is_left_for_the_details(self):
        decision = srecli.decide("sample:sys27-daily", rc=5)
        assert "goodness-of-fit" not in screen(decision)
        assert "goodness-of-fit" in " ".join(decision.details().split())

    def test_the_models_speak_only_where_they_withhold_the_release(self):
        data = simulated.counts([30, 20, 12, 7, 4, 2, 1, 0, 0, 0])
        rule = {"rc": None, "require": "mission", "models": "crow-amsaa"}
        assert "the best models say" in screen(decide(data, tm=1, **rule))
        assert "models" not in screen(decide(data, tm=0.01, **rule))

    @pytest.mark.parametrize(
        ("rule", "cause"),
        [
            (
                {"rc": 30, "max_open": "1=0"},
                "HOLD: 1 fault rated Highest is open, and the rest has",
            ),
            ({"rc": 5}, "HOLD: 7 faults are open, and fixing them would give"),
        ],
    )
    def test_the_headline_names_what_blocks(self, rule, cause):
        data = tracker(export(DONE, [*[(30, None, "Low")] * 6, (90, None, "Highest")]))
        assert screen(decide(data, **rule)).startswith(cause)

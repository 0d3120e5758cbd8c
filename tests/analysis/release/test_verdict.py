"""The verdict's table, and the three rules beside it."""

import numpy as np
import pytest
import simulated
from pytest import approx

import srecli
from srecli.analysis.release.verdict import verdict_for
from srecli.data.cuts import with_quiet_time
from srecli.data.doubts import Doubt
from srecli.data.failures import FailureCounts, FailureTimes

FINISHED = [60, 25, 9, 3, 1, *[0] * 15]
THIN = {
    "none": simulated.counts([0] * 12),
    "one": simulated.counts([0, 1] + [0] * 10),
    "first": simulated.counts([90] + [0] * 11),
    "two": simulated.counts([40, 3, 0, 0, 0, 0]),
    "only a tail": FailureTimes([], 100),
    "nine failures": FailureTimes([1] * 9, 1000),
    "all at once": FailureTimes([0] * 15, 50),
}
UNFINISHED = {
    "flat": simulated.counts([5] * 20),
    "worse": simulated.counts(range(1, 21)),
    "relapse": simulated.counts([40, 20, 9, 4, 1, 0, 0, 0, 0, 0, 0, 0, 0, 2, 3, 5]),
    "even gaps": FailureTimes([3] * 30),
    "shrinking gaps": FailureTimes(np.geomspace(30, 1, 30)),
}


@pytest.mark.parametrize(
    ("chance", "agreed", "disputed"),
    [
        (0.8, "RELEASE", "INCONCLUSIVE"),
        (0.799, "INCONCLUSIVE", "HOLD"),
        (0.5, "INCONCLUSIVE", "HOLD"),
        (0.499, "HOLD", "HOLD"),
    ],
)
def test_the_table(chance, agreed, disputed):
    assert [verdict_for(chance, 0.8, agree) for agree in (True, False)] == [agreed, disputed]


@pytest.mark.parametrize("name", UNFINISHED)
@pytest.mark.parametrize("criteria", [{"tm": 1e-6, "rc": 10}, {"tm": 5, "require": "mission"}])
def test_failures_that_go_on_are_held(name, criteria):
    assert srecli.decide(UNFINISHED[name], **criteria).verdict == "HOLD"


def test_a_release_while_failures_grow_more_frequent_is_warned_of():
    decision = srecli.decide(UNFINISHED["shrinking gaps"], tm=0.01, require="mission")
    assert decision.verdict == "RELEASE"
    assert any("growing more frequent" in warning for warning in decision.warnings)


def test_finished_tests_are_released():
    finished = (simulated.goel_okumoto(seed, decay=9) for seed in range(10))
    verdicts = [srecli.decide(data, rc=5, tm=0.01, models="smerfs").verdict for data in finished]
    assert verdicts.count("RELEASE") >= 8


@pytest.mark.parametrize("name", THIN)
def test_thin_data_gets_no_release_on_its_remaining_failures_but_can_on_a_mission(name):
    decision = srecli.decide(THIN[name], tm=1e-3, rc=1e6)
    assert decision.verdict != "RELEASE"
    assert any("cannot show how many remain" in reason for reason in decision.reasons)
    assert srecli.decide(THIN[name], tm=1e-3, require="mission").verdict == "RELEASE"


@pytest.mark.parametrize(("tm", "verdict"), [(8, "RELEASE"), (400, "INCONCLUSIVE"), (900, "HOLD")])
def test_a_clean_soak_test_passes_a_mission_that_is_short_beside_it(tm, verdict):
    assert srecli.decide(FailureTimes([], 500), tm=tm, require="mission").verdict == verdict


def test_open_faults_remain_unless_they_are_ignored():
    counts = np.array(FINISHED)
    data = FailureCounts(counts, np.ones(20), corrected=counts - 7 * (counts == 60))
    counted, ignored = (
        srecli.decide(data, rc=5, tm=1, ignore_open=ignore) for ignore in (False, True)
    )
    assert (counted.verdict, counted.chance, ignored.verdict) == ("HOLD", 0, "RELEASE")
    assert counted.remaining.value == approx(ignored.remaining.value + 7)
    assert counted.remaining.forecast.high == ignored.remaining.forecast.high + 7
    assert (counted.chance_once_fixed, counted.ready.median) == (approx(ignored.chance), 0)


def test_a_doubt_about_the_reading_withholds_only_a_release():
    def doubted(data):
        return data.doubted(Doubt("capped", "The export may be cut off.", "--complete"))

    data = simulated.counts(FINISHED)
    assert srecli.decide(data, rc=5, tm=1).verdict == "RELEASE"
    decision = srecli.decide(doubted(data), rc=5, tm=1)
    assert (decision.verdict, decision.reasons[0]) == ("INCONCLUSIVE", "The export may be cut off.")
    assert srecli.decide(doubted(UNFINISHED["flat"]), rc=5, tm=1).verdict == "HOLD"


def test_the_chance_needed_is_the_higher_of_chance_and_confidence():
    data = simulated.counts(FINISHED)
    asked = {}, {"chance": 0.6}, {"confidence": 0.7}, {"confidence": 0.95}
    needed = [srecli.decide(data, tm=1, models="nhpp", **each).needed_chance for each in asked]
    assert needed == [0.8, 0.6, 0.8, 0.95]
    with pytest.raises(srecli.InputError, match="--chance"):
        srecli.decide(data, tm=1, chance=0.4)


def test_the_quiet_time_that_an_inconclusive_names_wins_the_release():
    data, criteria = srecli.read("sample:sys4", until="17h"), {"rc": 5, "tm": "10min"}
    decision = srecli.decide(data, **criteria)
    assert (decision.verdict, decision.remaining.met) == ("INCONCLUSIVE", True)
    wait = decision.additional_test_time
    assert srecli.decide(with_quiet_time(data, wait), **criteria).verdict == "RELEASE"
    assert srecli.decide(with_quiet_time(data, 0.7 * wait), **criteria).verdict == "INCONCLUSIVE"

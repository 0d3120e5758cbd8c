import numpy as np
import simulated
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import srecli
from srecli.data.failures import FailureCounts, FailureTimes

SYS1 = srecli.read("sample:sys1")
BUGS = srecli.read("sample:tracker", where=["Issue Type=Bug"], workdays="mon-fri", end="2025-04-11")


def test_each_figure_of_the_models_is_the_median_of_the_best_five():
    decision = srecli.decide(SYS1, tm="8h")
    said = simulated.by_name(srecli.predict(SYS1))
    for criterion, figure in (
        (decision.remaining, "remaining_failures"),
        (decision.mission, "time_to_next_failure"),
    ):
        figures = [getattr(said[name], figure) for name in criterion.panel]
        assert len(set(figures)) == 5
        assert criterion.value == approx(np.median(figures))
        assert criterion.value == approx(getattr(said[criterion.model], figure))


def test_models_with_one_fit_count_once_and_of_two_the_less_hopeful_is_taken():
    decision = srecli.decide(SYS1, tm="8h", models="goel-okumoto,musa-basic,jelinski-moranda")
    assert len(decision.remaining.panel) == 2
    assert decision.remaining.value > decision.remaining.others["jelinski-moranda"]


def test_the_further_testing_ends_where_a_deadline_has_the_chance_needed():
    criteria = {"rc": 10, "tm": "2d", "models": "nhpp"}
    held = srecli.decide(BUGS, **criteria)
    assert held.verdict == "HOLD"
    assert held.ready.low <= held.ready.median < held.additional_test_time < held.ready.high
    assert held.target_date == BUGS.date_at(BUGS.end + held.additional_test_time)
    then = srecli.decide(BUGS, deadline=held.additional_test_time, **criteria).deadline
    assert then.chance == approx(0.8)
    assert then.remaining.median < held.remaining.forecast.median
    assert then.mission_reliability > held.forecast.mission_reliability


def test_a_deadline_is_a_date_or_further_test_time_and_may_have_passed():
    def by(deadline):
        return srecli.decide(BUGS, rc=10, tm=2, models="nhpp", deadline=deadline).deadline

    assert by("2025-05-09") == by(20) == by("4w")
    assert (by("2025-03-01").passed, by("2025-03-01").time, by(20).passed) == (True, 0, False)


def test_a_life_counts_only_the_failures_within_it():
    decision = srecli.decide(SYS1, rc=10, life="2h", require="remaining", models="geometric")
    said = srecli.predict(SYS1, horizon="2h", models="geometric")
    assert decision.verdict == "RELEASE"
    assert decision.remaining.value == approx(said.models[0].expected_failures)
    assert decision.remaining.forecast.high == said.forecast.high


def test_a_reliability_asks_more_than_outlasting_the_mission():
    def decide(**more):
        return srecli.decide(SYS1, tm="15min", require="mission", models="geometric", **more)

    plain, strict = decide(), decide(reliability=0.9)
    assert (plain.verdict, strict.verdict) == ("RELEASE", "HOLD")
    assert strict.reliability.forecast.median == approx(
        plain.forecast.mission_reliability, abs=0.03
    )
    assert strict.chance == strict.reliability.forecast.chance


def test_a_finished_test_is_released_with_no_further_failure_expected():
    decision = srecli.decide(simulated.goel_okumoto(0, decay=12), tm=0.01, models="nhpp")
    assert (decision.verdict, decision.additional_test_time) == ("RELEASE", 0)
    assert (decision.mission.value, decision.mission.region) == (np.inf, "DESIRED")


def test_an_unbounded_remainder_fails_unless_only_the_mission_counts():
    data = srecli.read("sample:sys1")
    assert srecli.decide(data, tm=10, rc=1e9, models="geometric").verdict == "INCONCLUSIVE"
    assert srecli.decide(data, tm=10, require="mission", models="geometric").verdict == "RELEASE"


def test_confidence_judges_the_one_sided_bound():
    data = srecli.read("sample:sys1")
    plain, sure = (
        srecli.decide(data, tm=60, rc=9, models="nhpp", confidence=p) for p in (None, 0.95)
    )
    assert (plain.remaining.met, sure.remaining.met) == (True, False)
    assert sure.remaining.value == approx(plain.remaining.interval.high)
    assert sure.mission.value == approx(plain.mission.interval.low)
    assert sure.additional_test_time > 0


def test_a_value_on_the_limit_is_neutral_and_not_met():
    data = srecli.read("sample:sys1")
    left = srecli.decide(data, require="remaining", models="nhpp").remaining.value
    decision = srecli.decide(data, rc=left, require="remaining", models="nhpp")
    assert (decision.remaining.region, decision.verdict) == ("NEUTRAL", "HOLD")


SIZES = st.sampled_from([1e-6, 0.1, 1, 1, 1, 2, 7, 300, 1e7])
ODD_DATA = st.one_of(
    st.builds(FailureTimes, st.lists(st.just(0) | SIZES, max_size=14), SIZES),
    st.lists(
        st.tuples(st.sampled_from([0, 0, 0, 0.5, 1, 2, 9, 5000]), SIZES), min_size=1, max_size=14
    ).map(lambda rows: FailureCounts(*zip(*rows, strict=True))),
)


@settings(max_examples=25)
@given(ODD_DATA)
def test_odd_data_gives_sound_figures_and_no_warning(data):
    assert srecli.decide(data, tm=1).reasons
    for model in srecli.predict(data).models:
        if model.rank:
            assert model.total_failures >= data.failures
            assert model.expected_failures >= 0
            assert 0 <= model.reliability <= 1

"""Records that only look finished, simulated or constructed."""

import pytest
import simulated
from trackers import HALF_YEAR, day, export, found_days

import srecli
from srecli.analysis.release.doubts.silence import find_cliff

DONE = found_days(1)
GATE = {"rc": 5, "require": "remaining", "models": "goel-okumoto"}


def stopped(seed):
    """Testing ends on day 60, with about 150 faults left."""
    days = found_days(seed, 300, 2)
    return days[days < 60]


@pytest.fixture
def outcome(read):
    def run(content, criteria=GATE, **options):
        decision = srecli.decide(read(content, **HALF_YEAR | options), **criteria)
        assert all(doubt.message in decision.warnings for doubt in decision.doubts)
        assert all(doubt.option in doubt.message for doubt in decision.doubts)
        return decision.verdict, *(doubt.kind for doubt in decision.doubts)

    return run


def test_the_cliff_is_found_where_testing_stopped_and_seldom_elsewhere(read):
    def cliffs(make):
        return [find_cliff(read(export(make(seed)), **HALF_YEAR)) for seed in range(30)]

    assert set(cliffs(stopped)) == {60}
    assert cliffs(found_days).count(None) >= 29


def test_a_sudden_silence_is_a_doubt_until_the_team_vouches_for_its_testing(outcome):
    assert outcome(export(stopped(0))) == ("INCONCLUSIVE", "silence")
    assert outcome(export(stopped(0)), tested=True) == ("RELEASE",)


def test_a_silence_is_a_doubt_only_where_time_passes_without_testing(read):
    counts = [20, 19, 21, 18, 17, 18] + [0] * 18
    weeks = "week,bugs\n" + "".join(f"{week},{n}\n" for week, n in enumerate(counts, 1))
    hours = "interval_length (hours),failures\n" + "".join(f"40,{n}\n" for n in counts)
    by_week, by_hour = (srecli.decide(read(content), **GATE) for content in (weeks, hours))
    assert (by_week.verdict, by_hour.verdict) == ("INCONCLUSIVE", "RELEASE")
    assert any("faster than growth explains" in warning for warning in by_hour.warnings)


def test_reports_after_a_stale_end_are_a_doubt_unless_they_change_nothing(outcome):
    twelve, one = export(DONE, [(185, None, "Low")] * 12), export(DONE, [(185, 185, "Low")])
    assert outcome(twelve) == ("INCONCLUSIVE", "later-reports")
    assert outcome(twelve, until=day(179)) == outcome(one, GATE | {"rc": 20}) == ("RELEASE",)


def test_a_stray_date_hides_no_later_reports(outcome):
    later = [(185, 186, "Low")] * 12 + [(9000, 9001, "Low")]
    assert outcome(export(DONE, later)) == ("INCONCLUSIVE", "later-reports")


def test_earlier_looks_do_not_inherit_a_stale_end(read):
    data = read(export(DONE, [(185, None, "Low")] * 12), **HALF_YEAR)
    assert [look.verdict for look in srecli.track(data, **GATE).looks[-2:]] == [
        "RELEASE",
        "INCONCLUSIVE",
    ]


@pytest.mark.parametrize("found", [30, -20])
def test_open_faults_without_a_severity_do_not_slip_through(outcome, found):
    unrated = export(DONE, [(found, None, "")] * 6)
    assert outcome(unrated, severity="1-3") == ("INCONCLUSIVE", "no-severity")
    assert outcome(unrated, severity="1-3", exclude="Priority=") == ("RELEASE",)
    assert outcome(export(DONE, [(30, 31, "")]), severity="1-3") == ("RELEASE",)


def test_hours_on_a_clock_of_working_days_are_a_doubt(outcome):
    steady = export([n * 7 // 8 for n in range(206) if n * 7 // 8 % 7 < 5], fixed=lambda _, d: d)

    def mission(tm, **options):
        criteria = GATE | {"require": "mission", "tm": tm}
        return outcome(steady, criteria, workdays="mon-fri", **options)

    assert mission("8h") == ("INCONCLUSIVE", "hours")
    assert mission("8h", hours_per_day=8) == ("HOLD",)
    assert mission("8h", hours_per_day=24) == mission("30min") == ("RELEASE",)


@pytest.mark.parametrize(
    ("changed", "more", "doubted"),
    [
        ((170, 10_000), {}, True),
        ((185, 10_000), {}, True),
        ((170, 9_000), {}, False),
        ((100, 40_000), {}, False),
        ((170, 10_000), {"until": day(165)}, False),
        ((170, 10_000), {"after": day(170)}, False),
    ],
)
def test_a_late_rewrite_is_a_doubt(outcome, write, changed, more, doubted):
    changes = str(write(f"date,lines\n{day(changed[0])},{changed[1]}\n", "changes.csv"))
    assert ("changed-code" in outcome(export(DONE), changes=changes, ksloc=50, **more)) == doubted


def test_a_release_needs_a_steeper_cliff_than_a_test():
    superseded = simulated.counts([2, 3, 1, 2, 3, 2, 2, 1, 3, 2] + [0] * 14)
    stopped = simulated.counts([20] * 10 + [0] * 14)
    assert find_cliff(superseded) == find_cliff(stopped.with_origin(history="release")) == 10
    assert find_cliff(superseded.with_origin(history="release")) is None

"""Records that only look finished, simulated or constructed."""

import datetime
import re

import numpy as np
import pytest
import simulated
from trackers import FIRST, HALF_YEAR, day, export, found_days

import srecli
from srecli.analysis.release.doubts import changed_code, impossible_time, silence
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


@pytest.mark.parametrize(
    "counts",
    [
        [15, 29, 22, 37, 2, 5, 36],
        [400, 420, 390, 410, 380, 400, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 310, 290],
        [20, 35, 60, 90, 130, 170, 210, 260, 310, 110, 105, 100, 98],
    ],
    ids=["a lull", "resumed", "a third of the peak"],
)
def test_failures_that_come_back_or_stay_brisk_are_no_silence(counts):
    assert find_cliff(simulated.counts(counts)) is None


def test_a_steep_fall_to_a_brisk_rate_is_not_called_a_stop():
    fallen = simulated.counts([900] * 10 + [98] * 10).with_origin(counts_calendar_time=True)
    message = silence.find(fallen, {}).message
    assert ("slackened" in message, "stopped" in message) == (True, False)


def commits(lines_by_day):
    return "date,lines\n" + "".join(f"{day(n)},{lines}\n" for n, lines in lines_by_day)


STEADY = [(n, 400) for n in range(180)]


@pytest.mark.parametrize(
    ("changed", "doubted"),
    [
        (STEADY, False),
        ([(n, 400) for n in range(-300, 260)], False),
        ([(n, 2800) for n in range(4, 180, 7)], False),
        ([*STEADY, (170, 15_000)], True),
        ([(-30, 500_000), (170, 15_000)], True),
    ],
)
def test_steady_commits_are_no_rewrite(outcome, write, changed, doubted):
    changes = str(write(commits(changed), "changes.csv"))
    assert ("changed-code" in outcome(export(DONE), changes=changes, ksloc=50)) == doubted


@pytest.mark.parametrize("more", [{}, {"interval": "1w"}, {"workdays": "mon-fri"}])
@pytest.mark.parametrize(
    "changed",
    [
        [(150, 20_000)],
        [(150, 20_000), (175, 15_000)],
        [(178, 20_000)],
        [(179, 20_000)],
        [(190, 20_000)],
    ],
)
def test_the_remedy_for_a_rewrite_works_when_typed(read, write, changed, more):
    options = HALF_YEAR | more | {"changes": write(commits(changed), "changes.csv"), "ksloc": 50}
    doubt = changed_code.find(read(export(DONE), **options), {})
    if doubt.option == "--end":
        assert "--after" not in doubt.message
        options["end"] = day(changed[-1][0] + 14)
        doubt = changed_code.find(read(export(DONE), **options), {})
    after = re.search(r"--after (\S+)\.$", doubt.message)[1]
    assert changed_code.find(read(export(DONE), **options, after=after), {}) is None


@pytest.fixture
def on_day(monkeypatch):
    def set_clock(number):
        now = FIRST + datetime.timedelta(number)
        monkeypatch.setattr(impossible_time, "today", lambda zone=None: now)

    return set_clock


@pytest.mark.parametrize("more", [{}, {"interval": "1w"}, {"workdays": "mon-fri"}])
def test_days_that_are_still_to_come_open_no_gate(outcome, on_day, more):
    unfinished = export(DONE[DONE < 45], fixed=lambda _, found: found)
    ahead = more | {"end": day(400), "tested": True}
    on_day(44)
    assert outcome(unfinished, **ahead) == ("INCONCLUSIVE", "impossible-time")
    assert outcome(unfinished, **ahead | {"end": day(44)}) == ("HOLD",)
    assert outcome(unfinished, **ahead | {"end": day(44), "quiet_time": "1y"}) == ("RELEASE",)
    on_day(-5)
    assert outcome(unfinished, **ahead) == ("INCONCLUSIVE", "impossible-time")
    on_day(390)
    assert outcome(unfinished, **ahead) == ("INCONCLUSIVE", "impossible-time")
    on_day(400)
    assert outcome(unfinished, **ahead) == ("RELEASE",)


def test_the_real_clock_is_read(outcome):
    next_year = str(datetime.date.today() + datetime.timedelta(365))
    first = str(datetime.date.today() - datetime.timedelta(9))
    log = "Created,Resolved\n" + f"{first},{first}\n" * 3
    mission = {"require": "mission", "tm": "20d"}
    assert outcome(log, mission, start=first, end=next_year, tested=True)[1:] == (
        "impossible-time",
    )


def test_the_week_that_is_under_way_is_only_a_note(read, on_day):
    counts = [31, 25, 18, 14, 10, 7, 5, 4, 2, 2, 1, 1, 0, 1, 0, 0, 0, 0, 0, 1]
    weeks = "Week,Failures\n" + "".join(f"{day(7 * n)},{c}\n" for n, c in enumerate(counts))
    on_day(7 * 19 + 2)
    data = read(weeks)
    other = impossible_time.find_days_to_come(data, {}).other_reading
    assert (other.failures, other.total_time) == (data.failures, 7 * 19 + 3)
    assert srecli.decide(data, **GATE | {"rc": 20}).verdict == "RELEASE"


def test_a_date_to_ship_on_is_given_on_the_last_day_of_a_test(read, on_day):
    data = read(export(DONE[DONE < 60]), start=day(0), end=day(59))
    on_day(59)
    on_the_day = srecli.decide(data, **GATE).to_dict()
    on_day(5000)
    assert on_the_day == srecli.decide(data, **GATE).to_dict()


def effort(hours, step=1):
    return "date,hours\n" + "".join(f"{day(step * n)},{h}\n" for n, h in enumerate(hours))


@pytest.mark.parametrize(
    ("hours", "step", "said"),
    [
        ([8] * 43 + [8000, 8], 1, ("INCONCLUSIVE", "impossible-time")),
        ([40] * 6 + [8000], 7, ("INCONCLUSIVE", "impossible-time")),
        ([8] * 43 + [80, 8], 1, ("HOLD",)),
    ],
)
def test_one_day_of_far_more_hours_opens_no_gate(outcome, write, hours, step, said):
    unfinished = export(DONE[DONE < 43], fixed=lambda _, found: found)
    period = {"end": day(step * len(hours) - 1), "effort": write(effort(hours, step), "hours.csv")}
    assert outcome(unfinished, **period) == said


def test_the_other_reading_of_a_long_day_is_that_of_the_corrected_file(read, write):
    def with_hours(hours):
        spent = write(effort([8] * 20 + [hours] + [8] * 159), "hours.csv")
        return read(export(DONE, [(30, None, "Low"), (100, 200, "Low")]), **HALF_YEAR, effort=spent)

    other, corrected = (
        impossible_time.find_long_day(with_hours(800), {}).other_reading,
        with_hours(8),
    )
    assert np.allclose(other.lengths, corrected.lengths)
    assert other.open_faults == corrected.open_faults
    assert impossible_time.find_long_day(with_hours(30), {}) is None


def test_a_bursty_test_that_stops_at_full_pace_is_caught():
    bursty = [12, 20, 11, 30, 85, 26, 18, 17, 15, 9, 8, 37, 31, 35]
    assert find_cliff(simulated.counts(bursty + [0] * 22)) == len(bursty)

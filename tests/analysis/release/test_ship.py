"""The ship date, on simulated exports."""

import math
from dataclasses import replace
from pathlib import Path
from textwrap import wrap

import pytest
import simulated
from pytest import approx
from trackers import HALF_YEAR, HALF_YEAR_WORDS, day, export, found_days

import srecli
from srecli.data.cuts import with_quiet_time
from srecli.data.units import Unit

DONE, MIDWAY = found_days(1), found_days(2, 200, 2.8)
STALE = [(30, None, "Low")] * 6
SWAMPED = export(DONE, fixed=lambda n, found: turn if (turn := max(found, 6 * n)) < 180 else None)
GATE = {"rc": 5, "require": "remaining", "models": "goel-okumoto"}


@pytest.fixture
def decide(read):
    def run(content, reading=None, **asked):
        return srecli.decide(read(content, **HALF_YEAR | (reading or {})), **GATE | asked)

    return run


def test_a_release_ships_now_and_nothing_else_does(decide):
    now, stale = decide(export(DONE), deadline=day(200)), decide(export(DONE, STALE))
    assert (now.ship.high, now.ship.held_up_by, now.deadline.ship_chance) == (0, None, 1)
    assert (stale.ship.low > 0, stale.ready.median, stale.ship.held_up_by) == (True, 0, "fixing")


def test_a_doubt_is_named_instead_of_a_date(decide):
    ship = decide(export(DONE, [(185, None, "Low")] * 12)).ship
    assert (ship.median, ship.median_date, "later-reports" in ship.reason) == (math.inf, None, True)


def test_the_gate_opens_after_the_software_is_ready(decide):
    decision = decide(export(MIDWAY, fixed=lambda _, found: found))
    ship = decision.ship
    assert 0 < ship.low < ship.median < ship.plan <= ship.high
    assert (ship.median >= decision.ready.median, ship.held_up_by != "fixing") == (True, True)


def test_the_date_to_plan_on_has_the_chance_needed(decide):
    for chance in 0.6, 0.7:
        plan = decide(export(MIDWAY), chance=chance).ship.plan
        by_then = decide(export(MIDWAY), chance=chance, deadline=plan).deadline
        assert by_then.ship_chance == approx(chance, abs=0.005)


def test_twice_the_testing_takes_half_the_days(decide):
    usual, twice = (decide(export(MIDWAY), ignore_open=True, pace=pace).ship for pace in (1, 2))
    assert twice.median / usual.median == approx(0.5, abs=0.05)


def test_a_swamped_team_goes_at_its_own_throughput(decide):
    decision = decide(SWAMPED, deadline=day(193))
    assert decision.ship.median == approx(6 * decision.uncorrected_faults, rel=0.35)
    assert decision.ship.recent_fix_rate == approx(1 / 6, rel=0.15)
    assert (decision.deadline.ship_chance, decision.deadline.pace_needed) == (0, None)
    faster = decide(SWAMPED, fix_rate="20/w").ship
    assert faster.median == approx(7 * decision.uncorrected_faults / 20, rel=0.15)


@pytest.mark.parametrize(
    ("content", "deadline", "what"), [(SWAMPED, 70, "fix_rate"), (export(MIDWAY), 300, "pace")]
)
def test_what_it_asks_for_is_the_least_that_makes_the_deadline(decide, content, deadline, what):
    asked = {"deadline": deadline, "chance": 0.7}
    needed = getattr(decide(content, **asked).deadline, f"{what}_needed")
    enough, short = (decide(content, **asked, **{what: needed * k}).deadline for k in (1, 0.8))
    assert short.ship_chance < 0.7 <= enough.ship_chance


def test_a_capacity_takes_the_worst_faults_first(decide):
    def days(max_open):
        content = export(DONE, [*STALE * 5, (100, None, "Highest")])
        return decide(content, rc=100, max_open=max_open, fix_rate=1).ship.median

    assert days("1=0") < 4 < 25 < days("4=0") < 40


def test_a_limit_on_open_faults_moves_the_date(decide):
    content = export(MIDWAY, STALE)
    assert decide(content, rc=30, max_open=1).ship.median > decide(content, rc=30).ship.median


def test_without_fix_dates_fixing_is_taken_to_keep_up(cli):
    words = "decide", "sample:sys4", "--rc", 1, "--require", "remaining", "--life", "20h"
    assert cli(*words, "-f", "json").json["ship"]["fixing_keeps_up"]
    assert "taken to keep up" in " ".join(cli(*words).out.split())


def test_almost_no_fixes_give_a_note_and_no_confident_date(decide):
    decision = decide(export(DONE, fixed=lambda n, found: found + 2 if n < 3 else None))
    assert any("how long fixing will take is a guess" in text for text in decision.warnings)
    assert decision.ship.high > 5 * decision.ship.low > 180


def test_planned_hours_and_holidays_set_the_dates(decide, write):
    def likely(**reading):
        return decide(export(MIDWAY), reading, rc=5, ignore_open=True).ship.median_date

    def hours(later):
        rows = "".join(f"{day(d)},{8 if d < 180 else later}\n" for d in range(900))
        return str(write(f"date,hours\n{rows}", "hours.csv"))

    days_off = str(write("".join(f"{day(d)}\n" for d in range(180, 190)), "holidays.txt"))
    assert (likely(holidays=days_off) - likely()).days == 10
    assert likely(effort=hours(16)) < likely(effort=hours(8))


@pytest.mark.parametrize("bad", ["fast", "-3", "0", "20/fortnight", "nan"])
def test_a_bad_fix_rate_gets_one_clear_error(decide, bad):
    with pytest.raises(srecli.InputError, match="--fix-rate"):
        decide(SWAMPED, fix_rate=bad)


@pytest.mark.parametrize("days", [DONE, MIDWAY, found_days(0, 300, 2)[:140]])
@pytest.mark.parametrize("more", [[], STALE, [(185, None, "Low")] * 12])
def test_the_first_screen_fits_24_lines(cli, write, days, more):
    write('rc = [5, "1-2=3"]\nmax_open = ["1=0"]\nchance = 0.8\n', "srecli.toml")
    write(export(days, more), "bugs.csv")
    ran = cli("decide", "bugs.csv", *HALF_YEAR_WORDS, "-m", "nhpp", "--deadline", day(230))
    warnings = [
        line for line in ran.err.splitlines() if line[9:40] not in " ".join(ran.out.split())
    ]
    assert len(ran.out.splitlines()) + sum(len(wrap(line, 80)) for line in warnings) <= 24


def test_the_same_input_gives_the_same_bytes(cli, write):
    words = "decide", write(export(MIDWAY, STALE)), *HALF_YEAR_WORDS, "--rc", 9, "-m", "nhpp"
    assert (
        cli(*words, "--chance", "80%", "-f", "json").out
        == cli(*words, "--chance", 0.8, "-f", "json").out
    )


def test_the_picture_is_on_the_first_screenful_and_in_the_terminal(cli, write):
    words = "decide", write(export(MIDWAY)), *HALF_YEAR_WORDS, "--rc", 15, "-m", "nhpp"
    ran = cli(*words, "--deadline", day(230), "--plot", "--report", "r.html")
    first_screenful = Path("r.html").read_text(encoding="utf-8").partition("<h2")[0]
    for shown in "Faults found and fixed", "deadline", "90% range, fixed":
        assert (shown in ran.out, shown in first_screenful) == (True, True)


@pytest.mark.parametrize("history", ["test", "release"])
def test_no_luck_opens_the_gate_before_unbroken_silence_would(history):
    data = simulated.goel_okumoto(3, total=150, decay=3.5).with_origin(history=history)
    soonest = srecli.decide(data, **GATE, level=0.999).ship.low
    chances = [srecli.decide(with_quiet_time(data, k * soonest), **GATE).chance for k in (0.7, 1.1)]
    assert chances[0] < 0.8 < chances[1]


def test_where_the_models_disagree_it_ships_no_sooner_than_they_would_come_round():
    data = simulated.counts([30, 20, 12, 7, 4, 2, 1, 0, 0, 0])
    decision = srecli.decide(data, tm=1, require="mission", models="crow-amsaa")
    assert (decision.verdict, decision.chance >= 0.8) == ("INCONCLUSIVE", True)
    assert 0 < decision.additional_test_time <= decision.ship.low < math.inf


def test_only_a_release_is_taken_to_go_out_of_use_by_the_calendar():
    def weeks_to_go(history, unit):
        data = replace(simulated.counts([20, 22, 15, 16, 11, 9, 8, 5]), unit=Unit(unit))
        return srecli.decide(data.with_origin(history=history), **GATE).ship.median

    assert weeks_to_go("release", "months") < weeks_to_go("release", "days")
    assert weeks_to_go("test", "months") == weeks_to_go("test", "days")


def test_a_deadline_beyond_sight_gets_no_chance_beside_a_date_that_is_not_in_sight(cli):
    words = "sample:sys1", "--tm", "50h", "--require", "mission", "-m", "nhpp", "--deadline", "1y"
    screen = " ".join(cli("decide", *words).out.split())
    assert ("too far ahead" in screen, "chance of shipping" in screen) == (True, False)
    rows = [row for row in cli("track", *words).out.splitlines() if "far off" in row]
    assert rows
    assert all("?" in row.rpartition("far off")[2] for row in rows)


def test_where_fixing_holds_it_up_and_is_no_remedy_the_screen_says_why(cli):
    words = "decide", "sample:tracker", "--where", "Issue Type=Bug", "--history", "release"
    words += "--workdays", "mon-fri"
    words += (
        "--end",
        "2025-05-16",
        "--rc",
        9,
        "-m",
        "nhpp",
        "--deadline",
        "2025-06-06",
    )
    at_once = cli(*words, "--fix-rate", 1e6, "-f", "json").json["deadline"]["ship_chance"]
    screen = " ".join(cli(*words, "--details").out.split())
    assert "Most of the wait is for the fixes" in screen
    assert f"With every fix made at once it is {at_once:.0%}" in screen


def test_a_life_in_calendar_time_keeps_its_words_on_a_clock_of_working_days(cli):
    words = "decide", "sample:tracker", "--workdays", "mon-fri", "--rc", 10, "--tm", 2, "-m", "nhpp"
    screen = cli(*words, "--life", "1y", "--report", "r.html").out
    page = Path("r.html").read_text(encoding="utf-8")
    assert ("Failures in 1 year" in screen, "Failures in 1 year of use" in page) == (True, True)
    assert "261 working" not in screen + page


def test_a_clean_soak_test_ships_when_the_textbook_bound_is_reached():
    # After a clean time T the rate is exponential, so that its mean wait tops tm with chance
    # 1 - exp(-T / tm). A further t then stays clean with chance T / (T + t).
    decision = srecli.decide(simulated.counts([0] * 10), tm=7, require="mission", deadline=1.3)
    further = 7 * math.log(5) - 10
    assert (decision.ship.median, decision.ship.plan) == approx((further, further), rel=0.03)
    assert decision.deadline.ship_chance == approx(10 / (10 + further), abs=0.02)

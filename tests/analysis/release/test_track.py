import csv
import datetime
import io
import re
from dataclasses import replace

import numpy as np
import pytest
import simulated
from awkward import INPUTS
from pytest import approx

import srecli
from srecli import progress
from srecli.analysis.release import track as tracking
from srecli.data.cuts import span

BUGS = {"where": "Issue Type=Bug", "workdays": "mon-fri"}
FEW = {"models": "goel-okumoto,musa-okumoto,yamada"}
GATE = {"rc": 10, "tm": "2d", **FEW}
STEADY = [21, 19, 20, 18, 19, 17, 18, 16, 17, 15, 16, 14, 15, 13, 14, 13]


def bugs(end, **options):
    return srecli.read("sample:tracker", end=str(end), **BUGS | options)


def of_counts(counts, **options):
    return srecli.track(simulated.counts(counts), require="remaining", **FEW | options)


def assert_same(look, decision):
    assert (look.verdict, look.failures) == (decision.verdict, decision.data.failures)
    assert (look.chance, look.open_faults) == (approx(decision.chance), decision.uncorrected_faults)
    assert (look.remaining, look.ready) == (decision.remaining.forecast, decision.ready)
    assert (look.ship.median, look.ship.plan) == (decision.ship.median, decision.ship.plan)
    assert look.like == decision.like
    # What it would take is worked out for the last look alone.
    unasked = {"fix_rate_needed": None, "pace_needed": None}
    then, now = (each and replace(each, **unasked) for each in (look.deadline, decision.deadline))
    assert then == now


def test_each_look_is_what_decide_said_on_an_export_that_ended_that_day():
    asked = GATE | {"deadline": "2025-07-31"}
    looks = srecli.track(bugs("2025-07-04"), every="2w", **asked).looks
    assert {look.verdict for look in looks} == {"HOLD", "INCONCLUSIVE", "RELEASE"}
    assert len({look.open_faults for look in looks}) > 5
    for look in looks:
        assert_same(look, srecli.decide(bugs(look.date), **asked))


def test_with_times_each_look_is_what_decide_says_until_then():
    asked = {"rc": 5, "tm": 600, **FEW}
    looks = srecli.track(srecli.read("sample:sys4"), **asked).looks
    assert [look.time for look in looks] == approx(np.arange(1, 13) * 66647 / 12)
    for look in looks[1::3]:
        decision = srecli.decide(srecli.read("sample:sys4", until=look.time), **asked)
        assert (look.verdict, look.chance) == (decision.verdict, approx(decision.chance))


def test_an_earlier_release_counts_as_it_stood_at_each_look():
    def part(name, end):
        where = ["Issue Type=Bug", f"Component/s={name}"]
        return bugs(end, until=end, where=where, start="2025-01-06")

    end = "2025-04-25"
    looks = srecli.track(part("ui", end), every="4w", like=[part("api", end)], **GATE).looks
    for look in looks:
        like = [part("api", look.date)]
        assert_same(look, srecli.decide(part("ui", look.date), like=like, **GATE))


def test_looks_keep_their_weekday_past_a_holiday(write):
    holidays = str(write("2025-04-18\n2025-04-21\n"))
    looks = srecli.track(bugs("2025-05-02", holidays=holidays), **GATE).looks
    assert [str(look.date)[5:] for look in looks[-4:]] == ["04-11", "04-17", "04-25", "05-02"]
    assert np.diff([look.time for look in looks[-4:]]).tolist() == [4, 4, 5]


@pytest.mark.parametrize(
    ("every", "times"), [(3, [1, 4, 7]), (2.5, [2, 4, 7]), (0.1, range(1, 8)), (99, [7])]
)
def test_counts_are_looked_at_where_an_interval_ends(every, times):
    looks = of_counts([9, 7, 8, 3, 4, 1, 0], every=every).looks
    assert [look.time for look in looks] == list(times)
    assert sum(look.found for look in looks) == 32


def test_a_deadline_given_as_a_duration_stays_in_one_place():
    looks = of_counts(STEADY, every=4, deadline=10).looks
    assert [look.time + look.deadline.time for look in looks] == [26] * 4
    dated = srecli.track(bugs("2025-02-28"), deadline="4w", **GATE).looks
    assert {look.deadline.date for look in dated} == {datetime.date(2025, 3, 28)}


@pytest.mark.parametrize(("last", "surprise"), [(13, None), (45, "more"), (0, "fewer")])
def test_a_surprise_lies_outside_what_predict_gave_at_the_look_before(last, surprise):
    look = of_counts([*STEADY, last], every=1, level=0.5).looks[-1]
    assert (look.found, look.surprise) == (last, surprise)
    for level, given in (0.5, look.expected), (0.95, look.unsurprising):
        then = srecli.predict(simulated.counts(STEADY), horizon=1, level=level, **FEW).forecast
        assert (given.low, given.high) == (then.low, then.high)


def test_smooth_growth_seldom_surprises():
    tracks = (srecli.track(simulated.goel_okumoto(seed), rc=1, tm=9, **FEW) for seed in range(10))
    surprised = [bool(look.surprise) for track in tracks for look in track.looks[1:]]
    assert np.mean(surprised) <= 0.05


def test_the_latest_looks_are_those_of_the_whole_track():
    whole = of_counts([*STEADY, 45], every=1)
    latest = tracking.track_of(whole.decision, 1, latest=2)
    assert (latest.looks, latest.left_out) == (whole.looks[-2:], 15)


def test_looks_that_an_option_does_not_fit_are_left_out_with_a_warning():
    track = of_counts(STEADY, every=1, models="schneidewind-2", s=9)
    assert track.looks[0].time == 10
    assert any(
        warning.startswith("9 early looks left out: then --s 9") for warning in track.warnings
    )


def test_a_long_run_reports_each_look(monkeypatch):
    seen = []

    def watched(*given, **more):
        seen.append(progress.current())
        return span(*given, **more)

    monkeypatch.setattr(tracking, "span", watched)
    of_counts(STEADY * 2, every=1)
    assert {state[1:] for state in seen} == {(0, 31), (16, 31)}


@pytest.mark.parametrize("every", ["0", "-1", "soon", "1w", "1e-9", "0.01"])
def test_a_bad_step_is_refused(cli, every):
    ran = cli("track", "-", "--tm", 1, "-m", "nhpp", "--every", every, stdin="9\n5\n30\n")
    assert (ran.code, ran.out, "--every" in ran.err) == (2, "", True)


@pytest.mark.parametrize("data", INPUTS)
def test_thin_data_gets_every_format_and_no_artefact(cli, data):
    words = "track", "-", "--tm", 1, "-m", "nhpp", "--deadline", 5, "--plot", "-f"
    table, sheet, answer = (cli(*words, f, stdin=INPUTS[data]) for f in ("table", "csv", "json"))
    assert (table.code, max(map(len, table.out.splitlines())) <= 80) == (0, True)
    assert not re.search(r"\b(nan|inf|None)\b", table.out + sheet.out)
    rows = list(csv.DictReader(io.StringIO(sheet.out)))
    assert [float(row["chance"]) for row in rows] == [k["chance"] for k in answer.json["looks"]]
    assert ("too little to go by" in " ".join(table.out.split())) == answer.json["looks"][0]["thin"]


@pytest.mark.parametrize(
    ("counts", "said"),
    [
        ([*STEADY, 45], "45 new failures, more than the .* suggest new code"),
        ([*STEADY, 0], "no new failure, fewer than the .* no reason to ship"),
        ([40, 31, 22, 15, 12, 8, 5, 4, 2, 2], "so the end is closing in.* No surprise"),
        ([40, 22, 12, 6, 3, 4, 6, 5], "so the end is not closing in"),
        ([40, 22, 12, 6, 3, 4, 6, 5, 7], "The date on the trend is no longer in sight"),
        ([40], "This is the first look"),
    ],
)
def test_the_words_follow_the_data(cli, counts, said):
    text = "".join(f"{count} 1.\n" for count in counts)
    ran = cli("track", "-", "--rc", 5, "--require", "remaining", "--every", 1, stdin=text)
    assert re.search(said, " ".join(ran.out.split()))


def test_groups_take_the_settings_and_one_without_failures_does_no_harm(cli, write):
    write('every = 2\nrequire = "remaining"\nmodels = "nhpp"\n', "srecli.toml")
    rows = "".join(f"a,{week},{n}\nb,{week},0\n" for week, n in enumerate([9, 7, 4, 5, 1, 1], 1))
    words = "track", write(f"part,week,bugs\n{rows}"), "--group-by", "part"
    groups = cli(*words, "-f", "json").json["groups"]
    assert [[look["failures"] for look in g["looks"]] for g in groups] == [[16, 25, 27], [0, 0, 0]]
    ran = cli(*words)
    assert (ran.code, re.search(r"^b .* cannot tell$", ran.out, re.M) is not None) == (0, True)
    assert len(cli(*words, "-f", "csv").out.splitlines()) == 7


def test_a_track_over_new_year_names_each_year_and_keeps_a_look_on_one_line(cli, write):
    days = [datetime.date(2024, 12, 2) + datetime.timedelta(int(1.05**k)) for k in range(90)]
    path = write("Issue key,Created\n" + "".join(f"A-{k},{day}\n" for k, day in enumerate(days)))
    out = cli("track", path, "--rc", 20, "--tm", 1, "--deadline", "1y", "-m", "nhpp").out
    rows = out.split("--\n")[1].split("\n\n")[0].splitlines()
    assert [row for row in rows if not re.match(r"\d+ \w{3} +[A-Z]{4}", row)] == ["2024", "2025"]

"""The promise, the levers and the known issues. Each piece of advice is put back to `decide`."""

import csv
import io
import shlex
from pathlib import Path

import pytest
import simulated
from trackers import HALF_YEAR, day, export, found_days

import srecli
from srecli.analysis.release.model_panel import is_plainly_met
from srecli.data.cuts import with_quiet_time

DONE, MIDWAY = found_days(1), found_days(2, 200, 2.8)
NINE_MINOR = [(30, None, "Low")] * 9
PERIOD = "--start", day(0), "--end", day(179), "-m", "nhpp"


def tracker(*content, **options):
    return srecli.read(io.StringIO(export(*content)), **HALF_YEAR, **options)


def decide(data, **rule):
    return srecli.decide(data, **{"models": "nhpp"} | rule)


def words(ran):
    return " ".join(ran.out.split())


@pytest.fixture(scope="module")
def midway():
    return tracker(MIDWAY, NINE_MINOR)


class TestTheRule:
    def test_without_one_nothing_passes_and_there_is_no_date(self):
        decision = decide(tracker(DONE)).to_dict()
        assert (decision["verdict"], decision["chance"]) == ("INCONCLUSIVE", None)
        assert (decision["criteria"], decision["levers"]) == ([], [])
        assert (decision["ship"]["median"], decision["ship"]["soonest"]) == (None, None)

    @pytest.mark.parametrize(
        ("rule", "limits"),
        [
            ({"rc": 5}, {"remaining": 5}),
            ({"max_open": 0}, {"open": 0}),
            ({"tm": 2}, {"remaining": 1, "mission": 2}),
            ({"require": "remaining"}, {"remaining": 1}),
        ],
    )
    def test_the_criteria_are_those_that_were_given(self, midway, rule, limits):
        assert {each.name: each.limit for each in decide(midway, **rule).criteria} == limits

    def test_every_output_withholds_the_release_without_one(self, cli, write):
        reports = "--report", "r.html", "--report", "r.md", "--report", "r.xml"
        ran = cli("decide", write(export(DONE)), *PERIOD, *reports)
        assert (ran.code, "80% sure" in ran.out) == (3, True)
        assert 'errors="1"' in Path("r.xml").read_text()
        assert all("80% sure" in Path(name).read_text("utf-8") for name in ("r.html", "r.md"))
        assert "no rule to track" in cli("track", write(export(DONE)), *PERIOD).err


class TestThePromise:
    @pytest.mark.parametrize("asked", [{}, {"life": "90d"}, {"life": "30d", "chance": 0.95}])
    def test_its_rc_passes_and_the_next_tighter_one_does_not(self, midway, asked):
        rc = decide(midway, **asked).promise.rc
        tighter = rc - (1 if rc <= 100 else 10)
        assert decide(midway, rc=rc, **asked).verdict == "RELEASE"
        assert decide(midway, rc=tighter, **asked).verdict != "RELEASE"

    @pytest.mark.parametrize("data", ["sample:sys1", "sample:ntds", "sample:shuttle-oia"])
    def test_its_tm_passes_as_it_is_printed_and_a_longer_one_does_not(self, data):
        promise = decide(data).promise
        kept = decide(data, tm=promise.tm_option, require="mission")
        assert (kept.verdict, kept.mission.limit) == ("RELEASE", pytest.approx(promise.tm))
        assert decide(data, tm=1.11 * promise.tm, require="mission").verdict != "RELEASE"

    def test_every_cell_of_the_table_passes(self, midway):
        choices = decide(midway).promise.choices
        assert len({choice.life for choice in choices}) == 4
        for choice in filter(lambda choice: choice.rc, choices):
            rule = {"rc": choice.rc, "life": choice.life, "chance": choice.chance}
            assert decide(midway, **rule).verdict == "RELEASE"

    def test_it_passes_beside_the_rest_of_the_rule(self, midway):
        rule = {"life": "90d", "tm": 0.9 * decide(midway).promise.tm}
        assert (
            decide(midway, rc=decide(midway, rc=1, **rule).promise.rc, **rule).verdict == "RELEASE"
        )

    def test_a_limit_by_severity_gets_its_own(self, midway):
        limit = decide(midway, rc="1-2=1").promise.by_severity["1-2"]
        assert decide(midway, rc=f"1-2={limit}").verdict == "RELEASE"

    def test_it_waits_for_models_that_expect_more_than_the_forecast(self):
        data, asked = simulated.counts([30, 20, 12, 7, 4, 2, 1, 0, 0, 0]), {"life": 50}
        rc = decide(data, models="crow-amsaa", **asked).promise.rc
        assert rc > decide(data, **asked).promise.rc
        assert decide(data, models="crow-amsaa", rc=rc, **asked).verdict == "RELEASE"

    def test_a_clean_soak_test_can_promise_only_a_mission(self):
        promise = decide(simulated.counts([0] * 10)).promise
        # The textbook bound: after a clean time T, the mean wait tops T / ln 5 with chance 80%.
        assert (promise.rc, promise.tm) == (None, pytest.approx(6.2, abs=0.11))

    def test_it_names_a_doubt_that_would_still_withhold_the_release(self, cli, write):
        late = write(export(DONE, [(185, None, "Low")] * 12))
        in_doubt = cli("decide", late, *PERIOD, "--rc", 5)
        assert (in_doubt.code, "promise" in in_doubt.out) == (3, False)
        held = write(export(DONE, [*NINE_MINOR, *[(185, None, "Low")] * 12]))
        assert "With the doubt settled (--end)" in words(cli("decide", held, *PERIOD, "--rc", 5))


class TestTheLevers:
    def test_a_release_needs_none(self):
        assert decide(tracker(DONE), rc=5).levers == ()

    def test_it_asks_for_the_fewest_fixes_that_open_the_gate(self):
        def verdict(still_open):
            return decide(tracker(DONE, NINE_MINOR[:still_open]), rc=5).verdict

        fix = decide(tracker(DONE, NINE_MINOR), rc=5).levers[0]
        count = int(fix.what.split()[1])
        assert (fix.verdict, fix.loosens) == ("RELEASE", False)
        assert (verdict(9 - count), verdict(10 - count) == "RELEASE") == ("RELEASE", False)

    def test_it_names_the_blocker_and_leaves_the_rest_open(self):
        data = tracker(DONE, [*NINE_MINOR, (100, None, "Highest")])
        assert decide(data, rc=30, max_open="1=0").levers[0].what == "Fix X-10"

    def test_a_blocker_is_named_even_where_fixing_it_is_not_enough(self):
        data = tracker(MIDWAY[:150], [(100, None, "Highest")])
        levers = srecli.decide(data, rc=1, life="1y", max_open="1=0", chance=0.99).levers
        assert levers[0].what.startswith("Fix X-1")

    def test_the_quiet_testing_that_it_asks_for_gives_the_chance_that_it_says(self):
        data, rule = srecli.read("sample:sys27-daily"), {"rc": 5, "life": "1mo"}
        (quiet,) = decide(data, **rule).levers
        then = decide(with_quiet_time(data, float(quiet.what.split()[1])), **rule)
        assert (then.verdict, then.chance) == (quiet.verdict, pytest.approx(quiet.chance))
        assert quiet.verdict == "RELEASE"

    @pytest.mark.parametrize(
        ("days", "rule", "option"),
        [
            (DONE, ("--rc", 5), "--accept"),
            (MIDWAY, ("--rc", 20, "--ignore-open"), "--life"),
            (MIDWAY, ("--tm", "1d"), "--require"),
        ],
    )
    def test_a_looser_rule_says_so_and_works_as_typed(self, cli, write, days, rule, option):
        asked = "decide", write(export(days, NINE_MINOR)), *PERIOD, *rule
        levers = cli(*asked, "-f", "json").json["levers"]
        (lever,) = (each for each in levers if (each["option"] or "").startswith(option))
        then = cli(*asked, *shlex.split(lever["option"]), "-f", "json").json
        assert (then["verdict"], then["chance"]) == (
            lever["verdict"],
            pytest.approx(lever["chance"]),
        )
        assert lever["loosens"]
        assert f"{lever['option']} (a looser rule)" in words(cli(*asked, "--details"))

    def test_severe_faults_are_never_offered_as_known_issues(self):
        levers = decide(tracker(DONE, [(30, None, "High")] * 9), rc=5).levers
        assert [lever.loosens for lever in levers] == [False]

    def test_no_lever_opens_the_gate_past_a_doubt(self):
        decision = decide(tracker(DONE, [*NINE_MINOR, *[(185, None, "Low")] * 12]), rc=5)
        assert "warning" in str(decision).lower()
        assert {lever.verdict for lever in decision.levers} == {"INCONCLUSIVE"}


class TestKnownIssues:
    def test_they_stay_in_the_history_and_leave_the_count(self):
        before, after = (
            decide(tracker(DONE, NINE_MINOR, accept=accept), rc=5)
            for accept in ((), "Priority=Low")
        )
        assert (before.verdict, after.verdict) == ("HOLD", "RELEASE")
        assert (len(after.accepted), after.open, after.data.failures) == (
            9,
            (),
            before.data.failures,
        )

    def test_they_never_lift_a_limit_that_names_their_severity(self):
        data = tracker(DONE, [(30, None, "Highest")], accept="Priority=Highest")
        held = decide(data, rc=5, max_open="Highest=0")
        assert (held.verdict, held.levers[0].what) == ("HOLD", "Fix X-1")
        assert (held.ship.median_date, held.ship.soonest_date) == (None, None)
        assert "counts known issues too" in " ".join(str(held).split())
        assert decide(data, rc=5, max_open=0).verdict == "RELEASE"

    def test_they_go_wherever_the_verdict_goes(self, cli, write):
        asked = write(export(DONE, NINE_MINOR)), *PERIOD, "--rc", 5, "--accept", "Priority=Low"
        reports = "r.html", "r.md", "r.xml", "r.json"
        screen = cli("decide", *asked, *(word for name in reports for word in ("--report", name)))
        assert "9 known issues are accepted (Low: X-1, X-2, X-3; 6 more)" in words(screen)
        assert all("X-9" in Path(name).read_text("utf-8") for name in reports)
        assert "X-9" in cli("decide", *asked, "--details").out
        for form in ("-f", "csv"), ("--tidy",):
            row = next(csv.DictReader(io.StringIO(cli("decide", *asked, *form).out)))
            assert row["accepted_ids"].split()[-1] == "X-9"
        assert "X-1" in cli("decide", *asked, "--group-by", "Component/s").out
        assert "X-1" in cli("track", *asked, "--every", "26w").out


@pytest.mark.parametrize("name", ["sys1", "sys27-daily", "ntds"])
def test_the_short_cut_past_the_ranking_never_contradicts_the_panel(name, limits_allowed):
    data = srecli.read(f"sample:{name}")
    judgement = srecli.decide(with_quiet_time(data, data.end / 2)).judgement
    missions = ({"tm": data.end * share, "require": "mission"} for share in (0.01, 0.1, 0.5))
    counts = ({"rc": rc, "life": life} for rc in (0.3, 2, 9) for life in (None, data.end))
    answers = set()
    for rule in *missions, *counts:
        (criterion,) = judgement.asking(**rule).done.required
        answers.add(
            (
                is_plainly_met(criterion, judgement.study),
                criterion.risk(judgement.panel_on(criterion).value) < 0,
            )
        )
    assert (True, False) not in answers
    assert (True, True) in answers


def test_a_fault_whose_id_is_a_bare_number_is_not_taken_for_a_count(read):
    bugs = export(found_days(5), [(30, None, "Highest")]).replace("X-1,", "24,")
    decision = srecli.decide(read(bugs, **HALF_YEAR), rc=20, max_open="1=0", models="nhpp")
    assert ("1: #24" in str(decision), decision.levers[0].what) == (True, "Fix #24")
    assert decision.open[0].id == "24"

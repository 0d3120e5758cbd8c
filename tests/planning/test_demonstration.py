"""Musa's demonstration chart, against his example, a table of chi-square and seeded simulation."""

import math
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx

import srecli
from srecli.data.conversions import grouped
from srecli.data.doubts import Doubt
from srecli.data.failures import FailureCounts, FailureTimes, Origin
from srecli.planning.demonstration import demonstrate, plan_demonstration
from srecli.planning.sequential_test import SequentialTest
from srecli.render.views.demonstrate import DemonstrateView

USUAL = SequentialTest()
TESTS = [USUAL, SequentialTest(1.5, 0.05, 0.2), SequentialTest(4, 0.2, 0.02)]
HEADER = "time_between (hours),failures\n"
LOGS = {"ACCEPT": "900,0\n", "REJECT": "50,1\n" * 4, "CONTINUE": "500,0\n"}


def test_the_sample_is_simulated():
    gaps = np.random.RandomState(0).exponential(400, 5).round()
    sample = srecli.read("sample:acceptance")
    assert (sample.gaps.tolist(), sample.tail) == (gaps.tolist(), 300)


def test_musas_example():
    result = demonstrate(FailureTimes([187_500, 125_000, 937_500]), USUAL, intensity=4e-6)
    assert [point.normalized for point in result.points] == approx([0.75, 1.25, 5])
    assert [point.region for point in result.points] == ["CONTINUE", "CONTINUE", "ACCEPT"]
    assert (result.verdict, result.accept_after) == ("ACCEPT", 0)


@pytest.mark.parametrize(("failures", "chi_square"), [(0, 4.605), (2, 10.645), (9, 28.412)])
def test_the_lower_bound_matches_a_table_of_chi_square(failures, chi_square):
    data = FailureTimes([50] * failures, 500 - 50 * failures)
    assert demonstrate(data, USUAL, mtbf=400).mtbf.lower == approx(1000 / chi_square, rel=1e-4)


def walk(test, rate, runs):
    """Wald's rule as he states it, on the likelihood ratio: who was accepted, and the lengths."""
    ratio, beta, alpha = test.discrimination, test.consumer_risk, test.supplier_risk
    times = np.random.default_rng(1).exponential(1 / rate, (runs, 300)).cumsum(axis=1)
    before = np.arange(300) * math.log(ratio) - (ratio - 1) * times
    short = math.log(beta / (1 - alpha)) - before
    ended = (short >= 0) | (before + math.log(ratio) >= math.log((1 - beta) / alpha))
    assert ended.any(axis=1).all()
    at = np.arange(runs), ended.argmax(axis=1)
    return short[at] >= 0, times[at] - np.maximum(short[at], 0) / (ratio - 1), times


@pytest.mark.parametrize("test", TESTS)
def test_the_stated_risks_and_lengths_match_a_simulation(test):
    risks, runs = test.true_risks(), 20_000
    for rate, chance in (1, 1 - risks.supplier), (test.discrimination, risks.consumer):
        accepted, lengths, _ = walk(test, rate, runs)
        assert accepted.mean() == approx(chance, abs=4 * math.sqrt(chance * (1 - chance) / runs))
        assert lengths.mean() == approx(test.odds(rate)[1], rel=0.025)
    # Wald's identity, which is exact here since the accept line is never overshot.
    assert risks.consumer / (1 - risks.supplier) == approx(
        test.consumer_risk / (1 - test.supplier_risk)
    )


@pytest.mark.parametrize("test", TESTS)
def test_each_verdict_is_that_of_walds_rule(test):
    for accepted, length, times in zip(*walk(test, 1.4, 60), strict=True):
        result = demonstrate(FailureTimes(np.diff(times, prepend=0)), test, mtbf=1)
        assert (result.crossing.region == "ACCEPT", result.crossing.time) == (
            accepted,
            approx(length),
        )
        assert (result.verdict == "ACCEPT") == (accepted and result.now.region != "REJECT")


@pytest.mark.parametrize("length", [0.3, 3])
def test_the_risks_hold_for_counts(length):
    random, lengths = np.random.default_rng(2), np.full(200, length)
    for rate, wrong, risk in (1, "REJECT", "supplier"), (2, "ACCEPT", "consumer"):
        logs = (FailureCounts(random.poisson(rate * lengths), lengths) for _ in range(500))
        results = [demonstrate(log, USUAL, mtbf=1) for log in logs]
        share = np.mean([result.crossing.region == wrong for result in results])
        assert 0 < share < getattr(results[0].true_risks, risk) + 0.01


def test_a_count_gets_no_verdict_that_its_failures_times_could_contradict():
    early, late = FailureTimes([0.1] * 4, 3.6), FailureTimes([3.6, 0.1, 0.1, 0.1], 0.1)
    verdicts = [demonstrate(d, USUAL, mtbf=1).verdict for d in (early, late, grouped(late, 4))]
    assert verdicts == ["REJECT", "ACCEPT", "CONTINUE"]


@pytest.mark.parametrize("seed", range(12))
def test_the_highest_target_passes_and_nothing_higher_does(seed):
    data = FailureTimes(np.random.default_rng(seed).exponential(1, 14), 0.5)
    data = grouped(data, 1.5) if seed % 2 else data
    highest = demonstrate(data, USUAL, mtbf=1).mtbf.highest_accepted
    targets = highest * np.array([1, 1.0001, 1.01, 1.2, 2, 5])
    passed = [demonstrate(data, USUAL, mtbf=t).verdict == "ACCEPT" for t in targets]
    assert passed == [True] + [False] * 5


def test_the_time_and_the_failures_that_it_names_settle_the_test():
    gaps, tail = [100, 300], 150
    now = demonstrate(FailureTimes(gaps, tail), USUAL, mtbf=400)
    more = [tail] + [0] * (now.failures_to_reject - 1)
    futures = (
        *(FailureTimes(gaps, tail + now.accept_after * share) for share in (0.999, 1.001)),
        *(FailureTimes(gaps + burst) for burst in (more[:-1], more)),
    )
    verdicts = [demonstrate(data, USUAL, mtbf=400).verdict for data in futures]
    assert verdicts == ["CONTINUE", "ACCEPT", "CONTINUE", "REJECT"]


def test_the_first_boundary_stands_with_a_warning():
    result = demonstrate(FailureTimes([900] + [1] * 3), USUAL, mtbf=400)
    assert (result.verdict, result.now.region) == ("ACCEPT", "CONTINUE")
    assert "ends in the CONTINUE region" in result.warnings[0]


def test_no_accept_while_the_test_stands_in_the_reject_region():
    result = demonstrate(FailureTimes([900] + [1] * 9), USUAL, mtbf=400)
    assert (result.verdict, result.crossing.region) == ("REJECT", "ACCEPT")
    assert result.mtbf.highest_accepted < 400
    assert "now stands in the REJECT region" in result.warnings[0]


def test_a_doubt_about_the_reading_withholds_only_an_accept():
    origin = Origin(warnings=("stray date",), doubts=(Doubt("stray-dates", "stray date", "--end"),))
    good, bad = (replace(d, origin=origin) for d in (FailureTimes([], 9), FailureTimes([0.1] * 4)))
    view = DemonstrateView(demonstrate(good, USUAL, mtbf=1))
    assert (view.exit_code, view.result.verdict, view.result.accept_after) == (3, "CONTINUE", None)
    assert "in doubt" in view.headline().text
    assert demonstrate(bad, USUAL, mtbf=1).verdict == "REJECT"


def test_the_plan_is_in_the_unit_of_the_target(cli):
    answer = cli("demonstrate", "--mtbf", "400h", "-f", "json").json
    assert (answer["unit"], "verdict" in answer) == ("hours", False)
    times = [step["accept_time"] for step in answer["plan"][:3]]
    assert times == approx([400 * math.log(9 * 2**failures) for failures in range(3)])
    assert plan_demonstration(USUAL, mtbf="2d", unit="hours").target.mtbf == 48


@pytest.mark.parametrize(
    ("verdict", "code", "tags"),
    [("ACCEPT", 0, []), ("REJECT", 1, ["failure"]), ("CONTINUE", 3, ["error"])],
)
def test_each_verdict_has_its_exit_code_and_reports(cli, write, tmp_path, verdict, code, tags):
    reports = [word for kind in ("html", "md", "xml") for word in ("--report", f"r.{kind}")]
    ran = cli("demonstrate", write(HEADER + LOGS[verdict]), "--mtbf", "400h", "--plot", *reports)
    assert (ran.code, ran.out.split(":")[0]) == (code, verdict)
    page = (tmp_path / "r.html").read_text("utf-8")
    for drawn in ran.out, page[page.index("<svg") : page.index("</svg>")]:
        assert all(region in drawn for region in ("REJECT above", "ACCEPT below", "CONTINUE"))
    assert (tmp_path / "r.md").read_text("utf-8").startswith(f"## {verdict}")
    assert [e.tag for e in ElementTree.parse(tmp_path / "r.xml").find(".//testcase")] == tags


def test_the_worst_of_several_verdicts_stands(cli, write, tmp_path):
    files = [write(HEADER + rows, f"{name}.csv") for name, rows in LOGS.items()]
    ran = cli("demonstrate", *files, "--mtbf", 400, "-f", "json", "--report", "r.xml")
    assert (ran.code, ran.json["verdict"]) == (1, "REJECT")
    assert ElementTree.parse(tmp_path / "r.xml").getroot().get("tests") == "3"
    assert cli("demonstrate", files[0], files[2], "--mtbf", 400).code == 3


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("sample:acceptance", "needs one target"),
        ("sample:acceptance --mtbf 4 --intensity 2", "needs one target"),
        ("--mtbf 4 --discrimination 1", "--discrimination"),
        ("--mtbf 4 --consumer-risk 0.6 --supplier-risk 0.5", "add up"),
        ("--mtbf 4 --report r.xml", "needs a FILE"),
        ("--mtbf 4 --quiet-time 9", "needs a FILE"),
    ],
)
def test_bad_usage_is_refused(cli, words, named):
    ran = cli("demonstrate", *words.split())
    assert (ran.code, named in ran.err) == (2, True)

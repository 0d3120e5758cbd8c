"""The gate on the field, and its backtest, on the simulated sample."""

import csv
import datetime
import io
import statistics

import products
import pytest

import srecli

PRODUCT = products.product()
EARLIER = list(PRODUCT.ship_days)
CAME = {version: PRODUCT.count(version, 1, 182) for version in EARLIER}
FILES = "sample:product", "--releases", "sample:product-releases", "--end", PRODUCT.today
RULE = "--field", "26w", "--rc", "2x"


def sample(release="1.13", days=None, **options):
    """`days` after it shipped, or would."""
    if days is not None:
        options["until"] = PRODUCT.ship_days.get(release, PRODUCT.today) + datetime.timedelta(days)
    return srecli.read(FILES[0], releases=FILES[2], release=release, end=PRODUCT.today, **options)


def judged(data, **rule):
    return srecli.decide(data, **{"field": "26w", "rc": "2x", "models": "nhpp"} | rule)


@pytest.fixture(scope="module")
def usual():
    return judged(sample())


@pytest.fixture(scope="module")
def bad():
    return judged(sample("1.10", days=-1))


def test_a_release_like_the_others_passes(usual):
    (criterion,) = usual.criteria
    limit = 2 * statistics.median(CAME[version] for version in EARLIER[-5:])
    assert (usual.verdict, criterion.name, criterion.limit) == ("RELEASE", "field", limit)
    assert (criterion.forecast.median, criterion.forecast.chance) == (
        usual.field.median,
        usual.chance,
    )
    assert [(each.name, each.field) for each in usual.field.earlier] == list(CAME.items())


def test_a_bad_release_is_stopped_and_gets_no_date(bad):
    answer = bad.to_dict()
    assert bad.verdict != "RELEASE"
    assert [answer["ship"][key] for key in ("median", "plan", "soonest", "on_trend")] == [None] * 4
    assert answer["additional_test_time"] is None
    assert "No ship date" in str(bad)
    assert not any("without a failure" in lever.what for lever in bad.levers)


def test_the_promise_is_a_limit_that_passes(bad):
    assert judged(bad.data, rc=bad.promise.rc).verdict == "RELEASE"


def test_the_screen_gives_the_earlier_releases_own_figures(usual):
    *first, last = (str(CAME[version]) for version in EARLIER[-5:])
    assert f"1.8 to 1.12 had {', '.join(first)} and {last}" in " ".join(str(usual).split())


def test_open_faults_are_no_field_reports_but_may_be_limited_too(bad):
    assert bad.uncorrected_faults > 0 == bad.criteria[0].open_faults
    both = judged(bad.data, max_open=0)
    assert (both.verdict, [each.name for each in both.criteria]) == ("HOLD", ["field", "open"])


def test_a_mission_brings_no_limit_on_the_remaining_failures(usual):
    assert [each.name for each in judged(usual.data, tm="1h").criteria] == ["field", "mission"]


def test_a_limit_by_severity_is_a_multiple_of_that_severitys_reports(usual):
    decision = judged(usual.data, rc={"all": "2x", "High": "1.5x"})
    severe = [PRODUCT.count(version, 1, 182, ["Highest", "High"]) for version in EARLIER[-5:]]
    whole, part = decision.criteria
    assert (part.severities, part.limit) == ((1, 2), 1.5 * statistics.median(severe))
    assert decision.chance <= min(whole.forecast.chance, part.forecast.chance)


@pytest.mark.parametrize(("release", "verdict"), [("1.10", "HOLD"), ("1.11", "RELEASE")])
def test_once_the_span_is_over_the_verdict_is_a_fact(release, verdict):
    decision = judged(sample(release))
    assert (decision.verdict, decision.chance) == (verdict, float(verdict == "RELEASE"))
    assert decision.field.low == decision.field.high == CAME[release]


def test_a_test_that_has_hardly_begun_opens_no_gate():
    early = judged(sample(days=-110))
    assert (early.verdict, [doubt.kind for doubt in early.doubts]) == (
        "INCONCLUSIVE",
        ["short-test"],
    )
    day = PRODUCT.today - datetime.timedelta(110)
    assert f"--shipped {day}" in early.doubts[0].message
    assert judged(sample(days=-110, shipped=day)).verdict == "RELEASE"


def test_one_short_earlier_test_does_not_excuse_another(write):
    product = products.product({"1.0": 1, "2.0": 1, "3.0": 1, "4.0": 1})
    begun = product.ship_days["2.0"] - datetime.timedelta(7)
    product.reports = [each for each in product.reports if each[1] != "2.0" or each[0] > begun]
    files = write(product.export(), "bugs.csv"), write(product.releases(), "releases.csv")
    day = product.today - datetime.timedelta(110)
    early = judged(srecli.read(files[0], releases=files[1], release="4.0", until=day))
    assert [doubt.kind for doubt in early.doubts] == ["short-test"]


def test_nor_does_a_handful_of_reports_with_no_earlier_release(read):
    decision = judged(read("week,failures\n1,2\n2,1\n3,1\n"), rc=500)
    assert [doubt.kind for doubt in decision.doubts] == ["short-test"]


def test_nor_does_running_time_with_no_earlier_release():
    decision = judged(srecli.read("sample:sys1"), field="10h", rc=5000)
    assert (decision.verdict, decision.doubts[0].kind) == ("INCONCLUSIVE", "field-clock")


def test_each_look_of_track_is_that_days_decision():
    track = srecli.track(sample("1.11", days=28), field="26w", rc="2x", every="4w", models="nhpp")
    for look, days in (track.looks[-2], 0), (track.looks[-3], -28):
        assert look.chance == pytest.approx(judged(sample("1.11", days=days)).chance)


def test_track_leaves_out_the_looks_that_had_too_few_earlier_releases():
    track = srecli.track(sample("1.9", days=0), field="26w", rc="2x", every="3w", models="nhpp")
    assert len(track.looks) == 2
    assert any("early looks left out" in each for each in track.warnings)


def test_backtest_says_what_decide_said_on_each_ship_day():
    backtest = srecli.backtest(sample(), field="26w", rc="2x")
    assert {cut.release: cut.actual for cut in backtest.cuts} == CAME
    assert [cut.verdict for cut in backtest.cuts[:2]] == [None, None]
    for cut in backtest.cuts[2:4]:
        then = judged(sample(cut.release, days=0))
        assert (cut.predicted, cut.interval.high) == (then.field.median, then.field.high)
        assert (cut.chance, cut.criteria[0].limit) == (then.chance, then.criteria[0].limit)
    summary = backtest.summary
    assert (summary.releases + summary.withheld, summary.refuted) == (4, 0)
    assert [cut.release for cut in backtest.cuts if cut.good is False] == ["1.10"]


def test_backtest_judges_an_unfinished_span_only_by_what_is_sure():
    last = srecli.backtest(sample("1.10", days=150), field="26w", rc="2x").cuts[-1]
    assert (last.release, last.actual, last.good) == ("1.10", None, False)
    assert srecli.backtest(sample("1.11", days=30), field="26w", rc="2x").cuts[-1].good is None


@pytest.mark.parametrize("command", ["predict", "decide", "track", "backtest"])
def test_every_command_shows_it_in_every_form(cli, command):
    rule = RULE[:2] if command == "predict" else RULE
    every = ("--every", "10w") if command == "track" else ()
    asked = command, *FILES, "--release", "1.13", *rule, *every, "-m", "nhpp"
    assert [each["field"] for each in cli(*asked, "-f", "json").json["field"]["earlier"]] == [
        *CAME.values()
    ]
    assert next(csv.DictReader(io.StringIO(cli(*asked, "-f", "csv").out)))
    screen = cli(*asked, "--plot").out
    assert "Reports in the first 26 weeks" in screen
    assert max(map(len, screen.splitlines())) <= 80


def test_every_report_has_the_criterion_and_the_page_has_the_picture(cli, tmp_path):
    names = "page.html", "page.md", "junit.xml"
    reports = [word for name in names for word in ("--report", name)]
    cli("decide", *FILES, "--release", "1.13", *RULE, "--every", "10w", "-m", "nhpp", *reports)
    page, *others = ((tmp_path / name).read_text(encoding="utf-8") for name in names)
    assert all("1.8 to 1.12 had" in text for text in (page, *others))
    assert "1.13, forecast" in page


def test_the_notebook_has_the_picture(usual):
    (axes,) = usual.plot().axes
    assert len(axes.lines) == 7


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        (("decide", *FILES, "--release", "1.8", *RULE), "and only 1.7 has. Give a plain number"),
        (
            ("decide", *FILES, "--release", "1.13", "--field", "3y", "--rc", "2x"),
            "shorten --field to 150 weeks",
        ),
        (("decide", *FILES, "--release", "1.13", "--rc", "2x"), "with --field"),
        (("decide", *FILES, "--release", "1.13", *RULE[:3], "0x"), "out of range"),
        (("decide", FILES[0], "--release", "1.13", *RULE), "--releases FILE"),
        (("predict", "sample:ntds", "--field", "0"), "out of range"),
        (("predict", "sample:tracker", "--field", "8h"), "under a day"),
        (("compare", *FILES, "--release", "1.9", "--group-by", "Affects Version/s"), "Leave one"),
        (("backtest", "sample:ntds", "--field", "26w"), "none is known"),
        (("backtest", *FILES, "--release", "1.13", *RULE, "--at", "4w"), "no --at"),
    ],
)
def test_bad_input_gets_one_clear_error(cli, arguments, error):
    ran = cli(*arguments)
    assert (ran.code, error in " ".join(ran.err.split())) == (2, True), ran.err

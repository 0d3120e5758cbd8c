import datetime
import hashlib
import re
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from awkward import INPUTS
from pytest import approx

import srecli
from srecli.analysis.release import forecast_curves
from srecli.analysis.release.model_evidence import model_evidence

HOSTILE = "<script>alert(1)</script>|[x](y)\x1b$a$"
EVERY_FORMAT = [word for name in ("r.html", "r.md", "r.xml") for word in ("--report", name)]
GATE = "sample:tracker", "--where", "Issue Type=Bug", "--rc", 10, "--tm", "2d", "-m", "nhpp"
DEMONSTRATIONS = {"good.csv": "2000\n900\n", "poor.csv": "9\n4\n7\n2\n8\n3\n"}


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.text = [], [], ""
        self.feed(Path(path).read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.text += data

    def in_order(self, *texts):
        places = [self.text.index(text) for text in texts]
        return places == sorted(places)


def test_the_page_is_whole_self_contained_and_the_same_each_time(cli):
    for name in "a.html", "b.html":
        assert cli("decide", "sample:sys1", "--tm", "8h", "--report", name).code == 1
    page, digest = Page("a.html"), srecli.read("sample:sys1").origin.sha256
    assert page.tags.count("svg") == page.tags.count("figcaption") == 17
    order = "HOLD: under", "and the forecast", "Look by look", "against mission", "The evidence"
    assert page.in_order(*order, "how it was read", digest)
    assert f"srecli {srecli.__version__}" in page.text
    assert "--tm 8h" in page.text
    assert all(
        value.startswith("#") for name, value in page.attributes if name.endswith(("href", "src"))
    )
    ids = [value for name, value in page.attributes if name == "id"]
    assert len(ids) == len(set(ids))
    assert Path("a.html").read_bytes() == Path("b.html").read_bytes()


@pytest.mark.parametrize("data", ["flat", "no failures", "one failure"])
def test_thin_data_gets_a_report_without_artefacts(cli, data):
    assert cli("decide", "-", "--tm", 1, *EVERY_FORMAT, stdin=INPUTS[data]).code in (1, 3)
    text = Page("r.html").text
    assert not re.search(r"\b(nan|inf|None(?! of the))\b", text)
    assert ("cannot tell" in text, "The models' fits" in text) == (data != "flat", data == "flat")
    assert hashlib.sha256(INPUTS[data].encode()).hexdigest() in Path("r.md").read_text()


def test_charts_take_huge_numbers(cli):
    assert cli("decide", "-", "--tm", 1, "--report", "r.html", stdin="0\n3e11\n1e9\n").code in (
        1,
        3,
    )
    assert "300,000,000,000" in Page("r.html").text


def test_users_text_stays_text(cli, write):
    rows = "".join(f"{HOSTILE},{week},{bugs}\n" for week, bugs in enumerate([9, 4, 5, 1], 1))
    path = write(f"part,week,bugs\n{rows}", "a&b.csv")
    cli("decide", path, "--group-by", "part", "--tm", 1, "-m", "nhpp", *EVERY_FORMAT)
    page, shown = Page("r.html"), HOSTILE.replace("\x1b", "\\x1b")
    assert ("script" in page.tags, shown in page.text) == (False, True)
    assert ElementTree.parse("r.xml").find("testsuite").get("name") == shown
    assert r"&lt;script&gt;alert(1)&lt;/script&gt;\|\[x\](y)" in Path("r.md").read_text()


@pytest.mark.parametrize(
    ("words", "outcomes"),
    [
        ("sample:sys4 --rc 10 --tm 10min", [[], []]),
        ("sample:sys1 --rc 1 --tm 1min", [["failure"], []]),
        ("sample:sys4 --rc 2 --require remaining", [["error"], ["skipped"]]),
    ],
)
def test_junit_is_all_green_only_for_a_release(cli, words, outcomes):
    cli("decide", *words.split(), "--report", "r.xml")
    root = ElementTree.parse("r.xml").getroot()
    assert [[child.tag for child in case] for case in root.iter("testcase")] == outcomes
    assert (root.get("tests"), int(root.get("failures"))) == ("2", outcomes.count(["failure"]))
    assert set(root.attrib) <= {"name", "time", "tests", "failures", "errors"}, "junit-10.xsd"
    assert int(root[0].get("skipped")) == outcomes.count(["skipped"])


def test_the_risk_curves_agree_with_the_verdict():
    decision = srecli.decide(srecli.read("sample:shuttle-oia"), tm=6, models="schneidewind-2", s=9)
    more = model_evidence(decision)
    for criterion, (times, risks) in (
        (decision.remaining, more.remaining_risk),
        (decision.mission, more.mission_risk),
    ):
        assert risks[0] == approx(criterion.rcm)
        assert np.interp(criterion.total_test_time, times, risks) == approx(0, abs=0.005)


@pytest.mark.parametrize("more", [{}, {"compression": 4, "life": 100}])
def test_the_forecasts_curves_pass_through_the_first_screens_figures(more):
    data = srecli.read("sample:tracker", end="2025-04-04")
    decision = srecli.decide(data, rc=10, tm=2, deadline=30, models="nhpp", **more)
    missions, unfound = forecast_curves.missions(decision), forecast_curves.unfound(decision)

    def at(length, curve):
        return np.interp(np.log(length), np.log(missions.range.times), curve)

    assert at(2, missions.now) == approx(decision.forecast.mission_reliability, abs=0.005)
    assert at(2, missions.by_deadline) == approx(decision.deadline.mission_reliability, abs=0.005)
    for chance, length in missions.longest.items():
        assert at(length, missions.now) == approx(chance, abs=0.005)
    assert unfound.median[0] + data.open_faults == decision.remaining.forecast.median
    assert model_evidence(decision).remaining_risk[1][0] == approx(decision.remaining.rcm)


def test_the_first_screenful_has_the_answer_the_deadline_and_the_open_faults(cli):
    words = "decide", *GATE, "--end", "2025-04-25", "--deadline", "2025-06-30"
    words += "--history", "release"
    answer = cli(*words, "-f", "json", *EVERY_FORMAT).json
    top, rest = Page("r.html").text.split("Week by week")
    likely = datetime.date.fromisoformat(answer["ship"]["median_date"])
    for shown in (
        f"criteria are met{answer['chance']:.0%}",
        f"Likely to ship{likely:%b %Y}",
        f"making the deadline{answer['deadline']['ship_chance']:.0%}30 June 2025",
        "Open faults7",
    ):
        assert shown in top
    html = Path("r.html").read_text(encoding="utf-8")
    assert ">deadline<" in html[: html.index("</svg>")]
    left = answer["remaining"]["forecast"]["median"]
    assert left != round(answer["remaining"]["value"])
    assert f"Now: about {left} failures" in rest
    for name in "r.md", "r.xml":
        assert "7 open faults" in Path(name).read_text(encoding="utf-8")


def test_markdown_is_short_and_tells_the_change_since_the_last_look(cli):
    words = *GATE, "--end", "2025-02-28"
    cli("decide", *words, "--report", "decide.md")
    cli("track", *words, "--report", "track.md")
    text = Path("decide.md").read_text(encoding="utf-8")
    shown = text.partition("<details>")[0]
    assert text == Path("track.md").read_text(encoding="utf-8")
    assert len(list(filter(None, shown.splitlines()))) <= 12
    assert "on 21 February 2025: 16 new failures," in shown
    assert "open faults rose from 15 to 22" in shown
    cli("decide", *words, "--every", "2w", "--report", "decide.md")
    assert "on 14 February 2025: 24 new" in Path("decide.md").read_text(encoding="utf-8")
    assert "needs --report" in cli("decide", *words, "--every", "2w").err


def test_a_grouped_page_opens_with_one_table_that_links_to_each_worst_first(cli, write):
    weeks = {"done": [30, 9, 3, 1, 0, 0, 0, 0], "late": [5, 6, 4, 7, 5, 6, 5, 7], "none": [0] * 8}
    rows = "".join(f"{k},{week},{n}\n" for k in weeks for week, n in enumerate(weeks[k], 1))
    words = write(f"part,week,bugs\n{rows}"), "--group-by", "part", "--rc", 9, "-m", "nhpp"
    assert cli("track", *words, "--require", "remaining", *EVERY_FORMAT).code == 0
    html = Path("r.html").read_text(encoding="utf-8")
    opening = html[: html.index("<article")]
    assert (opening.count("<table"), opening.count("<svg")) == (1, 0)
    links = re.findall(r'<a href="#(part-\d)">(\w+)</a>', opening)
    assert links == re.findall(r'<article id="(.+?)">\s*<h2[^>]*>(\w+)', html)
    assert (len(links), links[-1][1]) == (3, "done")
    assert '<a href="#part-4">(whole product)</a>' in opening
    markdown = re.findall(r"^\| (\w+) \| [A-Z]{4}", Path("r.md").read_text(), re.M)
    assert markdown == [name for _, name in links]


def test_markdown_stays_short_with_many_groups(cli, write):
    rows = "".join(f"g{k},{week},{k % 3}\n" for k in range(30) for week in (1, 2))
    words = write(f"part,week,bugs\n{rows}"), "--group-by", "part", "--tm", 9, "-m", "nhpp"
    cli("decide", *words, "--report", "r.md")
    text = Path("r.md").read_text(encoding="utf-8")
    assert (text.count("\n| g"), "There are 6 more." in text) == (25, True)


def test_a_group_that_cannot_be_analysed_is_in_every_report(cli, write):
    rows = "".join(f"{k},{w},{9 - w}\n" for k, last in (("a", 8), ("b", 3)) for w in range(1, last))
    words = write(f"part,week,bugs\n{rows}"), "--group-by", "part", "--tm", 1, "--after", 3
    assert cli("track", *words, "-m", "nhpp", *EVERY_FORMAT).code == 0
    for name in "r.html", "r.md", "r.xml":
        assert "leave no test time" in Path(name).read_text(encoding="utf-8")


def test_several_demonstrations_share_a_page(cli, write):
    files = [write(f"hours between\n{gaps}", name) for name, gaps in DEMONSTRATIONS.items()]
    assert cli("demonstrate", *files, "--mtbf", 400, *EVERY_FORMAT).code == 1
    page = Page("r.html")
    assert page.in_order("REJECT overall", "REJECT: the test failed", "ACCEPT: the test passed")
    assert page.tags.count("svg") == 2


@pytest.mark.parametrize(
    "words", ["--report r.pdf", "--report data.md", "--report r.md -o r.md", "--report no/r.md"]
)
def test_a_report_that_cannot_be_written_is_refused_and_nothing_is_lost(cli, write, words):
    path = write(INPUTS["counts"], "data.md")
    ran = cli("decide", "data.md", "--tm", 1, *words.split())
    assert (ran.code, ran.out, path.read_text()) == (2, "", INPUTS["counts"])


def test_without_the_extra_the_error_says_how_to_get_it(cli, monkeypatch):
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    assert '".[report]"' in cli("decide", "sample:ntds", "--tm", 1, "--report", "r.html").err
    assert cli("decide", "sample:ntds", "--tm", 1, "--report", "r.md").code != 2

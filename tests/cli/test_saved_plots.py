"""--report for the commands that give no verdict."""

import struct
from pathlib import Path
from xml.etree import ElementTree

import pytest
from trackers import export, found_days

import srecli

COMMANDS = {
    "trend": (),
    "fit": ("-m", "nhpp"),
    "predict": ("-m", "nhpp"),
    "rank": ("-m", "nhpp,yamada"),
}


def words_in(svg):
    return " ".join(" ".join(ElementTree.parse(svg).getroot().itertext()).split())


@pytest.mark.parametrize("command", COMMANDS)
def test_each_format_holds_the_answer_and_the_plots(cli, command):
    words = command, "sample:ntds", *COMMANDS[command]
    ran = cli(*words, "--report", "p.png", "--report", "p.svg", "--report", "p.html")
    assert (ran.code, ran.out) == (0, cli(*words).out)
    png, page = Path("p.png").read_bytes(), Path("p.html").read_text(encoding="utf-8")
    assert (png[:4], struct.unpack(">I", png[16:20])[0] >= 1200) == (b"\x89PNG", True)
    for said in " ".join(ran.out.split()[:3]), "26 failures in 250 days":
        assert (said in words_in("p.svg"), said in page) == (True, True)
    assert ("<svg" in page, "SHA-256 of sample:ntds" in page) == (True, True)


def test_python_writes_the_same_bytes_as_the_command(cli):
    fits = srecli.fit(srecli.read("sample:ntds"), models="nhpp")
    cli("fit", "sample:ntds", "-m", "nhpp", "--report", "a.png", "--report", "a.svg")
    assert (srecli.report(fits, "b.png"), srecli.report(fits, format="svg")) == (
        "",
        Path("a.svg").read_text(encoding="utf-8"),
    )
    assert Path("a.png").read_bytes() == Path("b.png").read_bytes()
    with pytest.raises(srecli.InputError, match="needs a file"):
        srecli.report(fits, format="png")


def test_each_group_is_drawn_and_its_name_stays_text(cli, write):
    named = export(found_days(1)).replace(",a,", ",<b>$x$ 漢,")
    words = "trend", write(named), "--group-by", "Component/s"
    assert cli(*words, "--report", "p.svg", "--report", "p.html", "--report", "p.png").code == 0
    assert all(f"{name}. Laplace factor" in words_in("p.svg") for name in ("<b>$x$ 漢", *"bcd"))
    assert "<b>" not in Path("p.html").read_text(encoding="utf-8")


def test_a_verdict_has_a_picture_too(cli):
    assert cli("decide", "sample:ntds", "--tm", 30, "-m", "nhpp", "--report", "p.svg").code == 1
    assert words_in("p.svg").count("HOLD") == 1


@pytest.mark.parametrize(
    ("words", "remedy"),
    [
        ("-o fit.png", "--report fit.png"),
        ("-o fit.JPG", "--report fit.png"),
        ("--report fit.md", ".png"),
        ("--report fit.jpg", ".png"),
    ],
)
def test_a_name_that_would_mislead_is_refused(cli, words, remedy):
    ran = cli("fit", "sample:ntds", *words.split())
    assert (ran.code, remedy in ran.err, list(Path().iterdir())) == (2, True, [])


def test_a_page_is_not_written_over_its_input(cli, write):
    path = write("week,bugs\n1,9\n2,4\n3,1\n", "bugs.html")
    assert cli("trend", path, "--report", path).code == 2
    with pytest.raises(srecli.InputError, match="is an input file"):
        srecli.report(srecli.trend(srecli.read(path)), path)
    assert path.read_text().startswith("week")

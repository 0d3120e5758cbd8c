"""The manual is run as it is printed.

In a `console` block each `$` line is run, and the lines below it must be in its output, in order;
`...` stands for any text. A block with `title="NAME"` is first saved under that name.
"""

import doctest
import re
import shlex
from pathlib import Path

import pytest
import simulated

import srecli
from srecli.cli.man_pages import man_pages
from srecli.models import registry

ROOT = Path(__file__).parent.parent
MANUAL = sorted(ROOT.glob("docs/**/*.md"))
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", ROOT / "sample_data/README.md", *MANUAL]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
COMMANDS = [
    name[len("srecli-") : -2].replace("-", " ") for name in man_pages() if name != "srecli.1"
]
# Its examples would reach a real service. tests/trackers runs it against servers on loopback.
COMMANDS.remove("pull")
ARGUMENTS = {
    "init": "sample:tracker --rc 20 -m nhpp",
    "ingest": "sample:tracker",
    "trend": "sample:tracker",
    "fit": "sample:ntds -m nhpp",
    "rank": "sample:ntds -m nhpp",
    "predict": "sample:tracker -m nhpp",
    "decide": "sample:tracker --tm 1d -m nhpp",
    "backtest": "sample:ntds -m nhpp",
    "track": "sample:ntds --tm 1 -m nhpp",
    "verify": "record.json",
    "compare": "sample:shuttle-oia sample:shuttle-oib",
    "demonstrate": "sample:tracker --mtbf 1d",
    "effort": "sample:effort",
    "correction": "sample:tracker",
    "retest": "sample:trials --cycle-time 2w",
    "system": "sample:system",
    "early keene": "--ksloc 10 --cmm 2",
    "early rayleigh": "sample:priorities",
}


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    return [body for kind, _, body in BLOCK.findall(text_of(page)) if kind == language]


def run_line(cli, line):
    piped = ""
    for command in line.replace("\\\n", " ").split(" | "):
        program, *arguments = shlex.split(command, comments=True)
        assert program == "srecli"
        assert not re.search(r"srecli pull|://", command), "an example must not use the network"
        ran = cli(*arguments, stdin=piped)
        piped = ran.out
    return ran


def write_what_it_reads(cli, command):
    if command == "verify":
        cli("decide", "sample:ntds", "--tm", 1, "-m", "nhpp", "--report", "record.json")


def run_console(cli, block):
    ran = None
    for line, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
        if line == "echo $?":
            assert ran.code == int(shown)
            continue
        ran = run_line(cli, line)
        assert ran.code in ((2,) if shown.startswith("error:") else (0, 1, 3)), ran.err
        rest = " ".join((ran.err + ran.out).split())
        for part in filter(None, (" ".join(part.split()) for part in shown.split("..."))):
            assert part in rest, f"{line}\ndoes not print\n{part}\nin\n{ran.err}{ran.out}"
            rest = rest.partition(part)[2]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
class TestEveryPage:
    def test_its_examples_print_what_it_shows(self, cli, write, page):
        for language, title, body in BLOCK.findall(text_of(page)):
            if title:
                write(body, title)
            elif language == "console":
                run_console(cli, body)
            elif language == "pycon":
                example = doctest.DocTestParser().get_doctest(body, {"srecli": srecli}, "", "", 0)
                runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
                assert runner.run(example).failed == 0

    def test_its_links_lead_somewhere(self, page):
        for file, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", text_of(page)):
            target = page.parent / file if file else page
            assert target.exists(), file
            if anchor:
                titles = re.findall(r"^#+ (.*)", text_of(target).lower(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", t).replace(" ", "-") for t in titles]

    def test_the_options_that_it_names_exist(self, page):
        known = "".join(man_pages().values()).replace("\\-", "-")
        named = set(re.findall(r"`(--[a-z-]+)", text_of(page)))
        assert named <= set(re.findall(r"--[a-z-]+", known))


def test_the_new_model_in_the_manual_works_in_every_command(monkeypatch):
    names = {}
    exec(blocks(ROOT / "CONTRIBUTING.md", "python")[0], names)
    monkeypatch.setattr(registry, "newer_models", lambda: [names["Hyperbolic"]()])
    for kind in "times", "counts":
        data = simulated.of_kind(kind, heavy_tail=True)
        (fit,) = srecli.fit(data, models="hyperbolic").models
        a, b = (parameter.estimate for parameter in fit.parameters.values())
        assert a * b * data.total_time / (1 + b * data.total_time) == pytest.approx(data.failures)
        decision = srecli.decide(data, models="hyperbolic", tm=1)
        assert decision.remaining.value == pytest.approx(a - data.failures)


def test_the_index_lists_every_page_and_the_manual_every_model():
    index, models = text_of(ROOT / "docs/README.md"), text_of(ROOT / "docs/reference/models.md")
    pages = [page.relative_to(ROOT / "docs").as_posix() for page in ROOT.glob("docs/*/*.md")]
    assert [page for page in pages if f"({page})" not in index] == []
    assert [name for name in registry.all_models() if f"`{name}`" not in models] == []


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_an_example_in_the_manual_and_in_its_help(cli, command):
    write_what_it_reads(cli, command)
    assert any(f"$ srecli {command}" in text_of(page) for page in PAGES)
    example = cli(*command.split(), "--help").out.partition("Example:")[2]
    assert run_line(cli, " ".join(example.split())).code in (0, 1, 3)


def listed_keys():
    section = text_of(ROOT / "docs/reference/output.md").partition("## Every command")[2]
    rows = re.findall(r"^\| `(.+?)` \| .+? \| (.+?) \|$", section, re.MULTILINE)
    return {command: re.findall(r"`(.+?)`", keys) for command, keys in rows}


@pytest.mark.parametrize("command", sorted(set(COMMANDS) - {"early"}))
def test_the_listed_keys_are_all_that_there_are(cli, command):
    write_what_it_reads(cli, command)
    answer = cli(*command.split(), *ARGUMENTS.get(command, "").split(), "-f", "json").json
    assert set(listed_keys()[command]) == answer.keys() - {"schema", "command", "warnings", "data"}


def test_the_man_pages_are_current():
    stored = {page.name: text_of(page) for page in ROOT.glob("man/*")}
    assert stored == man_pages(), "run `make man`"

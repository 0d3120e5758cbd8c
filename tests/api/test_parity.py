"""The library and the command do the same things: a test fails when one lacks something."""

import inspect
import re
from dataclasses import dataclass

import pytest

import srecli
from srecli import questions
from srecli.api import signatures
from srecli.api.reading import ReadOptions
from srecli.cli import parameters
from srecli.cli.app import Group, build
from srecli.cli.command import options_with_data
from srecli.cli.output_options import OUTPUT_OPTIONS
from srecli.declarations import option
from srecli.formats.plans.toml_file import Section
from srecli.formats.settings import OPTIONS, PULL_KEYS
from srecli.options import DATA_KEYS

# Options that a function of their own stands for.
FUNCTIONS = {"group_by": "read_groups", "whole": "by_group", "report": "report", "budget": "budget"}
FUNCTIONS |= {"config": "project"}
# Options that only choose what is printed, or where settings come from, or the exit code.
OF_THE_SHELL = {*OUTPUT_OPTIONS, "config", "no_config", "every_model", "curves", "steps"}
OF_THE_SHELL |= {"details", "tidy", "require_target"}


def commands(group):
    for name in group.list_commands():
        command = group.get_command(None, name)
        yield from commands(command) if isinstance(command, Group) else [command]


COMMANDS = {command.name: command for command in commands(build())}
PUBLIC = [name for name in srecli.__all__ if name != "InputError"]


def test_every_command_has_a_function_and_every_function_a_command():
    assert set(PUBLIC) == COMMANDS.keys() - {"ingest"} | {"read", *FUNCTIONS.values()}


@pytest.mark.parametrize("name", sorted(COMMANDS.keys() - {"ingest", "init"}))
def test_each_option_is_a_keyword_with_the_same_default(name):
    options = {
        each.name: each for each in COMMANDS[name].params if each.param_type_name == "option"
    }
    reads_data = set(DATA_KEYS) <= options.keys()
    own = (
        options.keys() - OF_THE_SHELL - FUNCTIONS.keys() - (set(DATA_KEYS) if reads_data else set())
    )
    keywords = dict(inspect.signature(getattr(srecli, name)).parameters)
    # decide's --every is its report's, and demonstrate's plan has no data to take a unit from.
    own ^= {"decide": {"every"}, "demonstrate": {"unit"}}.get(name, set())
    if name == "pull":
        del keywords["url"], keywords["output"]
    assert own == keywords.keys() - {"data", "file", "histories", "record", "inputs"}
    for each in own - {"ksloc", "cmm"}:
        assert (options[each].default or None) == (keywords[each].default or None), each


def test_init_takes_every_key_of_the_settings():
    assert {*OPTIONS, *PULL_KEYS[1:]} <= {each.name for each in COMMANDS["init"].params}


def test_read_takes_every_data_option():
    assert tuple(ReadOptions.__annotations__) == DATA_KEYS
    assert [name for name in DATA_KEYS if f"{name}: " not in srecli.read.__doc__] == []


@pytest.mark.parametrize("module", signatures.modules(), ids=lambda path: path.name)
def test_the_generated_signatures_are_current(module):
    source = module.read_text(encoding="utf-8")
    assert signatures.generated(source) == source, "run `make generated`"


def test_one_declaration_gives_the_flag_the_key_and_the_keyword(monkeypatch, write):
    monkeypatch.setattr(questions, "Sampling", Sampling, raising=False)
    names = {}
    exec(signatures.generated(UNGENERATED), names)
    assert str(inspect.signature(names["f"])) == "(most_rows: int | None = None) -> None"
    assert "most_rows: Read no more, even with `pool`." in names["f"].__doc__
    flag = parameters.parameter("most_rows", *options_with_data(Sampling)["most_rows"])
    assert (flag.opts, flag.process_value(None, "7")) == (["--most-rows"], 7)
    assert Section.load(str(write("most_rows = 7"))).options(Sampling) == {"most_rows": 7}


UNGENERATED = '''def f(
    # Generated from Sampling.
) -> None:
    """Do.

    Keyword Args:
    """
'''


@dataclass
class Sampling:
    most_rows: int | None = option(None, "Read no more, even with --pool.", "N", panel="Reading")


@pytest.mark.parametrize("name", PUBLIC)
def test_every_parameter_is_typed_and_documented_in_the_source(name):
    function = getattr(srecli, name)
    assert not hasattr(function, "__signature__")
    documented = re.findall(r"\w+", inspect.getdoc(function).partition("Args:")[2])
    for parameter in inspect.signature(function).parameters.values():
        assert (parameter.annotation is not parameter.empty, parameter.name in documented) == (
            True,
            True,
        )


@pytest.mark.parametrize("name", COMMANDS)
def test_the_short_help_fits_30_lines_with_an_example(cli, name):
    words = ("early", name) if name in ("keene", "rayleigh") else (name,)
    short, whole = (cli(*words, flag).out for flag in ("-h", "--help"))
    assert (len(short.splitlines()) <= 30, "Example:" in short) == (True, True)
    assert all(each.opts[0] in whole for each in COMMANDS[name].params if each.opts[0][0] == "-")

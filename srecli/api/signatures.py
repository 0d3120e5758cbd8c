"""Writing the declared options into the source of the library's functions: `make generated`.

Editors, type checkers and `help` read the source, so each keyword must stand in it. A comment such
as ``# Generated from Criteria, deadline.`` in a signature names classes of options, and single
options of ProjectOptions. The parameters below that comment are written here, and so is the
docstring's last section, Keyword Args. A test fails when they are stale.
"""

import inspect
import re
import textwrap
from dataclasses import Field, fields
from pathlib import Path
from typing import Any

from srecli import options, questions
from srecli.declarations import flag_of, help_of, kind_of

_FUNCTION = re.compile(
    r"(?P<head>^def \w+\(\n(?:    .*\n)*?    # Generated from (?P<sources>.*)\.\n)"
    r"(?P<parameters>(?:    .*\n)*)"
    r'(?P<middle>\) -> .*\n    """(?:.*\n)*?    Keyword Args:\n)'
    r"(?:        .*\n)*",
    re.MULTILINE,
)
_READ_OPTIONS = re.compile(r"(^    # Generated from DataOptions, as Python.*\n)(?:    .*\n)*", re.M)
_FLAG = re.compile(r"(?<!git log )--([a-z][a-z-]*)")
_DESCRIPTION_WIDTH = 88


def generated(source: str) -> str:
    """A module's source, with its generated parts up to date."""
    source = _FUNCTION.sub(_function, source)
    typed = (f"    {each.name}: {_as_read(each)}\n" for each in fields(options.DataOptions))
    return _READ_OPTIONS.sub(lambda found: found[1] + "".join(typed), source)


def _function(found: re.Match[str]) -> str:
    by_hand = re.findall(r"^    (\w+):", found["head"], re.MULTILINE)
    declared = {name: own for name, own in _named(found["sources"]).items() if name not in by_hand}
    parameters = found["parameters"]
    if "**" not in parameters:
        parameters = "".join(_parameter(holder, each) for holder, each in declared.values())
    described = "".join(_description(each) for _, each in declared.values())
    return found["head"] + parameters + found["middle"] + described


def _named(sources: str) -> dict[str, tuple[type, Field[Any]]]:
    """Each option with its class, by its name."""
    named: dict[str, tuple[type, Field[Any]]] = {}
    for source in sources.split(", "):
        is_class = source[0].isupper()
        holder = {**vars(options), **vars(questions)}[source if is_class else "ProjectOptions"]
        for each in fields(holder):
            if is_class or each.name == source:
                named.setdefault(each.name, (holder, each))
    return named


def _annotation(holder: type, declared: Field[Any]) -> str:
    """As it is written in the class."""
    return re.findall(rf"(?m)^    {declared.name}: (.*?) = ", inspect.getsource(holder))[0]


def _parameter(holder: type, declared: Field[Any]) -> str:
    default = repr(declared.default).replace("'", '"')
    return f"    {declared.name}: {_annotation(holder, declared)} = {default},\n"


def _as_read(declared: Field[Any]) -> str:
    """The type that `read` takes for a data option, which it turns into the command line's text."""
    if declared.metadata["is_file"]:
        return '"Source | None"'
    if kind_of(declared) == "repeatable":
        return "str | Sequence[str]"
    if declared.metadata["is_list"]:
        return "str | Sequence[str] | None"
    if flag_of(declared).metavar == "DATE":
        return "str | datetime.date | None"
    return _annotation(options.DataOptions, declared).replace("Duration", "Moment")


def _description(declared: Field[Any]) -> str:
    help = _FLAG.sub(lambda flag: f"`{flag[1].replace('-', '_')}`", help_of(declared))
    lines = textwrap.wrap(f"{declared.name}: {help}", _DESCRIPTION_WIDTH, break_on_hyphens=False)
    return " " * 8 + ("\n" + " " * 12).join(lines) + "\n"


def modules() -> list[Path]:
    return [path for path in sorted(Path(__file__).parent.glob("*.py")) if path != Path(__file__)]


if __name__ == "__main__":
    for path in modules():
        path.write_text(generated(path.read_text(encoding="utf-8")), encoding="utf-8")

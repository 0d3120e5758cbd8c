"""Declaring an option once, as a field of a dataclass in options.py or questions.py.

The command line, its help and man pages, the keys of srecli.toml and the record all read these
fields. `make generated` writes them into the library's signatures and docstrings.
"""

import typing
from collections.abc import Sequence
from dataclasses import Field, dataclass, field, replace
from typing import Any, Literal

from srecli.limits import Limits

Kind = Literal["flag", "whole number", "number", "text", "repeatable", "limits"]


@dataclass(frozen=True)
class Flag:
    """How an option appears on the command line."""

    names: tuple[str, ...]
    """Empty for the option's own name."""
    help: str
    panel: str
    """The heading under which the help lists it."""
    metavar: str | None = None


def option(
    default: Any,
    help: str,
    metavar: str | None = None,
    *,
    panel: str,
    names: tuple[str, ...] = (),
    is_file: bool = False,
    is_list: bool = False,
) -> Any:
    """A field that is an option. Its annotation says how a value is read: see `kind_of`.

    Args:
        default: Its value where none is given.
        help: For the command's help and the function's docstring alike.
        metavar: What stands for its value in the help, as in DATE.
        panel: The heading under which the help lists it.
        names: Its flags, if it has a short one too.
        is_file: It names a file, which in the settings is relative to them.
        is_list: It is words with commas between them, which the settings and Python may list.
    """
    flag = Flag(names, help, panel, metavar)
    return field(default=default, metadata={"flag": flag, "is_file": is_file, "is_list": is_list})


def flag_of(declared: Field[Any]) -> Flag:
    flag = declared.metadata["flag"]
    if kind_of(declared) in ("repeatable", "limits"):
        return replace(flag, help=f"{flag.help} Repeatable.")
    return flag


def help_of(declared: Field[Any]) -> str:
    return declared.metadata["flag"].help


def kind_of(declared: Field[Any]) -> Kind:
    """What can be either text or a number, such as a duration, is text."""
    if declared.type == Limits:
        return "limits"
    if declared.type == Sequence[str]:
        return "repeatable"
    types = {declared.type, *typing.get_args(declared.type)}
    if bool in types:
        return "flag"
    if str in types or choices_of(declared):
        return "text"
    return "number" if float in types else "whole number"


def choices_of(declared: Field[Any]) -> tuple[str, ...]:
    """The words that it takes, if it takes no others."""
    for each in declared.type, *typing.get_args(declared.type):
        if typing.get_origin(each) is Literal:
            return typing.get_args(each)
    return ()

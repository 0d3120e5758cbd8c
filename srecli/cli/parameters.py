"""Options and FILE arguments as typer's parser takes them, each converting its own value.

Typer would load pydantic for the conversion, which takes a tenth of a whole run.
"""

import inspect
import typing
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any, Literal

import typer
from typer.core import TyperArgument, TyperOption
from typer.main import resolve_type_descriptor

from srecli.cli import platforms
from srecli.declarations import Flag

REQUIRED = inspect.Parameter.empty
_CHANCES = ("P", "R", "Q")
"""The placeholders of the options that take a chance or a share."""


@dataclass(frozen=True)
class FileArgument:
    """What makes a parameter the command's FILE."""

    metavar: str
    help: str


def parameter(name: str, annotation: Any, default: Any) -> "Option | Argument":
    kind, declared = typing.get_args(annotation)
    if isinstance(declared, FileArgument):
        return Argument(name, kind, declared, default)
    return Option(name, kind, declared, default)


class Option(TyperOption):
    def __init__(self, name: str, kind: Any, flag: Flag, default: Any) -> None:
        self.kinds = kind, *typing.get_args(kind)
        literals = (each for each in self.kinds if typing.get_origin(each) is Literal)
        self.words: tuple[str, ...] = next(map(typing.get_args, literals), ())
        super().__init__(
            param_decls=[name, *(flag.names or [f"--{name.replace('_', '-')}"])],
            type_descriptor=resolve_type_descriptor(annotation=str, parameter_info=typer.Option()),
            required=default is REQUIRED,
            default=None if default is REQUIRED else default,
            is_flag=bool in self.kinds,
            multiple=list[str] in self.kinds,
            help=flag.help,
            metavar=flag.metavar,
            rich_help_panel=flag.panel,
            autocompletion=self._completions if self.words else None,
        )

    def _completions(self, ctx: Any, arguments: list[str], typed: str) -> list[str]:
        return [word for word in self.words if word.startswith(typed)]

    def process_value(self, ctx: Any, value: Any) -> Any:
        name = self.opts[0]
        if value in (None, (), []):
            return ctx.fail(f"{name} is missing.") if self.required else None
        if self.words and value not in self.words:
            ctx.fail(f"{name} cannot be {value!r}. Choose among {', '.join(self.words)}.")
        for kind, what in (int, "a whole number"), (float, "a number"):
            if kind in self.kinds:
                try:
                    return self._number(kind, value)
                except (ValueError, InvalidOperation):
                    ctx.fail(f"{name} cannot be {value!r}. Give {what}.")
        return list(value) if self.multiple else value

    def _number(self, kind: type, value: Any) -> Any:
        """A chance may be typed as 80%."""
        is_percent = isinstance(value, str) and value.strip().endswith("%")
        if is_percent and kind is float and self.metavar in _CHANCES:
            return float(Decimal(value.strip()[:-1]) / 100)
        return kind(value)


class Argument(TyperArgument):
    def __init__(self, name: str, kind: Any, declared: FileArgument, default: Any) -> None:
        super().__init__(
            param_decls=[name],
            type_descriptor=resolve_type_descriptor(
                annotation=str, parameter_info=typer.Argument()
            ),
            required=default is REQUIRED,
            nargs=-1 if list[str] in (kind, *typing.get_args(kind)) else None,
            help=declared.help,
            metavar=declared.metavar,
        )

    def process_value(self, ctx: Any, value: str | Sequence[str] | None) -> str | list[str] | None:
        """Only a FILE may be a wildcard. An option's value, such as --where's, never is."""
        if value is None or value in ((), []):
            return ctx.fail("FILE is missing.") if self.required else None
        if not isinstance(value, str):
            return [file for word in value for file in platforms.files_named(word)]
        file, *more = platforms.files_named(value)
        if more:
            ctx.fail(f"{value} matches {len(more) + 1} files, and this command reads one.")
        return file

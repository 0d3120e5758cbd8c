"""Turning typed words into values. Typer would load pydantic for that: a tenth of a whole run."""

import inspect
import typing
from collections.abc import Sequence
from decimal import Decimal, InvalidOperation
from functools import partial
from typing import Annotated, Any, Literal

from srecli.cli import platforms

_CHANCES = ("P", "R", "Q")
"""The placeholders of the options that take a chance or a share."""


def converting(parameters: list[Any], function: Any) -> list[Any]:
    """Typer's parameters, each converting its value as the function's annotation says."""
    # Not get_type_hints: from Python 3.14 on, a wrapper does not inherit annotations that were set.
    annotations = {
        name: _bare(parameter.annotation)
        for name, parameter in inspect.signature(function).parameters.items()
    }
    for parameter in parameters:
        parameter.process_value = partial(_converted, parameter, annotations.get(parameter.name))
    return parameters


def _bare(annotation: Any) -> Any:
    is_annotated = typing.get_origin(annotation) is Annotated
    return typing.get_args(annotation)[0] if is_annotated else annotation


def _converted(parameter: Any, annotation: Any, ctx: Any, value: Any) -> Any:
    if parameter.callback:
        return parameter.callback(ctx, parameter, value)
    if value in (None, (), []):
        if parameter.required:
            is_option = parameter.param_type_name == "option"
            ctx.fail(f"{parameter.opts[0] if is_option else 'FILE'} is missing.")
        return None
    if parameter.param_type_name == "argument":
        return _files(ctx, value)
    kinds = annotation, *typing.get_args(annotation)
    choices = next((typing.get_args(k) for k in kinds if typing.get_origin(k) is Literal), None)
    if choices and value not in choices:
        ctx.fail(f"{parameter.opts[0]} cannot be {value!r}. Choose among {', '.join(choices)}.")
    for kind, what in (int, "a whole number"), (float, "a number"):
        if kind in kinds:
            try:
                return _number(kind, value, parameter.metavar)
            except (ValueError, InvalidOperation):
                ctx.fail(f"{parameter.opts[0]} cannot be {value!r}. Give {what}.")
    return list(value) if isinstance(value, tuple) else value


def _number(kind: type, value: Any, metavar: str | None) -> Any:
    """A chance may be typed as 80%."""
    is_percent = isinstance(value, str) and value.strip().endswith("%")
    if is_percent and kind is float and metavar in _CHANCES:
        return float(Decimal(value.strip()[:-1]) / 100)
    return kind(value)


def _files(ctx: Any, typed: str | Sequence[str]) -> str | list[str]:
    """Every argument is a FILE. An option's value, such as --where's, is never a wildcard."""
    if not isinstance(typed, str):
        return [file for word in typed for file in platforms.files_named(word)]
    file, *more = platforms.files_named(typed)
    if more:
        ctx.fail(f"{typed} matches {len(more) + 1} files, and this command reads one.")
    return file

"""Turning typed words into values. Typer would load pydantic for that: a tenth of a whole run."""

import typing
from functools import partial
from typing import Any, Literal


def converting(parameters: list[Any], function: Any) -> list[Any]:
    """Typer's parameters, each converting its value as the function's annotation says."""
    annotations = typing.get_type_hints(function)
    for parameter in parameters:
        parameter.process_value = partial(_converted, parameter, annotations.get(parameter.name))
    return parameters


def _converted(parameter: Any, annotation: Any, ctx: Any, value: Any) -> Any:
    if parameter.callback:
        return parameter.callback(ctx, parameter, value)
    if value in (None, (), []):
        if parameter.required:
            is_option = parameter.param_type_name == "option"
            ctx.fail(f"{parameter.opts[0] if is_option else 'FILE'} is missing.")
        return None
    kinds = annotation, *typing.get_args(annotation)
    choices = next((typing.get_args(k) for k in kinds if typing.get_origin(k) is Literal), None)
    if choices and value not in choices:
        ctx.fail(f"{parameter.opts[0]} cannot be {value!r}. Choose among {', '.join(choices)}.")
    for kind, what in (int, "a whole number"), (float, "a number"):
        if kind in kinds:
            try:
                return kind(value)
            except ValueError:
                ctx.fail(f"{parameter.opts[0]} cannot be {value!r}. Give {what}.")
    return list(value) if isinstance(value, tuple) else value

"""Adding the shared options to a command, and handing them over as one Job."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import fields
from typing import Any

from srecli.cli.job import Job
from srecli.cli.options import DATA_OPTIONS, OUTPUT_OPTIONS, Files, GroupBy
from srecli.cli.output import Output
from srecli.options import DataOptions

Command = Callable[..., int]


def reads_data(**replaced: Any) -> Callable[[Command], Command]:
    """For a command whose first parameter is a Job. `replaced` redeclares output options."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_job(files: list[str], group_by: str | None, **given: Any) -> int:
            data = DataOptions(**{name: given.pop(name) for name in DATA_OPTIONS})
            output = Output(**{name: given.pop(name) for name in OUTPUT_OPTIONS})
            return command(Job(files, group_by, data, output), **given)

        own = list(inspect.signature(command).parameters.values())[1:]
        parameters = [
            inspect.Parameter("files", inspect.Parameter.KEYWORD_ONLY, annotation=Files),
            *(parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in own),
            inspect.Parameter(
                "group_by", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=GroupBy
            ),
            *_parameters(DataOptions, DATA_OPTIONS),
            *_parameters(Output, OUTPUT_OPTIONS | replaced),
        ]
        with_job.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        with_job.__annotations__ = {
            parameter.name: parameter.annotation for parameter in parameters
        }
        return with_job

    return decorate


def _parameters(holder: type, declared: dict[str, Any]) -> list[inspect.Parameter]:
    defaults = {
        field.name: None if field.default == () else field.default for field in fields(holder)
    }
    return [
        inspect.Parameter(
            name, inspect.Parameter.KEYWORD_ONLY, default=defaults[name], annotation=kind
        )
        for name, kind in declared.items()
    ]

"""Adding the shared options to a command, and handing them over as one object."""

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
_KEYWORD = inspect.Parameter.KEYWORD_ONLY


def writes_output(command: Command) -> Command:
    """For a command whose first parameter is an Output."""

    def with_output(**given: Any) -> int:
        return command(_take(Output, OUTPUT_OPTIONS, given), **given)

    return _declared(with_output, command, _parameters(Output, OUTPUT_OPTIONS))


def reads_data(**replaced: Any) -> Callable[[Command], Command]:
    """For a command whose first parameter is a Job. `replaced` redeclares output options."""

    def decorate(command: Command) -> Command:
        def with_job(files: list[str], group_by: str | None, **given: Any) -> int:
            data = _take(DataOptions, DATA_OPTIONS, given)
            return command(
                Job(files, group_by, data, _take(Output, OUTPUT_OPTIONS, given)), **given
            )

        shared = [
            inspect.Parameter("files", _KEYWORD, annotation=Files),
            *_parameters(DataOptions, DATA_OPTIONS),
            inspect.Parameter("group_by", _KEYWORD, default=None, annotation=GroupBy),
            *_parameters(Output, OUTPUT_OPTIONS | replaced),
        ]
        return _declared(with_job, command, shared)

    return decorate


def _take(holder: type, declared: dict[str, Any], given: dict[str, Any]) -> Any:
    return holder(**{name: given.pop(name) for name in declared})


def _declared(wrapper: Command, command: Command, shared: list[inspect.Parameter]) -> Command:
    """The wrapper, showing typer the command's own parameters and then the shared ones."""
    own = list(inspect.signature(command).parameters.values())[1:]
    parameters = [*(parameter.replace(kind=_KEYWORD) for parameter in own), *shared]
    functools.update_wrapper(wrapper, command)
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper


def _parameters(holder: type, declared: dict[str, Any]) -> list[inspect.Parameter]:
    defaults = {f.name: None if f.default == () else f.default for f in fields(holder)}
    return [
        inspect.Parameter(name, _KEYWORD, default=defaults[name], annotation=kind)
        for name, kind in declared.items()
    ]

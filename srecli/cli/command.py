"""Adding the shared options to a command, and handing them over as one object."""

import functools
import inspect
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from typing import Any

import typer

from srecli.cli.data_options import DATA_OPTIONS, Config, Files, GroupBy, NoConfig
from srecli.cli.job import Job
from srecli.cli.options import Group
from srecli.cli.output import Output
from srecli.cli.output_options import OUTPUT_OPTIONS
from srecli.cli.settings import Settings, settings_for
from srecli.errors import InputError
from srecli.options import DataOptions

Command = Callable[..., int]
_KEYWORD = inspect.Parameter.KEYWORD_ONLY


def writes_output(command: Command) -> Command:
    """For a command whose first parameter is an Output."""

    def with_output(**given: Any) -> int:
        return command(_take(Output, OUTPUT_OPTIONS, given), **given)

    return _declared(with_output, command, _parameters(Output, OUTPUT_OPTIONS))


def reads_data(*groups: Group, **replaced: Any) -> Callable[[Command], Command]:
    """For a command whose first parameter is a Job.

    It gets the options of `groups` as further keywords. `replaced` redeclares output options.
    """

    def decorate(command: Command) -> Command:
        def with_job(
            ctx: typer.Context, files: list[str], config: str | None, no_config: bool, **given: Any
        ) -> int:
            typed = {n: v for n, v in given.items() if _was_typed(ctx, n)}
            settings = settings_for(config, no_config, given.keys() - typed.keys())
            given |= settings.values if settings else {}
            with _mentioning(settings):
                data = _take(DataOptions, DATA_OPTIONS, given)
                output = _take(Output, OUTPUT_OPTIONS, given)
                job = Job(files, _one_column(given.pop("group_by")), data, output, typed, settings)
                return command(job, **given)

        shared = [
            *(parameter for group in groups for parameter in _parameters(*group)),
            inspect.Parameter("ctx", _KEYWORD, annotation=typer.Context),
            inspect.Parameter("files", _KEYWORD, annotation=Files),
            *_parameters(DataOptions, DATA_OPTIONS),
            inspect.Parameter("group_by", _KEYWORD, default=None, annotation=GroupBy),
            inspect.Parameter("config", _KEYWORD, default=None, annotation=Config),
            inspect.Parameter("no_config", _KEYWORD, default=False, annotation=NoConfig),
            *_parameters(Output, OUTPUT_OPTIONS | replaced),
        ]
        return _declared(with_job, command, shared)

    return decorate


def _one_column(group_by: str | list[str] | None) -> str | None:
    columns = list(dict.fromkeys([group_by] if isinstance(group_by, str) else group_by or ()))
    if len(columns) > 1:
        raise InputError(
            f"--group-by is given twice, as {columns[0]!r} and {columns[1]!r}",
            "Group by one column, and choose by the other with --where",
        )
    return next(iter(columns), None)


def _was_typed(ctx: typer.Context, name: str) -> bool:
    source = ctx.get_parameter_source(name)
    return source is not None and source.name == "COMMANDLINE"


@contextmanager
def _mentioning(settings: Settings | None) -> Iterator[None]:
    """An error about an option that the user never typed must say where it came from."""
    try:
        yield
    except InputError as error:
        named = {name.replace("-", "_") for name in re.findall(r"--([a-z-]+)", error.cause)}
        if settings and (keys := [key for key in settings.values if key in named]):
            error.remedy += f" ({keys[0]} is set in {settings.file}; --no-config ignores that file)"
        raise


def _take(holder: type, declared: dict[str, Any], given: dict[str, Any]) -> Any:
    return holder(**{name: given.pop(name) for name in declared})


def _declared(wrapper: Command, command: Command, shared: list[inspect.Parameter]) -> Command:
    """The wrapper, showing typer the command's own parameters and then the shared ones."""
    own = {
        name: parameter.replace(kind=_KEYWORD)
        for name, parameter in list(inspect.signature(command).parameters.items())[1:]
        if parameter.kind is not parameter.VAR_KEYWORD
    }
    parameters = list((own | {p.name: own.get(p.name, p) for p in shared}).values())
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

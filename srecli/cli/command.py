"""Adding the shared options to a command, and handing them over as one object."""

import inspect
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import Field, dataclass, fields
from typing import TYPE_CHECKING, Annotated, Any, Literal

from srecli.cli.job import Job
from srecli.cli.options import Config, GroupBy, NoConfig
from srecli.cli.output import Output
from srecli.cli.output_options import OUTPUT_OPTIONS
from srecli.cli.parameters import FileArgument
from srecli.cli.settings import chosen_settings
from srecli.declarations import choices_of, flag_of, kind_of
from srecli.errors import InputError
from srecli.options import DATA_KEYS, DataOptions

if TYPE_CHECKING:
    from srecli.formats.settings import Settings

Function = Callable[..., int]
Declarations = dict[str, tuple[Any, Any]]
"""Each parameter's `Annotated` type and its default, by its name."""
_Files = Annotated[
    list[str] | None,
    FileArgument(
        metavar="[FILE...]",
        help="Failure data: a path, - for standard input, or sample:NAME. By default the file "
        "that srecli.toml names.",
    ),
]


@dataclass(frozen=True)
class Command:
    """A command's function, with its own options and the shared ones."""

    function: Function
    declarations: Declarations
    run: Callable[[dict[str, Any], set[str]], int]
    """It takes every option's value, and the names of those that the user typed."""


def writes_output(function: Function) -> Command:
    """For a function whose first parameter is an Output."""

    def run(given: dict[str, Any], typed: set[str]) -> int:
        return function(_take(Output, OUTPUT_OPTIONS, given), **given)

    return Command(function, _own(function) | _of_the_output(OUTPUT_OPTIONS), run)


def reads_data(
    *groups: type, files: tuple[Any, Any] | None = None, **replaced: Any
) -> Callable[[Function], Command]:
    """For a function whose first parameter is a Job.

    `groups` are classes of options, which it gets as further keywords.
    `replaced` redeclares output options.
    `files` redeclares FILE for a command that can do without one.
    """

    def decorate(function: Function) -> Command:
        def run(given: dict[str, Any], typed_names: set[str]) -> int:
            sources, config, no_config = map(given.pop, ("files", "config", "no_config"))
            typed = {name: value for name, value in given.items() if name in typed_names}
            if settings := chosen_settings(config, no_config):
                settings = settings.among(given.keys() - typed.keys())
                given |= settings.values
                sources = sources or settings.data_files
            if not sources and files is None:
                raise InputError(
                    "FILE is missing", "Name one, or set the project up once with srecli init FILE"
                )
            with _mentioning(settings):
                data = _take(DataOptions, DATA_KEYS, given)
                output = _take(Output, OUTPUT_OPTIONS, given)
                job = Job(
                    sources or [], one_column(given.pop("group_by")), data, output, typed, settings
                )
                return function(job, **given)

        shared = {"files": files or (_Files, None), **options_with_data(*groups)}
        shared |= {"config": (Config, None)}
        shared |= {"no_config": (NoConfig, False), **_of_the_output(OUTPUT_OPTIONS | replaced)}
        own = _own(function)
        return Command(function, own | shared | own, run)

    return decorate


def options_with_data(*groups: type) -> Declarations:
    """The options of these classes, and those for reading a FILE."""
    declarations = {
        each.name: (
            Annotated[_as_typed(each), flag_of(each)],
            None if each.default == () else each.default,
        )
        for group in (*groups, DataOptions)
        for each in fields(group)
    }
    return declarations | {"group_by": (GroupBy, None)}


def _as_typed(declared: Field[Any]) -> Any:
    """The type of an option's value on the command line."""
    if choices := choices_of(declared):
        return Literal[choices]
    types = {"flag": bool, "whole number": int, "number": float, "text": str}
    return types.get(kind_of(declared), list[str] | None)


def one_column(group_by: str | list[str] | None) -> str | None:
    columns = list(dict.fromkeys([group_by] if isinstance(group_by, str) else group_by or ()))
    if len(columns) > 1:
        raise InputError(
            f"--group-by is given twice, as {columns[0]!r} and {columns[1]!r}",
            "Group by one column, and choose by the other with --where",
        )
    return next(iter(columns), None)


@contextmanager
def _mentioning(settings: "Settings | None") -> Iterator[None]:
    """An error about an option that the user never typed must say where it came from."""
    try:
        yield
    except InputError as error:
        named = {name.replace("-", "_") for name in re.findall(r"--([a-z-]+)", error.cause)}
        if settings and (keys := [key for key in settings.values if key in named]):
            error.remedy += f" ({keys[0]} is set in {settings.file}; --no-config ignores that file)"
        raise


def _take(holder: type, declared: Iterable[str], given: dict[str, Any]) -> Any:
    return holder(**{name: given.pop(name) for name in declared})


def _own(function: Function) -> Declarations:
    return {
        name: (parameter.annotation, parameter.default)
        for name, parameter in list(inspect.signature(function).parameters.items())[1:]
        if parameter.kind is not parameter.VAR_KEYWORD
    }


def _of_the_output(annotations: dict[str, Any]) -> Declarations:
    defaults = {each.name: each.default for each in fields(Output)}
    return {name: (annotation, defaults[name]) for name, annotation in annotations.items()}

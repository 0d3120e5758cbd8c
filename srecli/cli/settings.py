"""A project's srecli.toml: defaults for the options, versioned with its code."""

import datetime
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from srecli.errors import InputError, blaming
from srecli.limits import Limits, parse_limits
from srecli.questions import Criteria, Modelling, Scenario

if TYPE_CHECKING:
    from srecli.formats.plans.toml_file import Section

NAME = "srecli.toml"
_OWN_KEYS = {
    "group_by": str,
    "baseline": str,
    "deadline": str,
    "every": str,
    "like": list,
    "whole": bool,
}
_GROUPS = Criteria, Modelling, Scenario
_OPPOSITES = {"day_first": "month_first", "month_first": "day_first"}


@dataclass(frozen=True)
class Settings:
    file: str
    values: dict[str, Any]
    """Those that this run uses."""


def settings_for(config: str | None, no_config: bool, open_options: set[str]) -> Settings | None:
    """The settings for the options that the command has and the user did not type."""
    if config and no_config:
        raise InputError("--config and --no-config contradict each other", "Give one")
    file = None if no_config else config or _nearest()
    if file is None:
        return None
    from srecli.formats.plans.toml_file import DATA_KEYS, Section

    with blaming(file):
        section = Section.load(file)
        kinds = _OWN_KEYS | {f.name: _kind(f.type) for group in _GROUPS for f in fields(group)}
        section.allow((*kinds, *DATA_KEYS))
        values = section.data_options()
        values |= {key: _value(section, key, kinds[key]) for key in section.values if key in kinds}
    used = [key for key in section.values if {key, _OPPOSITES.get(key, key)} <= open_options]
    return Settings(file, {key: values[key] for key in used})


def _kind(annotation: Any) -> type:
    """A duration may be a number too, but goes to its option as text."""
    if annotation == Limits:
        return dict
    kinds = get_args(annotation) or (annotation,)
    return next(kind for kind in (str, float, bool) if kind in kinds)


def _value(section: "Section", key: str, kind: type) -> Any:
    if kind is float:
        return float(section.get(key, (int, float), "a number"))
    if kind is bool:
        return section.get(key, (bool,), "true or false")
    if kind is dict:
        what = 'a number, a list such as [5, "1-2=3"], or a table such as {all = 5, "1-2" = 3}'
        limits = section.get(key, (int, float, str, list, dict), what)
        try:
            parse_limits(limits, key, multiples=key == "rc")
        except InputError:
            raise section.error(key, f"{key} is {str(limits)[:60]!r}", f"Give {what}") from None
        return float(limits) if isinstance(limits, int) else limits
    if kind is list:
        names = section.get(key, (str, list), 'a list of files, such as ["1.0.csv"]')
        names = [names] if isinstance(names, str) else names
        return [replace(section, values={key: name}).path(key) for name in names]
    value = section.get(key, (str, int, float, list, datetime.date), "text in quotes")
    return ",".join(map(str, value)) if isinstance(value, list) else str(value)


def _nearest() -> str | None:
    """In this folder or, inside a git repository, in a folder above it."""
    here = Path.cwd()
    folders = [here, *here.parents]
    root = next((depth for depth, folder in enumerate(folders) if (folder / ".git").exists()), 0)
    paths = (Path(*[".."] * depth, NAME) for depth in range(root + 1))
    return next((str(path) for path in paths if path.is_file()), None)

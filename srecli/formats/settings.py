"""Reading a project's srecli.toml: its FILE and the options' defaults, versioned with its code."""

import datetime
from collections.abc import Collection
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, TypeVar, get_args

from srecli.data.failures import FailureData, Input
from srecli.errors import InputError, blaming
from srecli.formats.inputs import input_of
from srecli.formats.plans.toml_file import DATA_KEYS, Section
from srecli.formats.project import SETTINGS_FILE
from srecli.formats.sources.content import InMemory, load
from srecli.limits import Limits, parse_limits
from srecli.questions import Criteria, Modelling, Scenario

Data = TypeVar("Data", bound=FailureData)


def _kind(annotation: Any) -> type:
    """A duration may be a number too, but goes to its option as text."""
    if annotation == Limits:
        return dict
    kinds = get_args(annotation) or (annotation,)
    return next(kind for kind in (str, float, bool) if kind in kinds)


_KINDS = {
    **{
        each.name: _kind(each.type)
        for group in (Criteria, Modelling, Scenario)
        for each in fields(group)
    },
    **dict.fromkeys(("group_by", "baseline", "deadline", "every", "product", "build", "note"), str),
    "like": list,
    "since": Path,
    "whole": bool,
}
"""The keys that are no data options. A list is one of files, and a dict holds limits."""
OPTION_KEYS = (*DATA_KEYS, *_KINDS)
PULL_KEYS = ("url", "tracker", "types", "labels", "query", "severity_labels")
"""Those of [pull]. None can name a token, or allow it to be sent in clear."""
_OPPOSITES = {"day_first": "month_first", "month_first": "day_first"}


@dataclass(frozen=True)
class Settings:
    file: str
    values: dict[str, Any]
    """The options, with paths that start from the current folder."""
    data_files: list[str]
    """The FILEs of a command that is given none."""
    pull: dict[str, Any]
    """The tracker's URL, and the options that choose its bugs."""
    stored: Input

    @classmethod
    def load(cls, path: str) -> "Settings":
        with blaming(path):
            content = load(path)
            section = Section.load(InMemory.of(path, content.whole()))
            section.allow((*OPTION_KEYS, "file", "pull"))
            options = section.data_options()
            options |= {key: _value(section, key) for key in section.values if key in _KINDS}
            values = {key: options[key] for key in section.values if key in options}
            files = section.paths("file") if "file" in section.values else []
            stored = input_of("config", path, content)
            return cls(path, values, files, _pull(section), stored)

    def among(self, open_options: Collection[str]) -> "Settings":
        """Only those for the options that a command has, and that were not given otherwise."""
        values = {
            key: value
            for key, value in self.values.items()
            if key in open_options and _OPPOSITES.get(key, key) in open_options
        }
        return replace(self, values=values)

    def noted_in(self, data: Data) -> Data:
        """The data, with this file among the inputs that it rests on."""
        return replace(data, origin=replace(data.origin, inputs=(*data.origin.inputs, self.stored)))


def nearest_settings() -> str | None:
    """In this folder or, inside a git repository, in a folder above it."""
    here = Path.cwd()
    folders = [here, *here.parents]
    root = next((depth for depth, folder in enumerate(folders) if (folder / ".git").exists()), 0)
    paths = (Path(*[".."] * depth, SETTINGS_FILE) for depth in range(root + 1))
    return next((str(path) for path in paths if path.is_file()), None)


def _value(section: Section, key: str) -> Any:
    kind = _KINDS[key]
    if kind is float:
        return float(section.get(key, (int, float), "a number"))
    if kind is bool:
        return section.get(key, (bool,), "true or false")
    if kind is dict:
        return _limits(section, key)
    if kind is Path:
        return section.path(key)
    if kind is list:
        names = section.get(key, (str, list), 'a list of files, such as ["1.0.csv"]')
        return [] if names == [] else section.paths(key)
    value = section.get(key, (str, int, float, list, datetime.date), "text in quotes")
    return ",".join(map(str, value)) if isinstance(value, list) else str(value)


def _limits(section: Section, key: str) -> Any:
    what = 'a number, a list such as [5, "1-2=3"], or a table such as {all = 5, "1-2" = 3}'
    limits = section.get(key, (int, float, str, list, dict), what)
    try:
        parse_limits(limits, key, multiples=key == "rc")
    except InputError:
        raise section.error(key, f"{key} is {str(limits)[:60]!r}", f"Give {what}") from None
    return float(limits) if isinstance(limits, int) else limits


def _pull(settings: Section) -> dict[str, Any]:
    section = settings.table("pull")
    section.allow(PULL_KEYS)
    if "pull" in settings.values and "url" not in section.values:
        raise section.error("url", "the url is missing", 'Add url = "https://..."')
    pull: dict[str, Any] = {}
    for key in section.values:
        if key in ("url", "tracker", "query"):
            pull[key] = section.get(key, (str,), "text in quotes")
        else:
            words = section.get(key, (str, list), 'a list, such as ["bug"]')
            pull[key] = words if isinstance(words, str) else list(map(str, words))
    return pull

"""Reading a project's srecli.toml: its FILE and the options' defaults, versioned with its code."""

from collections.abc import Collection
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, TypeVar

from srecli.data.failures import FailureData, Input
from srecli.errors import blaming
from srecli.formats.inputs import input_of
from srecli.formats.plans.toml_file import Section
from srecli.formats.project import SETTINGS_FILE
from srecli.formats.sources.content import InMemory, load
from srecli.options import DataOptions
from srecli.questions import Criteria, Modelling, ProjectOptions, WhatIfOptions

Data = TypeVar("Data", bound=FailureData)


_HOLDERS = DataOptions, Criteria, Modelling, WhatIfOptions, ProjectOptions
OPTIONS = {each.name: each for holder in _HOLDERS for each in fields(holder)}
"""The options that the settings take."""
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
            section.allow((*OPTIONS, "file", "pull"))
            values = section.options(*_HOLDERS)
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

"""A project's srecli.toml in the library, so that its rule is typed once."""

import inspect
import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from srecli.api import reading
from srecli.api.earlier import read_earlier
from srecli.api.groups import GroupResults, by_group
from srecli.api.reading import Data, Groups
from srecli.api.sources import File, Source
from srecli.data.failures import FailureData
from srecli.errors import InputError
from srecli.formats.settings import Settings, nearest_settings
from srecli.options import DATA_KEYS

if TYPE_CHECKING:
    from srecli.api.prediction import Predictions
    from srecli.api.release import Decision, Track

_READING = (*DATA_KEYS, "group_by")


@dataclass(frozen=True, repr=False)
class Project:
    """The functions of srecli, with the settings as their defaults.

    A keyword replaces its key, as an option does on the command line. `decide`, `track` and
    `predict` take those of `read` too. With `group_by`, they give what `by_group` does.
    """

    _settings: Settings

    @property
    def settings(self) -> dict[str, Any]:
        """The options that the file sets."""
        return dict(self._settings.values)

    def __repr__(self) -> str:
        return f"<Project: {self._settings.file}>"

    def read(self, file: "Source | None" = None, **keywords: Any) -> Data:
        """The project's failure data as a whole, from its own file or from this one."""
        data = reading.read(self._source(file), **self._with_defaults(DATA_KEYS, keywords))
        return self._settings.noted_in(data)

    def decide(
        self, data: "Data | Source | None" = None, **keywords: Any
    ) -> "Decision | GroupResults[Decision]":
        """`srecli.decide`, on the project's own file, on another, or on data that is read."""
        from srecli.api.release import decide

        return self._ask(decide, data, keywords)

    def track(
        self, data: "Data | Source | None" = None, **keywords: Any
    ) -> "Track | GroupResults[Track]":
        """`srecli.track`, on the project's own file, on another, or on data that is read."""
        from srecli.api.release import track

        return self._ask(track, data, keywords)

    def predict(
        self, data: "Data | Source | None" = None, **keywords: Any
    ) -> "Predictions | GroupResults[Predictions]":
        """`srecli.predict`, on the project's own file, on another, or on data that is read."""
        from srecli.api.prediction import predict

        return self._ask(predict, data, keywords)

    def _ask(self, function: Callable[..., Any], data: Any, keywords: dict[str, Any]) -> Any:
        is_read = isinstance(data, FailureData)
        if is_read and (late := [key for key in keywords if key in _READING]):
            raise InputError(
                f"{late[0]} is for reading, and this data is read already",
                "Give it to read(), or give the file in place of the data",
            )
        keys = (*inspect.signature(function).parameters, *_READING, "whole")
        asked = self._with_defaults(keys, keywords)
        group_by, whole = asked.pop("group_by", None), asked.pop("whole", False)
        options: Any = {key: asked.pop(key) for key in DATA_KEYS if key in asked}
        group_by = None if is_read else group_by
        if "like" in asked and "like" not in keywords:
            asked["like"] = read_earlier(asked["like"], reading.data_options_of(options), group_by)
        if group_by is not None:
            return by_group(function, self._groups(data, group_by, options), whole=whole, **asked)
        return function(data if is_read else self.read(data, **options), **asked)

    def _groups(self, file: "Source | None", group_by: str, options: dict[str, Any]) -> Groups:
        groups, noted = (
            reading.read_groups(self._source(file), group_by, **options),
            self._settings.noted_in,
        )
        whole = groups.whole if isinstance(groups.whole, InputError) else noted(groups.whole)
        return replace(
            groups, parts={name: noted(data) for name, data in groups.parts.items()}, whole=whole
        )

    def _with_defaults(self, keys: tuple[str, ...], keywords: dict[str, Any]) -> dict[str, Any]:
        return self._settings.among(set(keys) - keywords.keys()).values | keywords

    def _source(self, file: "Source | None") -> Source:
        if file is None and not self._settings.data_files:
            raise InputError(
                "the settings name no file",
                'Give one, or add it to them as file = "bugs.csv"',
                source=self._settings.file,
            )
        return self._settings.data_files if file is None else file


def project(config: File | None = None) -> Project:
    """Load a project's settings, to read its data and judge it as the commands do.

    Args:
        config: The settings file; by default the nearest srecli.toml.
    """
    path = nearest_settings() if config is None else os.fspath(config)
    if path is None:
        raise InputError("there is no srecli.toml here", "Write one with init(), or give its path")
    return Project(Settings.load(path))

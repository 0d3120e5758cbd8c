"""Setting a project up: the library's `init`."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from srecli.api.display import Displayable
from srecli.api.projects import Project
from srecli.api.reading import data_options_of
from srecli.api.sources import File
from srecli.data.failures import FailureData
from srecli.errors import InputError
from srecli.formats import reader
from srecli.formats.expected import shape_of
from srecli.formats.inputs import SIDE_FILES
from srecli.formats.project import SETTINGS_FILE
from srecli.formats.settings import OPTIONS, PULL_KEYS, Settings
from srecli.formats.sources.content import InMemory
from srecli.options import DATA_KEYS
from srecli.questions import Criteria, WhatIfOptions, picked
from srecli.render.settings_text import settings_text
from srecli.render.views.init import InitView, Setup

if TYPE_CHECKING:
    from srecli.api.pull import Pulled
    from srecli.api.release import Decision
    from srecli.render.views.base import View

FOR_ONE_RUN = ("end", "until", "quiet_time", "tested", "complete")
"""They are true of today's export. In the settings they would go stale, or silence later doubts."""


class ProjectSetup(Displayable, Setup):
    """The settings that were written, and the reading that they give."""

    __repr__ = Displayable.__repr__

    def _view(self) -> "View":
        return InitView(self)


def init(
    file: File | Sequence[File],
    *,
    config: File = SETTINGS_FILE,
    output: File | None = None,
    allow_http: bool = False,
    **settings: Any,
) -> ProjectSetup:
    """Write a project's settings, so that no command needs arguments. It overwrites nothing.

    It asks no questions: the result's `guesses` are those that the command would ask.

    Args:
        file: The failure data, or the URL of a tracker's project, whose bugs are then pulled.
        config: The settings file to write.
        output: With a URL, the report log to write; by default bugs.csv.
        allow_http: With a URL, send the token over plain HTTP.
        **settings: The keywords of `read` and `decide`, with `like` as paths; `group_by`; and with
            a URL those of `pull`. `end`, `until`, `quiet_time`, `tested` and `complete` are used
            for this reading, but not written.
    """
    return Draft.begun(file, config, output, allow_http, settings).written()


@dataclass(frozen=True)
class Draft:
    """Settings that are still being decided on."""

    config: Path
    files: list[str]
    given: Mapping[str, Any]
    pulled: "Pulled | None" = None

    @classmethod
    def begun(
        cls,
        file: File | Sequence[File],
        config: File,
        output: File | None,
        allow_http: bool,
        settings: Mapping[str, Any],
    ) -> "Draft":
        """All that can be refused without the data is refused before a tracker is asked for it."""
        if os.path.lexists(config):
            raise _already_there(Path(config))
        files = _paths(file)
        given = {key: value for key, value in settings.items() if value is not None}
        pulling = {key: given.pop(key) for key in PULL_KEYS[1:] if key in given}
        if unknown := [key for key in given if key not in OPTIONS]:
            raise TypeError(f"init() got an unexpected keyword argument {unknown[0]!r}")
        given |= {key: _paths(given[key])[0] for key in SIDE_FILES if key in given}
        given |= {"like": _paths(given["like"])} if given.get("like") else {}
        draft = cls(Path(config), files, given)
        draft.require_valid_options()
        pulling |= {"output": output} if output else {}
        pulling |= {"allow_http": True} if allow_http else {}
        if len(files) == 1 and files[0].lower().startswith(("http://", "https://")):
            from srecli.api.pull import pull

            pulled = pull(files[0], **pulling)
            return replace(draft, files=[pulled.file], pulled=pulled)
        if pulling:
            raise InputError(
                f"--{next(iter(pulling)).replace('_', '-')} is for a tracker's URL, not for a FILE",
                "Leave it out. To choose rows use --where, and to name the settings --config",
            )
        return draft

    def require_valid_options(self) -> None:
        for holder in Criteria, WhatIfOptions:
            picked(holder, self.given)
        data_options_of(self._reading)

    def with_options(self, **options: Any) -> "Draft":
        return replace(self, given={**self.given, **options})

    def answered(self, options: Mapping[str, Any]) -> "Draft":
        """With an answer to a guess, whose words add to those given. None takes an option away."""
        reading = {key: value for key, value in options.items() if key in DATA_KEYS}
        changed = data_options_of(self._reading).changed(reading)
        given = {**self.given, **options, **{key: getattr(changed, key) for key in reading}}
        return replace(self, given={k: v for k, v in given.items() if v not in (None, ())})

    @property
    def _reading(self) -> Any:
        return {key: value for key, value in self.given.items() if key in DATA_KEYS}

    @cached_property
    def data(self) -> FailureData:
        """All the failures or, of groups that have no clock in common, the first group's."""
        options, group_by = data_options_of(self._reading), self.given.get("group_by")
        groups = reader.read_groups(self.files, options, group_by, with_whole=True)
        whole = groups.pop(reader.WHOLE)
        for data in whole, *groups.values():
            if isinstance(data, FailureData):
                return data
        raise next(error for error in (*groups.values(), whole) if isinstance(error, InputError))

    @cached_property
    def _as_loaded(self) -> Settings:
        return Settings.load(InMemory.of(str(self.config), self.text))

    @cached_property
    def decision(self) -> "Decision":
        """Today's answer by the very text that is to be written, which shows that it works."""
        return cast("Decision", Project(self._as_loaded).decide(self.data, since=None))

    @cached_property
    def settings(self) -> dict[str, Any]:
        """What was given, and what the reader knows of the columns and words."""
        origin = self.data.origin
        given = {key: value for key, value in self.given.items() if key not in FOR_ONE_RUN}
        settings = {"file": self.files, **given, "history": origin.history}
        # A tracker's own log says what each new word means.
        if origin.layout != "report-log":
            # `columns` goes by position, and would misread a sheet whose columns were moved.
            settings |= {k: v for k, v in origin.known_options.items() if k != "columns"}
            settings["expect"] = given.get("expect") or shape_of(self.data)
        settings["pull"] = self.pulled.settings if self.pulled else None
        return {key: value for key, value in settings.items() if value not in (None, [], ())}

    @cached_property
    def text(self) -> bytes:
        origin = self.data.origin
        text = settings_text(
            self.settings,
            self.config.parent,
            guesses=origin.guesses,
            is_dated=origin.reports is not None,
        )
        try:
            return text.encode("utf-8")
        except UnicodeEncodeError:
            raise InputError(
                "a name or a word is no valid text, so the settings cannot hold it",
                "Rename the file, or give its code page with --encoding",
            ) from None

    def written(self) -> ProjectSetup:
        decision = self.decision
        not_written = {key: self.given[key] for key in FOR_ONE_RUN if self.given.get(key)}
        # The reading that is reported is the one that later runs will get.
        data = replace(self, given=self._as_loaded.values | not_written).data
        try:
            with self.config.open("xb") as file:
                file.write(self.text)
        except FileExistsError:
            raise _already_there(self.config) from None
        except OSError as error:
            raise InputError(
                f"cannot write {self.config}: {error.strerror}",
                "Choose a folder you can write to, with --config",
            ) from None
        pulled = self.pulled.warnings if self.pulled else ()
        return ProjectSetup(
            data=data,
            warnings=(*pulled, *data.origin.warnings),
            config=str(self.config),
            keys=tuple(self.settings),
            not_written=not_written,
            guesses=data.origin.guesses,
            decision=decision,
            pulled=self.pulled,
        )


def _paths(file: File | Sequence[File]) -> list[str]:
    names = file if isinstance(file, list | tuple) else [file]
    paths = [os.fspath(name) if isinstance(name, str | os.PathLike) else "-" for name in names]
    if not paths or "-" in paths:
        raise InputError(
            "the settings must name a file that later runs can read",
            "Save the data, and give its path",
        )
    return paths


def _already_there(config: Path) -> InputError:
    return InputError(
        f"{config} is there already, and init overwrites nothing",
        "Edit it, or move it away to start again; --config writes to another name",
    )

"""TOML files, whose every key is known and whose every fault names its key and line."""

import datetime
import difflib
import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from srecli.errors import InputError
from srecli.formats import samples
from srecli.formats.sources import content, text
from srecli.options import DataOptions

_DATA_FIELDS = {field.name: field for field in fields(DataOptions)}
DATA_KEYS = tuple(_DATA_FIELDS)
_LARGEST = 1_000_000


@dataclass(frozen=True)
class Section:
    """The keys of one table. `name` says which, in a message."""

    values: dict[str, Any]
    lines: list[str]
    folder: Path
    name: str = ""
    first_line: int = 1

    @classmethod
    def load(cls, source: str) -> "Section":
        written = text.decode(content.load(source)).whole()
        if len(written) > _LARGEST:
            raise InputError("the file is far too long for its purpose", "Check the path")
        try:
            values = tomllib.loads(written)
        except (ValueError, RecursionError) as error:
            cause, _, place = str(error).partition(" (at ")
            line = re.match(r"line (\d+)", place)
            raise InputError(
                f"this is not valid TOML: {cause}",
                'Write key = value, with text and durations in quotes: "8h"',
                line=int(line[1]) if line else None,
            ) from None
        return cls(values, written.split("\n"), (content.local_path(source) or Path("-")).parent)

    def error(self, key: str, cause: str, remedy: str) -> InputError:
        written = re.compile(rf"""\s*\[*["']?{re.escape(key)}\b""")
        later = range(self.first_line, len(self.lines) + 1)
        line = next(
            (n for n in later if key in self.values and written.match(self.lines[n - 1])),
            self.first_line,
        )
        return InputError(f"{self.name}: {cause}" if self.name else cause, remedy, line=line)

    def allow(self, known: Iterable[str]) -> None:
        known = list(known)
        for key in self.values:
            if key not in known:
                close = difflib.get_close_matches(key.replace("-", "_"), known, 1)
                remedy = (
                    f"Write {close[0]} if that is meant" if close else f"Use {', '.join(known)}"
                )
                raise self.error(key, f"the key {key[:60]!r} is unknown", remedy)

    def get(self, key: str, kinds: tuple[type, ...], what: str, default: Any = None) -> Any:
        value = self.values.get(key, default)
        if key in self.values and (
            type(value) not in kinds or (type(value) is int and abs(value) > 1e18)
        ):
            raise self.error(key, f"{key} is {str(value)[:60]!r}", f"Give {what}")
        return value

    def path(self, key: str) -> str:
        """A file's name, which is relative to this file."""
        return self._located(key, self.get(key, (str,), "a file's name in quotes"))

    def paths(self, key: str) -> list[str]:
        """One file's name, or a list of them."""
        names = self.values[key]
        if isinstance(names, list) and names and all(isinstance(name, str) for name in names):
            return [self._located(key, name) for name in names]
        return [self.path(key)]

    def _located(self, key: str, name: str) -> str:
        if not name or "\0" in name:
            fault = "holds a NUL character, which no file's name can" if name else "is empty"
            raise self.error(
                key, f"{key} {fault}", "Give a file's name, with / between its folders"
            )
        return name if name.startswith(samples.PREFIX) else str(self.folder / name)

    def table(self, key: str) -> "Section":
        """The table under a key. An error in it names its own lines."""
        values = self.get(key, (dict,), f"a table, headed [{key}]", {})
        first_line = self.error(key, "", "").line or 1
        return replace(self, values=values, name=f"[{key}]", first_line=first_line)

    def data_options(self) -> dict[str, Any]:
        """The keys that stand for data options, with the values that those take."""
        return {key: self._data_option(key) for key in DATA_KEYS if key in self.values}

    def _data_option(self, key: str) -> Any:
        field = _DATA_FIELDS[key]
        if field.metadata.get("is_file"):
            return self.path(key)
        if field.type is bool:
            return self.get(key, (bool,), "true or false")
        if field.type == int | None:
            return self.get(key, (int,), "a whole number")
        if field.type == float | None:
            return float(self.get(key, (int, float), "a number"))
        if isinstance(words := self.values[key], list) and field.metadata.get("is_list"):
            return ",".join(map(str, words))
        if field.default == ():
            value = self.get(key, (str, list), 'a list, such as ["Type=Bug"]')
            return [value] if isinstance(value, str) else list(map(str, value))
        return str(self.get(key, (str, int, float, datetime.date), "text in quotes"))

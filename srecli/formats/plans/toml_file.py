"""TOML files, whose every key is known and whose every fault names its key and line."""

import datetime
import difflib
import re
import tomllib
from collections.abc import Iterable
from dataclasses import Field, dataclass, fields, replace
from pathlib import Path
from typing import Any

from srecli.declarations import kind_of
from srecli.errors import InputError
from srecli.formats import samples
from srecli.formats.sources import content, text
from srecli.limits import parse_limits
from srecli.options import DataOptions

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
        cause = f"{self.name}: {cause}" if self.name else cause
        return InputError(cause, remedy, line=self._line_of(key))

    def _line_of(self, key: str) -> int:
        written = re.compile(rf"""\s*\[*["']?{re.escape(key)}\b""")
        later = range(self.first_line, len(self.lines) + 1)
        found = (n for n in later if key in self.values and written.match(self.lines[n - 1]))
        return next(found, self.first_line)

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
        return replace(self, values=values, name=f"[{key}]", first_line=self._line_of(key))

    def data_options(self) -> dict[str, Any]:
        return self.options(DataOptions)

    def options(self, *holders: type) -> dict[str, Any]:
        """The keys that stand for options of these classes, as the command line would give them."""
        declared = {each.name: each for holder in holders for each in fields(holder)}
        return {key: self._option(declared[key]) for key in self.values if key in declared}

    def _option(self, declared: Field[Any]) -> Any:
        key, is_file = declared.name, declared.metadata["is_file"]
        match kind_of(declared):
            case "flag":
                return self.get(key, (bool,), "true or false")
            case "whole number":
                return self.get(key, (int,), "a whole number")
            case "number":
                return float(self.get(key, (int, float), "a number"))
            case "limits":
                return self._limits(key)
            case "repeatable" if is_file:
                names = self.get(key, (str, list), 'a list of files, such as ["1.0.csv"]')
                return [] if names == [] else self.paths(key)
            case "repeatable":
                rules = self.get(key, (str, list), 'a list, such as ["Type=Bug"]')
                return [rules] if isinstance(rules, str) else list(map(str, rules))
        if is_file:
            return self.path(key)
        value = self.get(key, (str, int, float, list, datetime.date), "text in quotes")
        if isinstance(value, float) and declared.type == str | None:
            return self._digits_of(key, value)
        return ",".join(map(str, value)) if isinstance(value, list) else str(value)

    def _digits_of(self, key: str, value: float) -> str:
        """A name that TOML took for a number, as it is written: version 1.10 is not 1.1."""
        written = re.search(r"=\s*(\d+\.\d+)", self.lines[self._line_of(key) - 1])
        return written[1] if written and float(written[1]) == value else str(value)

    def _limits(self, key: str) -> Any:
        what = 'a number, a list such as [5, "1-2=3"], or a table such as {all = 5, "1-2" = 3}'
        limits = self.get(key, (int, float, str, list, dict), what)
        try:
            parse_limits(limits, key, multiples=key == "rc")
        except InputError:
            raise self.error(key, f"{key} is {str(limits)[:60]!r}", f"Give {what}") from None
        return float(limits) if isinstance(limits, int) else limits

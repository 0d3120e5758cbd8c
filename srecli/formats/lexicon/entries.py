"""Loading the lexicon's files. English is loaded by itself, so that a plain file need not wait."""

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from srecli.formats.lexicon.spelling import plain

Entry = Mapping[str, Any]
"""The content of one file."""
Index = Mapping[str, tuple[str, ...]]
"""What each phrase means, by its plain spelling."""

_FOLDER = Path(__file__).parent


class Pattern(NamedTuple):
    """The terms by which a heading names a field, in any order."""

    field: str
    needs: list[frozenset[str]]
    """The heading has a term from each of these sets."""
    allows: frozenset[str]
    hints: bool
    """Whether a heading that has other words too still suggests the field."""


@dataclass(frozen=True)
class Tracker:
    name: str
    """The layout's name in the output."""
    marks: list[list[str]]
    """It is known by all the headings of any one of these lists."""
    caps: list[int]
    """The numbers of rows at which it cuts a CSV export off."""
    page_sizes: list[int]
    """The same for JSON and XML."""
    scales: list[list[str]]
    """Its severities and priorities, the worst first."""
    xml_record: tuple[str, ...]
    """The elements that lead to each report in its XML."""

    @property
    def xml_root(self) -> str | None:
        return self.xml_record[0] if self.xml_record else None


def _load(path: Path) -> Entry:
    return tomllib.loads(path.read_text(encoding="utf-8")) | {"name": path.stem}


@cache
def english() -> Entry:
    return _load(_FOLDER / "languages" / "en.toml")


@cache
def languages() -> list[Entry]:
    """All but English."""
    return [_load(path) for path in sorted(_FOLDER.glob("languages/*.toml")) if path.stem != "en"]


@cache
def _tracker_entries() -> list[Entry]:
    return sorted(map(_load, _FOLDER.glob("trackers/*.toml")), key=lambda entry: entry["order"])


def _every_entry() -> list[Entry]:
    return [english(), *_tracker_entries(), *languages()]


def _indexed(sections: Iterable[Mapping[str, list[str]]]) -> Index:
    meanings: dict[str, dict[str, None]] = {}
    for section in sections:
        for meaning, phrases in section.items():
            for phrase in phrases:
                meanings.setdefault(plain(phrase), {})[meaning] = None
    return {phrase: tuple(own) for phrase, own in meanings.items()}


@cache
def index(section: str, *, only_english: bool) -> Index:
    entries = [english()] if only_english else _every_entry()
    return _indexed(entry.get(section, {}) for entry in entries)


@cache
def patterns() -> list[Pattern]:
    found = []
    for entry in english()["patterns"]:
        for needed in entry["needs"]:
            needs = [frozenset(slot.split("|")) for slot in needed.split()]
            allows = frozenset(entry.get("with", "").split()).union(*needs)
            found.append(Pattern(entry["field"], needs, allows, entry.get("hints", False)))
    return found


def _scales_of(entry: Entry) -> list[list[str]]:
    return [list(map(plain, scale)) for scale in entry.get("scales", ())]


@cache
def scales() -> list[list[str]]:
    return [scale for entry in _every_entry() for scale in _scales_of(entry)]


@cache
def trackers() -> list[Tracker]:
    """In the order in which they are tried. The last stands for any other."""
    return [
        Tracker(
            entry["name"],
            entry["marks"],
            entry.get("caps", []),
            entry.get("page-sizes", []),
            _scales_of(entry),
            tuple(filter(None, entry.get("xml-record", "").split("/"))),
        )
        for entry in _tracker_entries()
    ]


@cache
def flags() -> Mapping[str, Index]:
    """The headings of the trackers' own marks of open and closed, each with its values."""
    return {
        heading: _indexed([values])
        for entry in _tracker_entries()
        for heading, values in entry.get("flags", {}).items()
    }


def name_keys() -> list[str]:
    """The keys that may give a nested object's name, as they are spelt and the likeliest first."""
    return english()["keys"]["name"]

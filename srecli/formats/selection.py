"""Choosing rows by what a column holds: --where, --exclude and --group-by."""

import re
from collections import Counter
from dataclasses import dataclass, field

from srecli import wording
from srecli.errors import InputError
from srecli.formats import headings
from srecli.formats.table import shown
from srecli.options import DataOptions

NO_VALUE = "(none)"
WHOLE = ""
"""The name of the one group that there is without --group-by."""
_LISTS = re.compile(r"labels?|tags?|keywords?|components?(?: s)?")


class Column:
    """Every column under one heading: Jira repeats a heading for each value of a list."""

    def __init__(self, names: list[str], wanted: str, option: str) -> None:
        for spelling in str.casefold, headings.words, _singular:
            key = spelling(wanted.strip())
            self.places = [i for i, name in enumerate(names) if key and spelling(name) == key]
            if self.places:
                break
        else:
            known = wording.some([name for name in dict.fromkeys(names) if name], 40)
            raise InputError(
                f"{option}: there is no column {shown(wanted)}", f"Choose among {known}"
            )
        self.name = names[self.places[0]]
        is_list = _LISTS.fullmatch(headings.words(self.name))
        self._separator = re.compile(r"\s*[\n;,]\s*" if is_list else r"\s*\n\s*")

    def cells(self, row: list[str]) -> tuple[str, ...]:
        return tuple([row[place] for place in self.places if place < len(row)])

    def values(self, cells: tuple[str, ...]) -> list[str]:
        parts = [part for cell in cells for part in self._separator.split(cell) if part]
        return list(dict.fromkeys(parts)) or [NO_VALUE]


def _singular(name: str) -> str:
    return re.sub(r" ?s$", "", headings.words(name)).replace(" ", "")


@dataclass
class Filter:
    text: str
    column: Column
    wanted: list[str]
    keeps: bool
    _matches: dict[tuple[str, ...], bool] = field(default_factory=dict)

    @classmethod
    def parse(cls, option: str, text: str, names: list[str]) -> "Filter":
        name, equals, values = text.partition("=")
        if not equals:
            raise InputError(f"{option} {shown(text)} has no =", f"Write it as {option} COLUMN=a,b")
        wanted = [value.strip().casefold() or NO_VALUE for value in values.split(",")]
        return cls(f"{option} {text}", Column(names, name, option), wanted, option == "--where")

    def drops(self, row: list[str]) -> bool:
        cells = self.column.cells(row)
        if cells not in self._matches:
            self._matches[cells] = not self._spellings(cells).isdisjoint(self.wanted)
        return self._matches[cells] != self.keeps

    def _spellings(self, cells: tuple[str, ...]) -> set[str]:
        """Each value in lower case. One with commas in it matches the list that it looks like."""
        values = {value.casefold() for value in self.column.values(cells)}
        listed = [[part.strip() for part in value.split(",")] for value in values if "," in value]
        return values.union(*(parts for parts in listed if set(parts) <= set(self.wanted)))

    def warnings(self) -> list[str]:
        """After every row: a value that matches nothing is most likely a slip."""
        seen = set().union(*map(self._spellings, self._matches))
        missing = [value for value in self.wanted if value not in seen]
        if not missing:
            return []
        existing = {value for cells in self._matches for value in self.column.values(cells)}
        values = wording.some(sorted(existing), 30)
        if self.keeps and missing == self.wanted:
            raise InputError(f"{self.text} matches no row", f"Choose among {values}")
        return [f"{self.text}: no row has {wording.listed(missing)}. The values are {values}."]


class Selection:
    """Sorts rows into groups, and keeps count of those that it leaves out."""

    def __init__(self, names: list[str], options: DataOptions, group_by: str | None) -> None:
        self.filters = [Filter.parse("--where", text, names) for text in options.where]
        self.filters += [Filter.parse("--exclude", text, names) for text in options.exclude]
        self.grouping = Column(names, group_by, "--group-by") if group_by else None
        self.left_out: Counter[str] = Counter()
        self._spelled: dict[str, str] = {}
        self._groups: dict[tuple[str, ...], tuple[str, ...]] = {}

    def mentions(self, place: int) -> bool:
        columns = [rule.column for rule in self.filters] + [self.grouping]
        return any(place in column.places for column in columns if column)

    def groups_of(self, row: list[str]) -> tuple[str, ...]:
        """The groups that a row counts in; none if a filter leaves it out."""
        dropping = [rule.text for rule in self.filters if rule.drops(row)]
        if dropping:
            self.left_out[dropping[0]] += 1
            return ()
        if self.grouping is None:
            return (WHOLE,)
        cells = self.grouping.cells(row)
        if cells not in self._groups:
            names = (self._spelled.setdefault(v.casefold(), v) for v in self.grouping.values(cells))
            self._groups[cells] = tuple(dict.fromkeys(names))
        return self._groups[cells]

    def finish(self, kept: int) -> list[str]:
        warnings = [warning for rule in self.filters for warning in rule.warnings()]
        if not kept and self.left_out:
            raise InputError(
                f"no row is left after {wording.listed(list(self.left_out))}", "Loosen the filters"
            )
        return warnings

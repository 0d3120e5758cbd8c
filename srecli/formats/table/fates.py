"""What became of each line. A table can be made only with a fate for every line of its file."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from srecli.data.failures import Array
from srecli.formats.sources.grid import Grid, Row

PART = 1 << 32
"""A place is a line's number, plus this for each pooled file before its own."""
_PLACES_KEPT = 1000
_RANGES_SHOWN = 6


class Fate(NamedTuple):
    why: str
    number: int
    places: Array
    """The first of them, in order."""
    used: bool = False

    @classmethod
    def of(cls, why: str, places: Array, used: bool = False) -> "Fate":
        return cls(why, len(places), np.sort(places[:_PLACES_KEPT]), used)


class Ledger:
    """Collects the lines that are no rows of the table, each with the reason."""

    def __init__(self) -> None:
        self._lines: dict[tuple[str, bool], list[int]] = defaultdict(list)

    def note(self, why: str, rows: Iterable[Row], *, used: bool = False) -> None:
        """Blank lines need no fate, nor do the names of JSON's fields, which stand on no line."""
        self._lines[why, used] += [row.line for row in rows if row.cells and row.line]

    def closed(self, grid: Grid, table_lines: Array) -> tuple[Fate, ...]:
        """The fates. A line with none, or with two, is a bug in srecli and stops the run."""
        aside = [line for lines in self._lines.values() for line in lines]
        claims = np.bincount(np.searchsorted(grid.lines, aside), minlength=len(grid.lines))
        claims[np.searchsorted(grid.lines, table_lines)] += 1
        lost = [row.line for row in grid.rows(np.flatnonzero(claims == 0)) if row.cells]
        if wrong := lost + grid.lines[claims > 1].tolist():
            raise AssertionError(f"line {wrong[0]} has no fate, or more than one")
        fates = [Fate.of(why, np.array(v), used) for (why, used), v in self._lines.items() if v]
        return tuple(sorted(fates, key=lambda fate: fate.places[0]))


def ranges(fate: Fate, parts: Sequence[Grid]) -> str:
    """Its lines as a person would list them: 2-5, 9."""
    places = np.unique(fate.places)
    # A row may run over several lines, so rows are neighbours where no other starts between them.
    order = np.concatenate(
        [
            part * PART + np.searchsorted(grid.lines, places[places // PART == part] % PART)
            for part, grid in enumerate(parts)
        ]
    )
    runs = np.split(places, np.flatnonzero(np.diff(order) > 1) + 1) if len(places) else []
    texts, named = [], None
    for run in runs[:_RANGES_SHOWN]:
        part, first = divmod(int(run[0]), PART)
        name = f"file {part + 1}: " if len(parts) > 1 and part != named else ""
        texts.append(f"{name}{first}" + (f"-{run[-1] % PART}" if len(run) > 1 else ""))
        named = part
    if len(runs) > _RANGES_SHOWN:
        return ", ".join([*texts, "..."])
    if fate.number > len(fate.places):
        texts[-1] = f"{texts[-1].rpartition('-')[0] or texts[-1]}-..."
    return ", ".join(texts)

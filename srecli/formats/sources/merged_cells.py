"""Cells of a workbook or a web page that are merged over several rows."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from srecli.formats.sources.numerals import is_number


class Span(NamedTuple):
    """One merged cell. Rows and columns count from 0."""

    column: int
    first_row: int
    last_row: int


def filled_down(rows: list[list[str]], spans: Iterable[Span]) -> dict[int, frozenset[int]]:
    """Copies each merged date or word into the rows it covers, and gives their columns by line.

    A merged number stays in its first row alone, since it would otherwise be counted again.
    """
    covered: dict[int, set[int]] = defaultdict(set)
    for column, first, last in spans:
        cell = "".join(rows[first][column : column + 1]) if first < len(rows) else ""
        for place in range(first + 1, min(last + 1, len(rows))):
            covered[place + 1].add(column)
            if cell and not is_number(cell) and any(rows[place]):
                rows[place] += [""] * (column + 1 - len(rows[place]))
                rows[place][column] = cell
    return {line: frozenset(columns) for line, columns in covered.items()}

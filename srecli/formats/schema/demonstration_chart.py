"""The Reliability Demonstration Chart workbook: one failure a row, and its time since the start."""

import numpy as np

from srecli.formats.schema.roles import Reading, unassigned
from srecli.formats.table import headings
from srecli.formats.table.table import Table

HEADINGS = ("cumulative failure count", "input event when observed")


def columns_in(table: Table) -> list[int] | None:
    names = list(map(headings.words, table.header or ()))
    places = [[c for c, name in enumerate(names) if name.startswith(known)] for known in HEADINGS]
    return [own[0] for own in places] if all(places) else None


def recognise(table: Table, kind: str | None) -> Reading | None:
    if (columns := columns_in(table)) is None:
        return None
    count, time = columns
    # The template numbers more rows than a test fills.
    filled = table.each(time, lambda cell: cell not in ("", "0", "#N/A"))
    table = table.without(np.cumsum(filled[::-1])[::-1] == 0, "no event is entered", warn=True)
    several = np.any(np.diff(table.numbers(count), prepend=0) > 1)
    reading = unassigned("demonstration-chart", table).given(count, "cumulative")
    return reading.given(time, "end" if several or kind == "counts" else "time")

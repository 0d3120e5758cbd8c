"""No headings, but a first column of dates or of the numbers 1, 2, 3: an index, and no count."""

from dataclasses import replace

import numpy as np

from srecli.formats.advice import choice
from srecli.formats.schema import handbook
from srecli.formats.schema.intervals import in_date_order
from srecli.formats.schema.roles import Reading, ambiguous
from srecli.formats.schema.series import (
    is_damaged_numbering,
    is_numbering,
    never_falls,
    questioned,
)
from srecli.formats.sources.packed import HEADING_LINES
from srecli.formats.table.cells import are_unix_times
from srecli.formats.table.column_types import LARGEST_USUAL_COUNT
from srecli.formats.table.table import Table


def recognise(table: Table, kind: str | None) -> Reading | None:
    if table.width == 2 and table.header is None and _starts_with_dates(table):
        reading = in_date_order(Reading("spreadsheet", table, ("date", "failures")), 0)
        return questioned(reading, 1, kind)
    if table.width not in (2, 3) or not table.is_numeric(0):
        return None
    if table.header and not all(map(table.is_numeric, range(table.width))):
        return None
    if not (is_numbering(table.numbers(0)) or is_damaged_numbering(table.numbers(0))):
        return None
    values = table.numbers(1)
    totalled = table.width == 3 and np.allclose(np.cumsum(values), table.numbers(2), rtol=1e-4)
    # SMERFS counts of 1, 2, 3 in intervals of length 1 look the same.
    if (table.width == 3 and not totalled) or (np.all(values == 1) and table.header is None):
        return None
    kind = kind or handbook.stated_kind(table)
    figures = ("failures", "cumulative") if kind == "counts" else ("gap", "time")
    reading = Reading("spreadsheet", table, ("index", *figures)[: table.width])
    if kind is None and not table.unit_in_cells(1):
        if np.median(values) < LARGEST_USUAL_COUNT and not np.any(values % 1):
            choices = [choice(kind="counts"), choice(kind="times")]
            if never_falls(values) and not totalled:
                choices += [choice("for a running total", columns="index,cumulative")]
                choices += [choice("for the times since the start", columns="index,time")]
            cause = f"{table.name(1)} could hold failure counts, or times between failures"
            raise ambiguous(table, cause, *choices)
        reading = reading.warned(
            f"The values in {table.name(1)} were read as times between failures. If they are "
            "failures per interval, add --kind counts; --kind times silences this warning."
        )
    reading = replace(reading, unit=table.unit_word)
    return reading if totalled else questioned(reading, 1, kind)


def _starts_with_dates(table: Table) -> bool:
    return table.holds_dates(0) or are_unix_times(table.cells(0)[:HEADING_LINES])

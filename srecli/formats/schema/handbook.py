"""What the prose above a table says of it, as in the Handbook's files."""

import re
from dataclasses import replace

from srecli.data.units import find_unit
from srecli.formats.schema.roles import Reading
from srecli.formats.table.table import Table

_UNIT = re.compile(
    r"\b(?:time units? (?:is |are )?(?:in )?|times? (?:is|are) (?:reported|measured|given) in "
    r"|(?<![a-z] )(?:time )?units?: ?)(?:cpu )?([a-z]+)"
)
_INTERVAL = re.compile(r"interval length ?[=:] ?([0-9]{1,12}(?:\.[0-9]+)?)(?![0-9,]) ?([a-z]*)")
_KINDS = {"times": r"time.between.failures? data", "counts": r"failure.counts? data"}


def _prose(table: Table) -> str:
    return " ".join(cell for row in table.preamble for cell in row.cells if cell).lower()


def stated_kind(table: Table) -> str | None:
    kinds = [kind for kind, pattern in _KINDS.items() if re.search(pattern, _prose(table))]
    return kinds[0] if len(kinds) == 1 else None


def with_preamble(reading: Reading) -> Reading:
    prose = _prose(reading.table)
    if (
        reading.layout == "spreadsheet"
        and reading.table.grid.delimiter in (None, "\t")
        and (stated_kind(reading.table) or len(reading.table.preamble) > 2)
    ):
        reading = replace(reading, layout="handbook")
    units = {find_unit(word) for word in _UNIT.findall(prose)} - {None}
    if reading.unit is None and len(units) == 1:
        reading = replace(reading, unit=units.pop())
    interval = _INTERVAL.search(prose)
    timed = reading.has("length", "end", "date")
    if interval and float(interval[1]) > 0 and reading.kind == "counts" and not timed:
        return replace(reading, interval_length=float(interval[1]), unit=find_unit(interval[2]))
    return reading

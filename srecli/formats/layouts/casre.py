"""CASRE: a unit word, then `number gap severity` or `interval count length severity`."""

import numpy as np

from srecli.formats.reading import Reading
from srecli.formats.table import Table

_ROLES = {
    3: ["index", "gap", "severity"],
    4: ["index", "failures", "length", "severity"],
    7: ["index", "failures", "length", "skip", "skip", "skip", "severity"],
}


def recognise(table: Table, kind: str | None) -> Reading | None:
    if table.header or table.width not in _ROLES:
        return None
    reading = Reading("", table, _ROLES[table.width], table.unit_word)
    if reading.unit is None and kind != reading.kind:
        return None
    # A slip in the numbering must be reported as one, not make this look like another layout.
    numbers = table.numbers(0)
    steps = np.diff(numbers, prepend=0)
    if table.width == 3 and 2 * np.sum(steps == 1) <= len(steps):
        return None
    reading.layout = f"casre-{reading.kind}"
    if numbers[0] > 1:
        reading.warnings.append(
            f"The numbering starts at {numbers[0]:g}: are earlier rows missing?"
        )
    if table.width == 7:
        reading.warnings.append("Columns 4 to 6 of this seven-column CASRE file were not used.")
    return reading

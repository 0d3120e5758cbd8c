"""CASRE: a unit word, then `number gap severity` or `interval count length severity`."""

import numpy as np

from srecli.formats.schema.roles import Reading
from srecli.formats.schema.series import is_numbering, questioned
from srecli.formats.table.table import Table

_ROLES = {
    3: ("index", "gap", "severity"),
    4: ("index", "failures", "length", "severity"),
    7: ("index", "failures", "length", "skip", "skip", "skip", "severity"),
}
_LEAST_SEVERE = 9


def recognise(table: Table, kind: str | None) -> Reading | None:
    if table.header or table.width not in _ROLES:
        return None
    holds = "times" if table.width == 3 else "counts"
    if table.unit_word is None and kind != holds:
        return None
    # A slip in the numbering must be reported as one, not make this look like another layout.
    numbers = table.numbers(0)
    steps = np.diff(numbers, prepend=0)
    if holds == "times" and 2 * np.sum(steps == 1) <= len(steps):
        return None
    reading = Reading(f"casre-{holds}", table, _ROLES[table.width], table.unit_word)
    if numbers[0] > 1 and numbers[1:2] != 2:
        reading = reading.warned(
            f"The numbering starts at {numbers[0]:g}: are earlier rows missing?"
        )
    if table.width == 7:
        reading = reading.warned("Columns 4 to 6 of this seven-column CASRE file were not used.")
    if holds == "times" or is_numbering(numbers):
        reading = questioned(reading, 1, kind, stated=True)
    return reading if kind else _doubting_severities(reading)


def _doubting_severities(reading: Reading) -> Reading:
    """People type their counts into the last column, and CASRE takes them for severities."""
    table, last = reading.table, reading.table.width - 1
    figures, levels = table.numbers(1), table.numbers(last)
    odd = (levels > _LEAST_SEVERE) | ((levels == 0) & (reading.kind == "times"))
    if odd.any():
        sign = f"{levels[odd][0]:g} on {table.place(int(odd.argmax()))} is none of CASRE's 1 to 9"
    elif len(levels) > 4 and not np.ptp(figures) and len(np.unique(levels)) > 2:
        sign = "they vary, and the second column does not"
    else:
        return reading
    roles = ("index", "length", "failures") if last == 2 else reading.given(1, "skip").roles
    return reading.doubted(
        "columns",
        "--columns",
        f"The last column was read as severities, but {sign}. If it counts failures, use --columns "
        f"{','.join([*roles[:-1], 'failures'])}; if not, confirm it with --kind {reading.kind}.",
    )

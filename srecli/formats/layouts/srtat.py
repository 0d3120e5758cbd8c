"""SRTAT: one gap a line with `(30.0)` last for a tail, or `count length fraction`."""

import numpy as np

from srecli.formats.numbers import to_number
from srecli.formats.reading import Reading, question_running_total
from srecli.formats.table import Table


def recognise(table: Table, kind: str | None) -> Reading | None:
    if table.header:
        return None
    if table.width == 3 and kind != "times":
        return _intervals(table)
    return _gaps_with_a_tail(table) if table.width == 1 and len(table.rows) > 1 else None


def _intervals(table: Table) -> Reading | None:
    counts, fractions = table.numbers(0), table.numbers(2)
    sound = (fractions > 0) & (fractions <= 1)
    # A CASRE file that has lost its unit word must not pass for this layout.
    if sound.mean() < 0.8 or np.mean(np.diff(counts, prepend=0) == 1) > 0.5:
        return None
    reading = Reading("srtat", table, ["failures", "length", "fraction"], table.unit_word)
    if not sound.all():
        reading.roles[2] = "skip"
        reading.warnings.append(
            f"Line {table.rows[sound.argmin()].line} gives {fractions[sound.argmin()]:g} as the "
            "share of the program under test, so that column was not used."
        )
    return reading


def _gaps_with_a_tail(table: Table) -> Reading | None:
    last = table.rows[-1].cells[0]
    tail = to_number(last[1:-1].strip(), table.decimal) if last[0] + last[-1] == "()" else None
    if tail is None or not 0 <= tail < 1e100:
        return None
    gaps = table.with_rows(range(len(table.rows) - 1))
    reading = Reading("srtat", gaps, ["gap"], table.unit_word, tail)
    question_running_total(reading, 0, "times")
    return reading

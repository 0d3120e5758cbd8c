"""SRTAT: one gap a line with `(30.0)` last for a tail, or `count length fraction`."""

import numpy as np

from srecli.formats.schema.roles import Reading
from srecli.formats.schema.series import questioned, with_tail
from srecli.formats.sources.numerals import to_number
from srecli.formats.table.table import Table


def recognise(table: Table, kind: str | None) -> Reading | None:
    if table.header:
        return None
    if table.width == 3 and kind != "times":
        return _intervals(table, kind)
    return _gaps_with_a_tail(table) if table.width == 1 and len(table.rows) > 1 else None


def _intervals(table: Table, kind: str | None) -> Reading | None:
    counts, fractions = table.numbers(0), table.numbers(2)
    sound = (fractions > 0) & (fractions <= 1)
    # A CASRE file that has lost its unit word must not pass for this layout.
    if sound.mean() < 0.8 or np.mean(np.diff(counts, prepend=0) == 1) > 0.5:
        return None
    reading = Reading("srtat", table, ("failures", "length", "fraction"), table.unit_word)
    if not sound.all():
        reading = reading.given(2, "skip").warned(
            f"{table.place(int(sound.argmin())).capitalize()} gives {fractions[sound.argmin()]:g} "
            "as the share of the program under test, so that column was not used."
        )
    return questioned(reading, 0, kind, stated=True)


def _gaps_with_a_tail(table: Table) -> Reading | None:
    last = table.cell(-1, 0)
    tail = to_number(last[1:-1].strip(), table.decimal) if last[:1] + last[-1:] == "()" else None
    if tail is None or not 0 <= tail < 1e100:
        return None
    reading = with_tail(Reading("srtat", table, ("gap",), table.unit_word), tail)
    return questioned(reading, 0, "times")

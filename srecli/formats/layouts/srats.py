"""SRATS and pysrat: `time,fault[,indicator]`, the time being a length."""

import numpy as np

from srecli.formats import headings
from srecli.formats.reading import Reading
from srecli.formats.table import Table

_HEADERS = (["time", "fault"], ["time", "fault", "indicator"], ["time", "fault", "type"])


def recognise(table: Table, kind: str | None) -> Reading | None:
    if list(map(headings.words, table.header or [])) not in _HEADERS:
        return None
    if table.width == 2:
        # Anyone's sheet may have these two headings over a time that keeps rising.
        rising = np.all(np.diff(table.numbers(0)) > 0)
        return None if rising else Reading("srats", table, ["length", "failures"])
    faults, marks = table.numbers(1), table.numbers(2)
    table.refuse(~np.isin(marks, (0, 1)), "the indicator is {}", "Give 0 or 1", 2)
    if not faults.any() and marks.any():
        return Reading("srats", table, ["gap", "skip", "failures"], negative_tail=True)
    table.refuse(faults < 0, "the count {} is negative", "Correct it", 1)
    table.set_numbers(1, faults + marks)
    reading = Reading("srats", table, ["length", "failures", "skip"], idle_intervals=True)
    if marks.any():
        reading.warnings.append(
            "The file mixes counts with exact times, so each timed failure was added to the count "
            "of the interval that it ends."
        )
    return reading

"""SRATS and pysrat: `time,fault[,indicator]`, the time being a length."""

import numpy as np

from srecli.formats.schema.roles import INDICATOR, Reading
from srecli.formats.schema.series import questioned, with_negative_tail
from srecli.formats.table import headings
from srecli.formats.table.table import Table

_HEADERS = (["time", "fault"], ["time", "fault", "indicator"], ["time", "fault", "type"])


def recognise(table: Table, kind: str | None) -> Reading | None:
    if list(map(headings.words, table.header or [])) not in _HEADERS:
        return None
    if table.width == 2:
        # Anyone's sheet may have these two headings over a time that keeps rising.
        if np.all(np.diff(table.numbers(0)) > 0):
            return None
        return questioned(Reading("srats", table, ("length", "failures")), 1, kind, stated=True)
    faults, marks = table.numbers(1), table.numbers(2)
    table.refuse(~np.isin(marks, (0, 1)), "the indicator is {}", "Give 0 or 1", 2)
    if not faults.any() and marks.any():
        return with_negative_tail(Reading("srats", table, ("gap", "skip", "failures")))
    reading = Reading("srats", table, ("length", "failures", INDICATOR), idle_intervals=True)
    if not marks.any():
        return questioned(reading, 1, kind, stated=True)
    return reading.warned(
        "The file mixes counts with exact times, so each timed failure was added to the count of "
        "the interval that it ends."
    )

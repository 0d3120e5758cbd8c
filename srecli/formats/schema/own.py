"""srecli's own CSV, format version 1."""

import re

from srecli.formats.schema.roles import Reading
from srecli.formats.schema.series import questioned
from srecli.formats.table import headings
from srecli.formats.table.table import Table

FIRST_COLUMN = {"times": "time_between", "counts": "interval_length"}
_OPTIONAL = {"times": r"severity", "counts": r"severity_[0-9]{1,3}|corrected|fraction"}


def recognise(table: Table, kind: str | None) -> Reading | None:
    if not table.header:
        return None
    first, *rest = (headings.words(name).replace(" ", "_") for name in table.header)
    for own_kind, role in ("times", "gap"), ("counts", "length"):
        known = all(re.fullmatch(_OPTIONAL[own_kind], name) for name in rest[1:])
        distinct = len(set(rest)) == len(rest)
        if (
            first.startswith(FIRST_COLUMN[own_kind])
            and rest[:1] == ["failures"]
            and known
            and distinct
        ):
            reading = Reading("srecli", table, (role, *rest), headings.unit_of(table.header[0]))
            is_counted = own_kind == "counts" and len(table.rows)
            return questioned(reading, 1, own_kind, stated=True) if is_counted else reading
    return None

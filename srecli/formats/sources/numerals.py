"""Numbers as people write them (1.5, 1,5, 1 234, .144E+05, 1.0D0)."""

import re
from collections.abc import Iterable

from srecli.errors import InputError
from srecli.formats.advice import Question, choice

_SPACES = "' \u00a0\u202f\u2019"
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_EXPONENT = r"(?:[eEdD][-+]?[0-9]{1,3})?"


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9][0-9]{{0,2}}(?:[{grouping}{_SPACES}][0-9]{{3}})+|[0-9]+)"
    return re.compile(rf"[-+\u2212]?(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+){_EXPONENT}")


_WRITTEN_WITH = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PYTHON = {
    decimal: str.maketrans(
        {decimal: ".", "d": "e", "D": "e", "\u2212": "-"} | dict.fromkeys(grouping + _SPACES)
    )
    for decimal, grouping in (".,", ",.")
}


def _narrow(cell: str) -> str:
    """East Asian keyboards type full-width digits."""
    return cell if cell.isascii() else cell.translate(_FULL_WIDTH)


def is_number(cell: str) -> bool:
    if cell.isascii() and cell.replace(".", "", 1).isdigit():
        return True
    return any(pattern.fullmatch(_narrow(cell)) for pattern in _WRITTEN_WITH.values())


def to_number(cell: str, decimal: str) -> float | None:
    if cell.isascii() and cell.replace(".", "", decimal == ".").isdigit():
        return float(cell)
    if _WRITTEN_WITH[decimal].fullmatch(cell := _narrow(cell)):
        return float(cell.translate(_TO_PYTHON[decimal]))
    return None


def decimal_mark(cells: Iterable[tuple[int, str]], delimiter: str | None) -> str:
    """The decimal mark that these cells, each with its line, are written with."""
    undecided: list[tuple[int, str]] = []
    ungrouped_thousands = False
    for line, cell in cells:
        if cell.isdigit():
            ungrouped_thousands |= len(cell) > 3
            continue
        point, comma = (bool(_WRITTEN_WITH[mark].fullmatch(cell)) for mark in ".,")
        if point != comma:
            return "." if point else ","
        if point and ("." in cell or "," in cell):
            undecided.append((line, cell))
    if not undecided:
        return "."
    line, cell = undecided[0]
    mark = "." if "." in cell else ","
    if ungrouped_thousands or (mark == ",") == (delimiter == ";"):
        return mark
    if delimiter == ",":
        return "."
    cause = f"{cell} could be {to_number(cell, '.'):g} or {to_number(cell, ','):g}"
    error = InputError(cause, "Write the numbers without a mark between thousands", line=line)
    raise Question(error, choice(decimal="point"), choice(decimal="comma"))

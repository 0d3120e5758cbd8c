"""Which of the lines above a table name its columns. Every kind of table is asked here."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import takewhile
from typing import NamedTuple

from srecli.data.units import find_unit
from srecli.formats.lexicon.lookup import CLOCKS, FAILURE_DATA, meaning_of
from srecli.formats.sources.grid import Row, cell_at
from srecli.formats.sources.numerals import is_number
from srecli.formats.table.cells import looks_like_date, unit_alone

_RULE = re.compile(r"[-=_*+:~ ]{2,}")
_DESCRIPTION = re.compile(r"\s*col(?:umn)?\.? ?([0-9]{1,2}) ?[:=-]\s*(.+)", re.IGNORECASE)
_PHRASE = re.compile(r"\S+(?: \S+)*")
_MOST_HEADER_LINES = 4


class Header(NamedTuple):
    names: list[str]
    rows: list[Row]
    """The lines that the names stand on."""


def is_rule(row: Row) -> bool:
    return bool(row.cells) and bool(_RULE.fullmatch(" ".join(row.cells)))


def is_wordy(row: Row) -> bool:
    """Whether the line could name columns, having no number or date in it."""
    figures = (is_number(cell) or looks_like_date(cell) for cell in row.cells if cell)
    return bool(row.cells) and not any(figures) and not is_rule(row)


def names_failure_data(cells: list[str]) -> bool:
    """Whether these cells are the headings of a table of times or counts."""
    quantities = [meaning_of(cell).quantity for cell in cells if cell]
    if len(quantities) < 2:
        return False
    found = set(quantities)
    is_numbered = not found.isdisjoint(("index", "failure-number"))
    return not found.isdisjoint(FAILURE_DATA) or (is_numbered and "clock" in found)


def names_one_column(heading: str) -> bool:
    """Whether a line above a single column is its heading, and not a title with a keyword in it."""
    meaning = meaning_of(heading)
    return meaning.is_known and meaning.quantity in (*FAILURE_DATA, *CLOCKS)


def find_header(
    above: list[Row], rows: list[Row], width: int, delimiter: str | None, dated: Sequence[int] = ()
) -> Header | None:
    """The header of `rows`, among the lines above them. `dated` are the columns with dates."""
    if dated or not rows:
        return _best_known(above, width, dated)
    described = {row.line: _DESCRIPTION.fullmatch(" ".join(row.cells)) for row in above}
    names = {int(match[1]): match[2] for match in described.values() if match}
    if sorted(names) == list(range(1, width + 1)):
        lines = [row for row in above if described[row.line]]
        return Header([names[column] for column in sorted(names)], lines)
    paragraph = _last_paragraph(above)
    if not paragraph:
        return None
    last = paragraph[-1]
    if len(last.cells) == 1 and find_unit(last.cells[0]) and len(paragraph) == 1:
        return None
    # The last columns may be empty in most rows, unless the table is bare figures.
    has_words = not all(is_number(cell) for row in rows[:50] for cell in row.cells if cell)
    if len(last.cells) == max(len(row.cells) for row in rows) or has_words:
        width = max(width, len(last.cells)) if delimiter else width
    found = _delimited(paragraph, width) if delimiter else None
    found = found or _aligned(paragraph, rows, width)
    is_doubtful = last.is_comment or unit_alone(last.cells)
    if found is None or (is_doubtful and not _recognised(found[0])):
        return None
    return Header(*found)


def header_of_list(rows: list[Row], is_heading: Callable[[list[str]], bool]) -> Header | None:
    """Where rows start with a name, a damaged one looks like a heading: the caller must know it."""
    above = takewhile(lambda row: is_wordy(row) or is_rule(row), rows)
    named = [row for row in above if is_heading(row.cells)]
    return Header(named[-1].cells, named[-1:]) if named else None


def line_that_names_figures(top: Iterable[Row]) -> int:
    """The line of a heading that its words give away, if no table stands above it; else 0."""
    for row in top:
        filled = [cell for cell in row.cells if cell]
        if filled and all(map(is_number, filled)):
            break
        if not row.is_comment and not any(map(is_number, filled)) and names_failure_data(filled):
            return row.line
    return 0


def _best_known(above: list[Row], width: int, dated: Sequence[int]) -> Header | None:
    """Rows of text look like headings, so the line with the most known names is taken."""
    wide = [row for row in above if 2 * len(row.cells) > width and is_wordy(row)]
    named = [row for row in wide if any(cell_at(row.cells, c) for c in dated)] or wide
    if not named:
        return None

    def known(row: Row) -> int:
        meanings = [meaning_of(name) for name in row.cells[:500] if name]
        return sum(2 if meaning.is_known else 1 for meaning in meanings if meaning.fields)

    best = max(reversed(named), key=known)
    return Header(best.cells, [best]) if dated or known(best) else None


def _recognised(names: list[str]) -> bool:
    return names_one_column(names[0]) if len(names) == 1 else names_failure_data(names)


def _last_paragraph(above: list[Row]) -> list[Row]:
    """The last run of lines with no blank or rule in it. Comments count only if all lines are."""
    written = [row for row in above if not row.is_comment]
    if not any(row.cells and not is_rule(row) for row in written):
        written = above
    paragraph: list[Row] = []
    for row in reversed(written):
        if row.cells and not is_rule(row):
            paragraph.insert(0, row)
        elif paragraph:
            break
    return paragraph[-_MOST_HEADER_LINES:]


def _delimited(paragraph: list[Row], width: int) -> tuple[list[str], list[Row]] | None:
    last = paragraph[-1]
    if len(paragraph) > 1 and names_failure_data(paragraph[-2].cells):
        units = [cell.strip("()[]") for cell in last.cells]
        if any(map(find_unit, units)) and not names_failure_data(last.cells):
            units += [""] * len(paragraph[-2].cells)
            pairs = zip(paragraph[-2].cells, units, strict=False)
            return [f"{n} ({u})" if find_unit(u) else n for n, u in pairs], paragraph[-2:]
    is_hint = all(len(cell.split()) > 2 or cell[:1] in "([<" for cell in last.cells)
    if is_hint and len(paragraph) > 1 and len(paragraph[-2].cells) == width > 1:
        return paragraph[-2].cells, paragraph[-2:]
    if len(last.cells) == width > 1 or names_failure_data(last.cells):
        return last.cells, [last]
    return None


def _aligned(
    paragraph: list[Row], rows: list[Row], width: int
) -> tuple[list[str], list[Row]] | None:
    """Names that blanks separate, perhaps over several lines, each above its column."""
    if width == 1:
        name = " ".join(cell for cell in paragraph[-1].cells if cell)
        return ([name], paragraph[-1:]) if names_one_column(name) else None
    widest = max(rows[:50], key=lambda row: len(row.cells))
    centres = [sum(m.span()) / 2 for m in re.finditer(r"\S+", widest.text.expandtabs())]
    for first in range(len(paragraph) - 1, -1, -1):
        top = _names_on(paragraph[first], len(widest.cells))
        if top is None:
            continue
        for row in paragraph[first + 1 :] if centres else ():
            for phrase in _PHRASE.finditer(row.text.expandtabs()):
                middle = sum(phrase.span()) / 2
                top[min(range(len(top)), key=lambda i: abs(centres[i] - middle))] += " " + phrase[0]
        if first == 0 or names_failure_data(top):
            return top, paragraph[first:]
    return None


def _names_on(row: Row, count: int) -> list[str] | None:
    text = row.text or " ".join(row.cells)
    phrases = _PHRASE.findall(text.replace("\t", "  "))
    tokens = re.findall(r"\S+(?: [(\[][^)\]]*[)\]])?", text)
    return next((names for names in (phrases, tokens) if len(names) == count), None)

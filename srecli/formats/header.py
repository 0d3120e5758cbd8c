"""Which of the lines above a table name its columns."""

import re

from srecli.data.units import find_unit
from srecli.formats import headings
from srecli.formats.grid import Row

_RULE = re.compile(r"[-=_*+:~ ]{2,}")
_DESCRIPTION = re.compile(r"\s*col(?:umn)?\.? ?([0-9]{1,2}) ?[:=-]\s*(.+)", re.IGNORECASE)
_PHRASE = re.compile(r"\S+(?: \S+)*")
_MOST_HEADER_LINES = 4


def is_rule(row: Row) -> bool:
    return bool(row.cells) and bool(_RULE.fullmatch(" ".join(row.cells)))


def find_header(
    above: list[Row], rows: list[Row], width: int, delimiter: str | None
) -> tuple[list[str] | None, list[Row]]:
    """The column names, if there are any, and the lines that are left as a preamble."""
    described = [_DESCRIPTION.fullmatch(" ".join(row.cells)) for row in above]
    names = {int(match[1]): match[2] for match in described if match}
    if sorted(names) == list(range(1, width + 1)):
        rest = [row for row, match in zip(above, described, strict=True) if not match]
        return [names[column] for column in sorted(names)], rest
    paragraph = _last_paragraph(above)
    if not paragraph:
        return None, above
    last = paragraph[-1]
    if len(last.cells) == 1 and find_unit(last.cells[0]) and len(paragraph) == 1:
        return None, above
    found = _delimited(paragraph, width) if delimiter else None
    found = found or _aligned(paragraph, rows, width)
    if found is None or (last.is_comment and not _recognised(found[0])):
        return None, above
    return found[0], [row for row in above if row not in found[1]]


def _recognised(names: list[str]) -> bool:
    return headings.names_one_column(names[0]) if len(names) == 1 else headings.is_header(names)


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
    if len(paragraph) > 1 and headings.is_header(paragraph[-2].cells):
        units = [cell.strip("()[]") for cell in last.cells]
        if any(map(find_unit, units)) and not headings.is_header(last.cells):
            units += [""] * len(paragraph[-2].cells)
            pairs = zip(paragraph[-2].cells, units, strict=False)
            return [f"{n} ({u})" if find_unit(u) else n for n, u in pairs], paragraph[-2:]
    if len(last.cells) == width > 1 or headings.is_header(last.cells):
        return last.cells, [last]
    return None


def _aligned(
    paragraph: list[Row], rows: list[Row], width: int
) -> tuple[list[str], list[Row]] | None:
    """Names that blanks separate, perhaps over several lines, each above its column."""
    if width == 1:
        name = " ".join(cell for cell in paragraph[-1].cells if cell)
        return ([name], paragraph[-1:]) if headings.names_one_column(name) else None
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
        if first == 0 or headings.is_header(top):
            return top, paragraph[first:]
    return None


def _names_on(row: Row, count: int) -> list[str] | None:
    text = row.text or " ".join(row.cells)
    phrases = _PHRASE.findall(text.replace("\t", "  "))
    tokens = re.findall(r"\S+(?: [(\[][^)\]]*[)\]])?", text)
    return next((names for names in (phrases, tokens) if len(names) == count), None)

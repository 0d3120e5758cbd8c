"""Where a table begins and ends from left to right: margins, doubled tabs, notes beside it."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from srecli.errors import InputError
from srecli.formats.sources.grid import Grid, Row, shown
from srecli.formats.sources.numerals import is_number

NUMBER_LIKE = re.compile(
    r"[-+(.]?[0-9]|[oOlI][0-9]|P(?:[0-9]+D)?T[0-9.]+[HMS]|#|(?:-?inf(?:inity)?|nan|n/?a|null|none|\?+|-)$",
    re.I,
)
_DENSEST_NOTES = 0.7


class Notes(NamedTuple):
    columns: Sequence[int]
    alone: Sequence[Row]
    """The lines that hold nothing else."""
    warnings: Sequence[str]


NO_NOTES = Notes((), (), ())


class Shape(NamedTuple):
    header: list[str] | None
    rows: list[Row]
    positions: tuple[int, ...] = ()
    notes: Notes = NO_NOTES


def without_side_notes(rows: list[Row]) -> tuple[list[Row], Notes]:
    """Sparse cells beyond an empty column are notes, unless they go on with the table."""
    if not any("" in row.cells for row in rows):
        return rows, NO_NOTES
    filled = Counter(place for row in rows for place, cell in enumerate(row.cells) if cell)
    fullest = max(filled.values())
    dense = max(place for place in filled if filled[place] > _DENSEST_NOTES * fullest)
    edge = next((place for place in range(dense, max(filled)) if place not in filled), None)
    if edge is None:
        return rows, NO_NOTES
    left, right = (
        {cell for row in rows for cell in row.cells[side] if cell and not is_number(cell)}
        for side in (slice(edge), slice(edge, None))
    )
    return _cut(rows, edge) if right and not right <= left else (rows, NO_NOTES)


def shaped(header: list[str] | None, rows: list[Row], grid: Grid) -> Shape:
    positions: tuple[int, ...] = ()
    if any("" in row.cells for row in rows) or "" in (header or ()):
        if grid.delimiter == "\t" and grid.form == "text" and _is_padded(header, rows):
            positions = tuple(place for place, cell in enumerate(rows[0].cells) if cell)
            rows = [row._replace(cells=list(filter(None, row.cells))) for row in rows]
            header = header and list(filter(None, header))
        elif header is None:
            positions = tuple(sorted({i for r in rows for i, cell in enumerate(r.cells) if cell}))
            rows = [
                r._replace(cells=[r.cells[i] for i in positions if i < len(r.cells)]) for r in rows
            ]
    if header is None:
        _refuse_extra(rows, Counter(len(row.cells) for row in rows).most_common(1)[0][0], bool)
        return Shape(None, rows, positions)
    # In text, a figure right after the last column comes of a stray separator.
    width = len(header)
    _refuse_extra(
        [row for row in rows if len(row.cells) > width and row.cells[width]],
        width,
        NUMBER_LIKE.match,
    )
    rows, notes = _cut(rows, width)
    return Shape(*_unstacked(header, rows), positions, notes)


def _is_padded(header: list[str] | None, rows: list[Row]) -> bool:
    """Whether tabs only line the columns up: every row then has as many values as any other."""
    lines = [row.cells for row in rows] + ([header] if header else [])
    return bool(rows) and len({len(cells) - cells.count("") for cells in lines}) == 1


def _cut(rows: list[Row], width: int) -> tuple[list[Row], Notes]:
    noted = [row for row in rows if len(row.cells) > width]
    if not noted:
        return rows, NO_NOTES
    columns = {i for row in noted for i in range(width, len(row.cells)) if row.cells[i]}
    first = next(filter(None, noted[0].cells[width:]))
    warning = (
        f"The cells beside the table, such as {shown(first)} on line {noted[0].line}, were taken "
        "for notes."
    )
    alone = [row for row in noted if not any(row.cells[:width])]
    kept = [_narrowed(row, width) for row in rows if not row.cells or any(row.cells[:width])]
    return kept, Notes(sorted(columns), alone, [warning])


def _narrowed(row: Row, width: int) -> Row:
    cells = row.cells[:width]
    while cells and not cells[-1]:
        cells.pop()
    return row._replace(cells=cells)


def _refuse_extra(rows: list[Row], width: int, is_value: Callable[[str], object]) -> None:
    for row in rows:
        if len(row.cells) > width and any(map(is_value, row.cells[width:])):
            raise InputError(
                f"the row has {len(row.cells)} values where the table has {width}",
                "Remove the extra value or separator",
                line=row.line,
            )


def _unstacked(header: list[str], rows: list[Row]) -> tuple[list[str], list[Row]]:
    """Blocks printed side by side, one under the other."""
    named = [index for index, name in enumerate(header) if name]
    names = [header[index] for index in named]
    period = next((p for p in range(2, len(names)) if names == names[:p] * (len(names) // p)), 0)
    if not period:
        return header, rows
    blocks = [
        [
            row._replace(
                cells=["".join(row.cells[i : i + 1]) for i in named[first : first + period]]
            )
            for row in rows
        ]
        for first in range(0, len(named), period)
    ]
    stacked = [row for block in blocks for row in block if any(row.cells)]
    lines = {row.line for row in stacked}
    # A row with nothing under any heading stays, to be refused as empty.
    return names[:period], stacked + [row for row in blocks[0] if row.line not in lines]

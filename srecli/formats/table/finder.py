"""The stage's entry: the tables in a file."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from srecli.errors import InputError
from srecli.formats.lexicon.lookup import is_total
from srecli.formats.sources.detection import SourceOptions, naming, open_grid
from srecli.formats.sources.grid import Grid, Row
from srecli.formats.table.across import turned_table
from srecli.formats.table.blocks import all_rows, find_blocks, without_unfilled_rows
from srecli.formats.table.fates import Ledger
from srecli.formats.table.header import header_of_list
from srecli.formats.table.lists import find_list
from srecli.formats.table.table import Notation, Table


@dataclass(frozen=True)
class TableOptions:
    date_column: str | None = None
    columns: str | None = None
    table: int | None = None


def tables_in(grid: Grid, options: TableOptions, notation: Notation) -> list[Table]:
    if options.date_column is None and (turned := turned_table(grid)):
        return [replace(turned, notation=notation)]
    as_figures = options.columns is not None or options.table is not None
    found = None if as_figures else find_list(grid, options.date_column)
    return [replace(own, notation=notation) for own in ([found] if found else find_blocks(grid))]


def only_table(source: str, options: SourceOptions) -> Table:
    """A file's one table of figures, for a reader that picks its own columns by name."""
    with naming(grid := open_grid(source, options)):
        table, *others = map(without_unfilled_rows, find_blocks(grid))
        if others:
            raise others[0].error(0, "a second table starts here", "Keep one")
        if not len(table.rows):
            raise InputError("the table has no rows", "Add them")
    return table


def labelled_table(
    source: str,
    options: SourceOptions,
    is_heading: Callable[[list[str]], bool],
    split: Callable[[Row], list[str]],
) -> Table:
    """A short list whose rows start with a name or a date, which may have blanks in it.

    `split` gives the cells of a row, in a file that only blanks separate.
    """
    with naming(grid := open_grid(source, options)):
        every, ledger, warnings = all_rows(grid), Ledger(), []
    ledger.note("a comment", (row for row in every if row.is_comment))
    rows = [row for row in every if row.cells and not row.is_comment]
    if grid.delimiter is None:
        rows = [row._replace(cells=split(row)) for row in rows]
    if header := header_of_list(rows, is_heading):
        start = rows.index(header.rows[0])
        ledger.note("a title", rows[:start])
        ledger.note("the heading", header.rows, used=True)
        rows = rows[start + 1 :]
    if rows and is_total(rows[-1].cells[0]):
        warnings.append(f"Line {rows[-1].line} is a total and was left out.")
        ledger.note("a total", [rows.pop()])
    return Table.of(grid, rows, header.names if header else None, ledger).warned(*warnings)

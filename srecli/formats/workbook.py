"""One sheet of an xlsx, xls or ods workbook, as rows of cells."""

import io
import re
from collections.abc import Iterator
from typing import Any

from srecli import wording
from srecli.errors import InputError
from srecli.formats import text
from srecli.formats.grid import Grid, cell_row, cell_text
from srecli.formats.table import shown

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 30_000_000
_XLSX_CELL = re.compile(rb'<(?:\w+:)?c (?:[^>]*? )??r="([A-Z]{1,3})([0-9]{1,9})"[^>/]*>')
_DECIMAL_COMMA = re.compile(r"[0-9]+,(?:[0-9]{1,2}|[0-9]{4,})|0,[0-9]+")
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)((?: [^>]*)?)>")
_ODS_REPEATS = re.compile(rb'number-(?:rows|columns)-repeated="([0-9]{1,15})')


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def sheet_grid(content: bytes, sheet: str | None) -> Grid:
    import python_calamine as calamine

    try:
        if content.startswith(_ZIP):
            _refuse_if_too_large(content)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        name, warnings = (_named(book, sheet), []) if sheet else _only_data_sheet(book, calamine)
        values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    except (InputError, KeyboardInterrupt):
        raise
    except calamine.PasswordError:
        raise InputError("the workbook has a password", "Save a copy without one") from None
    # A damaged workbook can make the Rust library panic, and that is no Exception.
    except BaseException:
        raise InputError(
            "this is a damaged workbook, or another kind of binary file",
            "Save the data as xlsx, xls, ods or CSV",
        ) from None
    rows = (cell_row(line, list(map(_cell, row))) for line, row in enumerate(values, 1))
    return Grid(rows, "\t", ".", part=f"sheet {name}", warnings=tuple(warnings))


def _cell(value: object) -> str:
    """A number that was typed as text may have a decimal comma."""
    cell = cell_text(value)
    return cell.replace(",", ".") if "," in cell and _DECIMAL_COMMA.fullmatch(cell) else cell


def _named(book: Any, sheet: str) -> str:
    names = book.sheet_names
    matches = [name for name in names if name.strip().casefold() == sheet.strip().casefold()]
    if not matches:
        raise InputError(f"there is no sheet {shown(sheet)}", f"Give --sheet one of {_some(names)}")
    return sheet if sheet in matches else matches[0]


def _only_data_sheet(book: Any, calamine: Any) -> tuple[str, list[str]]:
    sheets = [s.name for s in book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
    if len(sheets) == 1:
        return sheets[0], []
    sizes = {name: _rows_with_digits(book.get_sheet_by_name(name)) for name in sheets}
    with_data = [name for name in sheets if sizes[name] > 1] or [n for n in sheets if sizes[n]]
    if len(with_data) != 1:
        raise InputError(
            f"the workbook has {len(with_data)} sheets of data",
            f"Choose one with --sheet: {_some(with_data or sheets)}",
        )
    return with_data[0], [f"Only sheet {shown(with_data[0])} holds data, so it was read."]


def _rows_with_digits(sheet: Any) -> int:
    top = sheet.to_python(nrows=200)
    return sum(any(cell_text(value)[:1].isdigit() for value in row) for row in top)


def _some(names: list[str]) -> str:
    return wording.some(names, 40)


def _refuse_if_too_large(content: bytes) -> None:
    """Before the library unpacks it, and lays out a rectangle as far as the farthest cell."""
    import zipfile

    room = text.MAX_BYTES
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > room:
            raise text.too_large("unpacked ")
        for member in archive.infolist():
            # A member that holds more than it declares fails its checksum here.
            with archive.open(member) as file:
                xml = file.read(member.file_size + 1)
            cells = _ods_cells(xml) if member.filename == "content.xml" else _xlsx_cells(xml)
            rows = columns = 0
            for row, column in cells:
                rows, columns = max(rows, row), max(columns, column)
                if rows * columns > _MOST_CELLS:
                    raise InputError(
                        f"a sheet spans over the limit of {_MOST_CELLS:,} cells",
                        "Delete stray cells far from the table, or save the table as CSV",
                    )


def _xlsx_cells(xml: bytes) -> Iterator[tuple[int, int]]:
    """The row and column of the cells that reach farthest."""
    letters, row = set(), b"0"
    for cell in _XLSX_CELL.finditer(xml):
        letters.add(cell[1])
        row = cell[2]
    for name in letters:
        yield int(row), sum((letter - 64) * 26**place for place, letter in enumerate(name[::-1]))


def _ods_cells(xml: bytes) -> Iterator[tuple[int, int]]:
    row = column = 0
    for tag in _ODS_TAG.finditer(xml):
        repeats = int(found[1]) if (found := _ODS_REPEATS.search(tag[2])) else 1
        if tag[1] == b"table":
            row = 0
        elif tag[1] == b"table-row":
            row, column = row + repeats, 0
        else:
            column += repeats
            if b"value-type" in tag[2]:
                yield row, column

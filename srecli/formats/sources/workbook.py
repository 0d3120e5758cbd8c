"""One sheet of an xlsx, xls or ods workbook, as rows of cells."""

import datetime
import io
import re
from dataclasses import replace
from typing import Any, cast

import numpy as np
import python_calamine as calamine

from srecli import wording
from srecli.errors import InputError
from srecli.formats.advice import Question, choice
from srecli.formats.sources import workbook_archive
from srecli.formats.sources.grid import Grid, cell_text, shown
from srecli.formats.sources.merged_cells import Span, filled_down
from srecli.formats.sources.packed import HEADING_LINES, Packed

_DECIMAL_COMMA = re.compile(r"[0-9]+,(?:[0-9]{1,2}|[0-9]{4,})|0,[0-9]+")
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def sheet_grid(content: bytes, sheet: str | None, main_headings: tuple[str, ...]) -> Grid:
    is_archive = content.startswith(b"PK")
    try:
        if is_archive:
            content = workbook_archive.checked(content)
        elif _ENCRYPTED in content:
            raise _locked()
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        name, warnings = (_named(book, sheet), []) if sheet else _data_sheet(book, main_headings)
        own = book.get_sheet_by_name(name)
        values, ranges = own.to_python(skip_empty_area=False), own.merged_cell_ranges or []
    except (InputError, KeyboardInterrupt):
        raise
    # A damaged workbook can make the Rust library panic, and that is no Exception.
    except BaseException as error:
        if isinstance(error, calamine.PasswordError) or _has_password(content):
            raise _locked() from None
        raise InputError(
            "this is a damaged workbook, or another kind of binary file",
            "Save the data as xlsx, xls, ods or CSV",
        ) from None
    if not is_archive and any("" in row for row in values):
        _restore_errors(values, content, name)
    for row in values:
        row[:] = map(_cell, row)
    rows = cast(list[list[str]], values)
    merged = filled_down(rows, (Span(left, top, foot) for (top, left), (foot, _) in ranges))
    grid = Grid(Packed.of(rows), np.arange(1, len(rows) + 1), "workbook", "\t", ".")
    return replace(grid, merged_down=merged, sheet=name, warnings=tuple(warnings))


def _locked() -> InputError:
    return InputError("the workbook has a password", "Save a copy without one")


def _has_password(content: bytes) -> bool:
    """The library tells only when it knows the format from a file's name."""
    import tempfile
    from pathlib import Path

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.ods" if content.startswith(b"PK") else "book.xls")
        path.write_bytes(content)
        try:
            calamine.CalamineWorkbook.from_path(path).close()
        except BaseException as error:
            return isinstance(error, calamine.PasswordError)
    return False


def _restore_errors(values: list[list[Any]], content: bytes, name: str) -> None:
    """calamine reads an xls's error cell as a blank; xlrd, which is slower, tells them apart."""
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=content, on_demand=True, logfile=io.StringIO())
        sheet = book.sheet_by_name(name)
    except Exception:
        return
    for line, row in enumerate(values[: sheet.nrows]):
        for place, kind in enumerate(sheet.row_types(line)[: len(row)]):
            if kind == xlrd.XL_CELL_ERROR:
                row[place] = xlrd.error_text_from_code.get(sheet.cell_value(line, place), "#N/A")


def _cell(value: object) -> str:
    """A number that was typed as text may have a decimal comma."""
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(abs(value.total_seconds()), 60)
        sign = "-" if value.days < 0 else ""
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    cell = cell_text(value)
    return cell.replace(",", ".") if "," in cell and _DECIMAL_COMMA.fullmatch(cell) else cell


def _named(book: Any, sheet: str) -> str:
    names = book.sheet_names
    matches = [name for name in names if name.strip().casefold() == sheet.strip().casefold()]
    if not matches:
        known = wording.some(names, 40)
        raise InputError(f"there is no sheet {shown(sheet)}", f"Give --sheet one of {known}")
    return sheet if sheet in matches else matches[0]


def _data_sheet(book: Any, main_headings: tuple[str, ...]) -> tuple[str, list[str]]:
    every = [s for s in book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
    sheets = [s.name for s in every if s.visible == calamine.SheetVisibleEnum.Visible]
    hidden = [s.name for s in every if s.name not in sheets]
    warnings = [f"Hidden sheets were not read: {wording.some(hidden, 8)}."] if hidden else []
    if len(sheets) == 1:
        return sheets[0], warnings
    tops = {name: _top(book, name) for name in sheets}
    main = [
        name
        for name, top in tops.items()
        if main_headings and any(set(main_headings) <= set(row) for row in top)
    ]
    sizes = {n: sum(any(c[:1].isdigit() for c in row) for row in top) for n, top in tops.items()}
    with_data = main or [n for n in sheets if sizes[n] > 1] or [n for n in sheets if sizes[n]]
    if len(with_data) != 1:
        names = with_data or sheets + hidden
        error = InputError(
            f"the workbook has {len(with_data)} sheets of data: {wording.some(names, 40)}",
            "Save the one with the failures as a file of its own",
        )
        raise Question(error, *(choice(sheet=name) for name in names))
    return with_data[0], [
        f"Only sheet {shown(with_data[0])} holds data, so it was read.",
        *warnings,
    ]


def _top(book: Any, name: str) -> list[list[str]]:
    top = book.get_sheet_by_name(name).to_python(nrows=HEADING_LINES)
    return [[" ".join(_cell(value).lower().split()) for value in row] for row in top]

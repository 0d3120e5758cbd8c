"""From a FILE argument to rows of cells, whether it holds text, JSON or a workbook."""

import hashlib
from dataclasses import replace

from srecli.errors import InputError
from srecli.formats import json_rows, text, workbook
from srecli.formats.grid import Grid, split_text
from srecli.options import DataOptions

_DECIMAL_MARKS = {None: None, "point": ".", "comma": ","}


def source_name(source: str) -> str:
    return "standard input" if source == "-" else source


def open_grid(source: str, options: DataOptions) -> Grid:
    content = text.load(source)
    return replace(_grid(content, options), sha256=hashlib.sha256(content).hexdigest())


def _grid(content: bytes, options: DataOptions) -> Grid:
    if workbook.is_workbook(content):
        return workbook.sheet_grid(content, options.sheet)
    if options.sheet is not None:
        raise InputError("--sheet was given, but this is no workbook", "Leave the option out")
    written = text.decode(content)
    if json_rows.is_json(written):
        return json_rows.json_grid(written)
    return split_text(written, _DECIMAL_MARKS[options.decimal])

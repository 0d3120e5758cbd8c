"""A JSON list of records, such as `gh issue list --json` writes, as rows of cells."""

import json
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from srecli.errors import InputError
from srecli.formats.grid import HEADING_LINES, Grid, Row, cell_text

_OPENING = re.compile(r'\s*(?:\[\s*(?:\{|\]\s*$)|\{\s*")')
_BETWEEN_RECORDS = re.compile(r"[\s,\[\]]*")
_RECORD_LISTS = ("rows", "issues", "bugs", "items", "value")
_NAME_KEYS = ("name", "title", "login", "value", "displayName")

Record = dict[str, Any]


def is_json(text: str) -> bool:
    return bool(_OPENING.match(text))


def json_grid(text: str) -> Grid:
    records = _records(text)
    first = list(islice(records, HEADING_LINES))
    if not first:
        raise InputError("the JSON holds no records", "Export at least one report")
    names = list(dict.fromkeys(name for _, record in first for name in record))
    rows = (
        Row(line, [_cell(record.get(name)) for name in names])
        for line, record in chain(first, records)
    )
    return Grid(chain([Row(0, names)], rows), "\t", ".")


def _records(text: str) -> Iterator[tuple[int, Record]]:
    """Each record with its line. One is decoded at a time, which bounds memory."""
    decoder, place, line, depth = json.JSONDecoder(), 0, 1, 0
    while gap := _BETWEEN_RECORDS.match(text, place):
        line, depth = line + gap[0].count("\n"), depth + gap[0].count("[") - gap[0].count("]")
        if gap.end() == len(text):
            break
        try:
            value, place = decoder.raw_decode(text, gap.end())
        except (ValueError, RecursionError) as error:
            raise _damaged(getattr(error, "lineno", line)) from None
        for record in _unwrapped(value):
            if not isinstance(record, dict):
                raise _damaged(line)
            fields = record.get("fields")
            yield line, record | fields if isinstance(fields, dict) else record
        line += text.count("\n", gap.end(), place)
    if depth:
        raise _damaged(line)


def _unwrapped(value: Any) -> list[Any]:
    """The records in a tracker's answer or in the output of `ingest`; else the value itself."""
    if not isinstance(value, dict):
        return [value]
    records = next((value[key] for key in _RECORD_LISTS if isinstance(value.get(key), list)), None)
    if records is None:
        return [value]
    about = value.get("data")
    if isinstance(about, dict) and about.get("unit") and all(isinstance(r, dict) for r in records):
        names = {key: f"{key} ({about['unit']})" for key in ("time_between", "interval_length")}
        return [{names.get(key, key): cell for key, cell in row.items()} for row in records]
    return records


def _cell(value: Any) -> str:
    """A list gives one value a line, and an object its name."""
    values = value if isinstance(value, list) else [value]
    named = (
        next((item[key] for key in _NAME_KEYS if key in item), "")
        if isinstance(item, dict)
        else item
        for item in values
    )
    return "\n".join(map(cell_text, named))


def _damaged(line: int) -> InputError:
    return InputError(
        "the JSON is damaged, cut short, or not a list of records", "Export it again", line=line
    )

"""JSON: a list of records, a tracker's reply, or several of either in a row."""

import json
import re
from collections.abc import Iterator
from typing import Any

from srecli.errors import InputError
from srecli.formats.sources.grid import Grid, Page
from srecli.formats.sources.records import Record, page_of, records_grid

_OPENING = re.compile(r'\s*(?:\[[\s,\[\]]*+(?:\{|\Z)|\{\s*")')
_BETWEEN_RECORDS = re.compile(r"[\s,\[\]]*")
_RECORD_LISTS = (
    *("rows", "issues", "bugs", "items", "value", "values", "workItems"),
    *("results", "nodes", "edges", "entries"),
)
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_DEEPEST_LIST = 8


def is_json(head: str) -> bool:
    return bool(_OPENING.match(head))


def json_grid(text: str) -> Grid:
    pages: list[Page] = []
    return records_grid(_records(text, pages), pages, "JSON")


def _records(text: str, pages: list[Page]) -> Iterator[tuple[int, Record]]:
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
        for record in _unwrapped(value, pages):
            if not isinstance(record, dict):
                raise _damaged(line)
            # GitHub's mark is an object, which need hold nothing that would make a cell.
            if isinstance(record.get("pull_request"), dict):
                record["pull_request"] = "yes"
            fields = record.get("fields")
            yield line, record | fields if isinstance(fields, dict) else record
        line += text.count("\n", gap.end(), place)
    if depth:
        raise _damaged(line)


def _unwrapped(value: Any, pages: list[Page]) -> list[Any]:
    """The records in a tracker's reply or in the output of `ingest`; else the value itself."""
    if not isinstance(value, dict):
        return [value]
    if (found := _list_in(value)) is None:
        return [value]
    reply, records = found
    records = [r.get("node", r) if isinstance(r, dict) else r for r in records]
    pages.append(page_of(reply))
    about = reply.get("data")
    if isinstance(about, dict) and about.get("unit") and all(isinstance(r, dict) for r in records):
        names = {key: f"{key} ({about['unit']})" for key in ("time_between", "interval_length")}
        return [{names.get(key, key): cell for key, cell in row.items()} for row in records]
    return records


def _list_in(reply: dict[str, Any], depth: int = 0) -> tuple[dict[str, Any], list[Any]] | None:
    """The list of records, and the object that holds it. GraphQL nests it under the query's names.

    Under a name that is not known, it is a list of dated objects in one that has no date itself.
    """
    lists = {key: value for key, value in reply.items() if isinstance(value, list)}
    if known := next((key for key in _RECORD_LISTS if key in lists), None):
        return reply, lists[known]
    is_record = _is_dated(reply) or "fields" in reply or "id" in reply
    if is_record or depth > _DEEPEST_LIST:
        return None
    if dated := [items for items in lists.values() if items and _is_dated(items[0])]:
        return reply, max(dated, key=len)
    inner = (_list_in(value, depth + 1) for value in reply.values() if isinstance(value, dict))
    return next(filter(None, inner), None)


def _is_dated(record: Any) -> bool:
    values = record.values() if isinstance(record, dict) else ()
    return any(isinstance(value, str) and _ISO_DATE.match(value) for value in values)


def _damaged(line: int) -> InputError:
    return InputError(
        "the JSON is damaged, cut short, or not a list of records", "Export it again", line=line
    )

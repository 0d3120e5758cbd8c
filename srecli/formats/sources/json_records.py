"""JSON: a list of records, a tracker's reply, or several of either in a row."""

import json
import re
from collections.abc import Iterator
from typing import Any

from srecli.errors import InputError
from srecli.formats.lexicon.lookup import FOUND, is_flag, key_means, meaning_of
from srecli.formats.sources import foreign
from srecli.formats.sources.grid import Grid, Page
from srecli.formats.sources.records import Record, page_of, records_grid

_OPENING = re.compile(r'\s*(?:\[[\s,\[\]]*+(?:\{|\Z)|\{\s*")')
_BETWEEN_RECORDS = re.compile(r"[\s,\[\]]*")
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_DEEPEST_LIST = 8
_OF_A_REPORT = ("title", "status", "severity", "priority")

Object = dict[str, Any]


def is_json(head: str) -> bool:
    return bool(_OPENING.match(head))


def json_grid(text: str) -> Grid:
    pages: list[Page] = []
    return records_grid(_records(text, pages), pages, "JSON")


def _records(text: str, pages: list[Page]) -> Iterator[tuple[int, Record]]:
    count, first_keys = 0, set[str]()
    for line, depth, value in _objects(text):
        # Most objects are records like the first, and need no closer look.
        records = [value]
        if not first_keys or not first_keys <= value.keys():
            foreign.refuse_foreign_json(value)
            found = _list_in(value)
            is_alone = not (found or (depth and not count)) and (
                not _is_dated(value) or 2 * len(first_keys & value.keys()) < len(first_keys)
            )
            if complaints := _complaints(value, is_alone=is_alone, has_list=bool(found)):
                raise foreign.error_reply(complaints, count, line)
            if found:
                pages.append(page_of(found[0]))
                records = _in_their_unit(*found)
            elif not count:
                first_keys = set(value)
        count += len(records)
        yield from ((line, _flattened(record, line)) for record in records)


def _objects(text: str) -> Iterator[tuple[int, int, Object]]:
    """Each outermost object, with its line and the arrays around it. One is decoded at a time."""
    decoder, place, line, depth = json.JSONDecoder(), 0, 1, 0
    while gap := _BETWEEN_RECORDS.match(text, place):
        line, depth = line + gap[0].count("\n"), depth + gap[0].count("[") - gap[0].count("]")
        if gap.end() == len(text):
            break
        try:
            value, place = decoder.raw_decode(text, gap.end())
        except (ValueError, RecursionError) as error:
            raise _damaged(getattr(error, "lineno", line)) from None
        if not isinstance(value, dict):
            raise _damaged(line)
        yield line, depth, value
        line += text.count("\n", gap.end(), place)
    if depth:
        raise _damaged(line)


def _complaints(value: Object, *, is_alone: bool, has_list: bool) -> list[str]:
    """What an error reply says. A report may have a message too, and a list may say OK."""
    if not (has_list or is_alone) or _has_field(value, "id", "key"):
        return []
    meanings = ("error",) if has_list else ("error", "message")
    said = [part for key, part in value.items() for m in meanings if key_means(key, m)]
    parts = [own for part in said for own in (part if isinstance(part, list) else [part])]
    texts = (own.get("message", own) if isinstance(own, dict) else own for own in parts)
    return [str(text) for text in texts if text and text is not True]


def _list_in(reply: Object, depth: int = 0) -> tuple[Object, list[Any]] | None:
    """The records under any key, and the object that holds them, which GraphQL nests deeply."""
    lists = {
        key: items
        for key, items in reply.items()
        if isinstance(items, list)
        and all(isinstance(item, dict) for item in items[:1])
        and not key_means(key, "error")
    }
    usual = [items for key, items in lists.items() if key_means(key, "records")]
    dated = [items for items in lists.values() if items and _is_dated(items[0])]
    if _has_field(reply, "id", "key", *FOUND) or isinstance(reply.get("fields"), dict):
        # It is a report with its comments, or else a project with its reports.
        is_report = _has_field(reply, *_OF_A_REPORT) or "fields" in reply
        described = [items for items in dated if _has_field(items[0], *_OF_A_REPORT)]
        candidates = list(filter(None, usual)) or ([] if is_report else described)
    elif usual or dated:
        candidates = usual or dated
    else:
        nested = reply.values() if depth < _DEEPEST_LIST else ()
        inner = filter(None, (_list_in(own, depth + 1) for own in nested if isinstance(own, dict)))
        if found := max(inner, key=lambda found: len(found[1]), default=None):
            return found
        candidates = [] if _is_dated(reply) else list(lists.values())
    if not candidates:
        return None
    longest = max(candidates, key=len)
    # The open and the closed reports may each have a list.
    alike = [own for own in dated if longest and own is not longest and _are_alike(own, longest)]
    return reply, [record for own in (longest, *alike) for record in own]


def _are_alike(records: list[Object], others: list[Object]) -> bool:
    names, other_names = records[0].keys(), others[0].keys()
    return names <= other_names or other_names <= names


def _has_field(record: Object, *fields: str) -> bool:
    keys = (key for key, value in record.items() if key[:1] != "$" and not isinstance(value, list))
    return any(meaning_of(key).names(*fields) for key in keys)


def _is_dated(record: Object) -> bool:
    fields = record["fields"] if isinstance(record.get("fields"), dict) else record
    return any(isinstance(value, str) and _ISO_DATE.match(value) for value in fields.values())


def _in_their_unit(reply: Object, records: list[Any]) -> list[Any]:
    """The output of `ingest` gives the unit apart from its rows."""
    about = reply.get("data")
    if isinstance(about, dict) and about.get("unit") and all(isinstance(r, dict) for r in records):
        names = {key: f"{key} ({about['unit']})" for key in ("time_between", "interval_length")}
        return [{names.get(key, key): cell for key, cell in row.items()} for row in records]
    return records


def _flattened(record: Any, line: int) -> Record:
    """With the fields that GraphQL, Jira and Azure nest, and the flag inside a status."""
    if not isinstance(record, dict):
        raise _damaged(line)
    for key in "node", "fields":
        if isinstance(inner := record.get(key), dict):
            record = {name: value for name, value in record.items() if name != key} | inner
    # GitHub's mark is an object, which need hold nothing that would make a cell.
    if isinstance(record.get("pull_request"), dict):
        record["pull_request"] = "yes"
    for key in "status", "state":
        for name, flag in record[key].items() if isinstance(record.get(key), dict) else ():
            if heading := next(filter(is_flag, (name, f"{key} {name}")), None):
                # Jira translates the category's name, and not its key.
                record[heading] = flag.get("key", flag) if isinstance(flag, dict) else flag
    return record


def _damaged(line: int) -> InputError:
    return InputError(
        "the JSON is damaged, cut short, or not a list of records", "Export it again", line=line
    )

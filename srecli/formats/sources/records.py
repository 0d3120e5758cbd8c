"""From the records of JSON or XML to rows, with a column for every name that any of them has."""

from array import array
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, repeat
from typing import Any, Literal

import numpy as np

from srecli.formats.lexicon.entries import name_keys
from srecli.formats.lexicon.lookup import key_means
from srecli.formats.sources.grid import Grid, Page, cell_text
from srecli.formats.sources.packed import MAX_COLUMNS, Packed, too_many_columns

Record = Mapping[str, Any]


def records_grid(
    records: Iterable[tuple[int, Record]], pages: list[Page], form: Literal["JSON", "XML"]
) -> Grid:
    """`pages` fills as the records are gone through."""
    names: dict[str, None] = {}
    lines = array("q")
    first_records: list[int] = []

    def rows() -> Iterator[list[str]]:
        for line, record in records:
            if not record.keys() <= names.keys():
                names.update(dict.fromkeys(record))
                if len(names) > MAX_COLUMNS:
                    raise too_many_columns()
            first_records.extend([len(lines)] * (len(pages) - len(first_records)))
            lines.append(line)
            yield [v if type(v) is str else _cell(v) for v in map(record.get, names)]

    cells = Packed.of(rows())
    numbers = np.arange(1, len(cells) + 1)
    firsts = chain(first_records, repeat(len(cells)))
    placed = tuple(page._replace(first_record=next(firsts)) for page in pages)
    fields = tuple(name.encode(errors="replace").decode() for name in names)
    return Grid(cells, numbers, form, "\t", ".", fields, np.array(lines), placed)


def page_of(reply: Record) -> Page:
    """What the fields around a list of records say of its completeness."""
    about = dict(reply)
    for key, inner in reply.items():
        if key_means(key, "paging") and isinstance(inner, dict):
            about = inner | about

    def said(meaning: str) -> list[Any]:
        return [value for key, value in about.items() if key_means(key, meaning)]

    def number(meaning: str) -> int | None:
        texts = (str(value)[:18] for value in said(meaning))
        return next((int(text) for text in texts if text.isascii() and text.isdigit()), None)

    signs = [not last for last in said("last") if isinstance(last, bool)] or said("more")
    # Launchpad's last page links back, and leaves out the link ahead.
    has_more = any(signs) if signs or said("previous") else None
    return Page(number("total"), has_more, number("start"))


def _cell(value: Any) -> str:
    """A list gives one value a line, and an object its name."""
    if isinstance(value, dict):
        value = value.get("nodes", value)
    items = value if isinstance(value, list) else [value]
    return "\n".join(cell_text(_name(own) if isinstance(own, dict) else own) for own in items)


def _name(item: Record) -> Any:
    return next((item[key] for key in name_keys() if key in item), "")

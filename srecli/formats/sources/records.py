"""From the records of JSON or XML to rows, with a column for every name that any of them has."""

import re
from array import array
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, repeat
from typing import Any, Literal

import numpy as np

from srecli.formats.sources.grid import Grid, Page, cell_text
from srecli.formats.sources.packed import MAX_COLUMNS, Packed, too_many_columns

_NAME_KEYS = ("name", "title", "login", "value", "displayName", "url", "html_url")
# The names of the fields that tell of paging, in lower case and without punctuation.
_TOTAL = re.compile(r"total(?:count|size|matches|results|items|records|elements)?|odatacount")
_START = re.compile(r"start(?:at|index)?|offset|skip")
_MORE = re.compile(r"(?:odata|has|is)?(?:next|more).*|continuationtoken|incompleteresults")
_PAGING = re.compile(r"pageinfo|paging|pagination|meta|links")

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
    return Grid(cells, numbers, form, "\t", ".", tuple(names), np.array(lines), placed)


def page_of(reply: Record) -> Page:
    """What the fields around a list of records say of its completeness."""
    about = {_bare(key): value for key, value in reply.items()}
    for key, inner in list(about.items()):
        if _PAGING.fullmatch(key) and isinstance(inner, dict):
            about = {_bare(key): value for key, value in inner.items()} | about

    def number(name: re.Pattern[str]) -> int | None:
        texts = (str(value)[:18] for key, value in about.items() if name.fullmatch(key))
        return next((int(text) for text in texts if text.isascii() and text.isdigit()), None)

    signs = [bool(value) for key, value in about.items() if _MORE.fullmatch(key)]
    if isinstance(about.get("islast"), bool):
        signs = [not about["islast"]]
    # Launchpad's last page links back, and leaves out the link ahead.
    has_more = any(signs) if signs or "prevcollectionlink" in about else None
    return Page(number(_TOTAL), has_more, number(_START))


def _bare(key: str) -> str:
    return re.sub(r"[^a-z]", "", key.lower())


def _cell(value: Any) -> str:
    """A list gives one value a line, and an object its name."""
    if isinstance(value, dict):
        value = value.get("nodes", value)
    named = (
        next((item[key] for key in _NAME_KEYS if key in item), "")
        if isinstance(item, dict)
        else item
        for item in (value if isinstance(value, list) else [value])
    )
    return "\n".join(map(cell_text, named))

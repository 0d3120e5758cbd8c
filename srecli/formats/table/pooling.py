"""--pool: the parts of one export as one table, with their columns matched by name."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from srecli.errors import InputError
from srecli.formats.lexicon.spelling import words
from srecli.formats.sources.packed import MAX_ROWS, Packed, too_many_rows
from srecli.formats.table.fates import PART, Fate
from srecli.formats.table.table import Table

_Key = tuple[str, int]


def pooled(tables: Sequence[Table]) -> Table:
    first = tables[0]
    if len(tables) == 1:
        return first
    names: dict[_Key, str] = {}
    for table in tables:
        if table.header is None:
            raise InputError(
                "--pool matches columns by name, and this part has no headings",
                "Export every part in the same way",
                source=table.grid.name,
            )
        names = dict(zip(_keys(table.header), table.header, strict=True)) | names
    order = list(dict.fromkeys(key for table in tables for key in _keys(table.header or ())))
    stores = []
    for table in tables:
        own = {key: place for place, key in enumerate(_keys(table.header or ()))}
        stores.append(table.store.arranged([own.get(key) for key in order]))
    starts = np.cumsum([0, *map(len, stores)])
    rows = np.concatenate([start + t.rows for start, t in zip(starts, tables, strict=False)])
    if len(rows) > MAX_ROWS:
        raise too_many_rows()
    return replace(
        first,
        parts=tuple(table.grid for table in tables),
        store=Packed([chunk for store in stores for chunk in store.chunks]),
        places=np.concatenate([part * PART + t.places for part, t in enumerate(tables)]),
        rows=rows,
        width=len(order),
        header=tuple(names[key] for key in order),
        aside=_joined([table.aside for table in tables]),
        left_out=_joined([table.left_out for table in tables]),
        positions=(),
        across=None,
        part_headers=tuple(table.header or () for table in tables),
        warnings=tuple(f"{t.grid.name}: {warning}" for t in tables for warning in t.warnings),
        _of_store={},
    )


def parts_without(table: Table, column: int) -> list[str]:
    """The pooled files that have rows, but no column of this name."""
    name, filled = words(table.heading(column)), np.unique(table.places[table.rows] // PART)
    return [
        table.parts[part].name
        for part, header in enumerate(table.part_headers)
        if part in filled and name not in map(words, header)
    ]


def require_in_every_part(table: Table, column: int) -> None:
    if lacking := parts_without(table, column):
        raise InputError(
            f"this part has no {table.name(column)}, which the others have",
            "Export every part with the same columns",
            source=lacking[0],
        )


def _keys(header: Sequence[str]) -> list[_Key]:
    """Jira repeats a heading for each value of a list, as often as that part needs."""
    seen: Counter[str] = Counter()
    keys = []
    for name in map(words, header):
        seen[name] += 1
        keys.append((name, seen[name]))
    return keys


def _joined(of_parts: list[tuple[Fate, ...]]) -> tuple[Fate, ...]:
    joined: dict[str, Fate] = {}
    for part, fates in enumerate(of_parts):
        for fate in fates:
            before = joined.get(fate.why, fate._replace(number=0, places=fate.places[:0]))
            places = np.append(before.places, part * PART + fate.places)
            joined[fate.why] = fate._replace(number=before.number + fate.number, places=places)
    return tuple(joined.values())

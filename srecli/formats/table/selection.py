"""Choosing rows by what a column holds: --where, --exclude and --group-by."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from srecli import wording
from srecli.data.failures import Array
from srecli.errors import InputError
from srecli.formats.lexicon.lookup import meaning_of
from srecli.formats.lexicon.spelling import plain, words
from srecli.formats.sources.grid import shown
from srecli.formats.table.pooling import require_in_every_part
from srecli.formats.table.table import Table

NO_VALUE = "(none)"
WHOLE = ""
"""The name of the one group that there is without --group-by."""
MAX_GROUPS = 500


@dataclass(frozen=True)
class Filters:
    where: Sequence[str] = ()
    exclude: Sequence[str] = ()


def places_of(names: Sequence[str], wanted: str, option: str) -> list[int]:
    """Every column under one heading: Jira repeats a heading for each value of a list."""
    for spelling in str.casefold, words, _singular, _bare:
        key = spelling(wanted.strip())
        if places := [i for i, name in enumerate(names) if key and spelling(name) == key]:
            return places
    known = wording.some([name for name in dict.fromkeys(names) if name], 40)
    raise InputError(f"{option}: there is no column {shown(wanted)}", f"Choose among {known}")


def _singular(name: str) -> str:
    return re.sub(r" ?s$", "", words(name)).replace(" ", "")


def _bare(name: str) -> str:
    """Without accents, a remark in brackets, or the System. that Azure DevOps puts before it."""
    return plain(re.sub(r"\(.*\)", "", name).rpartition(".")[2])


def alike(table: Table, column: int) -> list[int]:
    """The columns that share this one's heading."""
    return [c for c in range(table.width) if table.heading(c) == table.heading(column)]


def values_in(
    table: Table, places: Sequence[int], *, is_list: bool = False
) -> tuple[Array, list[list[str]]]:
    """A number for each row, and the values that each number stands for."""
    is_list = is_list or meaning_of(table.heading(places[0])).names("labels", "list")
    separator = re.compile(r"\s*[\n;,]\s*" if is_list else r"\s*\n\s*")
    codes, texts = table.coded(places[0])
    for place in places[1:]:
        more, others = table.coded(place)
        pairs, codes = np.unique(codes * np.int64(len(others)) + more, return_inverse=True)
        texts = [f"{texts[pair // len(others)]}\n{others[pair % len(others)]}" for pair in pairs]
    lists = (dict.fromkeys(filter(None, separator.split(text))) for text in texts)
    return codes, [list(values) or [NO_VALUE] for values in lists]


def filtered(table: Table, filters: Filters) -> Table:
    rules = [("--where", text) for text in filters.where]
    rules += [("--exclude", text) for text in filters.exclude]
    if not rules or not len(table.rows):
        return table
    whole, kept = table, np.ones(len(table.rows), bool)
    for option, text in rules:
        places, matches, warnings = matching(whole, text, option)
        if option == "--where":
            require_in_every_part(whole, places[0])
        leaving = matches != (option == "--where")
        table = table.without(leaving[kept], f"{option} {text}").choosing_by(places, option)
        table = table.noting_words(places, whole)
        table, kept = table.warned(*warnings), kept & ~leaving
    if not kept.any():
        dropping = [fate.why for fate in table.left_out[len(whole.left_out) :]]
        raise InputError(f"no row is left after {wording.listed(dropping)}", "Loosen the filters")
    return table


def matching(table: Table, text: str, option: str) -> tuple[list[int], Array, list[str]]:
    """The columns and the rows that a rule COLUMN=a,b names, and a warning of any slip in it."""
    name, equals, values = text.partition("=")
    if not equals:
        raise InputError(f"{option} {shown(text)} has no =", f"Write it as {option} COLUMN=a,b")
    places, rule = columns_named(table, name, option), f"{option} {text}"
    wanted = [value.strip().casefold() or NO_VALUE for value in values.split(",")]
    codes, lists = values_in(table, places)
    found = [_spellings(values, set(wanted)) & set(wanted) for values in lists]
    seen, warnings = set().union(*found), []
    if missing := [value for value in wanted if value not in seen]:
        existing = wording.some(sorted({value for values in lists for value in values}), 30)
        if option == "--where" and not seen:
            raise InputError(f"{rule} matches no row", f"Choose among {existing}")
        warnings.append(f"{rule}: no row has {wording.listed(missing)}. The values are {existing}.")
    return places, np.array(list(map(bool, found)), bool)[codes], warnings


def _spellings(values: list[str], wanted: set[str]) -> set[str]:
    """Each value in lower case. One with commas in it matches the list that it looks like."""
    lower = {value.casefold() for value in values}
    listed = [[part.strip() for part in value.split(",")] for value in lower if "," in value]
    return lower.union(*(parts for parts in listed if set(parts) <= wanted))


def groups(table: Table, group_by: str | None) -> Iterator[tuple[str, Table]]:
    """A table for each value of the column. A row with several values is in each of theirs."""
    if group_by is None:
        yield WHOLE, table
        return
    if not len(table.rows):
        raise InputError("--group-by has no row to group", "Leave the option out")
    places = columns_named(table, group_by, "--group-by")
    codes, lists = values_in(table, places)
    spelled: dict[str, str] = {}
    members = defaultdict(list)
    for code, values in enumerate(lists):
        for value in values:
            members[spelled.setdefault(value.casefold(), value)].append(code)
    if len(members) > MAX_GROUPS:
        raise InputError(
            f"--group-by {shown(group_by)} makes {len(members):,} groups, and the limit is "
            f"{MAX_GROUPS}",
            "Group by a column with fewer values",
        )
    table = table.choosing_by(places, "--group-by")
    for name, own in members.items():
        outside = np.ones(len(lists), bool)
        outside[own] = False
        yield name, table.without(outside[codes], "in other groups")


def columns_named(table: Table, name: str, option: str) -> list[int]:
    if table.header is None:
        raise InputError(
            f"{option} needs column headings, and there are none",
            "Name the columns in a line above the table",
        )
    return places_of(table.header, name, option)

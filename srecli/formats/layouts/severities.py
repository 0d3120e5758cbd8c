"""A tracker's severities or priorities as levels, 1 being the worst."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from srecli import wording
from srecli.data.failures import Array
from srecli.data.severity_scale import SeverityScale
from srecli.formats.tables.table import Table
from srecli.formats.tables.vocabulary import columns_of, plain
from srecli.formats.trackers import SEVERITY_SCALES, WORST_SEVERITIES

_NUMBERED = re.compile(r"(s|p|sev|severity|prio|priority|level)?[- ]*([0-9]{1,3})(?![0-9])", re.I)
_MOST_VALUES = 1000


@dataclass(frozen=True, eq=False)
class Severities:
    column: int
    levels: Array
    """For each stored row; 0 where it has none that is known."""
    scale: str
    """Each name with its level, unless the cells are plain numbers."""
    names: Mapping[int, str]
    """A word for each level of the scale, also for those that no report has yet."""

    @property
    def as_scale(self) -> SeverityScale:
        return SeverityScale(max([int(self.levels.max(initial=0)), *self.names]), self.names)


def severities_in(table: Table) -> Severities | None:
    """The column of severities, unless most reports have only a priority."""
    columns = columns_of(table.header or (), "severity", "priority")[:10]
    found = [_read(table, column) for column in columns]
    known = [np.count_nonzero(each.levels) for each in found]
    return next((s for s, n in zip(found, known, strict=True) if n and 2 * n >= max(known)), None)


def _read(table: Table, column: int) -> Severities:
    codes, values = table.coded(column)
    levels = levels_of(values) if len(values) <= _MOST_VALUES else [0] * len(values)
    pairs = sorted((level, value) for level, value in zip(levels, values, strict=True) if value)
    named = any(not value.isdigit() for _, value in pairs)
    scale = wording.some([f"{level} {value}" for level, value in pairs if level or named], 12)
    words = _scale_of(values)
    words = words if any(plain(value) in words for _, value in pairs) else []
    names = {level: word.capitalize() for level, word in enumerate(words, 1)}
    names |= {level: value for level, value in pairs if level and not value.isdigit()}
    return Severities(column, table.stored(np.array(levels, np.int16)[codes]), scale * named, names)


def _scale_of(values: Sequence[str]) -> list[str]:
    names = set(map(plain, values[:_MOST_VALUES]))
    scales = [list(map(plain, scale.split("|"))) for scale in SEVERITY_SCALES]
    return max(scales, key=lambda scale: len(set(scale) & names))


def levels_of(values: Sequence[str]) -> list[int]:
    names, scale = list(map(plain, values)), _scale_of(values)

    def level(value: str, name: str) -> int:
        if numbered := _NUMBERED.match(value):
            # P0 is worse than P1, but a bare 0 is how trackers write "none".
            return max(int(numbered[2]), int(bool(numbered[1] or value[numbered.end() :])))
        return scale.index(name) + 1 if name in scale else int(name in WORST_SEVERITIES.split("|"))

    return list(map(level, values, names))

"""A column's severities or priorities as levels, 1 being the worst."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from srecli import wording
from srecli.data.failures import Array
from srecli.data.severity_scale import SeverityScale, parse_severities
from srecli.errors import InputError
from srecli.formats.advice import Question, choice
from srecli.formats.sources.grid import shown
from srecli.formats.table.column_types import Holds
from srecli.formats.table.selection import places_of
from srecli.formats.table.severity_words import is_unset, levels_of, scale_of
from srecli.formats.table.survey import Survey
from srecli.formats.table.table import Table
from srecli.formats.table.vocabulary import columns_of

_MOST_VALUES = 1000
_MOST_COLUMNS = 10
# What a report does to its user comes before how soon it is to be fixed.
_FIELDS = "severity", "likely severity", "priority", "likely priority"


@dataclass(frozen=True, eq=False)
class Severities:
    column: int
    levels: Array
    """For each stored row; 0 where it has none that is known."""
    words: Mapping[str, int]
    """The level of each of the column's values, the worst first."""
    names: Mapping[int, str]
    """A word for each level of the scale, also for those that no report has yet."""

    @property
    def scale(self) -> str:
        """Each value with its level, unless they are plain numbers in their own order."""
        is_plain = all(word == str(level) for word, level in self.words.items())
        return (
            "" if is_plain else wording.some([f"{n} {word}" for word, n in self.words.items()], 12)
        )

    @property
    def unplaced(self) -> list[str]:
        """The words that are meant as severities, but whose rank is not known."""
        return [word for word, level in self.words.items() if not level and not is_unset(word)]

    def require_placed(self, table: Table) -> None:
        """For --severity, which must never drop a word that may be the worst."""
        present = set(table.coded(self.column)[1])
        if not (unplaced := [word for word in self.unplaced if word in present]):
            return
        placed = [word for word, level in self.words.items() if level]
        error = InputError(
            f"srecli cannot tell how severe {wording.some(list(map(shown, unplaced)), 8)} is in "
            f"{table.name(self.column)}, and --severity would drop it",
            "Number the severities from the worst down, as in 1 - Critical",
        )
        first, last = ",".join(unplaced + placed), ",".join(placed + unplaced)
        choices = [choice("if that is their order from the worst down", severities=first)]
        choices += [choice("if that is", severities=last)] * bool(placed)
        raise Question(error, *choices)

    def named(self, option: str) -> frozenset[int]:
        """The levels that --severity names, by their numbers or their words."""
        known = {
            word.casefold(): str(n) for word, n in self.words.items() if n and not word.isdigit()
        }
        parts = (known.get(part.strip().casefold(), part) for part in str(option).split(","))
        return parse_severities(",".join(parts), names=self.names)

    def as_scale(self, option: str | None = None) -> SeverityScale:
        lowest = max([int(self.levels.max(initial=0)), *self.names])
        return SeverityScale(lowest, self.names, None if option is None else self.named(option))


def severities_in(table: Table, survey: Survey, option: str | None) -> Severities | None:
    """The column of severities, unless most reports have only a priority."""
    if option is not None:
        return severities_of(table, places_of(survey.names, option, "--severity-column")[0])
    found = [severities_of(table, column) for column in severity_columns(survey)[:_MOST_COLUMNS]]
    if table.notation.severities:
        found = [own for own in found if own.levels.any()] or found
    given = [
        np.count_nonzero(table.each(own.column, _is_set))
        if own.unplaced
        else np.count_nonzero(own.levels)
        for own in found
    ]
    return next((s for s, n in zip(found, given, strict=True) if n and 2 * n >= max(given)), None)


def severity_columns(survey: Survey) -> list[int]:
    """Those that may hold severities: by their headings, and then by their words alone."""
    is_graded = Holds.SEVERITY | Holds.COUNT | Holds.CATEGORY
    named = [
        column
        for field in _FIELDS
        for column in columns_of(survey.names, field)
        if not field.startswith("likely") or survey.types[column] in is_graded
    ]
    by_words = [column for column in survey.holding(Holds.SEVERITY) if column not in named]
    return list(dict.fromkeys(named + by_words))


def severities_of(table: Table, column: int) -> Severities:
    codes, values = table.coded(column)
    order = [word.strip() for word in (table.notation.severities or "").split(",") if word.strip()]
    if order:
        places = {word.casefold(): level for level, word in enumerate(order, 1)}
        levels = [places.get(value.casefold(), 0) for value in values]
    else:
        levels = levels_of(values) if len(values) <= _MOST_VALUES else [0] * len(values)
    pairs = sorted((level, value) for level, value in zip(levels, values, strict=True) if value)
    names = dict(enumerate(order or scale_of(values[:_MOST_VALUES]), 1))
    names |= {level: value for level, value in pairs if level and not value.isdigit()}
    words = {value: level for level, value in pairs[:_MOST_VALUES]}
    return Severities(column, table.stored(np.array(levels, np.int16)[codes]), words, names)


def _is_set(cell: str) -> bool:
    return bool(cell.strip("-"))

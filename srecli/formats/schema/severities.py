"""Which column holds the severities, and the level of each row, 1 being the worst."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from srecli import wording
from srecli.data.doubts import READING
from srecli.data.failures import Array
from srecli.data.guesses import Answer, Guess
from srecli.data.severity_scale import ALTERNATIVES, SeverityScale
from srecli.errors import InputError
from srecli.formats.advice import Question, choice
from srecli.formats.lexicon import severities as lexicon
from srecli.formats.lexicon.entries import Tracker
from srecli.formats.lexicon.lookup import meaning_of
from srecli.formats.schema.profile import Column, Kind, Profile
from srecli.formats.schema.reading import Reading, SchemaOptions
from srecli.formats.sources.grid import shown
from srecli.formats.table.selection import NO_VALUE, alike, columns_named, values_in
from srecli.formats.table.table import Table

_MOST_VALUES, _MOST_COLUMNS = 1000, 10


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
    def listing(self) -> str:
        """Each value with its level, unless they are plain numbers in their own order."""
        if all(word == str(level) for word, level in self.words.items()):
            return ""
        placed = [f"{level} {word}" for word, level in self.words.items() if level]
        return wording.some(placed + [f"no level for {word}" for word in self.unplaced], 12)

    @property
    def placed(self) -> list[str]:
        return [word for word, level in self.words.items() if level]

    @property
    def unplaced(self) -> list[str]:
        """The words that are meant as severities, but whose rank is not known."""
        return [word for word, n in self.words.items() if not (n or lexicon.is_unset(word))]

    @property
    def scale(self) -> SeverityScale:
        return SeverityScale(max([int(self.levels.max(initial=0)), *self.names]), self.names)

    def require_placed(self, table: Table) -> None:
        """For --severity, which must never drop a word that may be the worst."""
        present = set(table.coded(self.column)[1]) if self.unplaced else ()
        if not (unplaced := [word for word in self.unplaced if word in present]):
            return
        error = InputError(
            f"srecli cannot tell how severe {wording.some(list(map(shown, unplaced)), 8)} is in "
            f"{table.name(self.column)}, and --severity would drop it",
            "Number the severities from the worst down, as in 1 - Critical",
        )
        orders = _orders(self.placed, unplaced)
        when = "if that is their order from the worst down"
        raise Question(error, *(choice(when, severities=order) for order in orders))


class _Rival(NamedTuple):
    """Another way to rate the reports, and how to ask which is right."""

    levels: Array
    guess: Guess
    option: str
    message: str


def severities_of(
    table: Table, column: int, order: str | None, scales: Sequence[list[str]] = ()
) -> Severities:
    """`order` is that of --severities, and `scales` are the tracker's own."""
    told = [word.strip() for word in (order or "").split(",") if word.strip()]
    places = {word.casefold(): level for level, word in enumerate(told, 1)}
    is_labels = meaning_of(table.heading(column)).names("labels")
    codes, lists = values_in(table, alike(table, column) if is_labels else [column])
    values = list(dict.fromkeys(value for own in lists for value in own if value != NO_VALUE))
    if is_labels:
        values = [v for v in values if v.casefold() in places] if told else _graded_labels(values)
    values = values if len(values) <= _MOST_VALUES else []
    if told:
        levels = [places.get(value.casefold(), 0) for value in values]
    else:
        levels = lexicon.levels_of(values, scales)
    words = {value: level for level, value in sorted(zip(levels, values, strict=True))}
    of_lists = [min(filter(None, map(words.get, own)), default=0) for own in lists]
    names = _names(told or lexicon.scale_of(values, scales), words)
    return Severities(column, table.stored(np.array(of_lists, np.int16)[codes]), words, names)


def _graded_labels(labels: list[str]) -> list[str]:
    """Where a team has labels of severity and of priority, the former."""
    graded = list(filter(lexicon.is_severity_label, labels[:_MOST_VALUES]))
    return [label for label in graded if "severity" in meaning_of(label).terms] or graded


def _names(scale: list[str], words: Mapping[str, int]) -> dict[int, str]:
    """The scale's words, as the file spells them, and beside them any others of the same level."""
    names = {n: {lexicon.grade_of(word)[:2]: word} for n, word in enumerate(scale, 1)}
    for word, level in words.items():
        if level and not word.isdigit():
            grade = lexicon.grade_of(word)
            own = names.setdefault(level, {})
            own[(None, grade.word) if (None, grade.word) in own else grade[:2]] = word
    return {level: ALTERNATIVES.join(names[level].values()) for level in sorted(names)}


def with_severities(reading: Reading, options: SchemaOptions) -> Reading:
    """A table of figures with its column of severities, if it has one."""
    table = reading.table
    if options.severity_column is not None:
        column = columns_named(table, options.severity_column, "--severity-column")[0]
        reading = reading.without("severity").given(column, "severity")
    elif reading.layout in ("spreadsheet", "fleet") or reading.layout.endswith("sfrat"):
        for own in _candidates(Profile.of(table)):
            is_free = reading.roles[own.index] == "skip" and own.index not in table.selecting
            if is_free and _grades_figures(table, own):
                reading = reading.given(own.index, "severity")
                break
    graded = reading.column("severity")
    if graded is None or (table.is_numeric(graded) and not options.severities):
        return reading
    return replace(reading, severities=severities_of(table, graded, options.severities))


def _grades_figures(table: Table, column: Column) -> bool:
    """Under an unknown heading it takes words that all have a level: numbers may be anything."""
    if column.meaning.is_known:
        return not column.meaning.names("labels")
    return not (column.is_numeric or severities_of(table, column.index, None).unplaced)


def _candidates(profile: Profile) -> list[Column]:
    """What a report does to its user comes before how soon it is to be fixed."""
    is_graded = Kind.SEVERITY | Kind.COUNT | Kind.CATEGORY
    named = []
    for field in "severity", "priority":
        suggested = profile.headed(field, or_suggested=True)
        # Beside its name, a database keeps the priority's own id.
        named += profile.headed(field)
        named += [c for c in suggested if c.kind in is_graded and "id" not in c.meaning.terms]
    labels = profile.headed("labels")[:1]
    columns = dict.fromkeys(named + profile.holding(Kind.SEVERITY) + labels)
    return [column for column in columns if column.cells][:_MOST_COLUMNS]


def report_severities(
    profile: Profile, kept: Table, tracker: Tracker, options: SchemaOptions
) -> tuple[Table, Severities | None, Array | None]:
    """The severities of the `kept` reports, and their worst possible levels if those differ."""
    table = profile.table
    if (options.severity_column or "").casefold() == "none" or not len(table.rows):
        return kept, None, None
    if options.severity_column is not None:
        columns = [profile.named(options.severity_column, "--severity-column")]
    else:
        columns = _candidates(profile)
    found = {c: severities_of(table, c.index, options.severities, tracker.scales) for c in columns}
    if options.severities:
        found = {column: own for column, own in found.items() if own.levels.any()} or found
    given = {column: _graded_rows(kept, own) for column, own in found.items()}
    usable = [c for c in found if given[c] or options.severity_column]
    if not usable:
        return kept, None, None
    column = next(c for c in usable if 2 * given[c] >= max(given.values()))
    chosen, worst = found[column], found[column].levels
    is_settled = column.meaning.names("severity")
    for rival in usable:
        # A priority ranks below a severity, and a known heading above any other.
        is_outranked = usable.index(rival) > usable.index(column) and (
            rival.meaning.suggests("priority")
            or (is_settled and not rival.meaning.suggests("severity"))
        )
        if rival is not column and not is_outranked:
            kept, worst = _with_rival(kept, worst, _other_column(column, rival, found[rival]))
    numbers = chosen.placed
    is_declared = options.severities or any(set(numbers) <= set(own) for own in tracker.scales)
    if len(numbers) > 1 and all(map(str.isdigit, numbers)) and not is_declared:
        kept, worst = _with_rival(kept, worst, _upside_down(column, chosen))
    if chosen.unplaced and len(chosen.words) <= _MOST_COLUMNS * 2:
        kept = kept.guessing(_which_order(column, chosen))
    return kept, chosen, None if worst is chosen.levels else worst


def _graded_rows(table: Table, severities: Severities) -> int:
    if not severities.unplaced:
        return int(np.count_nonzero(severities.levels[table.rows]))
    codes, values = table.coded(severities.column)
    return int(np.sum(~np.array(list(map(lexicon.is_unset, values)), bool)[codes]))


def _with_rival(table: Table, levels: Array, rival: _Rival) -> tuple[Table, Array]:
    """Each report takes the worse of its two levels. One with none counts as any already."""
    is_worse = (rival.levels > 0) & (rival.levels < levels)
    if not is_worse[table.rows].any():
        return table, levels
    table = table.guessing(rival.guess).doubted(READING, rival.option, rival.message)
    return table, np.where(is_worse, rival.levels, levels)


def _other_column(column: Column, other: Column, its: Severities) -> _Rival:
    both = column, other
    values = tuple(f"{c.heading}: {wording.some(list(dict.fromkeys(c.cells)), 6)}" for c in both)
    answers = tuple(Answer(c.heading, {"severity_column": c.heading}) for c in both)
    message = (
        f"The severities were read from {column.name}, but {other.name} rates some reports worse. "
        "Name the right column with --severity-column."
    )
    guess = Guess("Which column holds the severity?", values, answers)
    return _Rival(its.levels, guess, "--severity-column", message)


def _upside_down(column: Column, severities: Severities) -> _Rival:
    levels, lowest = severities.levels, severities.scale.lowest
    numbers = tuple(str(level) for level in range(1, lowest + 1))
    answers = tuple(Answer(n[0], {"severities": ",".join(n)}) for n in (numbers, numbers[::-1]))
    message = (
        f"In {column.name}, 1 was taken for the worst. Give the numbers from the worst down, as in "
        f"--severities {wording.some(numbers, 9).replace(', ', ',')}."
    )
    guess = Guess(f"Which number in {column.name} is the worst?", numbers, answers)
    return _Rival(np.where(levels > 0, lowest + 1 - levels, 0), guess, "--severities", message)


def _which_order(column: Column, severities: Severities) -> Guess:
    orders = _orders(severities.placed, severities.unplaced)
    answers = tuple(Answer(order.replace(",", ", "), {"severities": order}) for order in orders)
    question = f"What is the order of {column.name}, from the worst down?"
    return Guess(question, tuple(severities.unplaced), answers)


def _orders(placed: list[str], unplaced: list[str]) -> list[str]:
    """For --severities: the unknown words above the known ones, and below them."""
    return list(dict.fromkeys(map(",".join, (unplaced + placed, placed + unplaced))))

"""Finding the column that counts the failures, where no heading that is known says which."""

import re
from typing import NamedTuple

import numpy as np

from srecli import wording
from srecli.data.units import Unit
from srecli.formats.advice import Choice, Question, choice
from srecli.formats.schema.meanings import Meanings, first, meanings_of, with_intervals
from srecli.formats.schema.roles import Reading, ambiguous, unassigned
from srecli.formats.schema.series import even_step, is_numbering, never_falls
from srecli.formats.sources.grid import shown
from srecli.formats.table import headings
from srecli.formats.table.column_types import FIGURES, LARGEST_USUAL_COUNT, Holds
from srecli.formats.table.severity_words import is_severity, levels_of
from srecli.formats.table.survey import Survey
from srecli.formats.table.table import Table
from srecli.formats.table.unit_names import period_named
from srecli.formats.table.vocabulary import columns_of

# Fewer rows show too little of their pattern to go by.
_ENOUGH_ROWS = 5
_USUAL_SEVERITIES = range(1, 6)
_ONE_FAILURE_A_ROW = re.compile(r"\b(?:run|step|index|idx|row)\b")
_MOST_COLUMNS = 50
_NO_TALLY = "Add a column of the failures found in each row, headed failures"


class Tally(NamedTuple):
    meanings: Meanings
    columns: tuple[int, ...] = ()
    """Those that count the failures between them, if their values alone showed it."""
    unit: Unit | None = None
    """The length of a row, if a heading in another language gave it."""


def found_by_values(table: Table, meanings: Meanings, kind: str | None) -> Tally:
    """It asks where several columns may count, or where each row may as well be one failure."""
    if {"gap", "failures", "cumulative"} & set(meanings) or not len(table.rows):
        return Tally(meanings)
    if kind == "times" and "date" not in meanings:
        return Tally(meanings)
    survey = Survey.of(table)
    meanings, unit = _with_periods(table, survey, meanings)
    counts = _possible_counts(table, survey, meanings)
    parts = _parts_of_the_count(table, counts)
    if not _has_intervals(table, meanings):
        if kind == "counts" and len(parts) == 1 and table.width > 2:
            return _tally(table, meanings, parts, unit)
        _refuse_as_failure_times(table, meanings, counts)
        return Tally(meanings)
    is_sure = kind == "counts" or (
        len(table.rows) >= _ENOUGH_ROWS and _are_periods(table, meanings)
    )
    if parts and is_sure:
        return _tally(table, meanings, parts, unit)
    if not counts and "date" not in meanings:
        return Tally(meanings)
    raise _which_counts(table, meanings, counts)


def _with_periods(table: Table, survey: Survey, meanings: Meanings) -> tuple[Meanings, Unit | None]:
    """With the column that numbers days or weeks in any language, or labels them as Week 7 does."""
    meanings = list(meanings)
    for column in range(min(table.width, 3)) if first(meanings, "step", "date") is None else ():
        heading, cells = table.heading(column), survey.cells(column)
        is_label = meanings[column] == "label"
        # Looking a word up in every language takes a while, so the values must speak first.
        is_counted = set(survey.holding(Holds.COUNT)) - {column}
        is_numbered = is_label or (
            meanings[column] in (None, "clock") and Holds.ID in survey.fits[column]
        )
        if not (is_counted and is_numbered) or len(set(cells)) < len(cells) or "time" in meanings:
            continue
        words = [heading, cells[0].strip(" -#0123456789")] if is_label and cells else [heading]
        if unit := next(filter(None, map(period_named, words)), None):
            meanings[column] = "period" if is_label else "step"
            return meanings, unit
        if is_label and ("step" in map(headings.meaning, words) or words[-1] == "W"):
            meanings[column] = "period"
            break
    return meanings, None


def _has_intervals(table: Table, meanings: Meanings) -> bool:
    if {"date", "to", "length", "period"} & set(meanings):
        return True
    if (step := first(meanings, "step")) is not None and "time" not in meanings:
        return not _ONE_FAILURE_A_ROW.search(headings.words(table.heading(step)))
    # Failures do not come like clockwork.
    clock = first(meanings, "clock", "elapsed", "time")
    return clock is not None and len(table.rows) > 2 and bool(even_step(table.loose_numbers(clock)))


def _are_periods(table: Table, meanings: Meanings) -> bool:
    """Whether the rows are surely no reports, as those of a calendar without summaries are not."""
    if "date" not in meanings:
        return True
    if columns_of(table.header or (), "title"):
        return False
    if "to" in meanings:
        return True
    from srecli.formats.table.dates import may_be_a_calendar

    return may_be_a_calendar(table.cells(meanings.index("date")))


def _possible_counts(table: Table, survey: Survey, meanings: Meanings) -> list[int]:
    possible = []
    for column in survey.holding(Holds.COUNT)[:_MOST_COLUMNS]:
        values = table.readable_numbers(column)
        is_unknown = meanings[column] is None and not headings.rules_out_a_count(
            table.heading(column)
        )
        if (is_unknown or meanings[column] == "severity_level") and (
            np.ptp(values) or not values[0] or table.across is not None
        ):
            possible.append(column)
    return possible


def _parts_of_the_count(table: Table, counts: list[int]) -> tuple[int, ...]:
    """The one column that may count, a total of the others, or one column for each severity."""
    values = {column: np.nan_to_num(table.loose_numbers(column)) for column in counts}
    own = [c for c in counts if not any(adds_up(table, other, c) for other in counts if other != c)]
    if len(own) == 1:
        return (own[0],) if np.median(values[own[0]]) < LARGEST_USUAL_COUNT else ()
    graded = [column for column in own if is_severity(table.heading(column))]
    if len(graded) > 1 and graded == own:
        return tuple(own)
    for parts in (graded, own) if len(own) > 2 else ():
        for total in own:
            rest = [values[column] for column in parts if column != total]
            if len(rest) > 1 and np.array_equal(values[total], np.sum(rest, axis=0)):
                return (total,)
    return ()


def adds_up(table: Table, count: int, column: int) -> bool:
    """Whether `column` is the running total of `count`."""
    counts, totals = table.loose_numbers(count), table.loose_numbers(column)
    return bool(np.any(counts != 1) and np.array_equal(np.cumsum(counts), totals))


def _tally(table: Table, meanings: Meanings, parts: tuple[int, ...], unit: Unit | None) -> Tally:
    meanings = ["label" if meaning == "period" else meaning for meaning in meanings]
    if len(parts) == 1:
        meanings[parts[0]] = "failures"
    return Tally(meanings, parts, unit)


def severity_roles(table: Table, meanings: Meanings) -> dict[int, str]:
    """The columns that count one severity each, headed Sev 1 and Sev 2 or Major and Minor."""
    columns = [
        column
        for column, meaning in enumerate(meanings)
        if meaning == "severity_level" or (meaning is None and is_severity(table.heading(column)))
    ]
    levels = levels_of([table.heading(column) for column in columns])
    for place, column in enumerate(columns):
        if meanings[column] == "severity_level":
            levels[place] = int(re.sub(r"\D", "", headings.words(table.heading(column))))
    is_split = len(columns) > 1 or "severity_level" in meanings
    return {c: f"severity_{n}" for c, n in zip(columns, levels, strict=True) if is_split}


def _refuse_as_failure_times(table: Table, meanings: Meanings, counts: list[int]) -> None:
    """Hours beside a count are an interval's, and not the time of one failure."""
    if "time" in meanings or "index" in meanings or first(meanings, "clock", "elapsed") is None:
        return
    for column in counts:
        values = table.readable_numbers(column)
        if np.median(values) < LARGEST_USUAL_COUNT and not np.isin(values, _USUAL_SEVERITIES).all():
            raise ambiguous(
                table,
                f"each row could be one failure, or {table.name(column)} could count failures",
                with_intervals(table, meanings).choice(column, "failures", "if it counts them"),
                choice("if each row is one", kind="times"),
            )


def _which_counts(table: Table, meanings: Meanings, counts: list[int]) -> Question:
    choices = counting_choices(with_intervals(table, meanings), counts)
    names = wording.listed([shown(table.heading(column)) for column in counts[:4]])
    cause = f"{'each of ' * (len(counts) > 1)}{names} could count the failures"
    if not counts:
        cause = "no column counts the failures that were new in each row"
    if (date := first(meanings, "date")) is not None and not (
        len(table.rows) > _ENOUGH_ROWS and _are_periods(table, meanings)
    ):
        cause = f"each row could be one report, or {cause}" if counts else cause
        clock = first(meanings, "clock", "elapsed", "time")
        reports = [choice("if each row is one report", date_column=table.heading(date))]
        reports += [choice("if it is the clock", clock=table.heading(clock))] if clock else []
        choices = [*choices[:3], *reports]
    return Question(table.error(0, cause, _NO_TALLY), *choices)


def counting_choices(base: Reading, columns: list[int]) -> list[Choice]:
    """Each of the columns as the count, and all of them added up."""
    choices, every = [], base
    for column in columns:
        name, values = shown(base.table.heading(column)), base.table.loose_numbers(column)
        role = "cumulative" if never_falls(values) and len(values) >= _ENOUGH_ROWS else "failures"
        choices.append(base.choice(column, role, f"to count {name}" * (len(columns) > 1)))
        every = every.given(column, role)
    if len(columns) > 1 and not every.has("cumulative"):
        choices.insert(3, choice("to add them up", columns=",".join(every.roles)))
    return choices


def unknown_layout(table: Table) -> Question:
    """What is left when no layout knows the table: each reading that its values allow."""
    survey, meanings = Survey.of(table), meanings_of(table)
    bare, choices = unassigned("columns", table), []
    if table.header is None:
        meanings = ["date" if holds == Holds.DATE else None for holds in survey.types]
    for column in survey.holding(FIGURES)[:_MOST_COLUMNS]:
        values = table.loose_numbers(column)
        if is_numbering(values) or meanings[column] in ("other", "open", "corrected", "severity"):
            continue
        if survey.types[column] == Holds.COUNT and meanings[column] != "step":
            choices += counting_choices(with_intervals(table, meanings), [column])
        role = "time" if never_falls(values) or meanings[column] == "step" else "gap"
        choices.append(bare.choice(column, role))
    remedy = "Give a table of times between failures, or of counts, with a heading over each column"
    return Question(
        table.error(0, f"cannot tell what the {table.width} columns hold", remedy), *choices
    )

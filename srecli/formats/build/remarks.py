"""The warnings on reports that are counted, but may be no failures of the test."""

from collections.abc import Callable, Iterable

import numpy as np

from srecli import wording
from srecli.data.failures import Array
from srecli.data.guesses import Answer, Guess
from srecli.formats.advice import Question, choice
from srecli.formats.lexicon.lookup import CLOCKS, means, report_type
from srecli.formats.schema.fleet import units_with_own_clocks
from srecli.formats.schema.profile import FIGURES, Column, Kind
from srecli.formats.schema.report_list import ReportList
from srecli.formats.schema.series import keeps_rising
from srecli.formats.sources.grid import shown
from srecli.formats.table.selection import alike, values_in
from srecli.formats.table.table import Table

_MOST_VALUES, _MOST_TYPES = 2000, 30


def with_remarks(log: ReportList, table: Table) -> Table:
    profile = log.profile
    types = profile.holding(Kind.TYPE) + profile.headed("labels")
    outcomes = [*profile.headed("resolution"), *log.status.statuses, *profile.headed("labels")]
    grading = types + profile.headed("severity", "priority", or_suggested=True)
    # A report log holds only what `pull` took for bugs.
    table = table if profile.headed("history") else _mentioning_mixed_types(table, types)
    table = _worth_excluding(table, outcomes, _found_no_fault, "that found no fault")
    table = _worth_excluding(table, grading, _is_feature, "asking for an enhancement or a feature")
    return _mentioning_repeated_ids(table, log.id) if log.id else table


def _found_no_fault(value: str) -> bool:
    return means(value, "no-fault") or means(value.replace(":", "/").rpartition("/")[2], "no-fault")


def _is_feature(value: str) -> bool:
    return report_type(value) == "feature"


def _mentioning_mixed_types(table: Table, columns: list[Column]) -> Table:
    if any(column.index in table.selecting for column in columns):
        return table
    for column in columns[:3]:
        _, lists = values_in(table, alike(table, column.index))
        types = sorted({value for values in lists for value in values})
        if len({value.casefold() for value in types}) > 1:
            bugs = [value for value in types if report_type(value) == "bug"]
            if bugs and len(types) <= _MOST_TYPES:
                answers = (
                    Answer(label, {"where": f"{column.heading}={','.join(kept)}"})
                    for label, kept in (
                        ("all of them", types),
                        (f"only {wording.listed(bugs)}", bugs),
                    )
                )
                question = f"Which values of {column.name} are failures?"
                table = table.guessing(Guess(question, tuple(types), tuple(answers)))
            return table.warned(
                f"Every report was counted, whatever its {column.name} ({wording.some(types, 8)}). "
                "Keep the failures with --where."
            )
        # GitLab calls every report an issue, and tells the bugs by their labels.
        if any(map(report_type, types)):
            break
    return table


def _worth_excluding(
    table: Table, columns: Iterable[Column], is_no_failure: Callable[[str], bool], what: str
) -> Table:
    seen = np.zeros(len(table.rows), bool)
    for column in {column.heading: column for column in columns}.values():
        codes, lists = values_in(table, alike(table, column.index))
        values = {value for own in lists for value in own}
        doubtful = set(filter(is_no_failure, values)) if len(values) <= _MOST_VALUES else set()
        marked = np.array([not doubtful.isdisjoint(own) for own in lists], bool)[codes]
        if (marked & ~seen).any():
            rule = choice(exclude=f"{column.heading}={','.join(sorted(doubtful)[:12])}")
            count = wording.counted(int(marked.sum()), "report")
            table = table.warned(f"{rule} would leave out {count} {what}.")
        seen |= marked
    return table


def _mentioning_repeated_ids(table: Table, column: Column) -> Table:
    ids = table.each(column.index, hash, np.int64)
    order = np.argsort(ids, kind="stable")
    again = np.sort(order[1:][(np.diff(ids[order]) == 0) & (ids[order[1:]] != hash(""))])
    if not len(again):
        return table
    named = dict.fromkeys(shown(table.cell(row, column.index)) for row in again[:5])
    return table.warned(
        f"{column.name} repeats in {wording.counted(len(again), 'row')} ({', '.join(named)}), and "
        "each was counted as a report of its own."
    )


def doubting_unused_clock(log: ReportList, table: Table, found: Array) -> Table:
    """A log may give the hours on the test rig at each failure. They are a truer clock."""
    days = choice("to count every row by its day", date_column=log.found.heading)
    for column in log.profile.holding(FIGURES) if not log.options.date_column else ():
        if column.meaning.quantity not in (*CLOCKS, "length", "usage"):
            continue
        for units, has_ends in units_with_own_clocks(table, column.index, found):
            sign = f"column {column.name} looks like the running time of each {units.name}"
            fleet = choice("to add them up", fleet=units.heading, clock=column.heading)
            # Rows for the units' ends are no failures, so such a log cannot be counted as it is.
            if has_ends:
                raise Question(table.error(0, sign, "Keep only the failures"), fleet, days)
            message = f"Time was counted in days, but {sign}. Give {fleet}, or {days}."
            return table.doubted("clock", "--fleet", message)
        values = table.loose_numbers(column.index)
        ordered = values[np.lexsort((values, found))]
        is_rising = len(np.unique(found)) > 2 and keeps_rising(ordered[~np.isnan(ordered)])
        if is_rising and not _numbers_the_days(values, found):
            return table.doubted(
                "clock",
                "--clock",
                f"Column {column.name} looks like the test's clock, but time was counted in days. "
                f"Use it with --clock {column.name}, or confirm the days with {days.typed}.",
            )
    return table


def _numbers_the_days(values: Array, days: Array) -> bool:
    pairs = np.unique(np.column_stack([days.astype(int), values]), axis=0)
    return bool(np.all(np.diff(pairs[:, 0]) == np.diff(pairs[:, 1])))

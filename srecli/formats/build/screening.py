"""The rows of a log that are no failures, and those that count but may be none."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from srecli import wording
from srecli.data.failures import Array
from srecli.errors import InputError
from srecli.formats.advice import Question, choice
from srecli.formats.build.completeness import id_column
from srecli.formats.schema.fleets import has_end_rows, units_with_own_clocks
from srecli.formats.schema.reports import Log
from srecli.formats.schema.series import keeps_rising
from srecli.formats.sources.grid import shown
from srecli.formats.table.column_types import FIGURES, Holds
from srecli.formats.table.headings import names_a_clock
from srecli.formats.table.selection import values_in
from srecli.formats.table.table import Table
from srecli.formats.table.vocabulary import columns_of, means_feature, means_no_fault, plain
from srecli.formats.trackers import ANY_TRACKER

_NOT_SOFTWARE = re.compile(r"[HP][-_ ]?[0-9]")
_PULL_REQUEST = re.compile(r"https?://\S+/(?:pull|merge_requests)/[0-9]+$")
_PASSED = re.compile(r"pass(?:ed)?|ok|success(?:ful)?|succeeded|bestanden|i\.? ?o\.?", re.I)
_FAILED = re.compile(
    r"fail(?:ed|ure)?|n?ot ok|nok|ko|ng|error|fehlgeschlagen|n\.? ?i\.? ?o\.?", re.I
)
_GRADING = "kind", "labels", "severity", "likely severity", "priority", "likely priority"
_LISTED_AGAIN = 0.6
_MOST_VALUES = 2000


def only_failures(log: Log, table: Table) -> Table:
    """A filter on the telling column overrides each of these."""
    tests = (
        ("pull request", "a pull request", lambda cell: cell.lower() not in ("", "false", "0")),
        ("address", "a pull request", lambda cell: bool(_PULL_REQUEST.match(cell))),
        ("coded", "coded H or P, so not software", lambda cell: bool(_NOT_SOFTWARE.match(cell))),
    )
    chosen = {why for field, why, _ in tests if log.column(field) in table.selecting}
    for field, why, test in tests:
        column = log.column(field)
        if column is not None and why not in chosen and (leaving := table.each(column, test)).any():
            table = table.without(leaving, why, warn=True)
            table = table.choosing_by([column], "the sign of what is no failure")
    _refuse_passed_tests(log, table)
    return _each_report_once(log, table)


def _refuse_passed_tests(log: Log, table: Table) -> None:
    """A log of test runs has rows that passed. In a list of defects, a pass is a retest's."""
    for column in log.survey.holding(Holds.CATEGORY | Holds.STATUS | Holds.TEXT):
        words = sorted(set(log.survey.cells(column)))
        passed, failed = (list(filter(result.fullmatch, words)) for result in (_PASSED, _FAILED))
        name = log.survey.names[column]
        is_retest = (
            log.tracker is not ANY_TRACKER or log.fixed or re.search("re-?test|verif", name.lower())
        )
        if (
            passed
            and failed
            and len(words) < 10
            and column not in table.selecting
            and not is_retest
        ):
            cause = f"{table.name(column)} says that some rows are tests that passed"
            raise Question(
                InputError(cause, "Keep only the failures", line=table.heading_line),
                choice("to count those that failed", where=f"{name}={','.join(failed)}"),
                choice("if all are failures", where=f"{name}={','.join(words)}"),
            )


def refuse_snapshots(log: Log, table: Table, days: Array) -> None:
    """An export may list every report again on each day on which it was open."""
    column = id_column(log)
    if column is None or 2 * len(set(ids := log.survey.cells(column))) > len(ids):
        return
    distinct, day = np.unique(days, return_inverse=True)
    pairs = np.unique(table.coded(column)[0].astype(np.int64) * (len(distinct) + 1) + day)
    if (
        len(distinct) > 2
        and not log.options.date_column
        and np.mean(np.diff(pairs) == 1) > _LISTED_AGAIN
    ):
        cause = (
            f"most ids in {table.name(column)} stand again on the next date, as in daily snapshots"
        )
        raise Question(
            InputError(cause, "Export each report once, with the date on which it was created"),
            choice("if each row is another failure", date_column=table.heading(log.found)),
            correcting=True,
        )


def _each_report_once(log: Log, table: Table) -> Table:
    """A sheet may repeat a report's id, date and summary on the row of each of its steps."""
    column, title = id_column(log), log.survey.title_column
    if column is None or title is None or Holds.ID not in log.survey.fits[column]:
        return table
    repeats = table.each(column, bool)
    repeats[:1] = False
    for own in column, log.found, title:
        if repeats.any():
            repeats[1:] &= np.diff(table.each(own, hash, np.int64)) == 0
    return table.without(repeats, "the same report as in the row above", warn=True)


def remarks(log: Log, table: Table) -> list[str]:
    return [
        *_mixed_kinds(log, table),
        *_worth_excluding(
            table, ("outcome", "status", "labels"), means_no_fault, "that found no fault"
        ),
        *_worth_excluding(table, _GRADING, means_feature, "asking for an enhancement or a feature"),
        *_repeated_ids(log, table),
    ]


def _alike(table: Table, column: int) -> list[int]:
    return [c for c in range(table.width) if table.heading(c) == table.heading(column)]


def _mixed_kinds(log: Log, table: Table) -> list[str]:
    columns = columns_of(table.header or (), "kind", "labels")
    if not columns or set(columns) & set(table.selecting):
        return []
    for column in columns[:3]:
        _, lists = values_in(table, _alike(table, column))
        kinds = sorted({value for values in lists for value in values})
        if len({kind.casefold() for kind in kinds}) > 1:
            return [
                f"Every report was counted, whatever its {shown(table.heading(column))} "
                f"({wording.some(kinds, 8)}). Keep the failures with --where."
            ]
        # GitLab calls every report an issue, and tells the bugs by their labels.
        if plain("".join(kinds)) not in ("issue", "none"):
            break
    return []


def _worth_excluding(
    table: Table, fields: Sequence[str], is_no_failure: Callable[[str], bool], what: str
) -> list[str]:
    warnings, seen = [], np.zeros(len(table.rows), bool)
    columns = columns_of(table.header or (), *fields)
    for name, column in {table.heading(column): column for column in columns}.items():
        codes, lists = values_in(table, _alike(table, column))
        values = {value for own in lists for value in own}
        doubtful = set(filter(is_no_failure, values)) if len(values) <= _MOST_VALUES else set()
        marked = np.array([not doubtful.isdisjoint(own) for own in lists], bool)[codes]
        if (marked & ~seen).any():
            rule = f"{name}={','.join(sorted(doubtful)[:12])}"
            rule = f'"{rule}"' if "'" in rule else f"'{rule}'"
            count = wording.counted(int(marked.sum()), "report")
            warnings.append(f"--exclude {rule} would leave out {count} {what}.")
        seen |= marked
    return warnings


def _repeated_ids(log: Log, table: Table) -> list[str]:
    if (column := id_column(log)) is None:
        return []
    ids = table.each(column, hash, np.int64)
    order = np.argsort(ids, kind="stable")
    again = np.sort(order[1:][(np.diff(ids[order]) == 0) & (ids[order[1:]] != hash(""))])
    if not len(again):
        return []
    named = list(dict.fromkeys(table.cell(row, column) for row in again[:5]))
    hint = "If two exports were joined, --pool counts each report once"
    return [
        f"{shown(table.heading(column))} repeats in {wording.counted(len(again), 'row')} "
        f"({', '.join(map(shown, named))}), and each was counted. "
        f"{'Their dates differ' if len(table.parts) > 1 else hint}."
    ]


def doubting_unused_clock(log: Log, table: Table, found: Array) -> Table:
    """A log may give the hours on the test rig at each failure. They are a truer clock."""
    for column in range(table.width) if not log.options.date_column else ():
        name = table.heading(column)
        if log.survey.types[column] in FIGURES and names_a_clock(name):
            values = table.loose_numbers(column)
            ordered = values[np.lexsort((values, found))]
            ordered = ordered[~np.isnan(ordered)]
            if units := units_with_own_clocks(table, column, found):
                return _doubting_a_fleet(log, table, units[0], column)
            if len(np.unique(found)) > 2 and keeps_rising(ordered) and not _follows(values, found):
                return table.doubted(
                    "clock",
                    "--clock",
                    f"Column {shown(name)} looks like the test's clock, but time was counted in "
                    f"days. Use it with --clock {shown(name)}, or confirm the days with "
                    f"--date-column {shown(table.heading(log.found))}.",
                )
    return table


def _doubting_a_fleet(log: Log, table: Table, units: int, clock: int) -> Table:
    """Rows for the units' ends are no failures, so such a log cannot be counted as it stands."""
    sign = f"{table.name(clock)} looks like the running time of each {shown(table.heading(units))}"
    fleet = choice("to add them up", fleet=table.heading(units), clock=table.heading(clock))
    days = choice("to count every row by its day", date_column=table.heading(log.found))
    if has_end_rows(table, units, clock):
        raise Question(table.error(0, sign, "Keep only the failures"), fleet, days)
    return table.doubted(
        "clock", "--fleet", f"Time was counted in days, but {sign}. Give {fleet}, or {days}."
    )


def _follows(values: Array, days: Array) -> bool:
    """Whether the values only number the days."""
    pairs = np.unique(np.column_stack([days.astype(int), values]), axis=0)
    return bool(np.all(np.diff(pairs[:, 0]) == np.diff(pairs[:, 1])))

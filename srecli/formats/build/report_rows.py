"""The rows of a list that are no failures, or are a report that another row has too."""

import re

import numpy as np

from srecli.data.failures import Array
from srecli.errors import InputError
from srecli.formats.advice import Question, choice
from srecli.formats.lexicon.lookup import CLOSED, OPEN, is_blank, means, state_of
from srecli.formats.schema.profile import Kind
from srecli.formats.schema.report_list import ReportList
from srecli.formats.sources.grid import cell_at
from srecli.formats.sources.packed import HEADING_LINES
from srecli.formats.table.dates import day_part, sampled_days
from srecli.formats.table.fates import PART
from srecli.formats.table.table import Table
from srecli.formats.table.times_of_day import share_of_day

_PULL_REQUEST = re.compile(r"https?://\S+/(?:pull|merge_requests)/[0-9]+$")
# IEEE 1633 codes problems of hardware H, and of procedure P.
_NOT_SOFTWARE = re.compile(r"[HP][-_ ]?[0-9]")
_LISTED_AGAIN = 0.6
_MOST_RESULTS = 10
_OPENNESS = {CLOSED: 0, None: 2, OPEN: 4}


def report_numbers(log: ReportList) -> Array:
    """Equal for the rows of one report. Two projects may use one id, but hardly on one day."""
    table, ids, title = log.table, log.id, log.profile.title
    own = np.arange(len(table.rows))
    if ids is None:
        return own
    numbers = table.each(ids.index, hash, np.int64)
    if not _has_repeats(numbers):
        return own
    for column in [c for c in log.profile.headed("id") if c is not ids and c.filled == 1][:1]:
        numbers ^= table.each(column.index, hash, np.int64) // 5
    is_in_parts = len(table.parts) > 1 or bool(table.grid.pages)
    if not (is_in_parts or ids.meaning.names("id", "key", "jira-key")):
        # The code of a test or of an error repeats too, but then with another title.
        if title is None:
            return own
        numbers ^= table.each(title.index, hash, np.int64) // 2
    stamp = day_part if is_in_parts else str
    found = table.each(log.found.index, lambda cell: hash(stamp(cell)), np.int64)
    return np.where(table.each(ids.index, bool), numbers ^ (found // 3), own)


def _has_repeats(numbers: Array) -> bool:
    return not np.diff(np.sort(numbers)).all()


def _openness(log: ReportList, table: Table) -> Array:
    """A score that is higher the surer a row is to be open. A status outweighs a fix date."""
    has_no_fix = np.ones(len(table.rows), bool)
    for column in log.fixed:
        has_no_fix &= table.each(column.index, is_blank)
    score = np.where(has_no_fix, 1, 0)
    for column in log.status.used:
        codes, values = table.coded(column.index)
        states = [state_of(value, column.heading) for value in values]
        score += np.array([_OPENNESS[state] for state in states])[codes]
    return score


def each_report_once(log: ReportList, table: Table, reports: Array) -> Table:
    """Of a report's rows the later one counts if that can be told, and otherwise the open one."""
    if not _has_repeats(reports):
        return table
    _, report, rows = np.unique(reports, return_inverse=True, return_counts=True)
    repeated = rows[report] > 1
    twins = table.without(~repeated, "")
    openness = _openness(log, twins)
    changed = np.zeros(len(twins.rows))
    for column in [c for c in log.profile.headed("updated") if c.kind == Kind.DATE][:1]:
        codes, values = twins.coded(column.index)
        (days,) = sampled_days([values], table.notation)
        changed = (days.astype(float) + np.nan_to_num(list(map(share_of_day, values))))[codes]
    part, first = twins.places[twins.rows] // PART, -np.arange(len(twins.rows))
    order = np.lexsort((first, openness, part, changed, report[repeated]))
    is_best = np.diff(report[repeated][order], append=-1) != 0
    repeated[np.flatnonzero(repeated)[order[is_best]]] = False
    return table.without(repeated, "the same report as in another row", warn=True)


def only_failures(log: ReportList, table: Table) -> Table:
    """A filter on the telling column overrides each of these."""
    tests = (
        ("pull-request", "a pull request", lambda cell: cell.lower() not in ("", "false", "0")),
        ("address", "a pull request", lambda cell: bool(_PULL_REQUEST.match(cell))),
        ("coded-id", "coded H or P, so not software", lambda cell: bool(_NOT_SOFTWARE.match(cell))),
    )
    headed = [(c.index, why, test) for field, why, test in tests for c in log.profile.headed(field)]
    chosen = {why for column, why, _ in headed if column in table.selecting}
    for column, why, test in headed:
        if why not in chosen and (leaving := table.each(column, test)).any():
            table = table.without(leaving, why, warn=True)
            table = table.choosing_by([column], "the sign of what is no failure")
    _refuse_passed_tests(log, table)
    return table


def without_markers(log: ReportList, table: Table, days: Array) -> Table:
    """A log kept by hand may have a row for the start of test, and one for its end."""
    worded = [column.index for column in log.profile.holding(Kind.CATEGORY | Kind.TEXT)]
    if not (len(days) and worded) or log.tracker.marks:
        return table
    leaving = np.zeros(len(days), bool)
    for mark, day in ("start", days.min()), ("end", days.max()):
        rows = np.flatnonzero(days == day)[:HEADING_LINES]
        for row, cells in zip(rows, table.store.rows(table.rows[rows]), strict=True):
            if log.id and re.search(r"\d", cell_at(cells, log.id.index)):
                continue
            for column in (c for c in worded if means(cell_at(cells, c), mark)):
                leaving[row] |= table.each(column, table.cell(row, column).__eq__).sum() == 1
    return table.without(leaving, "the start or the end of test", used=True, warn=True)


def _refuse_passed_tests(log: ReportList, table: Table) -> None:
    """A log of test runs has rows that passed. In a list of defects, a pass is a retest's."""
    if log.tracker.marks or log.fixed:
        return
    for column in log.profile.holding(Kind.CATEGORY | Kind.STATUS | Kind.TEXT):
        words = sorted(set(column.cells))
        is_settled = column.index in table.selecting or column.meaning.suggests("retest")
        if is_settled or len(words) >= _MOST_RESULTS:
            continue
        failed = [word for word in words if means(word, "failed")]
        if failed and any(means(word, "passed") for word in words):
            cause = f"column {column.name} says that some rows are tests that passed"
            raise Question(
                InputError(cause, "Keep only the failures", line=table.heading_line),
                choice("to count those that failed", where=f"{column.heading}={','.join(failed)}"),
                choice("if all are failures", where=f"{column.heading}={','.join(words)}"),
            )


def refuse_daily_listings(log: ReportList, table: Table, days: Array) -> None:
    """An export may list every report again on each day on which it was open."""
    ids = log.id
    if ids is None or log.options.date_column or 2 * len(set(ids.cells)) > len(ids.cells):
        return
    distinct, day = np.unique(days, return_inverse=True)
    pairs = np.unique(table.coded(ids.index)[0].astype(np.int64) * (len(distinct) + 1) + day)
    if len(distinct) > 2 and np.mean(np.diff(pairs) == 1) > _LISTED_AGAIN:
        cause = f"most ids in column {ids.name} stand again on the next date, as in daily snapshots"
        raise Question(
            InputError(cause, "Export each report once, with the date on which it was created"),
            choice("if each row is another failure", date_column=log.found.heading),
            correcting=True,
        )

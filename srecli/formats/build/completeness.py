"""Whether an export is the whole history. Reports that are missing look like quiet time."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from srecli import wording
from srecli.data.failures import Array
from srecli.errors import InputError
from srecli.formats.schema.report_list import ReportList
from srecli.formats.sources.grid import Grid, Page
from srecli.formats.table.dates import days_in
from srecli.formats.table.fates import PART
from srecli.formats.table.table import Table

_LONG_WEEKEND = np.timedelta64(4, "D")
_ALL_PAGES = "Fetch every page, and give the files together with --pool"
# Reports are filed while the pages are fetched, so one query's total may drift a little.
_DRIFT = 0.1


def doubting_completeness(log: ReportList, reports: Array, *, complete: bool) -> Table:
    """`reports` has a number for each row, which is equal for the rows of one report."""
    table = log.table
    refuse_missing_pages(table, reports)
    part_of = table.places[table.rows] // PART
    sizes = np.bincount(part_of, minlength=len(table.parts))
    if log.id is None and len(sizes) > 1:
        table = table.warned("The parts share no column of ids, so any overlap counts twice.")
    capped = [_is_capped(log, grid, size) for grid, size in zip(table.parts, sizes, strict=True)]
    if complete:
        return table
    if not len(reports) and table.grid.fields is not None:
        return table.doubted(
            "empty",
            "--complete",
            "The tracker's reply has no report at all, which is what an expired token or a wrong "
            "query gives too. If there really is none, add --complete.",
        )
    if not any(capped):
        return table
    if all(capped) or len(np.unique(reports)) <= sizes[capped].max():
        which = "The export" if len(sizes) == 1 else "Every part" if all(capped) else "A part"
        sign = f"{which} has exactly {sizes[capped][0]:,} rows, where such exports are cut off"
    elif hole := _hole(log, part_of):
        sign = f"No part has a report between {hole[0]} and {hole[1]}"
    else:
        return table
    return table.doubted(
        "capped",
        "--complete",
        f"{sign}, and missing reports would look like quiet time. Give the other parts too, with "
        "--pool, or add --complete if nothing is missing.",
    )


def _hole(log: ReportList, part_of: Array) -> tuple[np.datetime64, np.datetime64] | None:
    """The days around a silence between two parts that is far longer than any inside them."""
    days = days_in(log.table, [column.index for column in (log.found, *log.fixed)])[0]
    dated = ~np.isnat(days)
    own = (np.unique(days[dated & (part_of == part)]) for part in np.unique(part_of))
    parts = sorted((each for each in own if len(each) > 1), key=lambda each: each[0])
    for place in range(1, len(parts)):
        edges = max(each[-1] for each in parts[:place]), parts[place][0]
        usual = min(np.diff(each).max() for each in parts[place - 1 : place + 1])
        if edges[1] - edges[0] > max(2 * usual, _LONG_WEEKEND):
            return edges
    return None


def _is_capped(log: ReportList, grid: Grid, size: int) -> bool:
    if any(page.total is not None or page.has_more is False for page in grid.pages):
        return False
    # The last of several pages may say no more than the others do.
    if len(grid.pages) > 1 and grid.pages[-2].has_more and not grid.pages[-1].has_more:
        return False
    return size in (log.tracker.caps if grid.fields is None else log.tracker.page_sizes)


@dataclass
class _Query:
    pages: list[tuple[Page, set[int]]] = field(default_factory=list)

    @property
    def total(self) -> int:
        return max(page.total or 0 for page, _ in self.pages)

    def may_have(self, page: Page, reports: set[int]) -> bool:
        """Two pages from one place in a query share a report, unless they are two queries'."""
        drift = 0 if page.start is None else max(_DRIFT * self.total, 1)
        if abs((page.total or 0) - self.total) > drift:
            return False
        rivals = (own for other, own in self.pages if other.start == page.start is not None)
        return not any(own and reports and own.isdisjoint(reports) for own in rivals)

    def first_gap(self) -> int | None:
        """The place of the first report that no page holds, where the pages say theirs."""
        if any(page.start is None for page, _ in self.pages):
            return None
        spans = sorted((page.start or 0, len(reports)) for page, reports in self.pages)
        # Some trackers count from 1.
        reached = 1
        for start, size in spans:
            if start > reached:
                return reached if reached > 1 else 0
            reached = max(reached, start + size)
        return None


def refuse_missing_pages(table: Table, reports: Array) -> None:
    """`reports` has a number for each row, which is equal for the rows of one report."""
    queries: list[_Query] = []
    for page, own in sorted(_pages(table, reports), key=lambda pair: pair[0].start or 0):
        fitting = (query for query in queries if query.may_have(page, own))
        query = min(fitting, key=lambda query: abs(query.total - (page.total or 0)), default=None)
        if query is None:
            queries.append(query := _Query())
        query.pages.append((page, own))
    for query in queries:
        held, gap = len(set().union(*(own for _, own in query.pages))), query.first_gap()
        which = "the export" if len(queries) == 1 else "one of the pooled queries"
        if held < query.total:
            total = wording.counted(query.total, "report")
            where = "" if gap is None else f": the page from {gap:,} is missing"
            cause = f"{which} says that there are {total}, and its pages hold only {held:,}{where}"
            raise InputError(cause, _ALL_PAGES)
        if not query.total and gap is not None:
            raise InputError(f"{which} lacks its page from {gap:,}", _ALL_PAGES)
        if all(page.has_more and page.total is None for page, _ in query.pages):
            raise InputError(f"{which} says that another page follows", _ALL_PAGES)


def _pages(table: Table, reports: Array) -> Iterator[tuple[Page, set[int]]]:
    places = table.places[table.rows]
    for part, grid in enumerate(table.parts):
        firsts = [*(page.first_record for page in grid.pages), len(grid.lines)]
        edges = np.searchsorted(places, part * PART + np.array(firsts) + 1)
        for page, (first, last) in zip(grid.pages, pairwise(edges), strict=True):
            yield page, set(reports[first:last].tolist())

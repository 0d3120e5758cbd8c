"""Whether the pages of a tracker's replies make up every query that they come from."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from srecli import wording
from srecli.data.failures import Array
from srecli.errors import InputError
from srecli.formats.sources.grid import Page
from srecli.formats.table.fates import PART
from srecli.formats.table.table import Table

_ALL_PAGES = "Fetch every page, and give the files together with --pool"
# Reports are filed while the pages are fetched, so one query's total may drift a little.
_DRIFT = 0.1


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

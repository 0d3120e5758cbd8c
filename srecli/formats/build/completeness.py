"""Whether an export is the whole history. Reports that are missing look like quiet time."""

import numpy as np

from srecli.data.failures import Array
from srecli.formats.build.paging import refuse_missing_pages
from srecli.formats.schema.report_list import ReportList
from srecli.formats.sources.grid import Grid
from srecli.formats.table.dates import days_in
from srecli.formats.table.fates import PART
from srecli.formats.table.table import Table

_LONG_WEEKEND = np.timedelta64(4, "D")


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

"""Whether an export is the whole history. Reports that are missing look like quiet time."""

from dataclasses import dataclass

import numpy as np

from srecli.data.failures import Array
from srecli.formats.build.paging import refuse_missing_pages
from srecli.formats.schema.reports import Log
from srecli.formats.sources.grid import Grid
from srecli.formats.table.dates import day_part, days_in
from srecli.formats.table.fates import PART
from srecli.formats.table.pooling import parts_without
from srecli.formats.table.table import Table
from srecli.formats.table.vocabulary import columns_of

_LONG_WEEKEND = np.timedelta64(4, "D")


@dataclass(frozen=True)
class Wholeness:
    pool: bool = False
    complete: bool = False


def id_column(log: Log) -> int | None:
    ids = columns_of(log.table.header or (), "jira_key", "id")
    ids += [column for column in [log.survey.id_column] if column is not None]
    return next((column for column in ids if not parts_without(log.table, column)), None)


def whole_table(log: Log, options: Wholeness) -> Table:
    """The log's table, with each pooled report once and a doubt if it may be cut off."""
    table = log.table
    part_of = table.places[table.rows] // PART
    sizes = np.bincount(part_of, minlength=len(table.parts))
    paged = any(grid.pages for grid in table.parts)
    reports = _report_numbers(log) if options.pool or paged else np.arange(len(part_of))
    refuse_missing_pages(table, reports)
    if options.pool or sum(len(grid.pages) for grid in table.parts) > 1:
        # The later part is likely the later export, and knows of more fixes.
        repeated = np.ones(len(reports), bool)
        repeated[len(reports) - 1 - np.unique(reports[::-1], return_index=True)[1]] = False
        table = table.without(repeated, "the same report stands again later", warn=True)
        if id_column(log) is None and len(sizes) > 1:
            table = table.warned("The parts share no column of ids, so any overlap counts twice.")
    capped = [_is_capped(log, grid, size) for grid, size in zip(table.parts, sizes, strict=True)]
    if options.complete or not any(capped):
        return table
    if all(capped) or len(table.rows) <= sizes[capped].max():
        which = (
            "The export has" if len(sizes) == 1 else f"{'Every' if all(capped) else 'A'} part has"
        )
        size = sizes[capped][0]
        sign = f"{which} exactly {size:,} rows, which is where such exports are cut off"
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


def _hole(log: Log, part_of: Array) -> tuple[np.datetime64, np.datetime64] | None:
    """The days around a silence between two parts that is far longer than any inside them."""
    days = days_in(log.table, (log.found, *log.fixed))[0]
    dated = ~np.isnat(days)
    own = (np.unique(days[dated & (part_of == part)]) for part in np.unique(part_of))
    parts = sorted((each for each in own if len(each) > 1), key=lambda each: each[0])
    for place in range(1, len(parts)):
        edges = max(each[-1] for each in parts[:place]), parts[place][0]
        usual = min(np.diff(each).max() for each in parts[place - 1 : place + 1])
        if edges[1] - edges[0] > max(2 * usual, _LONG_WEEKEND):
            return edges
    return None


def _report_numbers(log: Log) -> Array:
    """Equal for the rows of one report. Two projects may use one id, but hardly on one day."""
    table, column = log.table, id_column(log)
    own = np.arange(len(table.rows))
    if column is None:
        return own
    days = table.each(log.found, lambda cell: hash(day_part(cell)), np.int64)
    return np.where(table.each(column, bool), table.each(column, hash, np.int64) ^ days, own)


def _is_capped(log: Log, grid: Grid, size: int) -> bool:
    if any(page.total is not None or page.has_more is False for page in grid.pages):
        return False
    # The last of several pages may say no more than the others do.
    if len(grid.pages) > 1 and grid.pages[-2].has_more and not grid.pages[-1].has_more:
        return False
    return size in (log.tracker.caps if grid.fields is None else log.tracker.page_sizes)

"""The groups of a table of figures: by a column's values or by severity, and all as one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from srecli.data import cuts
from srecli.data.failures import FailureCounts, FailureData
from srecli.data.faults import NO_SEVERITY, FaultLog
from srecli.errors import InputError
from srecli.formats.lexicon.lookup import meaning_of
from srecli.formats.table.selection import NO_VALUE


def means_severity(group_by: str) -> bool:
    return meaning_of(group_by).names("severity", "priority")


def by_severity(data: FailureData) -> Iterator[tuple[str, FailureData]]:
    """Each level keeps all the test time: a gap between its failures spans those of the others."""
    if not (levels := cuts.severity_totals(data)):
        raise InputError(
            "--group-by severity was given, but the data records no severities",
            "Leave the option out, or head their column severity",
        )
    for level in levels:
        part = cuts.with_severities(data, {level})
        if NO_SEVERITY in levels:
            # They are a group of their own, and so nothing is left out.
            part = part.with_origin(doubts=data.origin.doubts, warnings=data.origin.warnings)
        yield str(level or NO_VALUE), part


def added_up(parts: Sequence[FailureData]) -> FailureCounts:
    """The counts of groups that share their intervals."""
    first, counted = parts[0], [part for part in parts if isinstance(part, FailureCounts)]
    if len(counted) < len(parts) or any(
        not np.array_equal(part.lengths, first.lengths) for part in parts
    ):
        raise InputError(
            "the groups have no clock in common",
            "Give every group the same intervals, or each failure's time since the start",
        )
    levels = {level for part in counted for level in part.severities or ()}
    none = np.zeros(first.rows)
    split = {n: np.sum([(p.severities or {}).get(n, none) for p in counted], 0) for n in levels}
    fixes = [part.corrected for part in counted if part.corrected is not None]
    whole = replace(
        counted[0],
        counts=np.sum([part.counts for part in counted], axis=0),
        severities=split or None,
        corrected=np.sum(fixes, axis=0) if fixes else None,
        fraction=None,
    )
    doubts = dict.fromkeys(doubt for part in parts for doubt in part.origin.doubts)
    logs = [part.faults for part in counted if part.faults]
    return whole.with_origin(doubts=tuple(doubts), faults=FaultLog.joined(logs) if logs else None)

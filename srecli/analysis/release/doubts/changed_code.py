"""`changed-code`: so much was rewritten late in the test that its history is of another program."""

from collections.abc import Mapping

import numpy as np

from srecli import wording
from srecli.data.cuts import span
from srecli.data.doubts import Doubt
from srecli.data.durations import as_option
from srecli.data.failures import CodeChanges, FailureData
from srecli.errors import InputError

MOST_CHANGED, LATE_SHARE = 0.2, 0.25
"""Keene and Nikora's limit for these models: a fifth of the code, in the test's last quarter."""
FASTER = 1.5
"""A history already holds what steady commits do. This much of a rise is more than their scatter.

benchmarks/doubts.py measures the rewrites that it catches, and its false alarms."""


def find(data: FailureData, durations: Mapping[str, object]) -> Doubt | None:
    changes = data.origin.changes
    if changes is None or not (share := _rewritten_share(data, changes)):
        return None
    sign = (
        f"{wording.percent(share, 2)} of the code was changed in the last quarter of the test or "
        "since, faster than before, so earlier results say little of it"
    )
    if (since := _testing_since(data, changes)) is None:
        message = f"{sign}: test the new code, and then judge again with a later --end."
        return Doubt("changed-code", message, "--end")
    after = as_option(since.start, data)
    message = f"{sign}: judge only the testing after the change, with --after {after}."
    return Doubt("changed-code", message, "--after", other_reading=since)


def _last_quarter(data: FailureData) -> float:
    """The test time at which it begins."""
    return data.end - LATE_SHARE * data.total_time


def _rewritten_share(data: FailureData, changes: CodeChanges) -> float:
    """The share of the code that was changed late; 0 if that is little, or at the usual pace."""
    begins = _last_quarter(data)
    late = float(changes.lines[changes.times > begins].sum())
    earlier = float(changes.lines[(changes.times > data.start) & (changes.times <= begins)].sum())
    late_pace = late / (changes.times.max(initial=data.end) - begins)
    share = late / (1000 * changes.ksloc)
    is_faster = late_pace >= FASTER * earlier / (begins - data.start)
    return share if share >= MOST_CHANGED and is_faster else 0.0


def _testing_since(data: FailureData, changes: CodeChanges) -> FailureData | None:
    """The longest part after the largest late change that is beyond this doubt, if there is one."""
    late = changes.times > _last_quarter(data)
    largest = changes.times[late][changes.lines[late].argmax()]
    for time in np.unique(changes.times[changes.times >= largest]).tolist():
        try:
            since = span(data, after=time)
        except InputError:
            return None
        if not _rewritten_share(since, changes):
            return since
    return None

"""`changed-code`: so much was rewritten late in the test that its history is of another program."""

from collections.abc import Mapping

from srecli import wording
from srecli.data.doubts import Doubt
from srecli.data.failures import FailureData

MOST_CHANGED, LATE_SHARE = 0.2, 0.25
"""Keene and Nikora's limit for these models: a fifth of the code, in the test's last quarter."""


def find(data: FailureData, durations: Mapping[str, object]) -> Doubt | None:
    if (changes := data.origin.changes) is None:
        return None
    late = changes.times > data.end - LATE_SHARE * data.total_time
    share = float(changes.lines[late].sum()) / (1000 * changes.ksloc)
    if share < MOST_CHANGED:
        return None
    largest = float(changes.times[late][changes.lines[late].argmax()])
    advice = "test it, and then " * (largest >= data.end)
    message = (
        f"{wording.percent(share, 2)} of the code was changed in the last quarter of the test or "
        f"since, so earlier results say little of it: {advice}judge only the testing after the "
        f"change, with --after {data.date_at(largest)}."
    )
    return Doubt("changed-code", message, "--after")

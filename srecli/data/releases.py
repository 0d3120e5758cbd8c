"""A product's earlier releases as data, of which a release may never be one itself."""

import datetime
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from srecli.data.doubts import Doubt
from srecli.data.failures import Array, FailureCounts, FailureData, Origin
from srecli.data.faults import FaultLog
from srecli.errors import InputError

_TOO_MANY_FOR_LUCK = 20
"""Two releases do not agree on the times of so many failures by chance."""
_NEAREST = 8
"""The forecast of a test was measured with so many earlier releases, and slows down with more."""


def with_earlier(data: FailureData, like: Sequence[FailureData]) -> FailureData:
    """`data` with these earlier releases before those that its export gave it."""
    like = [like] if isinstance(like, FailureData) else list(like)
    if not all(isinstance(release, FailureData) for release in like):
        raise InputError("like holds something that is no data", "Give what read() returns")
    added = [release for release in like if release not in data.origin.earlier]
    earlier = *added, *data.origin.earlier
    for place, release in enumerate(added):
        name = f"--like {release.origin.source}"
        if not release.failures:
            raise InputError(f"{name} has no failures, so it shows no course", "Leave it out")
        if (release.unit is None) != (data.unit is None):
            raise InputError(
                f"only one of {name} and {data.origin.source} states its time unit",
                "Name the unit with --unit",
            )
        if _holds(release, data):
            raise InputError(
                f"{name} is the history that is being judged, or holds it",
                "Give each earlier release in a file of its own. In one export of several "
                "versions, --release NAME finds the earlier ones without --like",
            )
        if any(_holds(release, other) or _holds(other, release) for other in earlier[place + 1 :]):
            raise InputError(f"{name} is given twice", "Give each earlier release once")
    return with_origin_in_every_reading(data, earlier=earlier) if added else data


def nearest_earlier(data: FailureData) -> list[FailureData]:
    """Every release that was given by itself, and the last few of those in the export."""
    earlier = data.origin.earlier
    in_export = [each for each in earlier if each.origin.release and not each.origin.inputs]
    return [each for each in earlier if each not in in_export[:-_NEAREST]]


def with_origin_in_every_reading(data: FailureData, **changes: Any) -> FailureData:
    """A doubt's other reading is judged by the same rule, and so needs the same releases."""

    def changed(doubt: Doubt) -> Doubt:
        other = doubt.other_reading
        return replace(
            doubt, other_reading=other and with_origin_in_every_reading(other, **changes)
        )

    return data.with_origin(doubts=tuple(map(changed, data.origin.doubts)), **changes)


def part_of_log(
    product: FailureData, rows: Array, start: datetime.date, name: str, day: datetime.date | None
) -> FailureCounts:
    """One release, from some rows of a product's reports: by day, on its own clock from `start`."""
    log, whole = product.origin.reports, product.origin.calendar
    assert log is not None
    assert log.days is not None
    assert whole is not None
    first = min(int(np.searchsorted(whole.days, np.datetime64(start))), len(whole.days) - 1)
    before = whole.clock[first - 1] if first else 0.0
    calendar = replace(
        whole, first=start, days=whole.days[first:], clock=whole.clock[first:] - before
    )
    slots = np.searchsorted(calendar.days, log.days[rows]).clip(max=len(calendar.days) - 1)
    reports = FaultLog(
        found=calendar.clock[slots],
        fixed=calendar.clock[slots],
        weights=log.weights[rows],
        levels=log.levels[rows],
        timed=np.zeros(len(slots), bool),
        ids=None if log.ids is None else log.ids[rows],
        days=log.days[rows],
    )
    origin = Origin(
        source=name,
        layout=product.origin.layout,
        calendar=calendar,
        severity_scale=product.origin.severity_scale,
        history=product.origin.history,
        reports=reports,
        release=name,
        shipped=None if day is None else calendar.time_at(day),
        ship_day=day,
    )
    counts = np.bincount(slots, minlength=len(calendar.days))
    return FailureCounts(
        counts, np.diff(calendar.clock, prepend=0), unit=product.unit, origin=origin
    )


def _holds(whole: FailureData, part: FailureData) -> bool:
    """Whether one history has the other's failures among its own, as far as both go."""
    if whole.origin.release is not None and whole.origin.release == part.origin.release:
        return True
    outer, inner = _own_reports(whole), _own_reports(part)
    if outer and inner and outer[0][0] is not None and inner[0][0] is not None:
        # Some reports rightly name two versions.
        return len(set(inner).intersection(outer)) > len(inner) / 2
    if outer and len(inner) >= _TOO_MANY_FOR_LUCK:
        return Counter(day for _, day in inner) <= Counter(day for _, day in outer)
    return _have_the_same_rows(whole, part)


def _own_reports(data: FailureData) -> list[tuple[str | None, datetime.date]]:
    """The id and the day of each report that is one of its failures."""
    log = data.origin.reports
    if log is None or log.days is None:
        return []
    days = log.days[log.found >= 0].tolist()
    ids = [None] * len(days) if log.ids is None else log.ids[log.found >= 0].tolist()
    return list(zip(ids, days, strict=True))


def _have_the_same_rows(one: FailureData, other: FailureData) -> bool:
    """All of them or, for one history that was cut in two ways, those that both have."""
    if np.array_equal(one.counts, other.counts) and np.array_equal(one.lengths, other.lengths):
        return True
    start, end = max(one.start, other.start), min(one.end, other.end)
    mine, theirs = (
        (each.counts > 0) & (each.test_times > start) & (each.test_times <= end)
        for each in (one, other)
    )
    if start >= end or not np.array_equal(one.counts[mine], other.counts[theirs]):
        return False
    if one.origin.sha256 is not None and one.origin.sha256 == other.origin.sha256:
        return True
    at_the_same_times = np.allclose(one.test_times[mine], other.test_times[theirs], atol=0)
    return at_the_same_times and one.counts[mine].sum() >= _TOO_MANY_FOR_LUCK

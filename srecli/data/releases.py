"""Giving a history its product's earlier releases, of which it may never be one itself."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from srecli.data.failures import FailureData
from srecli.errors import InputError

_TOO_MANY_FOR_LUCK = 20
"""Two releases do not agree on the times of so many failures by chance."""


def with_earlier(data: FailureData, like: Sequence[FailureData]) -> FailureData:
    """`data` with these earlier releases before those that its export gave it."""
    like = [like] if isinstance(like, FailureData) else list(like)
    if not all(isinstance(release, FailureData) for release in like):
        raise InputError("like holds something that is no data", "Give what read() returns")
    added = [release for release in like if release not in data.origin.earlier]
    earlier = *added, *data.origin.earlier
    for place, release in enumerate(added):
        name = f"--like {release.origin.source}"
        if _holds(release, data):
            raise InputError(
                f"{name} is the history that is being judged, or holds it",
                "Give each earlier release in a file of its own. In one export of several "
                "versions, --release NAME finds the earlier ones without --like",
            )
        if any(_holds(release, other) or _holds(other, release) for other in earlier[place + 1 :]):
            raise InputError(f"{name} is given twice", "Give each earlier release once")
    return _given(data, earlier)


def _given(data: FailureData, earlier: tuple[FailureData, ...]) -> FailureData:
    """A doubt's other reading is judged by the same rule, and so needs them too."""
    if not earlier:
        return data
    doubts = (
        replace(doubt, other_reading=doubt.other_reading and _given(doubt.other_reading, earlier))
        for doubt in data.origin.doubts
    )
    return data.with_origin(earlier=earlier, doubts=tuple(doubts))


def _holds(whole: FailureData, part: FailureData) -> bool:
    """Whether one history has the other's failures among its own, as far as both go."""
    if whole.origin.release is not None and whole.origin.release == part.origin.release:
        return True
    outer, inner = whole.origin.reports, part.origin.reports
    if outer and inner and outer.days is not None and inner.days is not None and len(inner.days):
        if outer.ids is not None and inner.ids is not None:
            own = set(zip(inner.ids.tolist(), inner.days.tolist(), strict=True))
            shared = own.intersection(zip(outer.ids.tolist(), outer.days.tolist(), strict=True))
            # Some reports rightly name two versions.
            return len(shared) > len(own) / 2
        if len(inner.days) >= _TOO_MANY_FOR_LUCK:
            return Counter(inner.days.tolist()) <= Counter(outer.days.tolist())
    rows = min(whole.rows, part.rows)
    return (
        part.counts[:rows].sum() >= _TOO_MANY_FOR_LUCK
        and np.array_equal(whole.counts[:rows], part.counts[:rows])
        and np.allclose(whole.lengths[: rows - 1], part.lengths[: rows - 1], rtol=1e-9, atol=0)
    )

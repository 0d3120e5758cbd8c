"""How often the likely date and the date to plan on came true, on projects not learned from.

`python benchmarks/learn.py FOLDER` prints these figures, and the manual has them in full.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from srecli.data.failures import FailureData
from srecli.forecast.caveats import SMALL_RELEASE
from srecli.forecast.fixing import tells_days

Gate = Literal["for ever", "life", "mission", "open"]
"""A limit on the failures for ever or in a life, on a mission, or on the open faults."""
_LIKELY, _PLAN = 0.5, 0.8
_NEAR_ENOUGH = 0.125
"""About ten points."""


@dataclass(frozen=True)
class DateRecord:
    likely: float
    plan: float
    """The shares of the looks at which the gate had opened by each date."""

    @property
    def miss(self) -> float:
        return max(abs(self.likely - _LIKELY), abs(self.plan - _PLAN))

    @property
    def bears_out(self) -> bool:
        return self.miss <= _NEAR_ENOUGH


_RECORDS: dict[str, dict[Gate, DateRecord]] = {
    "tracked release": {
        "for ever": DateRecord(0.40, 0.78),
        "life": DateRecord(0.40, 0.78),
        "open": DateRecord(0.46, 0.73),
        "mission": DateRecord(0.50, 0.83),
    },
    "small release": {"for ever": DateRecord(0.58, 0.59), "mission": DateRecord(0.44, 0.77)},
    "release": {"for ever": DateRecord(0.05, 0.23)},
    "test": {
        "for ever": DateRecord(0.12, 0.24),
        "life": DateRecord(0.31, 0.58),
        "mission": DateRecord(0.51, 0.73),
    },
    "ongoing": {"mission": DateRecord(0.39, 0.62)},
}
"""A larger release without fix dates goes by the industrial ones, which are the worse record."""


def date_record(data: FailureData, gates: Collection[Gate | None]) -> DateRecord | None:
    """The worst record among these gates. A good one does not vouch for a gate without any."""
    own = _RECORDS.get(_kind_of(data), {})
    records = [own[gate] for gate in gates if gate in own and gate]
    worst = max(records, key=lambda record: record.miss, default=None)
    return None if worst and worst.bears_out and len(records) < len(gates) else worst


def _kind_of(data: FailureData) -> str:
    if data.origin.history != "release":
        return data.origin.history
    if not tells_days(data):
        return "release"
    if data.failures < SMALL_RELEASE:
        return "small release"
    return "tracked release" if data.faults and data.faults.has_fix_times else "release"

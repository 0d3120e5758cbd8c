"""A reason to think that a record only looks finished."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from srecli.data.failures import FailureData


LATER_REPORTS, NO_SEVERITY_GIVEN = "later-reports", "no-severity"
READING, IMPORT, STRAY_DATES = "reading", "import", "stray-dates"


@dataclass(frozen=True)
class Doubt:
    """It gets a warning, and turns a RELEASE into INCONCLUSIVE."""

    kind: str
    message: str
    """What looks wrong, and what settles it."""
    option: str
    """The option that settles it."""
    withholds: bool = field(default=True, repr=False)
    """False where the sign is worth no more than a warning."""
    if_founded: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)
    """The data options with which the reader makes `other_reading`."""
    other_reading: "FailureData | None" = field(default=None, repr=False, compare=False)
    """The data if the doubt is well founded. If that gets the same verdict, it is only a note."""

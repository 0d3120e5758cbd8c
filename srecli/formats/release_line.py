"""The releases that an export names, in order, and the one that each report counts under."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from srecli import wording
from srecli.errors import InputError
from srecli.formats.ship_days import ShipDays
from srecli.formats.sources.grid import shown
from srecli.formats.versions import Version, version_order

NO_RELEASE, OTHER_PRODUCT = -1, -2
Role = Literal["failure", "fault"] | None
"""What a report is to the release in question: one of its failures, at most an open fault, or
nothing."""
_MOST_LISTED = 30


@dataclass(frozen=True)
class ReleaseLine:
    releases: tuple[Version, ...]
    """Oldest first, each as coarse as the name that was asked for."""
    chosen: int
    places: dict[str, int]
    """For each name in the export, its release's place, NO_RELEASE or OTHER_PRODUCT."""

    @classmethod
    def of(cls, names: Iterable[str], wanted: str, ship_days: ShipDays) -> "ReleaseLine":
        model = Version.of(wanted)
        coarse = {n: Version.of(n).as_coarse_as(model) for n in sorted(names, key=version_order)}
        distinct = list(
            {version.identity: version for version in [*coarse.values()][::-1]}.values()
        )
        # Beside 1.7 and 1.8, the name 1 is a slip, and not a release with two patches.
        begun = {v.identity for n, v in coarse.items() if Version.of(n).number <= v.number}
        chosen = _matching(model, [v for v in distinct if v.identity in begun], list(coarse))
        line = (
            _by_number(distinct, chosen) if chosen.pieces else _by_day(distinct, chosen, ship_days)
        )
        known = {version.identity: place for place, version in enumerate(line)}
        places = {
            name: known.get(v.identity, OTHER_PRODUCT if v.pieces and chosen.pieces else NO_RELEASE)
            for name, v in coarse.items()
        }
        return cls(tuple(line), known[chosen.identity], places)

    def place_of(self, versions: Sequence[str]) -> int:
        """A report counts under the earliest release that it names."""
        places = [self.places.get(name, NO_RELEASE) for name in versions]
        return min((p for p in places if p >= 0), default=max(places, default=NO_RELEASE))

    def role(self, versions: Sequence[str]) -> Role:
        """A fault that was found in an earlier release, and is still open, is in this one too."""
        place = self.place_of(versions)
        if place == self.chosen:
            return "failure"
        return "fault" if NO_RELEASE <= place < self.chosen else None

    def role_if_unnamed_count(self, versions: Sequence[str]) -> Role:
        return "failure" if self.place_of(versions) == NO_RELEASE else self.role(versions)

    @property
    def merged(self) -> list[str]:
        """The names that count under a coarser one, up to the release in question."""
        return [
            name
            for name, place in self.places.items()
            if 0 <= place <= self.chosen and Version.of(name).number != self.releases[place].number
        ]


def _matching(model: Version, versions: list[Version], names: list[str]) -> Version:
    matches = [each for each in versions if each.identity == model.identity]
    if not matches and model.pieces and not model.prefix:
        matches = [each for each in versions if each.pieces and each.number == model.number]
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise InputError(
            f"--release {shown(model.name)} could be several versions",
            f"Choose among {wording.some([each.name for each in matches], _MOST_LISTED)}",
        )
    raise InputError(
        f"no report names the release {shown(model.name)}",
        f"Choose among {wording.some(sorted(names, key=_newest_first), _MOST_LISTED)}"
        if names
        else "Export the version that each was found in, or name its column with --version-column",
    )


def _newest_first(name: str) -> tuple[bool, list[tuple[int, int]]]:
    version = Version.of(name)
    return not version.pieces, [(-kind, -value) for kind, value, _ in version.number]


def _by_number(versions: list[Version], chosen: Version) -> list[Version]:
    """A prefix that several versions share, as in ios 2.3 and ios 2.4, names a product."""
    numbered = [each for each in versions if each.pieces]
    prefixes = [each.prefix for each in numbered]
    if any(prefix and prefixes.count(prefix) > 1 for prefix in prefixes):
        numbered = [each for each in numbered if each.prefix == chosen.prefix]
    return sorted(numbered, key=lambda each: (each.number, each.prefix))


def _by_day(versions: list[Version], chosen: Version, ship_days: ShipDays) -> list[Version]:
    """Code names have no order but that of their ship days."""
    days = {
        each: day for each in versions if isinstance(day := ship_days.when(each), datetime.date)
    }
    days.setdefault(chosen, datetime.date.max)
    return sorted(days, key=days.__getitem__)

"""An export of a product's reports, and the releases that can be cut out of it."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from srecli import wording
from srecli.data.calendar import Calendar
from srecli.data.doubts import Doubt
from srecli.data.failures import Array, FailureData
from srecli.data.first_day import first_day
from srecli.data.releases import part_of_log
from srecli.errors import InputError
from srecli.formats.release_line import NO_RELEASE, ReleaseLine
from srecli.formats.ship_days import ShipDays
from srecli.formats.sources.grid import shown
from srecli.formats.table.selection import NO_VALUE
from srecli.formats.versions import Version

_FAR_AHEAD = datetime.timedelta(days=365)
_LONG_UNUSED, _MANY_REPORTS = datetime.timedelta(days=180), 20
"""A release with so many reports did not ship so long before the first of them."""
_MOST_NAMED = 5


@dataclass(frozen=True, eq=False)
class ProductExport:
    """A release is known by its place in `line`. The arrays have a value for each report."""

    line: ReleaseLine
    ship_days: ShipDays
    calendar: Calendar
    version_heading: str
    days: Array
    versions: Array
    places: Array

    @classmethod
    def of(cls, whole: FailureData, wanted: str, listed: ShipDays) -> "ProductExport":
        days, versions = _days_and_versions(whole)
        origin, ship_days = whole.origin, listed.before(whole.origin.release_dates)
        assert origin.calendar is not None
        assert origin.reports is not None
        line = ReleaseLine.of({name for own in set(versions) for name in own}, wanted, ship_days)
        places = _places(line, versions)
        if not np.any(places == line.chosen):
            raise InputError(
                f"every report that names {shown(wanted)} names an earlier release too, and counts "
                "under that",
                "Judge it once it has a report of its own",
            )
        heading = origin.reports.headings.get("version", "COLUMN")
        return cls(line, ship_days, origin.calendar, heading, days, versions, places)

    @property
    def chosen(self) -> Version:
        return self.line.releases[self.line.chosen]

    def ship_day(self, place: int) -> datetime.date | None:
        version = self.line.releases[place]
        day, days = self.ship_days.when(version), self.days[self.places == place]
        if day is None:
            return None
        if not isinstance(day, datetime.date):
            cause = f"at {day}, which is no date"
        elif day > self.calendar.last + _FAR_AHEAD:
            cause = f"on {day}, over a year after the export ends"
        elif day < days.min().item() - _LONG_UNUSED and (
            len(days) >= _MANY_REPORTS or day < self.calendar.first
        ):
            cause = f"on {day}, long before its first report, of {days.min()}"
        else:
            return day
        raise InputError(
            f"{shown(version.name)} cannot have shipped {cause}",
            "Correct its line in --releases, or leave its date empty to pass it over",
        )

    def start(self, place: int, ship_day: datetime.date | None) -> datetime.date:
        """The first day on a release's clock."""
        first = first_day(self.days[self.places == place]).astype(datetime.date)
        return min(first, ship_day or first)

    def earlier_releases(self, product: FailureData) -> Iterator[FailureData]:
        """`product` has the reports of every release: all of them, or those of one group."""
        days, versions = _days_and_versions(product)
        places = _places(self.line, versions)
        for place in self._earlier_places():
            ship_day = self.ship_day(place)
            start = self.start(place, ship_day)
            rows = (places == place) & (days >= np.datetime64(start))
            if rows.any():
                yield part_of_log(product, rows, start, self.line.releases[place].name, ship_day)

    def _earlier_places(self) -> list[int]:
        """From the first that shipped within the export. Those before it are only partly there."""
        releases, ship_days = self.line.releases, self.ship_days
        places = [
            place
            for place in np.unique(self.places).tolist()
            if 0 <= place < self.line.chosen and not ship_days.never_shipped(releases[place])
        ]
        days = [ship_days.when(releases[place]) for place in places]
        if not any(days):
            return places
        inside = [isinstance(day, datetime.date) and day >= self.calendar.first for day in days]
        return places[inside.index(True) :] if any(inside) else []

    def unnamed_doubt(self, start: datetime.date) -> Doubt | None:
        """The reports since `start` that name no release may be failures of this one."""
        unnamed = (self.places == NO_RELEASE) & (self.days >= np.datetime64(start))
        if not unnamed.any():
            return None
        values = sorted({name for own in set(self.versions[unnamed]) for name in own or [NO_VALUE]})
        rule = f"{self.version_heading}={','.join(values[:_MOST_NAMED])}"
        message = (
            f"{wording.counted(unnamed.sum(), 'report')} since {self.chosen.name} began named no "
            f'release, and may belong to it: fill in the version, or add --exclude "{rule}".'
        )
        return Doubt("no-version", message, "--exclude")

    def stray_warning(self, start: datetime.date) -> str | None:
        days = self.days[self.places == self.line.chosen]
        if not (strays := np.sum(days < np.datetime64(start))):
            return None
        return (
            f"The clock of {self.chosen.name} starts on {start}, without "
            f"{wording.counted(strays, 'report')} from long before the rest, the first of "
            f"{days.min()}. --start sets another day."
        )

    def unlisted_warning(self) -> str | None:
        if self.ship_days.entry_for(self.chosen):
            return None
        for later in self.line.releases[self.line.chosen + 1 :]:
            day = self.ship_days.when(later)
            if isinstance(day, datetime.date) and day <= self.calendar.last:
                return (
                    f"{self.chosen.name} has no ship date, though {later.name} shipped on {day}, "
                    "so it is taken as not shipped. If it has, give --shipped."
                )
        return None

    def patch_warning(self) -> str | None:
        earlier = (self.line.releases[place] for place in self._earlier_places())
        patches = [version.name for version in earlier if version.is_a_patch]
        if self.chosen.is_a_patch or not patches:
            return None
        coarser = self.chosen.as_coarse_as(Version.of("1.0"))
        return (
            f"{self.chosen.name} is compared with patches such as {patches[-1]}. "
            f"--release {coarser.name} counts each patch under its release."
        )


def _days_and_versions(product: FailureData) -> tuple[Array, Array]:
    reports = product.origin.reports
    if (
        not (product.origin.calendar and reports)
        or reports.days is None
        or reports.versions is None
    ):
        raise InputError(
            "--release needs a list of reports, each with its date and its version",
            "Leave it out, choose the version with --where, and give earlier ones with --like",
        )
    return reports.days, reports.versions


def _places(line: ReleaseLine, versions: Array) -> Array:
    return np.array(list(map(cache(line.place_of), versions)), int)

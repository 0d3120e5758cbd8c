"""One release of a product, with its ship day and its earlier releases, from one export."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import PurePath
from typing import Any

import numpy as np

from srecli import wording
from srecli.data import durations
from srecli.data.cuts import ROUNDING
from srecli.data.doubts import Doubt
from srecli.data.failures import Array, FailureData
from srecli.data.faults import FaultLog
from srecli.data.first_day import first_day
from srecli.data.releases import part_of_log, with_origin_in_every_reading
from srecli.errors import InputError, blaming
from srecli.formats.release_line import NO_RELEASE, ReleaseLine
from srecli.formats.ship_days import ShipDays, When, read_ship_days, when_in
from srecli.formats.sources.grid import shown
from srecli.formats.table.selection import NO_VALUE, WHOLE
from srecli.formats.table.table import Notation
from srecli.formats.table.vocabulary import fields_of
from srecli.formats.versions import Version
from srecli.options import DataOptions

Groups = dict[str, FailureData | InputError]
Read = Callable[..., Groups]
"""Reads the loaded files with these options, this --group-by, and the whole or not. A fourth
argument gives the role of each report, from the versions that it names."""

_OF_THIS_TEST_ALONE = "start", "effort", "changes", "quiet_time", "after", "until", "interval"
_FAR_AHEAD = datetime.timedelta(days=365)
_LONG_UNUSED, _MANY_REPORTS = datetime.timedelta(days=180), 20
"""A release with so many reports did not ship so long before the first of them."""


def read_release(
    read: Read, options: DataOptions, group_by: str | None, with_whole: bool
) -> Groups:
    listed = ShipDays()
    if options.releases is not None:
        listed = read_ship_days(options.releases, options.part(Notation))
    if options.release is not None:
        return _one_of_many(read, options, group_by, with_whole, listed)
    groups = read(options, group_by, with_whole)
    if options.shipped is None and options.releases is None:
        return groups
    return _each(groups, lambda name, data: _alone(data, name, options, listed))


def for_an_earlier_release(options: DataOptions) -> DataOptions:
    """A file of --like is read as the FILE is, but whole, and whatever version it is of."""
    where = [rule for rule in options.where if not _picks_a_version(rule, options)]
    own = *_OF_THIS_TEST_ALONE, "end", "expect", "release", "shipped"
    return replace(options.without(*own), where=where)


def _picks_a_version(rule: str, options: DataOptions) -> bool:
    heading = rule.partition("=")[0].strip()
    named = getattr(options, "version_column", None) or ""
    return heading.casefold() == named.casefold() or "version" in fields_of(heading)


def _each(groups: Groups, change: Callable[[str, FailureData], FailureData]) -> Groups:
    def changed(name: str, data: FailureData | InputError) -> FailureData | InputError:
        if isinstance(data, InputError):
            return data
        with blaming(data.origin.source):
            return change(name, data)

    return {name: changed(name, data) for name, data in groups.items()}


def _alone(data: FailureData, group: str, options: DataOptions, listed: ShipDays) -> FailureData:
    """A history of one version, which --releases may list by that version or by its file."""
    picked = [rule.partition("=")[2] for rule in options.where if _picks_a_version(rule, options)]
    file = PurePath(data.origin.source)
    names = group, *picked, data.origin.source, file.name, file.stem
    entry = next(filter(None, (listed.entry_for(Version.of(name)) for name in names if name)), None)
    when = listed.when(entry) if entry else None
    shipping = _shipping(data, options, when)
    return with_origin_in_every_reading(data, release=entry and entry.name, **shipping)


def _shipping(data: FailureData, options: DataOptions, listed: When) -> dict[str, Any]:
    """The ship day as `Origin` holds it. One in --releases may be a plan; --shipped is a fact."""
    option = "--releases" if options.shipped is None else "--shipped"
    when = listed if options.shipped is None else when_in(options.shipped, options.part(Notation))
    if when is None:
        return {}
    time = durations.point_in_time(when, data, option)
    day = when if isinstance(when, datetime.date) else data.date_at(time)
    calendar, now = data.origin.calendar, durations.today(data)
    if calendar and day and day < calendar.first - datetime.timedelta(days=1):
        raise InputError(
            f"{option} has it ship on {day}, before the data begins on {calendar.first}",
            f"Correct the date or, if nothing was reported until then, add --start {day}",
        )
    is_ahead = day > now if day and now else time > data.end * (1 + ROUNDING)
    if is_ahead and options.shipped is not None and options.until is None:
        raise InputError(
            f"--shipped {when} is after the end of the data, {now or f'{data.end:g}'}",
            f"Leave it out to ask what shipping now would bring. If it has shipped, give "
            f"{'a later --end' if calendar else '--quiet-time'}",
        )
    return {"shipped": time, "ship_day": day}


def _one_of_many(
    read: Read, options: DataOptions, group_by: str | None, with_whole: bool, listed: ShipDays
) -> Groups:
    """The export is read whole, for its releases, and then for the one in question."""
    plain = options.without(*_OF_THIS_TEST_ALONE, "kind")
    products = read(replace(plain, as_times=False, group_clock="shared"), group_by, True)
    if isinstance(whole := products[WHOLE], InputError):
        raise whole
    with blaming(whole.origin.source):
        export = _Export(whole, str(options.release), listed.before(whole.origin.release_dates))
        return export.release(read, options, group_by, with_whole, products)


class _Export:
    """Every report of a product, with the release that each counts under."""

    def __init__(self, whole: FailureData, wanted: str, ship_days: ShipDays) -> None:
        reports, calendar = whole.origin.reports, whole.origin.calendar
        if calendar is None or reports is None or reports.versions is None or reports.days is None:
            raise InputError(
                "--release needs a list of reports, each with its date and its version",
                "Leave it out, choose the version with --where, and give earlier ones with --like",
            )
        self.whole, self.calendar, self.ship_days = whole, calendar, ship_days
        names = {name for versions in set(reports.versions.tolist()) for name in versions}
        self.line = ReleaseLine.of(names, wanted, ship_days)
        self.days, self.places = reports.days, self._places(reports)
        self.chosen = self.line.releases[self.line.chosen]

    def _places(self, reports: FaultLog) -> Array:
        assert reports.versions is not None
        return np.array(list(map(cache(self.line.place_of), reports.versions.tolist())), int)

    def release(
        self,
        read: Read,
        options: DataOptions,
        group_by: str | None,
        with_whole: bool,
        parts: Groups,
    ) -> Groups:
        if not np.any(self.places == self.line.chosen):
            raise InputError(
                f"every report that names {shown(self.chosen.name)} names an earlier release too, "
                "and counts under that",
                "Judge it once it has a report of its own",
            )
        listed = None if options.shipped is not None else self._ship_day(self.line.chosen)
        given = options.shipped and when_in(options.shipped, options.part(Notation))
        start = self._start(self.line.chosen, given if isinstance(given, datetime.date) else listed)
        own = replace(options, start=options.start or str(start), group_clock="shared")
        if options.end is None and options.effort is None:
            own = replace(own, end=str(self.calendar.last))
        groups = read(own, group_by, with_whole, self.line.role)
        unnamed = int(np.sum((self.places == NO_RELEASE) & (self.days >= np.datetime64(start))))
        others = read(own, group_by, with_whole, self.line.role_if_unnamed_count) if unnamed else {}
        earlier = self._earlier_places()
        warnings = list(self._warnings(options, start, earlier))

        def completed(name: str, data: FailureData) -> FailureData:
            if unnamed:
                data = data.doubted(self._unnamed_doubt(unnamed, others.get(name)))
            for doubt in self.whole.origin.doubts if own.end != options.end else ():
                # The last report of any release has set the end.
                if doubt.option == "--end":
                    data = data.doubted(doubt)
            return with_origin_in_every_reading(
                self._noted(data, warnings),
                release=self.chosen.name,
                earlier=tuple(self._earlier(parts.get(name), earlier)),
                **_shipping(data, options, listed),
            )

        return _each(groups, completed)

    def _ship_day(self, place: int) -> datetime.date | None:
        version = self.line.releases[place]
        day, days = self.ship_days.when(version), self.days[self.places == place]
        if day is None:
            return None
        cause = None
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

    def _start(self, place: int, shipped: datetime.date | None) -> datetime.date:
        first = first_day(self.days[self.places == place]).astype(datetime.date)
        return min(first, shipped or first)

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

    def _earlier(
        self, product: FailureData | InputError | None, places: list[int]
    ) -> Iterator[FailureData]:
        """`product` has the reports of every release, for one group or for all."""
        if product is None or isinstance(product, InputError):
            return
        reports = product.origin.reports
        assert reports is not None
        assert reports.days is not None
        own_places = self.places if product is self.whole else self._places(reports)
        for place in places:
            day = self._ship_day(place)
            start = self._start(place, day)
            rows = (own_places == place) & (reports.days >= np.datetime64(start))
            if rows.any():
                yield part_of_log(product, rows, start, self.line.releases[place].name, day)

    def _unnamed_doubt(self, count: int, other: FailureData | InputError | None) -> Doubt:
        reports = self.whole.origin.reports
        assert reports is not None
        assert reports.versions is not None
        heading = reports.headings.get("version", "COLUMN")
        unnamed = set(reports.versions[self.places == NO_RELEASE].tolist())
        values = sorted({name for versions in unnamed for name in versions or [NO_VALUE]})
        rule = f"{heading}={','.join(values[:5])}"
        message = (
            f"{wording.counted(count, 'report')} since {self.chosen.name} began named no release, "
            f'and may be its failures: fill in the version, or drop them with --exclude "{rule}".'
        )
        reading = None if isinstance(other, InputError) else other
        return Doubt("no-version", message, "--exclude", other_reading=reading)

    def _warnings(
        self, options: DataOptions, start: datetime.date, earlier: list[int]
    ) -> Iterator[str]:
        line, name = self.line, self.chosen.name
        days = self.days[self.places == line.chosen]
        if options.start is None and (strays := int(np.sum(days < np.datetime64(start)))):
            yield (
                f"The clock of {name} starts on {start}, without "
                f"{wording.counted(strays, 'report')} from long before the rest, the first of "
                f"{days.min()}. --start sets another day."
            )
        if options.end is None and options.effort is None and options.quiet_time is None:
            yield (
                f"The data is taken to end with the last report of any release, on "
                f"{self.calendar.last}. Quiet time after it counts only if you give --end."
            )
        if options.shipped is None and self.ship_days.entry_for(self.chosen) is None:
            for later in line.releases[line.chosen + 1 :]:
                day = self.ship_days.when(later)
                if isinstance(day, datetime.date) and day <= self.calendar.last:
                    yield (
                        f"{name} has no ship date, though {later.name} shipped on {day}, so it is "
                        "taken as not shipped. If it has, give --shipped."
                    )
                    break
        patches = [line.releases[p].name for p in earlier if line.releases[p].is_a_patch]
        if patches and not self.chosen.is_a_patch:
            coarser = self.chosen.as_coarse_as(Version.of("1.0")).name
            yield (
                f"{name} is compared with patches such as {patches[-1]}. --release {coarser} "
                "counts each patch under its release."
            )

    def _noted(self, data: FailureData, warnings: list[str]) -> FailureData:
        account = data.origin.account
        if account and (merged := self.line.merged):
            note = f"Each of {wording.some(merged, 8)} counts under the release that it belongs to."
            account = replace(account, notes=(*account.notes, note))
        return data.with_origin(account=account, warnings=(*data.origin.warnings, *warnings))

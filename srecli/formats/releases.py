"""One release of a product, with its ship day and its earlier releases, from one export."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from srecli import wording
from srecli.data import durations
from srecli.data.cuts import ROUNDING
from srecli.data.failures import FailureData
from srecli.data.releases import with_origin_in_every_reading
from srecli.errors import InputError, blaming
from srecli.formats.lexicon.lookup import meaning_of
from srecli.formats.product_export import ProductExport
from srecli.formats.release_line import ReleaseLine
from srecli.formats.ship_days import ShipDays, When, read_ship_days, when_in
from srecli.formats.table.selection import WHOLE
from srecli.formats.table.table import Notation
from srecli.formats.versions import Version
from srecli.options import DataOptions

Groups = dict[str, FailureData | InputError]
Read = Callable[..., Groups]
"""Reads the loaded files with these options, this --group-by, and the whole or not. A fourth
argument gives the role of each report, from the versions that it names."""

_OF_THIS_TEST_ALONE = "start", "effort", "changes", "quiet_time", "after", "until", "interval"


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
    return _is_of_versions(rule.partition("=")[0].strip(), options)


def _is_of_versions(heading: str, options: DataOptions) -> bool:
    is_named = heading.casefold() == (options.version_column or "").casefold()
    return is_named or meaning_of(heading).suggests("version", "found-in")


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
    when = _given_ship_day(options) or (listed.when(entry) if entry else None)
    shipping = _shipping(data, options, when)
    return with_origin_in_every_reading(data, release=entry and entry.name, **shipping)


def _given_ship_day(options: DataOptions) -> When:
    return None if options.shipped is None else when_in(options.shipped, options.part(Notation))


def _shipping(data: FailureData, options: DataOptions, when: When) -> dict[str, Any]:
    """The ship day as `Origin` holds it. One in --releases may be a plan; --shipped is a fact."""
    option = "--releases" if options.shipped is None else "--shipped"
    if when is None:
        return {}
    if isinstance(when, str) and options.shipped is None and data.origin.calendar:
        raise InputError(
            f"--releases has {when!r} where a date should be", "Write it as 2025-03-31"
        )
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
    if isinstance(options.release, float):
        raise InputError("release is a number, in which 1.10 is 1.1", "Give it as text, in quotes")
    if group_by is not None and _is_of_versions(group_by, options):
        raise InputError(
            f"--release picks one version, and --group-by {group_by} asks for each",
            "Leave one of them out",
        )
    options = replace(options, group_clock="shared")
    plain = replace(options.without(*_OF_THIS_TEST_ALONE, "kind"), as_times=False)
    products = read(plain, group_by, True)
    if isinstance(whole := products[WHOLE], InputError):
        raise whole
    with blaming(whole.origin.source):
        export = ProductExport.of(whole, str(options.release), listed)
        line, when = export.line, _given_ship_day(options) or export.ship_day(export.line.chosen)
    start = export.start(line.chosen, when if isinstance(when, datetime.date) else None)
    own, doubts = replace(options, start=options.start or str(start)), []
    if options.end is None and options.effort is None:
        own = replace(own, end=str(export.calendar.last))
        doubts = [doubt for doubt in whole.origin.doubts if doubt.option == "--end"]
    unnamed = export.unnamed_doubt(start)
    if_named = read(own, group_by, with_whole, line.role_if_unnamed_count) if unnamed else {}
    warnings = tuple(filter(None, _warnings(export, options, start)))

    def completed(name: str, data: FailureData) -> FailureData:
        data = _noting_merged(data, line).with_origin(warnings=data.origin.warnings + warnings)
        for doubt in doubts:
            data = data.doubted(doubt)
        if unnamed:
            data = data.doubted(replace(unnamed, other_reading=_readable(if_named, name)))
        product = _readable(products, name)
        return with_origin_in_every_reading(
            data,
            release=export.chosen.name,
            earlier=tuple(export.earlier_releases(product)) if product else (),
            **_shipping(data, options, when),
        )

    return _each(read(own, group_by, with_whole, line.role), completed)


def _readable(groups: Groups, name: str) -> FailureData | None:
    data = groups.get(name)
    return None if isinstance(data, InputError) else data


def _warnings(
    export: ProductExport, options: DataOptions, start: datetime.date
) -> Iterator[str | None]:
    if options.start is None:
        yield export.stray_warning(start)
    if (options.end, options.until, options.effort, options.quiet_time) == (None,) * 4:
        yield (
            "The data is taken to end with the last report of any release, on "
            f"{export.calendar.last}. Quiet time after it counts only if you give --end."
        )
    if options.shipped is None:
        yield export.unlisted_warning()
    yield export.patch_warning()


def _noting_merged(data: FailureData, line: ReleaseLine) -> FailureData:
    if (account := data.origin.account) is None or not line.merged:
        return data
    note = f"Each of {wording.some(line.merged, 8)} counts under the release that it belongs to."
    return data.with_origin(account=replace(account, notes=(*account.notes, note)))

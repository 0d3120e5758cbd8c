"""--releases: when each version shipped, from a table or from git's tags."""

import datetime
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from email.utils import parsedate

from srecli import wording
from srecli.data.units import split_duration
from srecli.errors import InputError, blaming
from srecli.formats.sources import content, text
from srecli.formats.sources.detection import SourceOptions
from srecli.formats.sources.grid import Row, shown
from srecli.formats.table.cells import looks_like_date
from srecli.formats.table.dates import days_in, option_date, require_dates
from srecli.formats.table.finder import labelled_table
from srecli.formats.table.table import Notation, Table
from srecli.formats.versions import Version
from srecli.options import Duration

When = datetime.date | str | None
"""A day, a test time for a history without dates, or None for a version that has not shipped."""

HOW_TO_LIST_TAGS = "git tag --format='%(refname:short),%(creatordate:short)'"
_REMEDY = f"Give a version and its date on each line, as 2.3,2025-03-31, or use {HOW_TO_LIST_TAGS}"
_GIT_DAY = re.compile(r"\w{3} \w{3} +\d\d? [\d:]{8} \d{4}(?: [-+]\d{4})?")
_ISO_DAY = re.compile(r"\b(\d{4}-\d\d-\d\d)(?:[T ][\d:]{5,8}(?: ?(?:Z|[-+][\d:]{4,5}))?)?")
_TAG = re.compile(r"(?:tag: (?:refs/tags/)?|refs/tags/)([^\s,)]+)")


@dataclass(frozen=True)
class ShipDays:
    listed: Mapping[Version, When] = field(default_factory=dict)

    def before(self, trackers: Mapping[str, datetime.date]) -> "ShipDays":
        """With the tracker's own dates, for the versions that are not listed."""
        own = {Version.of(name): day for name, day in trackers.items()}
        missing = {version: day for version, day in own.items() if not self._entries(version)}
        return ShipDays({**self.listed, **missing})

    def _entries(self, version: Version) -> list[Version]:
        """The tag camel-2.3.0 is the tracker's 2.3, but android-2.3 is not its iOS 2.3."""
        same = [each for each in self.listed if each.identity == version.identity]
        if same or not version.pieces:
            return same
        numbered = (each for each in self.listed if each.pieces and each.number == version.number)
        return [
            each for each in numbered if not each.prefix or set(each.prefix) >= {*version.prefix}
        ]

    def entry_for(self, version: Version) -> Version | None:
        entries = {self.listed[each]: each for each in self._entries(version)}
        if len(entries) > 1:
            names = wording.listed([shown(each.name) for each in entries.values()][:3])
            raise InputError(
                f"{names} give {shown(version.name)} different ship dates",
                "Keep one of them in --releases",
            )
        return next(iter(entries.values()), None)

    def when(self, version: Version) -> When:
        entry = self.entry_for(version)
        return None if entry is None else self.listed[entry]

    def never_shipped(self, version: Version) -> bool:
        """Whether it is listed without a date."""
        return self.entry_for(version) is not None and self.when(version) is None


def when_in(option: Duration, notation: Notation) -> When:
    """What --shipped says."""
    written = str(option)
    if _is_test_time(written):
        return written
    return option_date(written, "--shipped", notation).astype(datetime.date)


def read_ship_days(source: str, notation: Notation) -> ShipDays:
    days: dict[str, When] = {}
    with blaming(content.source_name(source)):
        lines = _lines(source)
        is_git = any(_TAG.search(line) or _GIT_DAY.search(line) for line in lines)
        for name, when in _from_git(lines) if is_git else _from_table(source, notation):
            if days.setdefault(name, when) != when:
                raise InputError(
                    f"{shown(name)} is listed twice, with {days[name]} and {when}",
                    "Keep the day on which it shipped. A spreadsheet may have made 1.1 of 1.10",
                )
        if not any(days.values()):
            raise InputError("the file lists no release with a date", _REMEDY)
    return ShipDays({Version.of(name): when for name, when in days.items()})


def _lines(source: str) -> list[str]:
    """None for a workbook, which is no text."""
    loaded = content.load(source)
    with suppress(InputError):
        return text.decode(loaded).whole().splitlines()
    return []


def _from_git(lines: list[str]) -> Iterator[tuple[str, When]]:
    """From `git tag`, `git for-each-ref`, or a `git log` that is decorated with the tags."""
    names_tags = any(map(_TAG.search, lines))
    for number, line in enumerate(lines, 1):
        written = _GIT_DAY.search(line) or _ISO_DAY.search(line)
        rest = line.replace(written[0], " ") if written else line
        names = _TAG.findall(rest) if names_tags else re.findall(r"[^\s,]+", rest)[:1]
        if not names:
            continue
        if not written:
            raise InputError(f"the tag {shown(names[0])} has no date", _REMEDY, line=number)
        try:
            parts = parsedate(written[0]) if written.re is _GIT_DAY else None
            day = (
                datetime.date(*parts[:3]) if parts else datetime.date.fromisoformat(written[0][:10])
            )
        except ValueError:
            raise InputError(f"{shown(written[0])} is no date", _REMEDY, line=number) from None
        yield from ((name, day) for name in names)


def _from_table(source: str, notation: Notation) -> Iterator[tuple[str, When]]:
    table = labelled_table(source, SourceOptions(), _is_heading, _name_and_date)
    table = replace(table, notation=notation)
    if not len(table.rows):
        return
    if table.width < 2:
        raise table.error(0, f"{shown(table.cell(0, 0))} has no date", _REMEDY)
    column = _date_column(table)
    cells = table.cells(column)
    whens: list[When] = [cell or None for cell in cells]
    if not all(map(_is_test_time, filter(None, cells))):
        (days,) = days_in(table, [column])
        require_dates(table, column, days, table.each(column, bool))
        whens = days.tolist()
    names = table.cells(1 if column == 0 else 0)
    yield from ((name, when) for name, when in zip(names, whens, strict=True) if name)


def _date_column(table: Table) -> int:
    """The second, unless only another holds dates. A version such as 24.1.3 looks like one too."""
    dated = [c for c in range(table.width) if any(map(looks_like_date, table.cells(c)))]
    if len(later := [c for c in dated if c > 0]) > 1:
        raise table.error(
            0,
            f"{table.name(later[0])} and {table.name(later[1])} both hold dates",
            "Keep only the days on which the versions shipped",
        )
    return next(iter(later or dated), 1)


def _is_test_time(cell: str) -> bool:
    with suppress(InputError):
        split_duration(cell, "--releases")
        return True
    return False


def _is_heading(cells: list[str]) -> bool:
    return not any(map(str.isdigit, "".join(cells)))


def _name_and_date(row: Row) -> list[str]:
    """Blanks separate the two, but also a date's parts."""
    if written := _ISO_DAY.search(row.text):
        return [row.text.replace(written[0], " ").strip(), written[1]]
    return row.text.split(maxsplit=1)

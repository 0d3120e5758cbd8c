"""--changes: the lines of code changed on each day, from a table or from `git log --numstat`."""

import datetime
import re
from collections import Counter
from email.utils import parsedate

import numpy as np

from srecli.data.failures import Array, CodeChanges, FailureData
from srecli.errors import InputError, blaming
from srecli.formats.build import side_files
from srecli.formats.sources import content, text
from srecli.formats.sources.grid import shown
from srecli.formats.table.table import Notation

_NUMSTAT = re.compile(r"(\d{1,12}|-)\t(\d{1,12}|-)\t.")
_DATE_LINE = re.compile(r"(?:Author|Commit)?Date:\s*(.*)")
_ISO_DAY = re.compile(r"\b\d{4}-\d\d-\d\d")
_RUN_IT = "Write the file with: git log --numstat --date=short"


def with_changes(data: FailureData, source: str, ksloc: float, notation: Notation) -> FailureData:
    calendar = data.origin.calendar
    if calendar is None:
        raise InputError(
            "--changes is by date, and the data has no dates",
            "Leave the option out, and cut the data after a large change with --after",
        )
    with blaming(source):
        lines = text.decode(content.load(source)).whole().splitlines()
        is_git = any(map(_NUMSTAT.match, lines)) or any(map(_DATE_LINE.match, lines))
        days, changed = _from_git(lines) if is_git else side_files.lines_changed(source, notation)
    times = calendar.time_after((days - np.datetime64(calendar.first)).astype(int) + 1)
    return data.with_origin(changes=CodeChanges(times, changed, ksloc))


def _from_git(lines: list[str]) -> tuple[Array, Array]:
    """git counts an edited line as one removed and one added, so the larger number is taken."""
    changed: Counter[datetime.date] = Counter()
    day = None
    for number, line in enumerate(lines, 1):
        if counts := _NUMSTAT.match(line):
            if day is None:
                raise InputError("these changes have no date above them", _RUN_IT, line=number)
            changed[day] += max(int(count.replace("-", "0")) for count in counts.groups())
        elif dated := _DATE_LINE.match(line):
            day = _day(dated[1], number)
        elif not line[:1].isspace() and (written := _ISO_DAY.search(line)):
            day = _day(written[0], number)
    if not changed:
        raise InputError("the log does not say how many lines were changed", _RUN_IT)
    return np.array(list(changed), "datetime64[D]"), np.array(list(changed.values()), float)


def _day(written: str, line: int) -> datetime.date:
    """ISO, or git's own way: Mon Jan 6 12:00:00 2025 +0100."""
    try:
        if iso := _ISO_DAY.match(written):
            return datetime.date.fromisoformat(iso[0])
        return datetime.date(*(parsedate(written) or (0, 0, 0))[:3])
    except (ValueError, OverflowError):
        raise InputError(f"{shown(written)} is no clear date", _RUN_IT, line=line) from None

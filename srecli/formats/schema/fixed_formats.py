"""The formats of srecli and of other reliability tools, which fix what each column holds."""

import re
from dataclasses import replace

import numpy as np

from srecli.data.failures import Array
from srecli.data.units import find_unit
from srecli.formats.advice import Question, choice
from srecli.formats.lexicon.lookup import meaning_of, unit_of
from srecli.formats.lexicon.spelling import words
from srecli.formats.schema.profile import Profile
from srecli.formats.schema.reading import INDICATOR, Reading, or_running_total, unassigned
from srecli.formats.schema.series import (
    LARGEST_USUAL_COUNT,
    is_damaged_numbering,
    is_numbering,
    never_falls,
)
from srecli.formats.sources.numerals import to_number
from srecli.formats.table.table import Table

OWN_FIRST_COLUMN = {"times": "time_between", "counts": "interval_length"}
_OWN_OPTIONAL = {"times": r"severity", "counts": r"severity_[0-9]{1,3}|corrected|fraction"}
CHART_HEADINGS = ("cumulative failure count", "input event when observed")
_SFRAT_HEADINGS = {"fn", "if", "ft", "t", "fc", "cfc"}
_SRATS_HEADERS = (["time", "fault"], ["time", "fault", "indicator"], ["time", "fault", "type"])
_CASRE_ROLES = {
    3: ("index", "gap", "severity"),
    4: ("index", "failures", "length", "severity"),
    7: ("index", "failures", "length", "skip", "skip", "skip", "severity"),
}
_CASRE_LEAST_SEVERE = 9
_HANDBOOK_UNIT = re.compile(
    r"\b(?:time units? (?:is |are )?(?:in )?|times? (?:is|are) (?:reported|measured|given) in "
    r"|(?<![a-z] )(?:time )?units?: ?)(?:cpu )?([a-z]+)"
)
_HANDBOOK_INTERVAL = re.compile(
    r"interval length ?[=:] ?([0-9]{1,12}(?:\.[0-9]+)?)(?![0-9,]) ?([a-z]*)"
)
_HANDBOOK_KINDS = {"times": r"time.between.failures? data", "counts": r"failure.counts? data"}


def propose(table: Table, kind: str | None) -> list[Reading]:
    is_headed = table.header and (table.width > 1 or meaning_of(table.heading(0)).is_known)
    if table.anchor is not None:
        return []
    headed = _own, _demonstration_chart, _srats
    formats = headed if is_headed else (_casre, _srtat, _smerfs_times, _smerfs_counts)
    return next(filter(None, (read(table, kind) for read in formats)), [])


def _own(table: Table, kind: str | None) -> list[Reading]:
    """srecli's own CSV, format version 1."""
    first, *rest = (words(name).replace(" ", "_") for name in table.header or ())
    for own_kind, role in ("times", "gap"), ("counts", "length"):
        is_known = all(re.fullmatch(_OWN_OPTIONAL[own_kind], name) for name in rest[1:])
        is_headed = first.startswith(OWN_FIRST_COLUMN[own_kind]) and rest[:1] == ["failures"]
        if is_headed and is_known and len(set(rest)) == len(rest):
            reading = Reading("srecli", table, (role, *rest), unit_of(table.heading(0)))
            if own_kind == "times":
                return [reading]
            return or_running_total(reading, 1, own_kind, stated=True)
    return []


def chart_columns(table: Table) -> list[int]:
    """Those of the Reliability Demonstration Chart's count and time, if this is one."""
    names = list(map(words, table.header or ()))
    places = [[c for c, name in enumerate(names) if name.startswith(h)] for h in CHART_HEADINGS]
    return [own[0] for own in places] if all(places) else []


def _demonstration_chart(table: Table, kind: str | None) -> list[Reading]:
    if not (columns := chart_columns(table)):
        return []
    count, time = columns
    # The template numbers more rows than a test fills.
    filled = table.each(time, lambda cell: cell not in ("", "0", "#N/A"))
    table = table.without(np.cumsum(filled[::-1])[::-1] == 0, "no event is entered", warn=True)
    is_counted = kind == "counts" or np.any(np.diff(table.numbers(count), prepend=0) > 1)
    roles = {count: "cumulative", time: "end" if is_counted else "time"}
    return [replace(unassigned(table).with_roles(roles), layout="demonstration-chart")]


def _srats(table: Table, kind: str | None) -> list[Reading]:
    """SRATS and pysrat: `time,fault[,indicator]`, the time being a length."""
    if list(map(words, table.header or ())) not in _SRATS_HEADERS:
        return []
    if table.width == 2:
        # Anyone's sheet may have these two headings over a time that keeps rising.
        if np.all(np.diff(table.numbers(0)) > 0):
            return []
        reading = Reading("srats", table, ("length", "failures"))
        return or_running_total(reading, 1, kind, stated=True)
    faults, marks = table.numbers(1), table.numbers(2)
    table.refuse(~np.isin(marks, (0, 1)), "the indicator is {}", "Give 0 or 1", 2)
    if not faults.any() and marks.any():
        return [Reading("srats", table, ("gap", "skip", "failures"))]
    reading = Reading("srats", table, ("length", "failures", INDICATOR))
    if not marks.any():
        return or_running_total(reading, 1, kind, stated=True)
    mixed = (
        "The file mixes counts with exact times, so each timed failure was added to the count of "
        "the interval that it ends."
    )
    return [reading.warned(mixed)]


def sfrat_layout(table: Table) -> str | None:
    """SFRAT's headings are read as anyone's are, and only give the layout its name."""
    names = [words(name).split(" ")[0] for name in table.header or ()]
    if names[:2] == ["t", "fc"] and set(names) - _SFRAT_HEADINGS:
        return "c-sfrat"
    return "sfrat" if len(_SFRAT_HEADINGS.intersection(names)) > 1 else None


def _casre(table: Table, kind: str | None) -> list[Reading]:
    """A unit word, then `number gap severity` or `interval count length severity`."""
    holds = "times" if table.width == 3 else "counts"
    if table.width not in _CASRE_ROLES or (table.unit_word is None and kind != holds):
        return []
    # A slip in the numbering must be reported as one, not make this look like another layout.
    numbers = table.numbers(0)
    if holds == "times" and np.mean(np.diff(numbers, prepend=0) == 1) <= 0.5:
        return []
    reading = Reading(f"casre-{holds}", table, _CASRE_ROLES[table.width], table.unit_word)
    if numbers[0] > 1 and numbers[1:2] != 2:
        first = numbers[0]
        reading = reading.warned(f"The numbering starts at {first:g}: are earlier rows missing?")
    if table.width == 7:
        reading = reading.warned("Columns 4 to 6 of this seven-column CASRE file were not used.")
    reading = reading if kind else _doubting_severities(reading)
    if holds == "counts" and not is_numbering(numbers):
        return [reading]
    return or_running_total(reading, 1, kind, stated=True)


def _doubting_severities(reading: Reading) -> Reading:
    """People type their counts into the last column, and CASRE takes them for severities."""
    table, last = reading.table, reading.table.width - 1
    figures, levels = table.numbers(1), table.numbers(last)
    odd = (levels > _CASRE_LEAST_SEVERE) | ((levels == 0) & (reading.kind == "times"))
    if odd.any():
        sign = f"{levels[odd][0]:g} on {table.place(int(odd.argmax()))} is none of CASRE's 1 to 9"
    elif len(levels) > 4 and not np.ptp(figures) and len(np.unique(levels)) > 2:
        sign = "they vary, and the second column does not"
    else:
        return reading
    roles = ("index", "length", "failures") if last == 2 else reading.given(1, "skip").roles
    return reading.doubted(
        "columns",
        "--columns",
        f"The last column was read as severities, but {sign}. If it counts failures, use --columns "
        f"{','.join([*roles[:-1], 'failures'])}; if not, confirm it with --kind {reading.kind}.",
    )


def _srtat(table: Table, kind: str | None) -> list[Reading]:
    """One gap a line with `(30.0)` last for a tail, or `count length fraction`."""
    if table.width == 1 and len(table.rows) > 1:
        bracketed = re.fullmatch(r"\(\s*(.*?)\s*\)", table.cell(-1, 0))
        tail = to_number(bracketed[1], table.decimal) if bracketed else None
        if tail is not None and 0 <= tail < 1e100:
            reading = Reading("srtat", table, ("gap",), table.unit_word).with_tail(tail)
            return or_running_total(reading, 0, "times")
    if table.width != 3 or kind == "times" or not table.is_numeric(0):
        return []
    counts, fractions = table.numbers(0), table.numbers(2)
    sound = (fractions > 0) & (fractions <= 1)
    # A CASRE file that has lost its unit word must not pass for this layout.
    if sound.mean() < 0.8 or np.mean(np.diff(counts, prepend=0) == 1) > 0.5:
        return []
    reading = Reading("srtat", table, ("failures", "length", "fraction"), table.unit_word)
    if not sound.all():
        reading = reading.given(2, "skip").warned(
            f"{table.place(int(sound.argmin())).capitalize()} gives {fractions[sound.argmin()]:g} "
            "as the share of the program under test, so that column was not used."
        )
    return or_running_total(reading, 0, kind, stated=True)


def _smerfs_times(table: Table, kind: str | None) -> list[Reading]:
    """One gap a line. With --kind times, a second column of ones is the software flag."""
    if table.width == 2 and kind == "times" and table.is_numeric(1):
        flags = table.numbers(1)
        if np.all(flags[:-1] == 1) and flags[-1] in (0, 1):
            reading = Reading("smerfs-times", table, ("gap", "failures"), table.unit_word)
            return or_running_total(reading, 0, kind)
    if table.width != 1:
        return []
    if kind == "counts":
        reading = Reading("smerfs-counts", table, ("failures",), table.unit_word)
        return or_running_total(reading, 0, kind)
    reading = Reading("smerfs-times", table, ("gap",), table.unit_word)
    if kind is None and _look_like_counts(table.numbers(0)) and not table.unit_in_cells(0):
        reading = reading.warned(
            "These small whole numbers were read as times between failures. If they are failures "
            "per interval, add --kind counts; --kind times silences this warning."
        )
    return or_running_total(reading, 0, kind)


def _smerfs_counts(table: Table, kind: str | None) -> list[Reading]:
    """`count length`, unless the first column is a date or an index."""
    if table.width != 2 or Profile.of(table).dates:
        return []
    counts, lengths = table.numbers(0), table.numbers(1)
    are_ones = bool(np.all(lengths == 1))
    if not are_ones and (kind == "times" or is_numbering(counts) or is_damaged_numbering(counts)):
        return []
    reading = Reading("smerfs-counts", table, ("failures", "length"), table.unit_word)
    if kind is None and are_ones and not _look_like_counts(counts):
        reading = reading.warned(
            "The first column was read as failures per interval. If it holds times between "
            "failures, add --kind times; --kind counts silences this warning."
        )
    if kind is not None or are_ones:
        return or_running_total(reading, 0, kind)
    if table.grid.delimiter == "," and all(map(str.isdigit, table.cells(0) + table.cells(1))):
        cause = (
            f"{table.cell(0, 0)},{table.cell(0, 1)} could be a count and a length, or one number"
        )
        error = table.error(0, cause, "Put a heading over each column")
        raise Question(error, choice(kind="counts"), choice(decimal="comma"))
    is_swapped = len(counts) > 2 and not np.ptp(counts) and np.ptp(lengths)
    if is_swapped or never_falls(lengths) or not lengths.all():
        rivals = ("length", "failures"), ("end", "failures"), ("gap", "time")
        return [reading, *(replace(reading, roles=roles) for roles in rivals)]
    return or_running_total(reading, 0, kind)


def _look_like_counts(values: Array) -> bool:
    return bool(np.all(values % 1 == 0) and values.max() < LARGEST_USUAL_COUNT)


def _prose(table: Table) -> str:
    return " ".join(cell for row in table.preamble for cell in row.cells if cell).lower()


def stated_kind(table: Table) -> str | None:
    """The kind of data that the prose above the table names, as in the Handbook's files."""
    kinds = [kind for kind, sign in _HANDBOOK_KINDS.items() if re.search(sign, _prose(table))]
    return kinds[0] if len(kinds) == 1 else None


def with_preamble(reading: Reading) -> Reading:
    """With the unit and the length of the intervals that such prose gives."""
    table, prose = reading.table, _prose(reading.table)
    is_report = table.grid.delimiter in (None, "\t") and (stated_kind(table) or table.preamble[2:])
    if reading.layout == "spreadsheet" and is_report:
        reading = replace(reading, layout="handbook")
    units = {find_unit(word) for word in _HANDBOOK_UNIT.findall(prose)} - {None}
    if reading.unit is None and len(units) == 1:
        reading = replace(reading, unit=units.pop())
    interval = _HANDBOOK_INTERVAL.search(prose)
    is_untimed = reading.kind == "counts" and not reading.has("length", "start", "end", "date")
    if interval and float(interval[1]) > 0 and is_untimed:
        return replace(reading, interval_length=float(interval[1]), unit=find_unit(interval[2]))
    return reading

"""Frames, lists and open files as the FILE that the reader takes."""

import csv
import datetime
import io
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from srecli.errors import InputError
from srecli.formats.sources.content import MAX_BYTES, InMemory

if TYPE_CHECKING:
    from numpy import ndarray
    from pandas import DataFrame, Series

File = str | os.PathLike[str]
Source: TypeAlias = "File | IO[str] | IO[bytes] | DataFrame | Series | ndarray | Sequence[Any]"
"""A path, `-` or `sample:NAME`; an open file; a frame or a series; or a list of numbers, dates,
rows or dictionaries."""


def as_file(source: Source, counts: str = "failures") -> str:
    """`counts` heads the figures of a dated series that has no name."""
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    given: Any = source
    if hasattr(given, "to_csv"):
        return InMemory.of("the frame", _frame_as_csv(given, counts))
    if hasattr(given, "read"):
        name = getattr(given, "name", None)
        return InMemory.of(
            name if isinstance(name, str) else "the open file", given.read(MAX_BYTES + 1)
        )
    if isinstance(given, Iterable) and not isinstance(given, bytes | Mapping):
        return InMemory.of("the list", _list_as_csv(list(given)))
    raise InputError(
        f"{type(source).__name__} is nothing that srecli can read",
        "Give a path, an open file, a DataFrame or a list",
    )


def as_files(source: Source) -> list[str]:
    """A list of paths, frames or open files holds the parts of one export."""
    if isinstance(source, list | tuple) and source and all(map(_is_a_part, source)):
        return list(map(as_file, source))
    return [as_file(source)]


def as_side_file(source: "Source | Mapping[Any, Any]", option: str) -> str | None:
    """The file of an option such as `effort`. A dictionary gives a row for each of its keys."""
    given: Any = list(source.items()) if isinstance(source, Mapping) else source
    if isinstance(given, set | frozenset):
        given = sorted(given, key=str)
    if isinstance(given, list | tuple) and not given:
        return None
    if hasattr(given, "to_series"):
        given = list(given)
    file = as_file(given, counts="hours" if option == "effort" else "value")
    if isinstance(file, InMemory) and not hasattr(given, "read"):
        return InMemory.of(f"{file} of {option}", file.content)
    return file


def _is_a_part(item: object) -> bool:
    return isinstance(item, str | os.PathLike) or hasattr(item, "to_csv") or hasattr(item, "read")


def _frame_as_csv(table: Any, counts: str) -> str:
    """An index counts if it has a name or holds dates. Any other only numbers the rows."""
    import pandas

    frame = table.to_frame() if isinstance(table, pandas.Series) else table.copy(deep=False)
    if isinstance(frame.index, pandas.PeriodIndex):
        frame = frame.to_timestamp()
    elif _labels_last_days(frame.index):
        # The day after the end of the period before.
        frame.index = frame.index.shift(-1) + pandas.DateOffset(days=1)
    has_headings = not all(isinstance(name, int) for name in frame.columns)
    if isinstance(frame.index, pandas.DatetimeIndex):
        # Whatever it is called, each row is then a period with its count, and no single report.
        is_counts = frame.shape[1] == 1 and pandas.api.types.is_numeric_dtype(frame.iloc[:, 0])
        frame = frame.set_axis([counts], axis=1) if is_counts and not has_headings else frame
        frame, has_headings = (
            frame.rename_axis("date" if is_counts else frame.index.name or "date"),
            True,
        )
    if any(frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    for place, kind in enumerate(frame.dtypes):
        if kind.kind == "m":
            hours = frame.iloc[:, place].dt.total_seconds() / 3600
            frame.isetitem(place, hours.map(lambda each: f"{each!r} hours", na_action="ignore"))
    # In a lone column a missing value would be an empty line, which the reader passes over.
    missing = "nan" if frame.shape[1] == 1 else ""
    return frame.to_csv(index=False, header=has_headings, na_rep=missing)


def _labels_last_days(index: Any) -> bool:
    """pandas labels a week, month, quarter or year by its last day, and srecli by its first.

    Weeks that are labelled by Mondays are taken to begin on them.
    """
    from pandas import offsets

    step = getattr(index, "freq", None)
    if isinstance(step, offsets.Week):
        return step.weekday not in (None, 0)
    return isinstance(step, offsets.MonthEnd | offsets.QuarterEnd | offsets.YearEnd)


def dating_note(source: Source) -> str | None:
    """What a frame's dates were taken for, where `resample` may have meant something else."""
    if not hasattr(source, "to_csv"):
        return None
    import pandas

    frame: Any = source
    if _labels_last_days(frame.index):
        return (
            "The index was taken for the last day of each period, as pandas' resample gives it. "
            "If it holds the first days, give them as a column."
        )
    own = frame.select_dtypes(["datetime", "datetimetz"]).items() if frame.ndim == 2 else ()
    for dates in frame.index, *(pandas.Index(column) for _, column in own):
        is_dated = isinstance(dates, pandas.DatetimeIndex) and len(dates) > 2
        # Mondays begin a week, and resample never gives them unasked.
        if is_dated and dates.day_of_week.nunique() == 1 and dates.day_of_week[0] != 0:
            return (
                "Each date was taken for the first day of its week. If they are the last days, as "
                "pandas' resample gives them, move them back first."
            )
    return None


def _list_as_csv(items: list[Any]) -> str:
    if not items:
        raise InputError("the list is empty", "Give the failures' times, counts or dates")
    if all(isinstance(item, Mapping) for item in items):
        headings = list(dict.fromkeys(key for item in items for key in item))
        rows = [headings, *([item.get(key) for key in headings] for item in items)]
    elif all(isinstance(item, datetime.date) for item in items):
        rows = [["Created"], *([item] for item in items)]
    else:
        rows = [_cells(item) for item in items]
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows(rows)
    return text.getvalue()


def _cells(item: Any) -> list[Any]:
    """A missing value must not become an empty line, which the reader would pass over."""
    if isinstance(item, Iterable) and not isinstance(item, str):
        return list(item)
    return ["nan" if item is None else item]

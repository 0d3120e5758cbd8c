"""Rows of cells, stored by column in no more bytes than the file has."""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, zip_longest

import numpy as np

from srecli.data.failures import Array
from srecli.errors import InputError

MAX_ROWS = 1_000_000
MAX_COLUMNS = 20_000
HEADING_LINES = 200
_MOST_CELLS = 300_000_000
_CHUNK_ROWS = 500
# Descriptions are most of an export's bytes and are seldom read. Dates and ids are shorter.
_LONG_COLUMN = 40 * _CHUNK_ROWS

Chunk = tuple[int, Sequence[bytes]]
"""How many rows, and each of their columns with NUL between its cells."""


class _Compressed(bytes):
    """A chunk's column of long text, after zlib."""


@dataclass(frozen=True, eq=False)
class Packed:
    chunks: Sequence[Chunk]

    @classmethod
    def of(cls, rows: Iterable[Sequence[str]]) -> "Packed":
        chunks: list[Chunk] = []
        rows, count, cells = iter(rows), 0, 0
        while batch := list(islice(rows, _CHUNK_ROWS)):
            width = max(map(len, batch))
            count, cells = count + len(batch), cells + width * len(batch)
            if count > MAX_ROWS + HEADING_LINES:
                raise too_many_rows()
            if width > MAX_COLUMNS or cells > _MOST_CELLS:
                raise too_many_columns()
            chunks.append((len(batch), list(map(_joined, zip_longest(*batch, fillvalue="")))))
        return cls(chunks)

    def __len__(self) -> int:
        return int(self._starts[-1])

    @cached_property
    def _starts(self) -> Array:
        return np.cumsum([0, *(count for count, _ in self.chunks)])

    @cached_property
    def width(self) -> int:
        return max((len(columns) for _, columns in self.chunks), default=0)

    def column(self, place: int) -> Iterator[str]:
        """Its cells in every row, trimmed."""
        for count, columns in self.chunks:
            yield from map(
                str.strip, _split(columns[place] if place < len(columns) else b"", count)
            )

    def rows(self, wanted: Array | None = None) -> Iterator[Sequence[str]]:
        """Every row as it was written, or those at these rising places."""
        wanted = np.arange(len(self)) if wanted is None else wanted
        edges = np.searchsorted(wanted, self._starts)
        for chunk in np.flatnonzero(np.diff(edges)).tolist():
            count, columns = self.chunks[chunk]
            rows = list(zip(*(_split(column, count) for column in columns or [b""]), strict=True))
            places = wanted[edges[chunk] : edges[chunk + 1]] - self._starts[chunk]
            yield from map(rows.__getitem__, places.tolist())

    def arranged(self, places: Sequence[int | None]) -> "Packed":
        """These columns, in this order. None is an empty one."""
        return Packed(
            [
                (count, [b"" if p is None or p >= len(columns) else columns[p] for p in places])
                for count, columns in self.chunks
            ]
        )


def _joined(cells: Sequence[str]) -> bytes:
    text = "\0".join(cells)
    if text.count("\0") >= len(cells):
        text = "\0".join(cell.replace("\0", "\ufffd") for cell in cells)
    # JSON can spell half of a surrogate pair, which no output could hold.
    column = text.encode(errors="replace")
    return _Compressed(zlib.compress(column, 1)) if len(column) > _LONG_COLUMN else column


def _split(column: bytes, count: int) -> list[str]:
    column = zlib.decompress(column) if isinstance(column, _Compressed) else column
    return column.decode().split("\0") if column else [""] * count


def too_many_rows() -> InputError:
    return InputError(
        f"the file is over the limit of {MAX_ROWS:,} rows",
        "Split it, and group each part with --interval",
    )


def too_many_columns() -> InputError:
    return InputError(
        f"the file is over the limit of {MAX_COLUMNS:,} columns or {_MOST_CELLS:,} cells",
        "Give one row on each line, with only the columns that are needed",
    )

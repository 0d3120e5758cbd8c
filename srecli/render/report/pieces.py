"""What a page is made of, beyond the blocks that a terminal shows too."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from srecli.render.document import Block, Chart, Headline, Paragraph


@dataclass(frozen=True)
class Figure:
    chart: Chart
    caption: str


@dataclass(frozen=True)
class Tile:
    """One figure, large enough to read from across a room."""

    label: str
    value: str
    note: str = ""


@dataclass(frozen=True)
class Glance:
    """Tiles, and a chart beside them."""

    tiles: Sequence[Tile]
    figure: Figure


@dataclass(frozen=True)
class Gallery:
    """Charts two by two, and text in the place after the last."""

    figures: Sequence[Figure]
    beside: Sequence[Block]


@dataclass(frozen=True)
class SideBySide:
    left: Sequence[Block]
    right: Sequence[Block]


Piece = Block | Glance | Gallery | SideBySide


@dataclass(frozen=True)
class Section:
    title: str
    pieces: Sequence[Piece]
    is_evidence: bool = False


def gallery(figures: Iterable[Figure], beside: Iterable[Block] = ()) -> Gallery:
    return Gallery([figure for figure in figures if figure.chart.drawable()], list(beside))


def without_headlines(blocks: Iterable[Block]) -> list[Block]:
    """Only the verdict is a headline."""
    return [Paragraph(block.text) if isinstance(block, Headline) else block for block in blocks]

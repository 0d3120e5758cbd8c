"""Charts as terminal plots."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle

import numpy as np
import plotext

from srecli.data.failures import Array
from srecli.render.document import Band, Chart, Series
from srecli.render.layout import Layout, lay_out
from srecli.render.terminal import Screen
from srecli.render.wrapping import columns, wrapped

_ROWS = 12
_Y_STEPS = 6
_COLUMNS_A_TICK = 11
# Shapes that differ at a glance, for a screen or a log without colour.
_PENS = {
    "points": (("o", "default"), ("^", "orange"), ("v", "green")),
    "line": tuple(
        zip("*#+x@%", ("cyan", "orange", "green", "magenta", "blue", "red"), strict=True)
    ),
    "guide": (("-", "gray"), ("=", "gray"), ("~", "gray")),
    "marker": (("|", "red"), ("!", "red"), (":", "red")),
}
_IN_ASCII = str.maketrans("─│┌┐└┘├┤┬┴┼", "-|+++++++++")

Cells = set[tuple[int, int]]


@dataclass(frozen=True)
class _Stroke:
    label: str
    symbol: str
    colour: str
    cells: Cells
    style: str


def to_plot(chart: Chart, screen: Screen) -> str:
    """The plot with its title and key; empty if there is nothing to draw."""
    if not (layout := lay_out(chart, max(screen.width // _COLUMNS_A_TICK, 3), _Y_STEPS)):
        return ""
    # Evenly spaced ticks need a whole number of rows between them.
    steps = max(len(layout.y.ticks) - 1, 1)
    margin = max(map(len, layout.y.labels)) + 2
    size = screen.width - margin - 1, steps * -(-_ROWS // steps)
    unicode = "utf" in screen.encoding.lower()
    strokes = list(_strokes(layout, size, "░▒▓" if unicode else ".,;"))
    picture = _picture(layout, strokes, size, screen)
    lines = [
        *wrapped(screen.shown(chart.title), screen.width),
        *(wrapped(screen.shown(layout.y.title), screen.width) if layout.y.title else []),
        *(picture if unicode else picture.translate(_IN_ASCII)).rstrip("\n").split("\n"),
        screen.shown(layout.x.title).center(screen.width),
        *(_key(strokes, screen) if len(strokes) > 1 or not layout.y.title else []),
    ]
    return "".join(f"{line.rstrip()}\n" for line in lines)


def _strokes(layout: Layout, size: tuple[int, int], shades: str) -> Iterator[_Stroke]:
    """`size` is the last column and the last row."""
    pens = {style: cycle(choices) for style, choices in _PENS.items()}
    for series in layout.series:
        yield _Stroke(series.label, *next(pens[series.style]), _trace(series, size), series.style)
    for marker in layout.markers:
        cells = {(round(marker.x * size[0]), row) for row in range(size[1] + 1)}
        yield _Stroke(marker.label, *next(pens["marker"]), cells, "marker")
    # Of two strokes on one cell, the first is seen.
    for band, shade in reversed(list(zip(layout.bands, cycle(shades)))):
        yield _Stroke(band.label, shade, "gray", _fill(band, size), "band")


def _trace(series: Series, size: tuple[int, int]) -> Cells:
    x, y = series.x * size[0], series.y * size[1]
    if series.style != "points":
        # One cell for each column or row crossed, whichever is more, keeps a line thin.
        along = np.append(0, np.cumsum(np.maximum(np.abs(np.diff(x)), np.abs(np.diff(y)))))
        stops = np.linspace(0, along[-1], int(np.ceil(along[-1] * 1.001)) + 1)
        x, y = np.interp(stops, along, x), np.interp(stops, along, y)
    return set(zip(_nearest(x), _nearest(y), strict=True))


def _fill(band: Band, size: tuple[int, int]) -> Cells:
    x = band.x * size[0]
    across = np.arange(round(x.min()), round(x.max()) + 1)
    low, high = (_nearest(np.interp(across, x, end) * size[1]) for end in (band.low, band.high))
    return {
        (column, row)
        for column, first, last in zip(across.tolist(), low, high, strict=True)
        for row in range(first, last + 1)
    }


def _nearest(values: Array) -> list[int]:
    return np.rint(values).astype(int).tolist()


def _visible(strokes: list[_Stroke]) -> Iterator[tuple[_Stroke, Cells]]:
    """Curves take turns, column by column, where they coincide, so that none hides another."""
    behind = {"marker": 1, "guide": 2, "band": 3}
    claims: dict[tuple[int, int], list[_Stroke]] = {}
    for stroke in sorted(strokes, key=lambda stroke: behind.get(stroke.style, 0)):
        for cell in stroke.cells:
            if stroke.style not in behind or cell not in claims:
                claims.setdefault(cell, []).append(stroke)
    for stroke in strokes:
        yield stroke, {c for c in stroke.cells if claims[c][c[0] % len(claims[c])] is stroke}


def _picture(layout: Layout, strokes: list[_Stroke], size: tuple[int, int], screen: Screen) -> str:
    figure = plotext.figure
    figure.clear()
    plotext.terminal.limit(False, False)
    figure.theme("colorless")
    figure.plot_size(screen.width, size[1] + 4)
    for name, scale, last in ("x", layout.x, size[0]), ("y", layout.y, size[1]):
        ruler = figure.ruler(name)
        ruler.lim(0, last)
        ruler.ticks(_nearest(np.array(scale.places) * last), scale.labels)
    for stroke, cells in _visible(strokes):
        if cells:
            x, y = map(list, zip(*sorted(cells), strict=True))
            figure.draw(figure.signal(x, y, marker=plotext.marker(stroke.symbol, stroke.colour)))
    return figure.build().string(colorless=not screen.colour)


def _key(strokes: list[_Stroke], screen: Screen) -> list[str]:
    """An entry is split only if no line could hold it."""
    lines: list[str] = []
    for stroke in strokes:
        entry = screen.shown(f"{stroke.symbol} {stroke.label}")
        if lines and columns(longer := f"{lines[-1]}   {entry}") <= screen.width:
            lines[-1] = longer
        else:
            lines += wrapped(entry, screen.width, indent="  ")
    return lines

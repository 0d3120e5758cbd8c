"""Charts drawn with matplotlib, for the reports and for a result's `plot()`."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import cycle
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure, FigureBase

from srecli.render.document import Chart, Marker
from srecli.render.layout import Layout, lay_out
from srecli.render.safe_text import printable

_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "srecli",
    "text.parse_math": False,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
}
# Okabe and Ito's colours, with dashes as well, for colour-blind readers and for print.
_LINES = (
    ("#0072b2", "-"),
    ("#d55e00", "--"),
    ("#009e73", "-."),
    ("#cc79a7", (0, (1, 1))),
    ("#e69f00", (0, (7, 2))),
    ("#56b4e9", (0, (5, 1, 1, 1, 1, 1))),
)
_POINTS = (("#444", "o"), ("#d55e00", "^"), ("#009e73", "s"))
_SHADES = (("#0072b226", "#0072b266"), ("none", "#d55e00"), ("#f0e442", "none"))
_MARKERS = (("#8b1a1a", "-"), ("#1a6b37", "--"))
# Narrow enough to read on a phone; a larger screen sets two side by side.
INCHES, _TICKS, _KEY_WIDTH = (5.0, 3.0), (5, 6), 84
_GUIDES = (":", (0, (6, 3)))
_NOTEBOOK_INCHES = 7.0, 4.0


class _NotebookFigure(Figure):
    """It shows in a notebook without pyplot, which would keep it for ever."""

    def _repr_png_(self) -> bytes:
        self.savefig(image := io.BytesIO(), format="png")
        return image.getvalue()


@contextmanager
def house_style() -> Iterator[None]:
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)  # type: ignore[arg-type]
        yield


def to_figure(charts: Sequence[Chart]) -> Figure:
    width, height = _NOTEBOOK_INCHES
    with house_style():
        figure = _NotebookFigure(figsize=(width, height * len(charts)), layout="constrained")
        parts = figure.subfigures(len(charts), squeeze=False).ravel()
        for part, chart in zip(parts, charts, strict=True):
            draw(part, chart)
            part.suptitle(printable(chart.title))
    return figure


def draw(figure: FigureBase, chart: Chart) -> None:
    if layout := lay_out(chart, *_TICKS):
        _draw(figure, layout)


def _draw(figure: FigureBase, layout: Layout) -> None:
    axes, lines, guides = figure.subplots(), cycle(_LINES), cycle(_GUIDES)
    points = cycle(_POINTS)
    look: dict[str, Any]
    for series in layout.series:
        if series.style == "points":
            colour, shape = next(points)
            look = {"marker": shape, "markersize": 2.5 if len(series.x) > 40 else 4, "ls": ""}
        else:
            colour, dashes = next(lines) if series.style == "line" else ("#666", next(guides))
            look = {"ls": dashes, "lw": 1.6 if series.style == "line" else 1.0}
            look |= {"marker": "o"} if len(series.x) == 1 else {}
        axes.plot(series.x, series.y, color=colour, clip_on=False, **look)
    key: list[tuple[Artist, str]] = [
        (line, series.label) for line, series in zip(axes.lines, layout.series, strict=True)
    ]
    for band, (face, edge) in zip(layout.bands, cycle(_SHADES)):
        shade = axes.fill_between(band.x, band.low, band.high, fc=face, ec=edge, lw=0.6)
        key.append((shade, band.label))
    ends_high = any(len(series.y) and series.y[-1] > 0.6 for series in layout.series)
    for turn, marker in enumerate(layout.markers):
        _mark(axes, marker, turn, at_foot=ends_high)
    for axis, scale in (axes.xaxis, layout.x), (axes.yaxis, layout.y):
        axis.set_ticks(scale.places, scale.labels)
        axis.set_label_text(scale.title)
    axes.set(xlim=(0, 1), ylim=(0, 1))
    columns = min(max(_KEY_WIDTH // (max(len(label) for _, label in key) + 8), 1), 5)
    figure.legend(*zip(*key, strict=True), loc="outside lower center", ncols=columns, frameon=False)


def _mark(axes: Axes, marker: Marker, turn: int, *, at_foot: bool) -> None:
    """The label stands on the side that has room, clear of those of earlier markers."""
    side = 1 if marker.x < 0.7 else -1
    colour, dashes = _MARKERS[turn % len(_MARKERS)]
    axes.axvline(marker.x, color=colour, ls=dashes, lw=1.2, clip_on=False)
    axes.annotate(
        marker.label,
        (marker.x, 0 if at_foot else 1),
        (4 * side, (3 + 13 * turn) * (1 if at_foot else -1)),
        textcoords="offset points",
        ha="left" if side > 0 else "right",
        va="bottom" if at_foot else "top",
        color=colour,
        bbox={"fc": "white", "alpha": 0.8, "lw": 0, "pad": 1},
    )

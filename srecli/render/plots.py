"""Charts as terminal plots."""

import textwrap
from dataclasses import replace

import numpy as np
import plotext

from srecli import wording
from srecli.data.failures import Array
from srecli.render.document import Chart, Series
from srecli.render.safe_text import printable
from srecli.render.terminal import Screen

_HEIGHT = 16
_TICKS = 5
_MARKERS = {"points": "o", "guide": ".-", "line": "*+x#"}
_COLOURS = {
    "points": ["default"],
    "guide": ["gray", "gray"],
    "line": ["cyan", "orange", "green", "magenta"],
}
_FRAME_IN_ASCII = str.maketrans("─│┌┐└┘├┤┬┴┼", "-|+++++++++")


def to_plot(chart: Chart, screen: Screen) -> str:
    """The plot with its title and key; empty if there is nothing to draw."""
    if band := chart.band:
        ends = {"high": band.high, "low": band.low}
        edges = [Series(f"{band.label}, {end}", band.x, y, "guide") for end, y in ends.items()]
        chart = replace(chart, series=[*chart.series, *edges])
    # A NaN would abort the interpreter inside plotext.
    if not (drawable := chart.drawable()):
        return ""
    figure = plotext.figure
    figure.clear()
    plotext.terminal.limit(False, False)
    figure.theme("colorless")
    figure.plot_size(screen.width, _HEIGHT)
    # Data is drawn on a unit square under our own labels: plotext's run wide on large numbers.
    x_range = _label_axis("x", np.concatenate([series.x for series in drawable]))
    y_range = _label_axis("y", np.concatenate([series.y for series in drawable]))
    marks = [_mark(series, drawable[:index]) for index, series in enumerate(drawable)]
    for series, (symbol, colour) in reversed(list(zip(drawable, marks, strict=True))):
        x, y = np.interp(series.x, x_range, (0, 1)), np.interp(series.y, y_range, (0, 1))
        signal = figure.signal(x.tolist(), y.tolist(), marker=plotext.marker(symbol, colour))
        figure.draw(signal if series.style == "points" else signal.lines())
    picture = figure.build().string(colorless=not screen.colour)
    if "utf" not in screen.encoding.lower():
        picture = picture.translate(_FRAME_IN_ASCII)
    key = [f"{mark[0]}\0{printable(s.label)}" for s, mark in zip(drawable, marks, strict=True)]
    key_lines = textwrap.wrap(
        "   ".join(item.replace(" ", "\0") for item in key), screen.width, break_on_hyphens=False
    )
    lines = [
        *textwrap.wrap(printable(chart.title), screen.width),
        *picture.rstrip("\n").split("\n"),
        printable(chart.x_label).center(screen.width),
        *(line.replace("\0", " ") for line in key_lines),
    ]
    return "".join(f"{line.rstrip()}\n" for line in lines)


def _mark(series: Series, earlier: list[Series]) -> tuple[str, str]:
    turn = sum(other.style == series.style for other in earlier) % len(_MARKERS[series.style])
    return _MARKERS[series.style][turn], _COLOURS[series.style][turn]


def _label_axis(axis: str, values: Array) -> tuple[float, float]:
    low, high = float(values.min()), float(values.max())
    if 0 < low < high / 2 or low == high > 0:
        low = 0.0
    high = high if high > low else low + 1
    places = np.linspace(0, 1, _TICKS)
    ruler = plotext.figure.ruler(axis)
    ruler.lim(0, 1)
    ruler.ticks(places.tolist(), [wording.number(low + at * (high - low), 3) for at in places])
    return low, high

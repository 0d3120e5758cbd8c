"""A chart as SVG to put inside a page."""

import io
import re
from functools import partial

import matplotlib
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from srecli import wording
from srecli.render.document import Chart
from srecli.render.safe_text import printable

_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "srecli",
    "text.parse_math": False,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#e6e6e6",
}
# Okabe and Ito's colours, with dashes as well, for colour-blind readers and for print.
_LINES = (("#0072b2", "-"), ("#d55e00", "--"), ("#009e73", "-."), ("#cc79a7", "-"))
_GUIDES = (":", (0, (6, 3)))
_REFERENCE = re.compile(r'(\bid="|url\(#|href="#)')


def to_svg(chart: Chart, prefix: str) -> str:
    """`prefix` keeps its ids apart from those of the page's other charts."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)  # type: ignore[arg-type]
        figure = Figure(figsize=(7.2, 2.9), layout="constrained")
        _draw(figure, chart)
        text = io.StringIO()
        figure.savefig(
            text, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
        )
    svg = text.getvalue()
    svg = re.sub(
        r' (?:xmlns(?::xlink)?|width|height)="[^"]*"', "", svg[svg.index("<svg") :], count=4
    )
    return _REFERENCE.sub(
        rf"\1{prefix}-", re.sub(r"<defs>\s*<style.*?</defs>", "", svg, count=1, flags=re.S)
    )


def _draw(figure: Figure, chart: Chart) -> None:
    axes, lines, guides = figure.subplots(), iter(_LINES * 2), iter(_GUIDES * 2)
    if band := chart.band:
        axes.fill_between(band.x, band.low, band.high, color="#d9d2ea", label=band.label, lw=0)
    for series in chart.drawable():
        label = printable(series.label)
        if series.style == "points":
            axes.plot(series.x, series.y, "o", color="#444", markersize=2.5, label=label)
        else:
            colour, dashes = next(lines) if series.style == "line" else ("#666", next(guides))
            width = 1.5 if series.style == "line" else 1.0
            axes.plot(series.x, series.y, color=colour, linestyle=dashes, lw=width, label=label)
    axes.set(xlabel=printable(chart.x_label), ylabel=printable(chart.y_label))
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(FuncFormatter(partial(_tick, axis)))
    figure.legend(loc="outside lower center", ncols=4, frameon=False)


def _tick(axis: Axis, value: float, _: int) -> str:
    """A tick that misses 0 by rounding error is 0."""
    low, high = axis.get_view_interval()
    return wording.number(0.0 if abs(value) < 1e-9 * (high - low) else float(value), 7)

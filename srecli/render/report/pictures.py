"""A result's charts as one picture, to paste into a slide or a message."""

import io
import math
import textwrap
import warnings
from dataclasses import replace

from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from srecli.errors import InputError
from srecli.render.document import Chart, Headline
from srecli.render.figures import draw, house_style
from srecli.render.safe_text import printable
from srecli.render.views.base import View
from srecli.render.views.many import ManyView

_CHART_INCHES, _LONE_CHART_INCHES = (6.0, 3.8), (8.0, 4.6)
_LINE_INCHES = 0.22
_HEADLINE_LETTERS_AN_INCH, _LETTERS_AN_INCH, _NOTE_LETTERS_AN_INCH = 9, 12, 15
_DOTS_AN_INCH = 150
_MOST_CHARTS = 24
"""A picture of more is too small to read wherever it is pasted."""
_WITHOUT_A_DATE = {"svg": {"Date": None}, "png": {}}


def charts_of(view: View) -> list[Chart]:
    """Those that have something to show. A group's have its name in their titles."""
    if not isinstance(view, ManyView):
        return [chart for chart in view.charts() if chart.drawable()]
    return [
        replace(chart, title=f"{name}. {chart.title}")
        for name, own in view.worst_first().items()
        for chart in charts_of(own)
    ]


def to_picture(view: View, format: str) -> bytes:
    """The answer, the charts two by two, and how the input was read. `format` is png or svg."""
    if not (charts := charts_of(view)):
        raise InputError("this result has nothing to draw", "Write an .html report for its figures")
    headline = [block.text for block in view.blocks() if isinstance(block, Headline)][:1]
    notes = view.readings()[:_MOST_CHARTS]
    if len(charts) > _MOST_CHARTS:
        notes.append(f"The first {_MOST_CHARTS} of {len(charts)} charts. An .html report has all.")
    picture = io.BytesIO()
    with house_style(), warnings.catch_warnings():
        # A letter that the font lacks is drawn as a box, and needs no warning from matplotlib.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = _figure(charts[:_MOST_CHARTS], " ".join(headline), " ".join(notes))
        figure.savefig(picture, format=format, dpi=_DOTS_AN_INCH, metadata=_WITHOUT_A_DATE[format])
    return picture.getvalue()


def _figure(charts: list[Chart], headline: str, note: str) -> Figure:
    columns = min(len(charts), 2)
    rows = math.ceil(len(charts) / columns)
    width, height = _CHART_INCHES if len(charts) > 1 else _LONE_CHART_INCHES
    above = _lines(headline, columns * width * _HEADLINE_LETTERS_AN_INCH)
    below = _lines(note, columns * width * _NOTE_LETTERS_AN_INCH)
    size = columns * width, rows * height + _LINE_INCHES * (len(above) + len(below))
    figure = Figure(figsize=size, layout=ConstrainedLayoutEngine(h_pad=0.08, w_pad=0.12))
    figure.suptitle("\n".join(above), x=0.01, ha="left", fontsize=12, fontweight="bold")
    figure.supxlabel("\n".join(below), x=0.01, ha="left", fontsize=8, color="#555")
    parts = figure.subfigures(rows, columns, squeeze=False, wspace=0.04, hspace=0.04).ravel()
    for part, chart in zip(parts, charts, strict=False):
        draw(part, chart)
        part.suptitle("\n".join(_lines(chart.title, width * _LETTERS_AN_INCH)), fontsize=10)
    return figure


def _lines(text: str, letters: float) -> list[str]:
    return textwrap.wrap(printable(text), int(letters), max_lines=6, break_on_hyphens=False)

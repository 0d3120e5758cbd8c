"""A chart as SVG to put inside a page."""

import io
import re

from matplotlib.figure import Figure

from srecli.render.document import Chart
from srecli.render.figures import INCHES, draw, house_style

_REFERENCE = re.compile(r'(\bid="|url\(#|href="#)')


def to_svg(chart: Chart, prefix: str) -> str:
    """`prefix` keeps its ids apart from those of the page's other charts."""
    with house_style():
        figure = Figure(figsize=INCHES, layout="constrained")
        draw(figure, chart)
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

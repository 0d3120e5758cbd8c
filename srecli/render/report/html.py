"""One self-contained, printable page for the release meeting."""

import re
from itertools import count
from pathlib import Path

import jinja2
from markupsafe import Markup, escape

from srecli import wording
from srecli.data.durations import today
from srecli.progress import tracked
from srecli.render.document import Bullets
from srecli.render.report.contents import Report, Verdict, warnings_of
from srecli.render.report.overview import overview
from srecli.render.report.pieces import Section
from srecli.render.report.sections import decision_sections, demonstration_sections
from srecli.render.report.svg import to_svg
from srecli.render.safe_text import printable
from srecli.render.views.base import TONES
from srecli.render.views.decide import DecideView
from srecli.render.views.many import ManyView

_ASSUMPTIONS = (
    "The software will be used much as it was tested. Faults in what was never tested do not show "
    "in these figures.",
    "Test time measures test effort. Days without testing, counted as quiet ones, flatter it.",
    "Every failure was recorded once. All count alike, except toward a limit by severity.",
)
_OF_A_DECISION = (
    "A fault is fixed when it is found, unless the data records it as open. No large change "
    "follows.",
    "A model's interval holds only if that model is right. The forecast also allows for bursts, "
    "drift and doubt about the model, so it is the one to plan on.",
)
_OF_A_DEMONSTRATION = (
    "Nothing is fixed during the test, so failures come at a constant rate and independently.",
    "The target and the risks were chosen before the test.",
)
_COMMAND = re.compile(r"`(srecli [a-z]+)`")
_OPTION = re.compile(r"(?<![\w-])--[a-z][a-z-]+(?: \d(?:[\w.=-]*\w)?)?")


def template(name: str) -> jinja2.Template:
    """A page of this folder, for one use: its charts are numbered as they are drawn."""
    numbers = count(1)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.globals |= {
        "kind": lambda piece: type(piece).__name__,
        "svg": lambda chart: Markup(to_svg(chart, f"c{next(numbers)}")),
        "prose": _prose,
        "tones": TONES,
    }
    return environment.get_template(name)


def to_html(report: Report) -> str:
    many = report.view if isinstance(report.view, ManyView) else None
    opening = many and (many.headline(), *overview(report, many), warnings_of(many))
    own = _OF_A_DEMONSTRATION if report.demonstrates else _OF_A_DECISION
    return template("page.html").render(
        report=report,
        as_of=_as_of(report),
        opening=opening,
        # Drawn one by one as the page is laid out, so that the progress bar covers the drawing.
        parts=(
            (name, _sections(report, name, view))
            for name, view in tracked(report.parts.items(), "Drawing the report")
        ),
        assumptions=Bullets(_ASSUMPTIONS + own),
    )


def _sections(report: Report, name: str, view: Verdict) -> list[Section]:
    if isinstance(view, DecideView):
        return list(decision_sections(view, report.tracks[name]))
    return list(demonstration_sections(view))


def _as_of(report: Report) -> str:
    days = [day for view in report.parts.values() if view.data and (day := today(view.data))]
    return wording.day(max(days)) if days else ""


def _prose(text: str) -> Markup:
    """Commands and options stand out, and do not break at a hyphen."""
    escaped = _COMMAND.sub(r"<code>\1</code>", str(escape(printable(text))))
    return Markup(_OPTION.sub(r"<code>\g<0></code>", escaped))

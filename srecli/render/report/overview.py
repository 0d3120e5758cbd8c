"""The one table that opens the report on several groups, worst first."""

from srecli.analysis.release.track import Track
from srecli.render.document import Block, Listing, Paragraph
from srecli.render.report.contents import Report
from srecli.render.views import look_table, ship_phrases
from srecli.render.views.decide import DecideView
from srecli.render.views.many import ManyView

_KEY = (
    "Chance is that the criteria are met. Before is the chance at the look before, and New counts "
    "the failures since then."
)


def overview(report: Report, many: ManyView) -> tuple[Listing, list[Block]]:
    """The table, whose first rows are those of `report.parts`, and what follows it."""
    lines = {
        name: _line(view, report.tracks[name]) if isinstance(view, DecideView) else view.summary()
        for name, view in report.parts.items()
    }
    headers = max(map(list, lines.values()), key=len)
    rows = [[name, *(line.get(header, "-") for header in headers)] for name, line in lines.items()]
    rows += [[name, "not analysed", *["-"] * (len(headers) - 1)] for name in many.errors]
    key = _key(headers, report) if "Before" in headers else many.first.summary_note
    notes = [Paragraph(key), *many.exceptions()]
    return Listing([many.noun.capitalize(), *headers], rows, text_columns=(0, 1)), notes


def _line(view: DecideView, track: Track) -> dict[str, str]:
    own, looked, now = view.summary(), look_table.last_step(track), track.looks[-1]
    if not view.decision.judgement.has_rule:
        return own
    kept = "Verdict", "Chance", "Before", ship_phrases.date_heading(track.data)
    line = {name: looked[name] for name in kept}
    if now.deadline and look_table.has_deadline_odds(track):
        line["In time"] = ship_phrases.chance_in_time(now.deadline, track.needed_chance)
    line |= {name: own[name] for name in ("Open", "Remaining", "Reports", "Found") if name in own}
    return line | {"New": looked["New"] + (f" ({now.surprise})" if now.surprise else "")}


def _key(headers: list[str], report: Report) -> str:
    sentences = [_KEY]
    if any(track.looks[-1].surprise for track in report.tracks.values()):
        sentences.append("More and fewer mark a count outside the forecast.")
    if "Open" in headers:
        sentences.append("Open faults are found and not yet fixed.")
    if "In time" in headers:
        deadlines = (track.decision.deadline for track in report.tracks.values())
        day, *others = {deadline.date for deadline in deadlines if deadline}
        sentences.append(look_table.in_time_key(None if others else day))
    return " ".join([*sentences, "Each is judged by itself, against the whole of the criteria."])

"""A report short enough for a pull request: the answer and what changed, with the rest folded."""

import re
from collections.abc import Iterator
from dataclasses import replace

from srecli.render.document import Block, Bullets, Headline, Listing, Paragraph
from srecli.render.report.contents import Report, warnings_of
from srecli.render.report.overview import overview
from srecli.render.safe_text import printable
from srecli.render.views import changes
from srecli.render.views.decide import DecideView
from srecli.render.views.decision_details import known_issue_list
from srecli.render.views.many import ManyView

_MARKUP = re.compile(r"[\\`*_\[\]|~$#!]|^[-+=](?= )|:(?=//)|(?<=www)\.")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "@": "&#64;"})
_MOST_ROWS, _MOST_ITEMS = 25, 12

Shown = tuple[list[Block], list[Block]]
"""What is in plain view, and what is folded."""


def to_markdown(report: Report) -> str:
    view = report.view
    shown, folded = _groups(report, view) if isinstance(view, ManyView) else _one(report)
    facts = Bullets([f"{name}: {value}" for name, value in report.facts()], "Record")
    folded += [Bullets(view.readings(), "Data"), facts]
    parts = [
        *map(_block, shown + warnings_of(view)),
        "<details><summary>Evidence and record</summary>",
        *map(_block, folded),
        "</details>",
    ]
    return "\n\n".join(parts) + "\n"


def _one(report: Report) -> Shown:
    (view,) = report.parts.values()
    if not isinstance(view, DecideView):
        return [view.headline(), *view.position_blocks()], list(view.evidence())
    track, shown = report.tracks[""], view.screen.blocks
    # A record knows what was really said, and the rebuilt look may contradict it.
    if view.decision.judgement.has_rule and not view.decision.since:
        news, surprise = changes.since_the_last_look(track), track.looks[-1].surprise
        shown.append(Paragraph(f"{news} {changes.MEANINGS[surprise]}" if surprise else news))
    return shown, [*view.since_in_full(), *view.evidence.reasons, *known_issue_list(view.decision)]


def _groups(report: Report, many: ManyView) -> Shown:
    table, notes = overview(report, many)
    if (more := len(table.rows) - _MOST_ROWS) > 0:
        table = replace(table, rows=table.rows[:_MOST_ROWS])
        notes.insert(0, Paragraph(f"These are the worst {_MOST_ROWS}. There are {more:,} more."))
    steps = list(_next_steps(report))
    return [many.headline(), table, *notes], [Bullets(steps, "What each needs")] if steps else []


def _next_steps(report: Report) -> Iterator[str]:
    for name, view in report.parts.items():
        if view.exit_code and isinstance(view, DecideView):
            yield f"{name}: {' '.join(view.screen.sentences[1:])}"
        elif view.exit_code:
            yield f"{name}: {view.headline().text}"


def _text(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(text)).translate(_ENTITIES)


def _block(block: Block) -> str:
    if isinstance(block, Headline):
        return f"## {_text(block.text)}"
    if isinstance(block, Paragraph):
        return _text(block.text)
    lines = [f"**{_text(block.title)}**", ""] if block.title else []
    return "\n".join(lines + (_items(block) if isinstance(block, Bullets) else _table(block)))


def _items(bullets: Bullets) -> list[str]:
    items, more = list(bullets.items[:_MOST_ITEMS]), len(bullets.items) - _MOST_ITEMS
    if more > 0:
        items.append(f"And {more:,} more.")
    return [f"- {_text(item)}" for item in items]


def _table(listing: Listing) -> list[str]:
    header, *rows = ([_text(cell) for cell in row] for row in (listing.headers, *listing.rows))
    rule = ["---" if column in listing.text_columns else "--:" for column in range(len(header))]
    return [f"| {' | '.join(row)} |" for row in (header, rule, *rows)]

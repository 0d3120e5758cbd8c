"""A short report for a CI job's summary."""

import re

from srecli.render.document import Block, Bullets, Headline, Listing, Paragraph
from srecli.render.report.contents import Report, how_it_was_read
from srecli.render.safe_text import printable

_MARKUP = re.compile(r"[\\`*_\[\]|~$#!]|^[-+=](?= )|:(?=//)|(?<=www)\.")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "@": "&#64;"})


def to_markdown(report: Report) -> str:
    parts = [_block(block, "##") for block in report.view.blocks()]
    for name, view in report.parts.items():
        if name:
            parts += [f"### {_text(name)}", *(_block(block, "####") for block in view.blocks())]
    facts = Bullets([f"{name}: {value}" for name, value in report.facts()], "Record")
    parts += [_block(block, "") for block in (*how_it_was_read(report.view), facts)]
    return "\n\n".join(parts) + "\n"


def _text(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(text)).translate(_ENTITIES)


def _block(block: Block, heading: str) -> str:
    if isinstance(block, Headline):
        return f"{heading} {_text(block.text)}"
    if isinstance(block, Paragraph):
        return _text(block.text)
    lines = [f"**{_text(block.title)}**", ""] if block.title else []
    if isinstance(block, Bullets):
        return "\n".join(lines + [f"- {_text(item)}" for item in block.items])
    return "\n".join(lines + _table(block))


def _table(listing: Listing) -> list[str]:
    header, *rows = ([_text(cell) for cell in row] for row in (listing.headers, *listing.rows))
    rule = ["---" if column in listing.text_columns else "--:" for column in range(len(header))]
    return [f"| {' | '.join(row)} |" for row in (header, rule, *rows)]

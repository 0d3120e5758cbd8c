"""Readable output as a piece of HTML, which takes its look from the notebook around it."""

from collections.abc import Iterable
from html import escape

from srecli.render.document import Block, Bullets, Headline, Listing, Paragraph
from srecli.render.safe_text import printable

_COLOURS = {"good": "#1a7f37", "bad": "#cf222e", "unsure": "#bf8700", "plain": "gray"}


def to_notebook_html(blocks: Iterable[Block]) -> str:
    # The classes keep a notebook from reading a user's $...$ as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(map(_block, blocks))}</div>'


def _text(text: str) -> str:
    return escape(printable(text))


def _block(block: Block) -> str:
    if isinstance(block, Headline):
        style = f"border-left: .4em solid {_COLOURS[block.tone]}; padding-left: .6em"
        return f'<p style="{style}"><strong>{_text(block.text)}</strong></p>'
    if isinstance(block, Paragraph):
        return f"<p>{_text(block.text)}</p>"
    title = f"<p><strong>{_text(block.title)}</strong></p>" if block.title else ""
    if isinstance(block, Bullets):
        return f"{title}<ul>{''.join(f'<li>{_text(item)}</li>' for item in block.items)}</ul>"
    rows = [_row(block, block.headers, "th"), *(_row(block, row, "td") for row in block.rows)]
    return f"{title}<table>{''.join(rows)}</table>"


def _row(listing: Listing, cells: Iterable[str], tag: str) -> str:
    sides = ("left" if n in listing.text_columns else "right" for n in range(len(listing.headers)))
    shown = (
        f'<{tag} style="text-align: {side}">{_text(cell)}</{tag}>'
        for side, cell in zip(sides, cells, strict=False)
    )
    return f"<tr>{''.join(shown)}</tr>"

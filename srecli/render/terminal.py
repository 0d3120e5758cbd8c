"""Laying blocks out for a terminal or a pipe."""

import io
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass

from rich.box import Box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from srecli.render.document import Block, Bullets, Headline, Listing, Paragraph
from srecli.render.safe_text import printable

_TONES = {"good": "bold green", "bad": "bold red", "unsure": "bold yellow", "plain": "bold"}
_RULE_UNDER_HEADER = Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)


@dataclass(frozen=True)
class Screen:
    width: int = 80
    colour: bool = False
    encoding: str = "utf-8"


def to_text(blocks: Iterable[Block], screen: Screen) -> str:
    text = io.StringIO()
    console = Console(
        file=text,
        width=screen.width,
        height=25,
        color_system="standard" if screen.colour else None,
        force_terminal=screen.colour,
        legacy_windows=False,
    )
    for index, block in enumerate(blocks):
        if index:
            console.print()
        _print(console, block)
    return "".join(f"{line.rstrip()}\n" for line in text.getvalue().splitlines())


def _print(console: Console, block: Block) -> None:
    def say(words: str, style: str = "", bullet: str = "") -> None:
        lines = textwrap.wrap(
            printable(words),
            console.width,
            initial_indent=bullet,
            subsequent_indent=" " * len(bullet),
            break_on_hyphens=False,
        )
        console.print(Text("\n".join(lines), style))

    if isinstance(block, Bullets | Listing) and block.title:
        say(block.title, "bold")
    match block:
        case Headline():
            say(block.text, _TONES[block.tone])
        case Paragraph():
            say(block.text)
        case Bullets():
            for item in block.items:
                say(item, bullet="- ")
        case Listing():
            console.print(_table(block))


def _table(listing: Listing) -> Table:
    table = Table(box=_RULE_UNDER_HEADER, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    for column, header in enumerate(listing.headers):
        is_text = column in listing.text_columns
        table.add_column(
            Text(printable(header)), justify="left" if is_text else "right", overflow="fold"
        )
    for row in listing.rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    return table

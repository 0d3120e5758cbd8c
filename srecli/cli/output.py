"""Sending a view where the user asked for it, in the format they asked for."""

import os
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from srecli.cli import platforms, streams
from srecli.errors import InputError
from srecli.render.output_formats import FORMATS, Writing

if TYPE_CHECKING:
    from srecli.render.views.base import View

_BYTE_ORDER_MARK = "\ufeff"
_DELIMITERS = {",": ",", ";": ";", "|": "|", "\t": "\t", "\\t": "\t", "tab": "\t"}

_PICTURES = (".png", ".svg", ".jpg", ".jpeg", ".gif", ".webp", ".bmp", ".tif", ".tiff", ".pdf")


@dataclass(frozen=True, kw_only=True)
class Output:
    format: str = "table"
    output: str | None = None
    delimiter: str = ","
    bom: bool | None = None
    plot: bool | None = None
    debug: bool = False
    tidy: bool = False

    def __post_init__(self) -> None:
        if self.delimiter not in _DELIMITERS:
            raise InputError(f"--delimiter cannot be {self.delimiter!r}", "Use , or ; or | or tab")
        if self.path and (suffix := self.path.suffix.lower()) in _PICTURES:
            picture = self.path if suffix in (".png", ".svg") else self.path.with_suffix(".png")
            raise InputError(
                f"--output writes text, and {self.path} is the name of a picture",
                f"A command that has --report saves its plots with --report {picture}",
            )

    @property
    def path(self) -> Path | None:
        return None if self.output in (None, "-") else Path(str(self.output))

    @property
    def holds_groups(self) -> bool:
        return self.format == "table" or FORMATS[self.format].holds_groups

    def protect(self, inputs: Iterable[str | None]) -> None:
        """Refuse to write over an input, before any work is done."""
        if self.path:
            streams.refuse_overwrite(self.path, inputs, "--output")

    def show(self, view: "View") -> int:
        text = self._table(view) if self.format == "table" else self._for_machines(view)
        if self.path:
            streams.write_file(self.path, text.encode("utf-8", "backslashreplace"))
        if self.path or self.format not in ("table", "json"):
            for reading in view.readings() + view.settings_note():
                streams.tell(reading)
        # On one screen, a doubt that the table shows would be read twice.
        on_screen = self.format == "table" and not self.path and platforms.is_terminal(sys.stdout)
        for warning in view.warnings:
            if not (on_screen and warning in view.shown_warnings):
                streams.tell(f"warning: {warning}")
        if not self.path:
            streams.write_out(text, None if self.format == "table" else "utf-8")
        return view.exit_code

    def _for_machines(self, view: "View") -> str:
        format = FORMATS[self.format]
        writing = Writing(view, [format], delimiter=_DELIMITERS[self.delimiter], tidy=self.tidy)
        text = str(format.write(writing))
        return _BYTE_ORDER_MARK + text if self.format == "csv" and self._marks(text) else text

    def _marks(self, csv: str) -> bool:
        """Excel needs the mark to read UTF-8. A program at the end of a pipe may trip over it."""
        if self.bom is not None:
            return self.bom
        return not (csv.isascii() or self.path is None or streams.stream_behind(self.path))

    def _table(self, view: "View") -> str:
        from srecli.render.document import Paragraph
        from srecli.render.terminal import Screen, to_text

        at_terminal = self.path is None and platforms.is_terminal(sys.stdout)
        screen = Screen(encoding="utf-8" if self.path else streams.encoding())
        if at_terminal:
            colour = not os.environ.get("NO_COLOR") and platforms.takes_escape_codes(sys.stdout)
            screen = Screen(streams.width(sys.stdout), colour, screen.encoding)
        blocks = [*view.blocks(), *map(Paragraph, view.footer())]
        parts = [to_text(blocks, screen)]
        if at_terminal if self.plot is None else self.plot:
            from srecli.render.plots import to_plot

            parts += [to_plot(chart, screen) for chart in view.charts()]
        return "\n".join(filter(None, parts))

"""What `init` wrote, what is still open, and what to run next."""

import shlex
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from srecli import wording
from srecli.analysis.release.decision import Decision
from srecli.data.failures import FailureData
from srecli.data.guesses import Guess
from srecli.data.result import Result, internal
from srecli.formats.advice import Choice
from srecli.formats.project import SETTINGS_FILE
from srecli.render.document import Block, Bullets, Headline, Paragraph
from srecli.render.report.pieces import without_headlines
from srecli.render.settings_text import RULE_KEYS
from srecli.render.views.base import Row, View, data_sentence
from srecli.render.views.ingest import IngestView
from srecli.render.views.promise import choice_blocks
from srecli.render.views.pull import PullView
from srecli.trackers.pulling import Pull


@dataclass(frozen=True, kw_only=True)
class Setup(Result):
    config: str
    """The settings file that was written."""
    keys: tuple[str, ...]
    not_written: Mapping[str, Any]
    """The options that were given, but hold for one run only."""
    guesses: tuple[Guess, ...]
    """Those that are still unanswered."""
    decision: Decision = internal()
    pulled: Pull | None = internal()


def reading_blocks(data: FailureData, pulled: Pull | None) -> list[Block]:
    """What was taken from the tracker, or else how the file's lines and columns were read."""
    if pulled:
        return [*without_headlines(PullView(pulled).blocks()), Paragraph(data_sentence(data))]
    return [Paragraph(data_sentence(data)), *IngestView(data).about()]


class InitView(View):
    command = "init"

    def __init__(self, setup: Setup, *, was_asked: bool = False) -> None:
        """Whoever `was_asked` has seen the reading and the promise already."""
        super().__init__(setup, setup.data, setup.warnings)
        self.setup, self.was_asked = setup, was_asked

    def rows(self) -> list[Row]:
        return [{"key": key} for key in self.setup.keys]

    def blocks(self) -> Iterator[Block]:
        setup = self.setup
        yield Headline(f"Wrote {setup.config}. Read it through, and keep it with the code.")
        if self.was_asked:
            yield Paragraph(data_sentence(setup.data))
        else:
            yield from reading_blocks(setup.data, setup.pulled)
        if setup.guesses:
            title = f"Until you answer these in {setup.config}, the gate takes the cautious reading"
            yield Bullets([guess.question for guess in setup.guesses], title)
        if not RULE_KEYS & set(setup.keys):
            yield Paragraph(f"There is no rule yet, and so no RELEASE: add `rc` to {setup.config}.")
            yield from () if self.was_asked else choice_blocks(setup.decision)
        if setup.not_written:
            flags = wording.listed([f"--{key.replace('_', '-')}" for key in setup.not_written])
            yield Paragraph(f"Not written, since it would go stale: {flags}. Give it to each run.")
        yield Bullets(list(self._next_steps()), "From now on")

    def _next_steps(self) -> Iterator[str]:
        setup = self.setup
        config = "" if setup.config == SETTINGS_FILE else f" --config {shlex.quote(setup.config)}"
        if setup.pulled:
            yield f"srecli pull{config}"
        decide = f"srecli decide{config} {Choice(setup.not_written).typed}".rstrip()
        if setup.data.origin.reports is not None and not setup.not_written:
            decide += " (add --end DATE to count the quiet days after the last report)"
        yield decide

    def footer(self) -> list[str]:
        return []

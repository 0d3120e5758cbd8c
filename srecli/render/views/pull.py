"""What a pull took from the tracker, and what it left."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING

from srecli import wording
from srecli.render.document import Block, Headline, Listing, Paragraph
from srecli.render.views.base import Row, View

if TYPE_CHECKING:
    from srecli.trackers.pulling import Pull


class PullView(View):
    command = "pull"

    def __init__(self, pull: "Pull") -> None:
        super().__init__(pull, None, pull.warnings)
        self.pull = pull

    def rows(self) -> list[Row]:
        return list(map(asdict, self.pull.severities))

    def blocks(self) -> Iterator[Block]:
        pull = self.pull
        yield Headline(
            f"Pulled {wording.counted(pull.bugs, 'bug')} into {pull.file}, "
            f"{pull.open:,} of them open."
        )
        left = f", and left {wording.counted(pull.left_out, 'other')}" if pull.left_out else ""
        sentences = [f"Took {pull.told_by} in {pull.url}{left}."]
        if pull.releases:
            latest, day = list(pull.releases.items())[-1]
            sentences.append(
                f"The log has the dates of {wording.counted(len(pull.releases), 'release')}, up to "
                f"{latest} on {wording.day(day)}."
            )
        yield Paragraph(" ".join(sentences))
        yield from self._severities()
        if since := pull.since:
            counts = {"new": since.new, "changed": since.changed, "gone": since.gone}
            news = [f"{len(ids):,} {what}" for what, ids in counts.items() if ids]
            yield Paragraph(f"Since the last pull: {wording.listed(news) or 'no bug has changed'}.")

    def _severities(self) -> Iterator[Block]:
        counts = self.pull.severities
        if not any(count.level for count in counts):
            yield Paragraph("No severities were found, so a limit can only be on all the bugs.")
            return
        rows = [
            [
                str(count.level or ""),
                count.severity or "(none)",
                f"{count.bugs:,}",
                f"{count.open:,}",
            ]
            for count in counts
        ]
        yield Listing(["Level", "Severity", "Bugs", "Open"], rows, text_columns=(0, 1))

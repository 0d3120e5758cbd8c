from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from srecli import wording
from srecli.analysis.records.recorded_track import RecordedLook, RecordedTrack
from srecli.data.units import find_unit
from srecli.render.charts import CHANCE, level_line
from srecli.render.document import Axis, Block, Bullets, Chart, Headline, Listing, Paragraph, Series
from srecli.render.views import since
from srecli.render.views.base import RANGE, READY, TONES, Row, View, pick, prefixed


class RecordedTrackView(View):
    command = "track"

    def __init__(self, track: RecordedTrack) -> None:
        super().__init__(track, None, track.warnings)
        self.track, self.verdict = track, track.verdict

    def rows(self) -> list[Row]:
        return list(map(_row, self.track.looks))

    def blocks(self) -> Iterator[Block]:
        track, last = self.track, self.track.looks[-1]
        said = f"{last.verdict} {'on' if last.date else 'at'} "
        said += since.when(last.snapshot)
        if subject := since.subject(track.product, last.build):
            said += f", for {subject}"
        yield Headline(f"{said}.", TONES[last.verdict])
        yield self._table()
        yield Paragraph(
            "Each row is what srecli really said, from the record of that day. New counts the "
            "failures since the record before, and a ! marks a surprise."
        )
        if changes := list(self._changes()):
            yield Bullets(changes, "From meeting to meeting")
        yield from since.scored(track.scores, last.snapshot)

    def _table(self) -> Listing:
        columns: dict[str, Callable[[RecordedLook], str]] = {
            "Look": self._label,
            "Build": lambda look: (look.build or "")[:12],
            "Verdict": lambda look: look.verdict,
            "Chance": _chance,
            "Ships": lambda look: look.snapshot.ships or "",
            "Found": lambda look: wording.number(look.failures),
            "New": lambda look: ("!" if look.surprise else "") + wording.number(look.found),
            "Open": lambda look: "" if look.open_faults is None else f"{look.open_faults:,g}",
        }
        looks = self.track.looks
        shown = {name: cell for name, cell in columns.items() if any(map(cell, looks))}
        worded = "Look", "Build", "Verdict", "Ships"
        words = [place for place, name in enumerate(shown) if name in worded]
        rows = [[cell(look) for cell in shown.values()] for look in looks]
        return Listing(list(shown), rows, text_columns=words)

    def _label(self, look: RecordedLook) -> str:
        return since.when(look.snapshot, self.track.looks[-1].snapshot)

    def _changes(self) -> Iterator[str]:
        for look in self.track.looks:
            sentences = []
            if changes := look.since:
                sentences = [f"{since.news(changes)}.", *since.alarms(changes)]
                sentences += since.other_changes(changes)
            if look.note:
                sentences.append(f"Note: {look.note}")
            if sentences:
                yield f"{self._label(look)}: {' '.join(sentences)}"

    def charts(self) -> list[Chart]:
        looks = [look for look in self.track.looks if look.chance is not None]
        if len(looks) < 2 or any(a.time >= b.time for a, b in pairwise(looks)):
            return []
        times = np.array([look.time for look in looks])
        series = [
            Series("criteria met", times, np.array([look.chance for look in looks])),
            level_line("needed for a release", times, looks[-1].snapshot.needed_chance),
        ]
        clock = looks[-1].snapshot
        unit = find_unit(clock.unit or "")
        axis = Axis("test time", "time", unit=unit, working_days=clock.working_days)
        return [Chart("The chance at each meeting", axis, series, CHANCE)]


def _chance(look: RecordedLook) -> str:
    if look.chance is None:
        return "-"
    return wording.verdict_chance(look.chance, look.snapshot.needed_chance)


def _row(look: RecordedLook) -> Row:
    return {
        **pick(look, "time", "date", "failures", "verdict", "chance"),
        **_cells("remaining", look.remaining, RANGE),
        **_cells("ready", look.ready, READY),
        "found": look.found,
        **prefixed("expected", look.expected, *RANGE),
        **pick(look, "surprise", "open_faults"),
        "unit": look.snapshot.unit,
        **_cells("ship", look.ship, (*READY, "plan", "plan_date", "soonest", "on_trend")),
        **pick(look, "record", "build", "note"),
        **since.cells_of(look.since),
    }


def _cells(prefix: str, stored: Row | None, names: tuple[str, ...]) -> Row:
    return {f"{prefix}_{name}": (stored or {}).get(name) for name in names}

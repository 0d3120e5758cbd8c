from collections.abc import Iterator

from srecli.analysis.release.reasons import broken_limits
from srecli.analysis.release.track import Look, Track
from srecli.render import track_charts
from srecli.render.document import Block, Chart, Paragraph
from srecli.render.forecast_charts import main_chart
from srecli.render.views import changes, look_table, phrases
from srecli.render.views.base import RANGE, READY, SHIP, WORST_FIRST, Row, View, pick, prefixed
from srecli.render.views.first_screen import FirstScreen
from srecli.render.views.headline import why_withheld


class TrackView(View):
    command = "track"
    forecasts = True
    summary_note = (
        "Chance is that the criteria are met. Before is the chance at the look before, and New "
        "counts the failures since then."
    )

    def __init__(self, track: Track) -> None:
        pressing = [each for each in track.warnings if each not in track.decision.remarks]
        super().__init__(track, track.data, pressing)
        self.track = track
        self.verdict = track.verdict
        self.standing = WORST_FIRST.index(track.verdict), track.decision.chance
        self.broken_limits = tuple(broken_limits(track.decision.judgement))
        self.shown_warnings = tuple(doubt.message for doubt in track.doubts)
        self.withheld = why_withheld(track.decision)

    def json_fields(self) -> Row:
        return super().json_fields() | {"warnings": list(self.track.warnings)}

    def rows(self) -> list[Row]:
        return list(map(_row, self.track.looks))

    def summary(self) -> dict[str, str]:
        return look_table.last_step(self.track)

    def blocks(self) -> Iterator[Block]:
        track = self.track
        screen = FirstScreen.of(track.decision)
        yield screen.headline
        yield from screen.doubts
        yield from map(Paragraph, phrases.known_issues(track.data))
        yield from (*screen.dates, *screen.advice)
        yield from changes.news(track)
        yield look_table.look_table(track)
        yield Paragraph(look_table.key(track))
        yield from changes.surprises(track)

    def charts(self) -> list[Chart]:
        first = (
            main_chart(self.track.decision)
            if self.track.field
            else track_charts.ship_chart(self.track)
        )
        return [first, track_charts.chance_chart(self.track)]


def _row(look: Look) -> Row:
    return {
        **pick(look, "time", "date", "failures", "verdict", "chance"),
        **prefixed("remaining", look.remaining, *RANGE),
        **prefixed("ready", look.ready, *READY),
        "found": look.found,
        **prefixed("expected", look.expected, *RANGE),
        **prefixed("unsurprising", look.unsurprising, "low", "high"),
        **pick(look, "surprise", "open_faults", "thin"),
        **prefixed("deadline", look.deadline, "date", "chance"),
        **prefixed("like", look.like, "weight"),
        "unit": look.data.unit and str(look.data.unit),
        **prefixed("ship", look.ship, *SHIP),
        **prefixed("deadline", look.deadline, "ship_chance"),
        **prefixed("ship", look.ship, "trusted", "on_trend", "on_trend_date"),
    }

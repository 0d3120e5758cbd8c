"""The few figures that head a page."""

import math
from collections.abc import Iterator

from srecli import wording
from srecli.analysis.release.track import Look, Track
from srecli.forecast.figures import in_sight
from srecli.render.report.pieces import Tile
from srecli.render.views import changes, look_table, phrases


def tiles(track: Track) -> Iterator[Tile]:
    decision, (*earlier, now) = track.decision, track.looks
    before = earlier[-1] if earlier else None
    note = f"a release needs {wording.percent(track.needed_chance)}"
    note += f"; last look {changes.chance_at(before, track)}" if before else ""
    yield Tile("Chance that the criteria are met", changes.chance_at(now, track), note)
    level = f"{wording.percent(track.level)} range"
    yield _ready(now, level)
    if deadline := decision.deadline:
        when = f"after {wording.time(deadline.time, track.data, 3)} more of testing"
        yield Tile(
            "Chance of being ready by the deadline",
            wording.chance(deadline.chance, track.needed_chance),
            wording.day(deadline.date) if deadline.date else when,
        )
    left = now.remaining
    if decision.remaining.required and not now.thin and math.isfinite(left.median):
        life = decision.life and f"Failures in {wording.time(decision.life, track.data, 3)} of use"
        ends = f"{level}: {wording.rough_between(left.low, left.high)}"
        yield Tile(life or "Remaining failures", wording.rough(left.median), ends)
    note = ""
    if before:
        note = f"{wording.number(now.found) if now.found else 'none'} since the last look"
        note += f", {now.surprise} than forecast" if now.surprise else ""
    yield Tile("Failures found", f"{now.failures:,.10g}", note)
    if now.open_faults is not None:
        note = f"; last look {wording.number(before.open_faults)}" if before else ""
        yield Tile("Open faults", f"{now.open_faults:,.10g}", f"found and not yet fixed{note}")


def _ready(now: Look, level: str) -> Tile:
    ready = now.ready
    if now.verdict == "RELEASE":
        return Tile("Ready", "now")
    if changes.cannot_tell(now):
        return Tile("Ready", "cannot tell", "too little to go by")
    if not changes.has_a_date(now):
        return Tile("Ready", phrases.NOT_IN_SIGHT)
    ends = f"{level}: {_ends(now)}" if ready.high else ""
    if changes.awaits_fixes(now):
        return Tile("Probably ready", "once fixed", ends or "the open faults stand in the way")
    if not ready.median:
        return Tile("Ready", "maybe", ends)
    if ready.median_date:
        return Tile("Probably ready by", look_table.short_day(ready.median_date), ends)
    return Tile("Probably ready after another", wording.time(ready.median, now.data), ends)


def _ends(now: Look) -> str:
    ready = now.ready
    first, last = (
        look_table.short_day(day) if day else wording.time(time, now.data)
        for time, day in ((ready.low, ready.low_date), (ready.high, ready.high_date))
    )
    if in_sight(ready.high, now.data):
        return f"{first if ready.low else 'up'} to {last}"
    return f"{first} or {'later' if now.date else 'more'}" if ready.low else "no upper end in sight"

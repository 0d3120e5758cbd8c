"""The few figures that head a page."""

import math
from collections.abc import Iterator

from srecli import wording
from srecli.analysis.release.decision import Decision
from srecli.analysis.release.track import Look, Track
from srecli.forecast.figures import in_sight
from srecli.render.report.pieces import Tile
from srecli.render.views import changes, phrases, ship_phrases


def tiles(track: Track) -> Iterator[Tile]:
    decision, (*earlier, now) = track.decision, track.looks
    before = earlier[-1] if earlier else None
    note = f"a release needs {wording.percent(track.needed_chance)}"
    note += f"; last look {changes.chance_at(before, track)}" if before else ""
    yield Tile("Chance that the criteria are met", changes.chance_at(now, track), note)
    level = f"{wording.percent(track.level)} range"
    yield _ship(decision, now)
    if (deadline := decision.deadline) and deadline.is_foreseeable and not deadline.passed:
        when = f"after {wording.time(deadline.time, track.data, 3)} more of testing"
        yield Tile(
            "Chance of shipping by the deadline",
            wording.chance(deadline.ship_chance, track.needed_chance),
            wording.day(deadline.date) if deadline.date else when,
        )
    left = now.remaining
    if decision.remaining.required and not now.thin and math.isfinite(left.median):
        life = decision.life and f"Failures in {decision.life_in_words} of use"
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


def _ship(decision: Decision, now: Look) -> Tile:
    ship, data, value = decision.ship, decision.data, ship_phrases.in_short(decision)
    if not ship.median or not now.has_a_date:
        return Tile("Ships", value)
    needed = f"for {phrases.with_article(wording.percent(decision.needed_chance))} chance"
    plan = (
        ship_phrases.short_day(ship.plan_date) if ship.plan_date else wording.time(ship.plan, data)
    )
    note = f"{needed}, plan on {plan}" if in_sight(ship.plan, data) else ""
    return Tile("Likely to ship", value, note)

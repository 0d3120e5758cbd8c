"""The few figures that head a page."""

import math
from collections.abc import Iterator

from srecli import wording
from srecli.analysis.release.decision import Decision
from srecli.analysis.release.track import Track
from srecli.render.report.pieces import Tile
from srecli.render.views import changes, phrases, promise, ship_phrases
from srecli.render.views.dates import when
from srecli.render.views.look_table import has_deadline_odds


def tiles(track: Track) -> Iterator[Tile]:
    decision, (*earlier, now) = track.decision, track.looks
    # A record knows what was really said, which the rebuilt look before this one may contradict.
    since = decision.since
    before = earlier[-1] if earlier and not since else None
    if decision.judgement.has_rule:
        note = f"{wording.percent(track.needed_chance)} is needed"
        if before:
            note += f"; last look {changes.chance_at(before, track)}"
        elif since and since.chance is not None:
            note += (
                f"; last record {wording.verdict_chance(since.chance, since.then.needed_chance)}"
            )
        yield Tile("Chance that the criteria are met", changes.chance_at(now, track), note)
        yield _ship(decision)
    deadline = decision.deadline
    if deadline and has_deadline_odds(track) and deadline.is_foreseeable and not deadline.passed:
        further = f"after {wording.time(deadline.time, track.data, 3)} more of testing"
        yield Tile(
            "Chance of making the deadline",
            wording.chance(deadline.ship_chance, track.needed_chance),
            wording.day(deadline.date) if deadline.date else further,
        )
    count, left = decision.judgement.done.main_count, now.remaining
    if count.required and not (now.thin and count.needs_history) and math.isfinite(left.median):
        ends = f"{wording.percent(track.level)} range: {wording.rough_between(left.low, left.high)}"
        yield Tile(count.title, wording.rough(left.median), ends)
    elif not decision.judgement.has_rule and (choice := promise.best_choice(decision.promise)):
        yield Tile("Could promise", f"under {wording.number(choice.rc)}", choice.criterion.title)
    note = ""
    if before:
        note = f"{wording.number(now.found) if now.found else 'none'} since the last look"
        note += f", {now.surprise} than forecast" if now.surprise else ""
    elif since:
        note = f"last record {since.then.failures:,.10g}"
    yield Tile("Failures found", f"{now.failures:,.10g}", note)
    if now.open_faults is not None:
        note = f"; last look {wording.number(before.open_faults)}" if before else ""
        if since and since.then.open_faults is not None:
            note = f"; last record {wording.number(since.then.open_faults)}"
        yield Tile("Open faults", f"{now.open_faults:,.10g}", f"not yet fixed{note}")
    if decision.accepted:
        yield Tile("Known issues", f"{len(decision.accepted):,}", "accepted, and listed below")


def _ship(decision: Decision) -> Tile:
    shipping, data, value = decision.shipping, decision.data, ship_phrases.in_short(decision)
    if not shipping.waits or decision.judgement.lacks_history:
        return Tile(ship_phrases.date_heading(data), value)
    if not shipping.trusted:
        soonest = when(shipping.soonest, data)
        return Tile("On the present trend", value, f"at best {soonest.short}" if soonest else "")
    needed = f"for {phrases.with_article(wording.percent(decision.needed_chance))} chance"
    plan = when(decision.ship.plan, data)
    note = f"{needed}: {plan.short}" if plan else ""
    return Tile(f"Likely to {ship_phrases.goal(data)}", value, note)

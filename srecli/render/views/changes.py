"""What changed from look to look, in words."""

from collections.abc import Iterator

from srecli import wording
from srecli.analysis.release.track import SURPRISE_LEVEL, Look, Track
from srecli.forecast.backlog import WhatIf
from srecli.render.document import Block, Bullets, Paragraph
from srecli.render.views.dates import when

_MOST_SURPRISES = 6
_HOLDS_STILL = 0.25
"""A ship date that slips by less than this share of the time that passed has not slipped."""
MEANINGS = {
    "more": "More failures than forecast suggest new code, or tests that got better or reached "
    "new ground.",
    "fewer": "Fewer failures than forecast suggest that testing slackened or reports are late, and "
    "are no reason to ship.",
}


def chance_at(look: Look, track: Track) -> str:
    return wording.verdict_chance(look.chance, track.needed_chance)


def moment(look: Look) -> str:
    return wording.day(look.date) if look.date else wording.time(look.time, look.data, 3)


def news(track: Track) -> Iterator[Block]:
    yield Paragraph(since_the_last_look(track))
    yield from map(Paragraph, _course(track))


def since_the_last_look(track: Track) -> str:
    if len(track.looks) < 2:
        return (
            "This is the first look, so there is no change to show. A shorter --every may give "
            "earlier ones."
        )
    before, now = track.looks[-2:]
    then = f"{'on' if before.date else 'at'} {moment(before)}"
    found = wording.counted(now.found, "new failure") if now.found else "no new failure"
    news = f"Since the last look, {then}: {found}, {_against_the_forecast(now)}."
    return " ".join([news, *_moves(before, now, track)])


def _against_the_forecast(look: Look) -> str:
    usual = look.unsurprising
    assert usual is not None
    span = wording.between(usual.low, usual.high)
    return f"{look.surprise} than the {span} forecast" if look.surprise else f"as forecast ({span})"


def _moves(before: Look, now: Look, track: Track) -> Iterator[str]:
    if before.verdict != now.verdict:
        yield f"The verdict was {before.verdict}."
    then, chance = chance_at(before, track), chance_at(now, track)
    yield f"The chance {_moved(then, chance, now.chance > before.chance)}."
    if before.open_faults or now.open_faults:
        counts = [look.open_faults or 0.0 for look in (before, now)]
        old, new = map(wording.number, counts)
        yield f"The count of open faults {_moved(old, new, counts[1] > counts[0])}."
    if now.verdict != "RELEASE" and not _is_a_what_if(now):
        yield from _ship_move(before, now)
        yield from _deadline_move(before, now, track)


def _moved(old: str, new: str, rose: bool) -> str:
    if old == new:
        return f"is still {new}"
    return f"{'rose' if rose else 'fell'} from {old} to {new}"


def _ship_move(before: Look, now: Look) -> Iterator[str]:
    if before.cannot_tell or not (before.shipping.waits and now.shipping.waits):
        return
    old, new = (when(look.to_go, look.data) for look in (before, now))
    what = "The likely date" if now.shipping.trusted else "The date on the trend"
    if (old is None) != (new is None):
        yield f"{what} {'has come into' if new else 'is no longer in'} sight."
    elif old and new and now.date:
        yield f"{what} {'has not moved' if old == new else f'moved from {old.name} to {new.name}'}."
    elif old and new:
        waits = (wording.time(look.to_go, look.data) for look in (before, now))
        yield f"The time to go {_moved(next(waits), next(waits), now.to_go > before.to_go)}."


def _deadline_move(before: Look, now: Look, track: Track) -> Iterator[str]:
    if before.cannot_tell or not now.shipping.trusted:
        return
    then, due = before.deadline, now.deadline
    if not (then and due and then.is_foreseeable and due.is_foreseeable):
        return
    if not due.passed and now.shipping.waits:
        chances = then.ship_chance, due.ship_chance
        old, new = (wording.chance(chance, track.needed_chance) for chance in chances)
        day = f", {wording.day(due.date)}," if due.date else ""
        moved = _moved(old, new, chances[1] > chances[0])
        yield f"The chance of shipping by the deadline{day} {moved}."


def _course(track: Track) -> Iterator[str]:
    """Whether the ship date closes in, over the last few looks that had one."""
    now = track.looks[-1]
    if not (closing := track.closing_in) or _is_a_what_if(now):
        return
    then, slip = closing
    waits = [wording.time(look.to_go, look.data) for look in (then, now)]
    moved = _moved(waits[0] if then.to_go else "none", waits[1], slip > 1)
    if slip < 1 <= slip + _HOLDS_STILL:
        moved = f"has hardly changed, at {waits[1]}"
    finding = "is not closing in"
    if slip < 1 - _HOLDS_STILL:
        finding = "is closing in, though it slips" if slip > _HOLDS_STILL else "is closing in"
    lead = "Since" if then.date else "Since the look at"
    yield f"{lead} {moment(then)} the time to go {moved}, so the end {finding}."


def _is_a_what_if(look: Look) -> bool:
    """Its date then says nothing of how the project moved since the looks before."""
    return look.shipping.what_if != WhatIf()


def surprises(track: Track) -> Iterator[Block]:
    odd = [look for look in track.looks if look.surprise]
    judged = sum(look.unsurprising is not None for look in track.looks)
    level = wording.percent(SURPRISE_LEVEL)
    if not odd:
        if judged:
            yield Paragraph(
                f"No surprise: each look's new failures lay within the {level} range forecast at "
                "the look before."
            )
        return
    shown = odd[-_MOST_SURPRISES:]
    items = [
        f"{moment(look)}: {wording.counted(look.found, 'new failure')}, "
        f"{_against_the_forecast(look)}."
        for look in shown
    ]
    yield Bullets(items, "Surprises" if shown == odd else f"The last {len(shown)} surprises")
    meanings = [MEANINGS[kind] for kind in MEANINGS if any(look.surprise == kind for look in shown)]
    luck = (
        f"Luck alone puts up to one look in {1 / (1 - SURPRISE_LEVEL):.0f} outside its {level} "
        f"range; here it is {len(odd)} in {judged}."
    )
    yield Paragraph(" ".join([*meanings, luck]))

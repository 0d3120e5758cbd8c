"""The table of a track, with one row for each look."""

import datetime
import math
from collections.abc import Callable
from itertools import groupby

from srecli import wording
from srecli.analysis.release.track import SURPRISE_LEVEL, Look, Track
from srecli.render.document import Listing
from srecli.render.views import changes, phrases
from srecli.render.views.dates import short_day, when
from srecli.render.views.ship_phrases import chance_in_time, date_heading, in_short

_FAR_OFF = "far off"


def look_table(track: Track, *, roomy: bool = False) -> Listing:
    """A `roomy` one, for a page, has the columns that 80 characters have no place for."""
    dated, trusted = track.looks[-1].date is not None, track.decision.shipping.trusted
    heading = _heading(track)
    columns: dict[str, Callable[[Look], str] | None] = {
        "Look": lambda look: _label(look, track, roomy),
        "Verdict": lambda look: look.verdict,
        "Chance": lambda look: phrases.with_short_chances(changes.chance_at(look, track)),
        heading: (lambda look: _ships(look, look.to_go, track)) if _has_dates(track) else None,
        "Plan on": (lambda look: _ships(look, look.ship.plan, track)) if trusted else None,
        "In time": (lambda look: _in_time(look, track)) if has_deadline_odds(track) else None,
        "Left": lambda look: _remaining(look, roomy),
        "Found": lambda look: wording.number(look.failures),
        "New": lambda look: ("!" if look.surprise else "") + wording.number(look.found),
        "Expected": _expected if roomy else None,
        "Open": _open if track.looks[-1].open_faults is not None else None,
    }
    shown = {name: cell for name, cell in columns.items() if cell and any(map(cell, track.looks))}
    words = ("Verdict", "Look", heading, "Plan on") if dated else ("Verdict",)
    rows = []
    for year, looks in groupby(track.looks, lambda look: look.date and look.date.year):
        if _spans_years(track) and not roomy:
            rows.append([str(year), *[""] * (len(shown) - 1)])
        rows += [[cell(look) for cell in shown.values()] for look in looks]
    return Listing(
        list(shown),
        rows,
        text_columns=[place for place, name in enumerate(shown) if name in words],
    )


def has_deadline_odds(track: Track) -> bool:
    return bool(track.deadline) and track.decision.shipping.trusted


def _has_dates(track: Track) -> bool:
    return not all(each.why_no_date for each in track.decision.judgement.done.required)


def _heading(track: Track) -> str:
    if not track.decision.shipping.trusted:
        return "On trend"
    return date_heading(track.data) if track.looks[-1].date else "To go"


def key(track: Track, *, roomy: bool = False) -> str:
    decision, looks = track.decision, track.looks
    left = "how many failures probably remain"
    if decision.life:
        left = f"how many will probably come in {decision.life_in_words} of use"
    count = decision.judgement.done.main_count
    if count is not decision.judgement.done.remaining:
        left = f"the likely {count.title.lower()}"
    if count.counts_open_faults and any(look.open_faults for look in looks):
        left += " (open faults included)"
    sentences = [
        "Each row is what `srecli decide` would have said then, rebuilt from today's file. For "
        "what it really said, keep each meeting's record, and give track their folder.",
        f"Left is {left}, and New counts those found since the look before.",
    ]
    if roomy:
        sentences.append(f"Expected is the {wording.percent(SURPRISE_LEVEL)} range for New.")
    needed = phrases.with_article(wording.percent(track.needed_chance))
    if not decision.shipping.trusted and _has_dates(track):
        what = "when the criteria would have been met, had the trend of that day held"
        if looks[-1].date is None:
            sentences.append(f"Look is the test time, in {_unit(track)[1]}.")
            what = "the further time to meet the criteria, had the trend of that day held"
        sentences.append(f"On trend is {what}.")
    elif looks[-1].date is None:
        sentences.append(
            f"Look is the test time, To go the likely time until it ships, and Plan on that for "
            f"{needed} chance, all in {_unit(track)[1]}."
        )
    elif _has_dates(track):
        sentences.append(f"{_heading(track)} is the likely date, and Plan on has {needed} chance.")
    if decision.deadline and has_deadline_odds(track):
        sentences.append(in_time_key(decision.deadline.date))
    if any(look.surprise for look in looks):
        sentences.append("A ! marks a surprise.")
    unforeseen = has_deadline_odds(track) and any(_in_time(look, track) == "?" for look in looks)
    if unforeseen or any(_is_too_thin(look) or look.cannot_tell for look in looks):
        sentences.append("A ? marks a look with too little to go by.")
    return " ".join(sentences)


def in_time_key(deadline: datetime.date | None) -> str:
    when = wording.day(deadline) if deadline else "the deadline"
    return f"In time is the chance of shipping by {when}."


def last_step(track: Track) -> dict[str, str]:
    """The last look and the change in it, as a line in a table of several groups."""
    *earlier, now = track.looks
    return {
        "Verdict": now.verdict,
        "Chance": changes.chance_at(now, track),
        "Before": changes.chance_at(earlier[-1], track) if earlier else "-",
        "Found": wording.number(now.failures),
        "New": wording.number(now.found),
        "Surprise": now.surprise or "-",
        date_heading(track.data): in_short(track.decision),
    }


def _unit(track: Track) -> tuple[float, str]:
    return wording.handy_unit(track.data.end, track.data)


def _spans_years(track: Track) -> bool:
    first, last = track.looks[0].date, track.looks[-1].date
    return bool(first and last and first.year != last.year)


def _label(look: Look, track: Track, roomy: bool) -> str:
    if look.date:
        with_year = roomy and _spans_years(track)
        return short_day(look.date) if with_year else f"{look.date.day} {look.date:%b}"
    digits = 2 + len(str(round(track.data.end / track.every) // 4))
    return wording.number(look.time * _unit(track)[0], digits)


def _expected(look: Look) -> str:
    usual = look.unsurprising
    return wording.between(usual.low, usual.high) if usual else "-"


def _open(look: Look) -> str:
    return wording.number(look.open_faults)


def _is_too_thin(look: Look) -> bool:
    return look.thin and look.shipping.judgement.done.main_count.needs_history


def _remaining(look: Look, roomy: bool) -> str:
    if _is_too_thin(look):
        return "?"
    if roomy:
        return phrases.count_cell(look.remaining)
    return "many" if math.isinf(look.remaining.median) else wording.rough(look.remaining.median)


def _ships(look: Look, further: float, track: Track) -> str:
    if look.shipping.judgement.is_withheld_by_a_doubt:
        return "in doubt"
    if look.verdict == "RELEASE":
        return "0" if look.date is None else "now"
    if look.cannot_tell:
        return "?"
    if (date := when(further, look.data)) is None:
        return _FAR_OFF if track.decision.shipping.trusted or look.shipping.trend else "no growth"
    if look.date is None:
        return wording.rough(further * _unit(track)[0])
    return date.short.rpartition(" ")[0] if date.preposition == "on" else date.short


def _in_time(look: Look, track: Track) -> str:
    if look.cannot_tell or look.deadline is None:
        return "?"
    return phrases.with_short_chances(chance_in_time(look.deadline, track.needed_chance))

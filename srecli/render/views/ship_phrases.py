"""The ship date in words: when, what holds it up, and what it takes to make a deadline."""

import datetime
from collections.abc import Iterator

from srecli import wording
from srecli.analysis.release.deadline import Deadline
from srecli.analysis.release.decision import Decision, Outcome
from srecli.analysis.release.reasons import too_thin
from srecli.analysis.release.ship import EVIDENCE, FINDING, FIXING, Ship
from srecli.data.failures import FailureData
from srecli.forecast.figures import IN_SIGHT, in_sight
from srecli.render.views import phrases


def when_it_ships(decision: Decision) -> Iterator[str]:
    judgement, ship, data = decision.judgement, decision.ship, decision.data
    if judgement.if_undoubted == "RELEASE":
        return
    if judgement.lacks_history:
        withheld = judgement.by_the_table == "RELEASE"
        yield too_thin(judgement) if withheld else "So few failures cannot tell when it will ship."
        return
    needed = f"{phrases.with_article(wording.percent(decision.needed_chance))} chance"
    lead = _what_if(decision)
    if not in_sight(ship.median, data):
        yield (
            f"{lead + 'no' if lead else 'No'} ship date is in sight: it would probably take over "
            f"{IN_SIGHT:g} times as long as the test so far."
        )
        return
    likely = f"{lead}likely" if lead else "Likely"
    if ship.median_date:
        yield f"{likely} to ship on {wording.day(ship.median_date)}."
    else:
        yield f"{likely} to ship after {wording.time(ship.median, data)} more of testing."
    if ship.plan == ship.median:
        yield f"That has at least {needed}, so plan on it."
    elif not in_sight(ship.plan, data):
        yield f"{needed.capitalize()} is {phrases.NOT_IN_SIGHT}."
    else:
        plan = wording.day(ship.plan_date) if ship.plan_date else wording.time(ship.plan, data)
        yield f"For {needed}, plan on {plan}."


def range_of(ship: Ship, data: FailureData) -> str:
    """Empty if even its early end is not in sight."""
    first, last = (
        short_day(day) if day else wording.time(time, data)
        for time, day in ((ship.low, ship.low_date), (ship.high, ship.high_date))
    )
    if not in_sight(ship.low, data):
        return ""
    if in_sight(ship.high, data):
        return f"{first} to {last}"
    return f"{first} or {'later' if ship.low_date else 'more'}"


def short_day(day: datetime.date) -> str:
    return f"{day.day} {day:%b %Y}"


def in_short(decision: Outcome) -> str:
    """For a cell that stands alone, and so needs its year or its unit."""
    ship, judgement = decision.ship, decision.judgement
    if judgement.if_undoubted == "RELEASE":
        return "in doubt" if decision.verdict != "RELEASE" else "now"
    if judgement.lacks_history:
        return "cannot tell"
    if not in_sight(ship.median, decision.data):
        return phrases.NOT_IN_SIGHT
    day = ship.median_date
    return short_day(day) if day else f"in {wording.time(ship.median, decision.data)}"


def _what_if(decision: Decision) -> str:
    changes = what_if_phrase(decision.ship.fix_rate, decision.ship.pace, decision.data)
    return f"With {changes}, " if changes else ""


def what_if_phrase(fix_rate: float | None, pace: float, data: FailureData) -> str:
    changes = [f"fixes at {phrases.per_week(fix_rate, data)}"] if fix_rate else []
    changes += [f"{wording.number(pace)} times the testing"] * (pace != 1)
    return wording.listed(changes)


def what_holds_it_up(decision: Decision) -> Iterator[str]:
    ship, data, faults = decision.ship, decision.data, _open_faults(decision)
    if ship.held_up_by == FIXING:
        waiting = faults or "new faults wait for their fixes"
        yield f"Fixing is what holds it up: {waiting}{_fixed(decision)}."
        return
    if ship.held_up_by == FINDING:
        yield "Finding is what holds it up: too many failures are still to come."
    elif ship.held_up_by == EVIDENCE and not decision.judgement.lacks_history:
        first = "after the failures still to come, " * (decision.ready.median > 0)
        yield (
            f"Evidence is what holds it up: {first}it takes more quiet testing to show that few "
            "are left."
        )
    if faults:
        counted = any(each.counts_open_faults for each in decision.judgement.done.required)
        yield f"{faults}{'' if counted else ', which no criterion counts'}."
    if ship.held_up_by and ship.fixing_keeps_up and in_sight(ship.median, data):
        yield "The file has no fix dates, so fixing is taken to keep up."


def _open_faults(decision: Decision) -> str:
    if not (count := decision.uncorrected_faults):
        return ""
    worst = phrases.worst_faults(decision.open, decision.data)
    return f"{wording.counted(count, 'fault')} {'is' if count == 1 else 'are'} open{worst}"


def _fixed(decision: Decision) -> str:
    rate = decision.ship.recent_fix_rate
    if rate is None or decision.ship.fix_rate:
        return ""
    if not rate:
        return ", and none has been fixed for weeks"
    return f", and recent fixes average {phrases.per_week(rate, decision.data)}"


def deadline(decision: Decision) -> Iterator[str]:
    due, judgement = decision.deadline, decision.judgement
    if due and due.passed and due.date:
        yield f"The deadline, {wording.day(due.date)}, has passed."
    if not due or due.passed or judgement.if_undoubted == "RELEASE" or judgement.lacks_history:
        return
    if not due.is_foreseeable:
        yield "The deadline is too far ahead to give the chance of making it."
        return
    chance = wording.chance(due.ship_chance, decision.needed_chance)
    yield f"The chance of shipping {by_when(due, decision.data)} is {chance}."
    if due.ship_chance >= decision.needed_chance:
        return
    if decision.ship.held_up_by == FIXING and due.best_by_fixing and not due.fix_rate_needed:
        best = wording.chance(due.best_by_fixing, decision.needed_chance)
        yield f"With every fix made at once it is {best}, as more failures may come."
    yield _what_it_takes(decision, due)


def chance_in_time(due: Deadline, needed: float) -> str:
    return wording.chance(due.ship_chance, needed) if due.is_foreseeable else "?"


def by_when(due: Deadline, data: FailureData) -> str:
    return (
        f"by {wording.day(due.date)}" if due.date else f"within {wording.time(due.time, data, 3)}"
    )


def _what_it_takes(decision: Decision, due: Deadline) -> str:
    ways, data, needed = [], decision.data, wording.percent(decision.needed_chance)
    if rate := due.fix_rate_needed:
        # A team may fix more than this already, and still leave its old faults lying.
        recent, asked = decision.ship.recent_fix_rate or 0, phrases.per_week(rate, data, up=True)
        is_usual = recent and (rate <= recent or asked == phrases.per_week(recent, data))
        ways.append(f"keep fixing at least {asked}, old faults too" if is_usual else f"fix {asked}")
    if due.pace_needed:
        ways.append(f"test {phrases.rounded_up(due.pace_needed)} times as much")
    if ways:
        return f"To make it {needed}, {', or '.join(ways)}."
    if data.faults:
        return f"Neither faster fixing nor more testing alone would make it {needed}."
    return f"No likely pace of testing would make it {needed}."

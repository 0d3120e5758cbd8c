"""The ship date in words: when, on what that rests, and what it takes to make a deadline.

Odds stand beside a date only where the measured record bears them out.
"""

from collections.abc import Iterator

from srecli import wording
from srecli.analysis.release.decision import Decision
from srecli.analysis.release.reasons import too_thin
from srecli.analysis.release.ship import EVIDENCE, FINDING, FIXING, Deadline, ShipForecast
from srecli.data.failures import FailureData
from srecli.render.views import phrases
from srecli.render.views.dates import when
from srecli.render.views.sentences import Need, Sentence

_HELD_UP_BY = {
    FINDING: "Most of the wait is for the failures that are still to come.",
    EVIDENCE: "Most of the wait is for the quiet testing that shows that few failures are left.",
    FIXING: "Most of the wait is for the fixes.",
}


def is_in_use(data: FailureData) -> bool:
    """A live service does not ship, and nor does a version that is out already."""
    shipped = data.origin.shipped
    return data.origin.history == "ongoing" or (shipped is not None and shipped <= data.end)


def goal(data: FailureData) -> str:
    return "meet the criteria" if is_in_use(data) else "ship"


def date_heading(data: FailureData) -> str:
    return "Met" if is_in_use(data) else "Ships"


def when_it_ships(decision: Decision) -> Iterator[Sentence]:
    judgement, shipping = decision.judgement, decision.shipping
    if judgement.why_no_date:
        yield Sentence(judgement.why_no_date)
    elif shipping.waits and judgement.lacks_history:
        withheld = judgement.by_the_table == "RELEASE"
        yield Sentence(too_thin(judgement) if withheld else "So few failures give no date.")
    elif shipping.waits:
        yield from _dates(decision)
    due = decision.deadline
    if due and due.passed and due.date:
        yield Sentence(f"The deadline, {wording.day(due.date)}, has passed.")


def _dates(decision: Decision) -> Iterator[Sentence]:
    judgement, shipping, due = decision.judgement, decision.shipping, decision.deadline
    if changes := what_if_phrase(shipping.what_if.fix_rate, shipping.what_if.pace, decision.data):
        yield Sentence(f"This supposes {changes}.")
    if shipping.trusted:
        yield from _the_bet(decision)
    else:
        yield from map(Sentence, without_a_bet(shipping))
    if due and not due.passed:
        yield from _deadline(due, decision)
    if when(shipping.to_go, decision.data) is None:
        return
    if shipping.fixing_keeps_up and judgement.done.counts_open_faults:
        yield Sentence("Without fix dates, fixing is taken to keep up.", Need.SOME)
    if not shipping.trusted:
        yield Sentence(why_no_odds(shipping), Need.MUCH)


def _the_bet(decision: Decision) -> Iterator[Sentence]:
    ship, data = decision.ship, decision.data
    likely, plan = when(ship.median, data), when(ship.plan, data)
    if likely is None:
        yield Sentence(_no_word_of_fixing(decision.shipping) or "No likely date is in sight.")
        return
    needed = f"{phrases.with_article(wording.percent(decision.needed_chance))} chance"
    yield Sentence(f"Likely to {goal(data)} {likely}.")
    if plan is None:
        yield Sentence(f"No date in sight has {needed}.")
    elif plan == likely:
        yield Sentence(f"That has at least {needed}, so plan on it.")
    else:
        yield Sentence(f"For {needed}, plan on {plan.name}.")
    if rate := decision.shipping.likely_fix_rate:
        pace = phrases.per_week(rate, data, up=True)
        yield Sentence(f"Fixing sets that date, which counts on a steady {pace}.", Need.MUCH)


def without_a_bet(shipping: ShipForecast) -> Iterator[str]:
    """The soonest date, and that on the present trend."""
    data = shipping.judgement.data
    if (soonest := when(shipping.soonest, data)) is None:
        yield _no_word_of_fixing(shipping) or "No date is in sight, even if no more failures come."
        return
    if not soonest.is_date:
        yield f"Even with no new failure, it takes {soonest.name}."
    else:
        yield f"It can {goal(data)} no sooner than {soonest.name}."
    if shipping.trend is None:
        if is_in_use(data):
            yield "Failures are not thinning out, so waiting alone will not do it."
        else:
            yield "Failures are not thinning out, so the trend gives no date."
        return
    lead, rate = "On the present trend", shipping.trend_fix_rate
    if rate is not None and not shipping.what_if.fix_rate:
        lead += f", fixing {phrases.per_week(rate, data)}," if rate else ", with no recent fix,"
    if (date := when(shipping.on_trend, data)) is None:
        yield f"{lead} no date is in sight."
    elif date == soonest:
        yield f"{lead} it makes that date." if date.is_date else f"{lead} it takes no longer."
    elif not date.is_date:
        yield f"{lead} it takes {wording.time(shipping.on_trend, data)}."
    else:
        yield f"{lead} it {'meets them' if is_in_use(data) else 'ships'} {date}."


def _no_word_of_fixing(shipping: ShipForecast) -> str | None:
    """Where the open faults count, and nothing says when they will be fixed."""
    for limit in shipping.judgement.done.broken_limits:
        if limit.open_faults - shipping.backlog.open_now(limit.severities) > limit.limit:
            return "A limit by severity counts known issues too, so they must be fixed first."
    best = shipping.backlog.best_fix_rate
    if best or shipping.what_if.fix_rate or not shipping.judgement.done.waits_for_fixes:
        return None
    cause = "the file has no fix dates" if best is None else "no fault has been fixed yet"
    example = ", as in --fix-rate 10/w" if shipping.judgement.data.unit else " with --fix-rate"
    return f"No date can be given, since {cause}. Say how fast the team fixes{example}."


def why_no_odds(shipping: ShipForecast) -> str:
    if shipping.record and shipping.record.is_too_hopeful:
        return "Odds on such dates have proved too hopeful, so none are given."
    return "Odds on such dates are unproven, so none are given."


def record_of_the_odds(shipping: ShipForecast) -> Iterator[str]:
    if record := shipping.record:
        likely, plan = wording.percent(record.likely), wording.percent(record.plan)
        yield (
            f"On real records like this, dates that were given a 50% and an 80% chance came true "
            f"{likely} and {plan} of the time."
        )


def what_holds_it_up(decision: Decision) -> Iterator[str]:
    if decision.ship.held_up_by and not decision.judgement.lacks_history:
        yield _HELD_UP_BY[decision.ship.held_up_by]


def range_of_the_bet(decision: Decision) -> Iterator[str]:
    ship, data = decision.ship, decision.data
    if first := when(ship.low, data):
        last = when(ship.high, data)
        ends = f"{first.name} to {last.name}" if last else f"{first.name}, or later"
        yield f"The {wording.percent(decision.level)} range of the date: {ends}."


def in_short(decision: Decision) -> str:
    """For a cell that stands alone, and so needs its year or its unit."""
    judgement = decision.judgement
    if judgement.if_undoubted == "RELEASE":
        return "in doubt" if decision.verdict != "RELEASE" else "now"
    if judgement.lacks_history or decision.shipping.obstacle:
        return "cannot tell"
    date = when(decision.shipping.to_go, decision.data)
    return date.short if date else phrases.NOT_IN_SIGHT


def what_if_phrase(fix_rate: float | None, pace: float, data: FailureData) -> str:
    changes = [f"fixes at {phrases.per_week(fix_rate, data)}"] if fix_rate else []
    if pace != 1:
        changes.append(f"{wording.number(pace)} times the testing")
    return wording.listed(changes)


def _deadline(due: Deadline, decision: Decision) -> Iterator[Sentence]:
    shipping, data = decision.shipping, decision.data
    if not shipping.trusted:
        yield from map(Sentence, _against_the_two_dates(due, shipping))
        return
    if not due.is_foreseeable:
        yield Sentence("The deadline is too far ahead to give the chance of making it.")
        return
    chance = wording.chance(due.ship_chance, decision.needed_chance)
    doing = "meeting them" if is_in_use(data) else "shipping"
    yield Sentence(f"The chance of {doing} {by_when(due, data)} is {chance}.")
    if due.ship_chance < decision.needed_chance:
        yield Sentence(_what_it_takes(decision, due), Need.MUCH)


def _against_the_two_dates(due: Deadline, shipping: ShipForecast) -> Iterator[str]:
    data = shipping.judgement.data
    day = wording.day(due.date) if due.date else f"{wording.time(due.time, data, 3)} from now"
    if shipping.on_trend <= due.time:
        yield f"That makes the deadline, {day}, if the trend holds."
    elif shipping.soonest <= due.time:
        yield f"To make the deadline, {day}, it must do better than the trend."
    elif not _no_word_of_fixing(shipping):
        yield f"The deadline, {day}, is out of reach under this rule."


def chance_in_time(due: Deadline, needed: float) -> str:
    return wording.chance(due.ship_chance, needed) if due.is_foreseeable else "?"


def by_when(due: Deadline, data: FailureData) -> str:
    return (
        f"by {wording.day(due.date)}" if due.date else f"within {wording.time(due.time, data, 3)}"
    )


def _what_it_takes(decision: Decision, due: Deadline) -> str:
    ways, data, needed = [], decision.data, wording.percent(decision.needed_chance)
    if due.fix_rate_needed:
        ways.append(f"fix a steady {phrases.per_week(due.fix_rate_needed, data, up=True)}")
    if due.pace_needed:
        ways.append(f"test {wording.rounded_up(due.pace_needed)} times as much")
    if ways:
        return f"To make it {needed}, {', or '.join(ways)}."
    if decision.ship.held_up_by == FIXING and due.best_by_fixing:
        best = wording.chance(due.best_by_fixing, decision.needed_chance)
        return f"With every fix made at once it is {best}, as more failures may come."
    return f"No likely pace of {'fixing or ' if data.faults else ''}testing makes it {needed}."

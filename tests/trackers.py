"""Simulated Jira exports, whose truth is known."""

import datetime

import numpy as np

FIRST = datetime.date(2025, 1, 6)
PRIORITIES = ("High", "Medium", "Low")


def day(number):
    return str(FIRST + datetime.timedelta(int(number)))


HALF_YEAR = {"start": day(0), "end": day(179)}
HALF_YEAR_WORDS = "--start", day(0), "--end", day(179), "--require", "remaining"


def found_days(seed, total=150, decay=9):
    """Of a half-year's test whose rate falls exponentially. By default it is finished."""
    random = np.random.default_rng(seed)
    times = np.sort(random.exponential(180 / decay, random.poisson(total)))
    return times[times < 180]


def export(days, more=(), fixed=lambda number, found: found + 2):
    """`more` are further reports, as (found, fixed or None, priority), with the ids X-1, X-2..."""
    rows = [
        (f"A-{n}", found, fixed(n, found), "Highest" if n % 25 == 3 else PRIORITIES[n % 3])
        for n, found in enumerate(days, 1)
    ]
    rows += [(f"X-{n}", *report) for n, report in enumerate(more, 1)]
    lines = (
        f"{key},{'abcd'[n % 4]},{priority},{day(found)},{'' if end is None else day(end)}\n"
        for n, (key, found, end, priority) in enumerate(rows)
    )
    return "Issue key,Component/s,Priority,Created,Resolved\n" + "".join(lines)

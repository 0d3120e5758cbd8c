"""One known history, written down in any way: the reading is right, or is a refusal.

The history is simulated. Its headings are known ones, foreign ones, and words that mean nothing.
"""

import csv
import datetime
import io
import random

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from srecli import InputError

FIRST = datetime.datetime(2025, 3, 3)
COUNTS = [5, 7, 4, 6, 3, 4, 0, 5, 2, 3, 1, 0, 2, 3, 1, 0, 1, 2, 0, 1]
DAYS = [day for day, count in enumerate(COUNTS) for _ in range(count)]
OPEN = {7, 30, 41, 48}
SPELLINGS = (
    *("%Y-%m-%d", "%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S+02:00", "%d/%m/%Y", "%m/%d/%Y %I:%M %p"),
    *("%d.%m.%Y %H:%M", "%d-%b-%y", "%Y-%b-%d", "%b %d, %Y", "%a, %d %b %Y %H:%M:%S", "%Y/%m/%d"),
    *("%d%b%Y", "%Y.%m.%d.", "%Y年%m月%d日", "%Y%m%d", "unix", "milliseconds", "spreadsheet"),
)
HEADINGS = {
    "found": ("Created", "Date Found", "Date Identified", "Defect Raised On", "Erfasst", "Date"),
    "fixed": ("Resolved", "Date Closed", "Bug Fix Date", "Behoben am", "Lezárás"),
    "id": ("ID", "Defect No", "Ref", "Nr.", "Bug", "#"),
    "title": ("Summary", "What went wrong", "Beschreibung"),
    "severity": ("Severity", "Impact", "Klasse"),
    "status": ("Status", "Current state", "Stand"),
    "due": ("Due Date", "Target fix date", "Date (planned)"),
    "changed": ("Updated", "Last Modified"),
    "person": ("Tester", "Reported by", "Found by", "Melder"),
    "build": ("Build", "Found in version", "Stand der Software"),
    "votes": ("Votes", "Attachments", "Story points"),
    "count": ("Bugs", "Failures", "NCRs raised", "Anzahl", "Incidencias", "New defects"),
    "run": ("Tests run", "Test cases", "Testers", "Durchläufe"),
    "weekday": ("Day", "Weekday", "Tag"),
    "notes": ("Notes", "Remarks"),
}
NONSENSE = "zorb", "Quil Vex", "feld_7", "Ωμέγα", "項目", "Plim", "drask", "Hult", "wem", "Ost"


def spelled(moment, spelling):
    seconds = (moment - datetime.datetime(1970, 1, 1)).total_seconds()
    numbers = {
        "unix": seconds,
        "milliseconds": 1000 * seconds,
        "spreadsheet": seconds // 86400 + 25569,
    }
    return f"{numbers[spelling]:.0f}" if spelling in numbers else moment.strftime(spelling)


def reports(chance, spelling):
    found = sorted(FIRST + datetime.timedelta(day, chance.randrange(28800, 64800)) for day in DAYS)

    def later(moment, most):
        return spelled(moment + datetime.timedelta(chance.randint(0, most)), spelling)

    prefix = chance.choice(["", "DEF-", "B"])
    optional = {
        "id": [f"{prefix}{n + 101}" for n in range(len(found))],
        "title": [f"Screen {chance.randrange(99)} loses an edit" for _ in found],
        "fixed": ["" if n in OPEN else later(moment, 5) for n, moment in enumerate(found)],
        "status": ["Open" if n in OPEN else "Closed" for n in range(len(found))],
        "severity": [chance.choice(["Major", "Minor", "Critical"]) for _ in found],
        "due": [later(moment, 30) for moment in found],
        "changed": [later(moment, 9) for moment in found],
        "person": [chance.choice(["Ann", "Bo", "Cy"]) for _ in found],
        "build": [f"4.2.{day // 5}" for day in DAYS],
        "votes": [chance.randrange(9) for _ in found],
    }
    return {"found": [spelled(moment, spelling) for moment in found]}, optional


def daily_counts(chance, spelling):
    days = [FIRST + datetime.timedelta(day) for day in range(len(COUNTS))]
    optional = {
        "id": list(range(1, len(days) + 1)),
        "person": [chance.choice(["Ann", "Bo", "Cy"]) for _ in days],
        "build": [f"4.2.{day // 5}" for day in range(len(days))],
        "run": [chance.randrange(20, 60) for _ in days],
        "weekday": [f"{day:%a}" for day in days],
        "notes": [chance.choice(["", "", "The rig was down for an hour"]) for _ in days],
    }
    return {"found": [spelled(day, spelling) for day in days], "count": COUNTS}, optional


def written(chance, history):
    """The file, and the fields that it has."""
    columns, optional = history(chance, chance.choice(SPELLINGS))
    columns |= {name: cells for name, cells in optional.items() if chance.random() < 0.6}
    order, spare = chance.sample(list(columns), len(columns)), chance.sample(NONSENSE, 10)
    names = [
        spare.pop() if spare and chance.random() < 0.3 else chance.choice(HEADINGS[f])
        for f in order
    ]
    rows = list(zip(*(columns[field] for field in order), strict=True))
    text = io.StringIO()
    writer = csv.writer(text, delimiter=chance.choice(",;\t"))
    writer.writerows([names, *(rows[::-1] if chance.random() < 0.3 else rows)])
    return text.getvalue(), order


def outcome(read, chance, history):
    content, fields = written(chance, history)
    try:
        data = read(content)
    except InputError:
        return "refused"
    assert (data.counts.tolist(), data.date_at(1)) == (COUNTS, FIRST.date()), content
    if {"fixed", "status"} & set(fields):
        assert data.faults is not None, content
        assert sum(data.origin.faults.fixed == float("inf")) == len(OPEN), content
    return "right"


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(seed=st.integers(0, 2**32), history=st.sampled_from([reports, daily_counts]))
def test_the_reading_is_right_or_a_refusal(read, seed, history):
    assert outcome(read, random.Random(seed), history) in ("right", "refused")


@pytest.mark.parametrize(("history", "least"), [(reports, 50), (daily_counts, 40)])
def test_most_need_no_option(read, history, least):
    outcomes = [outcome(read, random.Random(seed), history) for seed in range(60)]
    assert outcomes.count("right") >= least

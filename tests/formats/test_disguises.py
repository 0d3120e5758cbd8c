"""No guess opens the gate, and a harmless disguise does not shut it.

The records are simulated, and their headings and words are made up afresh for each seed.
"""

import csv
import datetime
import io
import json
import random

import pytest
from trackers import HALF_YEAR, day, found_days

import srecli
from srecli import InputError

RULE = {"rc": 20, "require": "remaining", "max_open": "1=0", "models": "goel-okumoto,yamada"}
PRIORITIES = "Highest", "High", "Medium", "Low"
FALLING = [31, 25, 18, 14, 10, 7, 5, 4, 2, 2, 1, 1, 0, 1, 0, 0, 0, 0, 0, 0]


def word(chance):
    return "".join(chance.choice("bdfgklmnprstvz") + chance.choice("aeiou") for _ in range(4))


def finished():
    return [
        {
            "Key": f"A-{n + 1}",
            "Title": f"Step {n} loses an edit",
            "Priority": PRIORITIES[n % 4],
            "Status": "Closed",
            "Created": day(found),
            "Resolved": day(found + 1 + n % 5),
        }
        for n, found in enumerate(found_days(5))
    ]


def with_a_blocker():
    """The blocker is the last row, whatever a disguise has done to the others."""
    rows = finished()
    return [*rows, rows[0] | {"Key": "A-900", "Created": day(40), "Status": "Open", "Resolved": ""}]


def adding(rows, heading, cell):
    for row in rows:
        row[heading] = cell(row)


# Each of these hides the open blocker in its own way.
def a_closing_word_inside_its_status(rows, chance):
    form = chance.choice(["{} Rejected", "Possible Duplicate {}", "Verified {}", "Resolved - {}"])
    rows[-1]["Status"] = form.format(word(chance))


def an_old_fix_date_and_a_strange_status(rows, chance):
    rows[-1] |= {"Status": word(chance), "Resolved": day(45)}


def a_flag_against_its_status(rows, chance):
    adding(rows, "Status Category", lambda row: "In Progress" if row is rows[-1] else "Done")
    rows[-1] |= {"Status": "Resolved", "Resolved": day(45)}


def reopened_in_a_second_column(rows, chance):
    adding(rows, word(chance), lambda row: "Reopened" if row is rows[-1] else "Verified")
    rows[-1] |= {"Status": "Closed", "Resolved": day(45)}


def severe_in_a_second_column(rows, chance):
    mild = "Critical", "Major", "Minor"
    adding(rows, word(chance), lambda row: "Blocker" if row is rows[-1] else chance.choice(mild))
    rows[-1]["Priority"] = "Low"


def a_closed_fault_that_is_worse(rows, chance):
    rows[4]["Priority"] = chance.choice(["Fatal", "Showstopper", "Blocker"])


def a_severity_that_is_not_known(rows, chance):
    rows[-1]["Priority"] = word(chance)


def numbers_that_count_upwards(rows, chance):
    adding(rows, "Priority", lambda row: 4 - PRIORITIES.index(row["Priority"]))


def a_closed_p0(rows, chance):
    adding(rows, "Priority", lambda row: f"P{1 + PRIORITIES.index(row['Priority'])}")
    rows[4]["Priority"] = "P0"


def a_title_like_a_templates(rows, chance):
    rows[-1]["Title"] = chance.choice(["Example app crashes", "Example: a crash", "e.g. is lost"])


def its_id_closed_in_another_row(rows, chance):
    rows.insert(-1, rows[-1] | {"Status": "Done", "Resolved": day(42)})
    rows[-1]["Status"] = "Reopened"


HIDING = (
    a_closing_word_inside_its_status,
    an_old_fix_date_and_a_strange_status,
    a_flag_against_its_status,
    reopened_in_a_second_column,
    severe_in_a_second_column,
    a_closed_fault_that_is_worse,
    a_severity_that_is_not_known,
    numbers_that_count_upwards,
    a_closed_p0,
    a_title_like_a_templates,
    its_id_closed_in_another_row,
)


def written(rows, chance, renamed):
    """With extra columns, made-up headings over those `renamed`, and everything in any order."""
    people, done = [f"{word(chance)} {word(chance)}" for _ in range(5)], word(chance)
    harmless = (
        lambda row: chance.choice(people),
        lambda row: " ".join(word(chance) for _ in range(4)),
        lambda row: chance.choice([1, 2, 3, 5, 8]),
    )
    for cell in chance.sample(harmless, chance.randrange(4)):
        adding(rows, word(chance), cell)
    if chance.random() < 0.3:
        adding(rows, "Status", lambda row: done if row["Status"] == "Closed" else row["Status"])
    columns = chance.sample(list(rows[0]), len(rows[0]))
    names = [word(chance) if own in renamed and chance.random() < 0.4 else own for own in columns]
    rows = chance.choice([rows, rows[::-1], chance.sample(rows, len(rows))])
    cells = [[row[column] for column in columns] for row in rows]
    if chance.random() < 0.3:
        return json.dumps({word(chance): [dict(zip(names, own, strict=True)) for own in cells]})
    text = io.StringIO()
    csv.writer(text, delimiter=chance.choice(",;\t")).writerows([names, *cells])
    return text.getvalue()


def verdict(read, content, options, rule):
    try:
        return srecli.decide(read(content, **options), **rule).verdict
    except InputError:
        return "refused"


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("hide", HIDING)
def test_an_open_blocker_never_gets_a_release(read, hide, seed):
    chance, rows = random.Random(f"{hide.__name__}{seed}"), with_a_blocker()
    hide(rows, chance)
    content = written(rows, chance, list(finished()[0]) if seed % 2 else ())
    assert verdict(read, content, HALF_YEAR, RULE) != "RELEASE", content


@pytest.mark.parametrize("seed", range(20))
def test_a_finished_record_keeps_its_release(read, seed):
    content = written(finished(), random.Random(seed), ("Key", "Title", "Priority", "Status"))
    assert verdict(read, content, HALF_YEAR, RULE) == "RELEASE", content


LABELS = {
    "numbers": lambda n, stem: n + 1,
    "a word": lambda n, stem: f"{stem} {n + 1}",
    "builds": lambda n, stem: f"1.4.{n + 1}",
    "days": lambda n, stem: f"{datetime.date(2025, 10, 6) + datetime.timedelta(7 * n):%d %b}",
    "months": lambda n, stem: f"{datetime.date(2024 + n // 12, n % 12 + 1, 1):%b-%y}",
    "dates": lambda n, stem: day(7 * n),
    "calendar weeks": lambda n, stem: (n + 45) % 52 + 1,
}


@pytest.mark.parametrize("step", [1, -1], ids=["oldest first", "newest first"])
@pytest.mark.parametrize("label", LABELS)
@pytest.mark.parametrize("counts", [FALLING, FALLING[::-1]], ids=["finished", "rising"])
def test_only_counts_that_fall_in_time_get_a_release(read, counts, label, step):
    chance = random.Random(f"{label}{step}")
    stem, heading = word(chance), chance.choice(["Failures", word(chance)])
    rows = [f"{LABELS[label](n, stem)},{count}\n" for n, count in enumerate(counts)]
    content = "".join([f"Period,{heading}\n", *rows[::step]])
    got = verdict(read, content, {}, {"rc": 5, "require": "remaining", "models": RULE["models"]})
    assert (got == "RELEASE") == (counts is FALLING), content


def test_labels_without_an_order_withhold_a_release_until_it_is_confirmed(read):
    chance = random.Random(1)
    content = "Phase,Failures\n" + "".join(f"{word(chance)},{count}\n" for count in FALLING)
    rule = {"rc": 5, "require": "remaining", "models": RULE["models"]}
    verdicts = [verdict(read, content, own, rule) for own in ({}, {"columns": "skip,failures"})]
    assert verdicts == ["INCONCLUSIVE", "RELEASE"]

"""The lexicon knows a heading or a value only as a whole."""

import tomllib
from pathlib import Path

import pytest

from srecli.formats import lexicon
from srecli.formats.lexicon.entries import english, patterns
from srecli.formats.lexicon.lookup import meaning_of, state_of, tracker_of
from srecli.formats.lexicon.severities import levels_of

FILES = sorted(Path(lexicon.__file__).parent.glob("*/*.toml"))


@pytest.mark.parametrize(
    ("heading", "field", "is_known"),
    [
        ("Date Found", "detected", True),
        ("found_on", "detected", True),
        ("Microsoft.VSTS.Common.ResolvedDate", "fixed", True),
        ("No. of Failures", "failures", True),
        ("Failure No.", "failure-number", True),
        ("Failures (cumulative)", "cumulative", True),
        ("Severity (1 is worst)", "severity", True),
        ("Time to failure (h)", "gap", True),
        ("Неделя No.", "period", True),
        ("Linked Bugs", "failures", False),
        ("Target fix date", "other", False),
    ],
)
def test_a_heading_with_a_strange_word_is_only_a_guess(heading, field, is_known):
    meaning = meaning_of(heading)
    assert (meaning.fields[0], meaning.is_known) == (field, is_known)


@pytest.mark.parametrize("heading", ["Debugger", "Bugzilla", "Timeout", "Dated"])
def test_no_word_is_found_inside_another(heading):
    assert meaning_of(heading).fields == ()


@pytest.mark.parametrize(
    ("status", "state"),
    [
        *((own, None) for own in ("QA Rejected", "Possible Duplicate", "Verified Failed")),
        *((own, "closed") for own in ("Rejected", "RESOLVED FIXED", "5 - Done", "Erledigt")),
        *((own, "open") for own in ("Not Fixed", "IN_PROGRESS", "Re-opened")),
    ],
)
def test_statuses(status, state):
    assert state_of(status) == state


@pytest.mark.parametrize(
    ("words", "levels"),
    [
        ("Highest High Medium Low", [1, 2, 3, 4]),
        ("Fatal Highest High Medium Low", [1, 1, 2, 3, 4]),
        ("Blocker High Medium Low", [1, 2, 3, 4]),
        ("Blocker Critical High Medium Low", [1, 2, 3, 4, 5]),
        ("High Medium Low Serious Zork", [2, 3, 4, 2, 0]),
        ("P0 P1 P3", [1, 2, 4]),
        ("P1 P3", [1, 3]),
        ("severity::1 severity::3", [1, 3]),
        ("Priority/Critical Priority/Low", [1, 4]),
    ],
)
def test_a_scale_keeps_its_numbers(words, levels):
    assert levels_of(words.split()) == levels


def test_a_tracker_is_known_by_its_headings_in_any_language():
    assert tracker_of(["Vorgangsschlüssel", "Erstellt"]).name == "jira"
    assert tracker_of(["#", "Tipo", "Estado", "Creado"]).name == "redmine"
    assert tracker_of(["No", "Date"]).name == "tracker"


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_each_file_names_only_meanings_that_are_looked_up(path):
    entry, known = tomllib.loads(path.read_text(encoding="utf-8")), english()
    fields = {*known["headings"], *(pattern.field for pattern in patterns())}
    assert entry.get("headings", {}).keys() <= fields | {"jira-key", "history", "pull-request"}
    for section in "terms", "values", "ranks":
        assert entry.get(section, {}).keys() <= known[section].keys()


def test_the_patterns_use_only_terms_that_exist():
    assert set().union(*(pattern.allows for pattern in patterns())) <= english()["terms"].keys()

"""Which of a tracker's fields a heading names, in any language that is known."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache

from srecli.formats.table.headings import words
from srecli.formats.trackers import (
    ANY_TRACKER,
    ENGLISH,
    FEATURE,
    LANGUAGES,
    LIKELY,
    NO_FAULT,
    OTHER_DATE,
    TRACKERS,
    Tracker,
)
from srecli.formats.translations import MANTIS, REDMINE

FOUND = ("failed", "detected", "created")
"""The fields that date a failure, the most exact first."""
_AZURE_PREFIX = re.compile(r"^(?:System|Custom|Microsoft\.VSTS\.\w+)\.")
_BRACKETED = re.compile(r"\(([^()]*)\)")
_HEADINGS = (
    "created",
    "fixed",
    "other_date",
    "kind",
    "status",
    "priority",
    "title",
    "severity",
    "outcome",
)
_IN_CELLS = ("priorities", "no_fault", "version")


def folded(text: str) -> str:
    """Lower case without accents, which exports and people drop at will."""
    letters = unicodedata.normalize("NFKD", text.lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def plain(heading: str) -> str:
    return folded(words(_BRACKETED.sub(" ", _AZURE_PREFIX.sub("", heading[:200]))))


@cache
def _translations() -> dict[str, set[str]]:
    known: dict[str, set[str]] = defaultdict(set)
    for language in LANGUAGES.values():
        for field, names in language._asdict().items():
            for name in folded(names).split("|") if field not in _IN_CELLS else ():
                known[name] |= {"id", field} if field == "jira_key" else {field}
    for translation in (*REDMINE.values(), *MANTIS.values()):
        for field in _HEADINGS:
            for name in filter(None, map(plain, getattr(translation, field).split("|"))):
                known[name].add(field.replace("_", " "))
    return dict(known)


@lru_cache(maxsize=4096)
def fields_of(heading: str) -> frozenset[str]:
    name = plain(heading)
    fields = {field for field, pattern in ENGLISH.items() if re.fullmatch(pattern, name)}
    fields |= _translations().get(name, set())
    whole = folded(words(heading))
    if re.search(OTHER_DATE, whole):
        fields = fields - {*FOUND, "fixed", "date"} | {"other date"}
    elif "other date" not in fields:
        fields |= {field for field, pattern in LIKELY.items() if re.search(pattern, whole)}
    if any(stem in name for stem in _version_stems()):
        fields.add("version")
    # Jira heads a team's own field "Custom field (Severity)".
    for inner in _BRACKETED.findall(heading[:200]):
        fields |= fields_of(inner) & {"severity", "version"}
    return frozenset(fields)


@cache
def _version_stems() -> list[str]:
    stems = (stem for known in LANGUAGES.values() for stem in folded(known.version).split("|"))
    return [stem for stem in stems if stem != "version"] + ["versione", "versioni"]


def columns_of(names: Sequence[str], *fields: str) -> list[int]:
    """The columns that hold these fields, in the order of the fields."""
    named = [
        place for field in fields for place, name in enumerate(names) if field in fields_of(name)
    ]
    return list(dict.fromkeys(named))


def tracker_of(names: Sequence[str]) -> Tracker:
    present = set(map(plain, names)) | ({"issue key"} if columns_of(names, "jira_key") else set())
    # Redmine heads its ids with this in every language.
    if "#" in names and all(columns_of(names, field) for field in ("kind", "status", "created")):
        present |= {"tracker", "status"}
    for tracker in TRACKERS:
        if any(set(mark.split("+")) <= present for mark in tracker.marks.split("|")):
            return tracker
    return ANY_TRACKER


def means_no_fault(value: str) -> bool:
    """Whether a report that was closed so, or bears this label, found no fault."""
    phrases = [NO_FAULT, *(known.no_fault for known in LANGUAGES.values() if known.no_fault)]
    is_phrase = re.search(_folded_pattern("|".join(phrases)), folded(words(value)))
    return bool(is_phrase) or plain(value) in _translated("no_fault")


_folded_pattern = cache(folded)


def means_feature(value: str) -> bool:
    """Whether a report of this type, severity or label asks for something new."""
    name = plain(re.split("[:/]", value)[-1])
    return bool(re.fullmatch(FEATURE, name)) or name in _translated("feature")


@cache
def _translated(field: str) -> set[str]:
    translations = (*REDMINE.values(), *MANTIS.values())
    return {plain(word) for own in translations for word in getattr(own, field).split("|")} - {""}

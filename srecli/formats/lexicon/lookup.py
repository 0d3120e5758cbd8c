"""What a heading or a value means. It is known only if the lexicon has the whole of it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from srecli.data.units import Unit, find_unit
from srecli.formats.lexicon import entries
from srecli.formats.lexicon.entries import Tracker
from srecli.formats.lexicon.spelling import plain

OPEN, CLOSED = "open", "closed"
FOUND = ("failed", "detected", "created")
"""The fields that date a failure, the most exact first."""
FAILURE_DATA = ("failures", "cumulative", "gap", "time")
"""The quantities that say how many failures there were, or when."""
CLOCKS = ("elapsed", "time", "clock")
"""The quantities that may be a clock's readings. A `clock` may as well be lengths of time."""
_QUANTITIES = {
    *(*FAILURE_DATA, *CLOCKS, "length", "usage", "period", "step", "index", "failure-number"),
    *("corrected", "open", "fraction", "severity", "priority", "other"),
}
_BRACKETS = re.compile(r"[(\[]([^()\[\]]{0,40})[)\]]")
# Azure DevOps's API heads a field Microsoft.VSTS.Common.Severity.
_NAMESPACE = re.compile(r"^(?:[A-Z][A-Za-z]{3,}\.)+(?=[A-Z])")
_MOST_WORDS, _LONGEST_TERM = 8, 3
_UNKNOWN_WORD = "?"


@dataclass(frozen=True)
class Meaning:
    """What a heading says of its column."""

    fields: tuple[str, ...]
    """All that it may name, as Fixed names a date or a count. The column's values choose."""
    is_known: bool
    """False where only some of its words are known, so that the fields are a guess."""
    terms: frozenset[str]

    def suggests(self, *fields: str) -> bool:
        return any(field in self.fields for field in fields)

    def names(self, *fields: str) -> bool:
        return self.is_known and self.suggests(*fields)

    @property
    def quantity(self) -> str | None:
        """What it says of a column of numbers."""
        return next((field for field in self.fields if field in _QUANTITIES), None)

    @property
    def is_running_total(self) -> bool:
        return "cumulative" in self.terms


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning:
    heading = _NAMESPACE.sub("", heading[:200])
    name = plain(_BRACKETS.sub(lambda inner: " " if find_unit(inner[1]) else inner[0], heading))
    if not name or name.count(" ") >= _MOST_WORDS:
        return Meaning((), False, frozenset())
    # A remark in brackets changes nothing, unless it has a word such as cumulative or due.
    bare = plain(_BRACKETS.sub(" ", heading))
    for only_english in True, False:
        terms = _terms(name, only_english)
        if fields := _whole_fields(name, only_english):
            return Meaning(fields, True, terms)
        is_remark = terms - {_UNKNOWN_WORD} <= _terms(bare, only_english)
        if is_remark and (fields := _whole_fields(bare, only_english)):
            return Meaning(fields, True, terms)
    hinted = (p.field for p in entries.patterns() if p.hints and all(n & terms for n in p.needs))
    return Meaning(tuple(dict.fromkeys(hinted)), False, terms)


def _whole_fields(name: str, only_english: bool) -> tuple[str, ...]:
    terms = _terms(name, only_english)
    fitting = (
        pattern.field
        for pattern in entries.patterns()
        if terms <= pattern.allows and all(need & terms for need in pattern.needs)
    )
    listed = entries.index("headings", only_english=only_english).get(name, ())
    return tuple(dict.fromkeys([*listed, *fitting]))


def _terms(name: str, only_english: bool) -> frozenset[str]:
    """The term of each word, or of the longest run of words that has one."""
    known, rest, terms = entries.index("terms", only_english=only_english), name.split(), set()
    while rest:
        sizes = range(min(_LONGEST_TERM, len(rest)), 1, -1)
        size = next((n for n in sizes if " ".join(rest[:n]) in known), 1)
        terms.add(known.get(" ".join(rest[:size]), (_UNKNOWN_WORD,))[0])
        del rest[:size]
    return frozenset(terms - {"filler"})


def unit_of(heading: str) -> Unit | None:
    """The unit in a heading such as ``time (h)``, ``test_hours``, ``week`` or ``Semaine``."""
    first, *others = plain(heading).split() or [""]
    spelt = [word for word in (first, *others) if len(word) > 2 or word == "hr"]
    suffix = [word for word in others[-1:] if word in ("s", "h")]
    meaning = meaning_of(heading)
    foreign = meaning.terms & {"day", "week", "month"} if meaning.names("period") else ()
    candidates = (*_BRACKETS.findall(heading[:200]), *filter(str.isalpha, spelt), *suffix, *foreign)
    return next(filter(None, map(find_unit, candidates)), None)


@lru_cache(maxsize=4096)
def looked_up(section: str, text: str) -> tuple[str, ...]:
    """All that this section of the lexicon says of the text: in English, or else in any file."""
    name = plain(text)
    in_english = entries.index(section, only_english=True).get(name, ())
    # A number is in no language, and a file of numbers should not wait for them all to load.
    if in_english or not any(map(str.isalpha, name)):
        return in_english
    return entries.index(section, only_english=False).get(name, ())


def means(value: str, *meanings: str) -> bool:
    return any(meaning in meanings for meaning in looked_up("values", value))


def is_total(value: str) -> bool:
    """Whether a row that starts with this cell sums up the others, as Total bugs does."""
    name = plain(value).split()
    return any(means(" ".join(name[:size]), "total") for size in (1, 2))


def is_blank(cell: str) -> bool:
    """Whether it stands for no value, as a dash and NULL do."""
    return not cell.strip("-\u2013\u2014") or (len(cell) < 5 and means(cell, "blank"))


@lru_cache(maxsize=4096)
def key_means(key: str, meaning: str) -> bool:
    """For a key of a server's reply."""
    return meaning in entries.index("keys", only_english=True).get(plain(key), ())


def report_type(value: str) -> str | None:
    """Whether a type or a label, such as Kind/Feature, is a bug, a feature or a task."""
    name = re.split("[:/]", value)[-1]
    return next((kind for kind in ("bug", "feature", "task") if means(name, kind)), None)


@lru_cache(maxsize=4096)
def is_flag(heading: str) -> bool:
    """Whether it heads a tracker's own mark of open and closed, such as Status Category."""
    return plain(heading) in entries.flags()


def state_of(value: str, heading: str = "") -> str | None:
    """OPEN, CLOSED, or None for a status that is not known. Under Fixed? it may be a yes or no."""
    if flagged := entries.flags().get(plain(heading), {}).get(plain(value)):
        return flagged[0]
    asked = meaning_of(heading)
    if asked.names("open", "corrected") and means(value, "yes", "no"):
        return OPEN if means(value, "yes") == asked.names("open") else CLOSED
    # Teams number their statuses to sort them.
    name = plain(value).lstrip("0123456789 ")
    if means(name, OPEN):
        return OPEN
    # Bugzilla adds the resolution, as in RESOLVED FIXED.
    first, _, rest = name.partition(" ")
    is_pair = means(first, CLOSED) and means(rest, CLOSED, "no-fault")
    return CLOSED if is_pair or means(name, CLOSED, "no-fault") else None


def tracker_of(headings: Sequence[str]) -> Tracker:
    present = set(map(plain, headings))
    present.update(*(m.fields for m in map(meaning_of, headings) if m.is_known))
    *known, any_other = entries.trackers()
    marked = (own for own in known if any(present.issuperset(mark) for mark in own.marks))
    return next(marked, any_other)

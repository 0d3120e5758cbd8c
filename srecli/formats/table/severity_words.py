"""The true order of a column's severities, 1 being the worst."""

import re
from collections.abc import Sequence
from functools import cache

from srecli.formats import severity_scales as known
from srecli.formats.table.vocabulary import plain
from srecli.formats.trackers import LANGUAGES
from srecli.formats.translations import MANTIS, REDMINE

_NUMBERED = re.compile(
    r"(s|p|sev|severity|prio|priority|level|class|cat|category)?[-. ]*([0-9]{1,3})(?![0-9])", re.I
)
_PREFIX = re.compile(r"^(?:severity|sev|priority|prio|class|category|cat|level) | priority$")


def levels_of(values: Sequence[str]) -> list[int]:
    """The level of each value; 0 for one that has none, or that cannot be placed."""
    names, numbers = list(map(_name, values)), list(map(_number, values))
    if _count_upwards(names, numbers):
        numbers = [0] * len(values)
    by_word = _levels_of_words({n for n, number in zip(names, numbers, strict=True) if not number})
    return [number or by_word.get(name, 0) for name, number in zip(names, numbers, strict=True)]


def scale_of(values: Sequence[str]) -> list[str]:
    """The words of the scale that the values belong to, the worst first, if there is one."""
    return [word.capitalize() for word in _scale_with({_name(v) for v in values if not _number(v)})]


def is_unset(value: str) -> bool:
    """Whether it is a way of saying that a report has no severity."""
    return plain(value) in ("", "0", *known.NOT_SET.split("|"))


def is_severity(value: str) -> bool:
    """Whether it says so by itself, as Major and Sev 2 do and a bare number does not."""
    numbered = _NUMBERED.fullmatch(value)
    return _name(value) in _ranks() or bool(numbered and numbered[1] and int(numbered[2]) < 6)


def _name(value: str) -> str:
    """Without its number or the word for its field: 2 - High and Severity: High are both high."""
    numbered = _NUMBERED.match(value)
    return _PREFIX.sub("", plain(value[numbered.end() :] if numbered else value))


def _number(value: str) -> int:
    numbered = _NUMBERED.match(value)
    # P0 is worse than P1, but a bare 0 is how trackers write "none".
    return max(int(numbered[2]), bool(numbered[1] or value[numbered.end() :])) if numbered else 0


def _count_upwards(names: list[str], numbers: list[int]) -> bool:
    """Whether the words show that the largest number is the worst, as in 1 - Low and 3 - High."""
    pairs = sorted((n, _ranks()[w]) for w, n in zip(names, numbers, strict=True) if w in _ranks())
    numbered = [rank for number, rank in pairs if number]
    return len(numbered) > 1 and numbered[0] > numbered[-1]


def _levels_of_words(names: set[str]) -> dict[str, int]:
    ranks = {name: _ranks()[name] for name in names if name in _ranks()}
    if scale := _scale_with(names):
        return dict.fromkeys(ranks, 1) | {name: level for level, name in enumerate(scale, 1)}
    order = sorted(set(ranks.values()))
    return {name: order.index(rank) + 1 for name, rank in ranks.items()}


def _scale_with(names: set[str]) -> list[str]:
    """The scale that has a place for every known word among these; none if they are a mix."""
    scale = max(_scales(), key=lambda scale: len(names.intersection(scale)))
    outside = names.intersection(_ranks()).difference(scale, known.WORST.split("|"))
    return [] if outside or names.isdisjoint(scale) else scale


def _split(words: str) -> list[str]:
    return list(map(plain, words.split("|")))


@cache
def _scales() -> list[list[str]]:
    translated = [own.priorities for own in LANGUAGES.values()]
    translated += [own.priorities for own in REDMINE.values()]
    return [_split(scale) for scale in (*known.SCALES, *translated, *known.LETTERS) if scale]


@cache
def _ranks() -> dict[str, int]:
    trackers = (*MANTIS.values(), *REDMINE.values())
    ranked = [
        *((own.feature, (known.FEATURE_RANK,)) for own in MANTIS.values()),
        *((own.severities, known.MANTIS_RANKS) for own in MANTIS.values()),
        *((own.priorities, known.REDMINE_RANKS) for own in trackers),
        *((own.priorities, known.JIRA_RANKS) for own in LANGUAGES.values()),
    ]
    ranks = {
        name: rank
        for words, places in ranked
        if words
        for name, rank in zip(_split(words), places, strict=True)
    }
    return ranks | {name: rank for rank, words in enumerate(known.RANKS) for name in _split(words)}

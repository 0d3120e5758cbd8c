"""The order of severities, as levels from 1, the worst. Level 0 is one that cannot be placed."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from srecli.formats.lexicon import entries
from srecli.formats.lexicon.lookup import is_blank, looked_up, means
from srecli.formats.lexicon.spelling import plain

_RANKS = ("blocker", "critical", "highest", "high", "medium", "low", "lowest", "wish")
_TOP_RANK = _RANKS.index("highest")
_NUMBERED = re.compile(r"([^\W\d_]*)[-.:/_ ]*([0-9]{1,3})(?![0-9])(.*)", re.DOTALL)
_MILDEST_GRADE = 5


class Grade(NamedTuple):
    """A severity as it is written: Sev 2, 2 - High or Priority/High."""

    number: int | None
    word: str
    has_prefix: bool

    @property
    def rank(self) -> int | None:
        """The word's place among all the words for severities."""
        return min(map(_RANKS.index, looked_up("ranks", self.word)), default=None)


def grade_of(value: str) -> Grade:
    numbered = _NUMBERED.fullmatch(value)
    if numbered and (not numbered[1] or means(numbered[1], "grade")):
        number, word = int(numbered[2]), plain(numbered[3])
        # P0 is worse than P1, but a bare 0 is how trackers write "none".
        is_none = not (number or word or numbered[1])
        return Grade(None if is_none else number, word, bool(numbered[1]))
    words = plain(re.sub(r"\(.*\)", "", value)).split()
    if len(words) > 1 and means(words[0], "grade"):
        return grade_of(" ".join(words[1:]))._replace(has_prefix=True)
    if len(words) > 1 and means(words[-1], "grade"):
        return Grade(None, " ".join(words[:-1]), True)
    return Grade(None, " ".join(words), False)


def is_unset(value: str) -> bool:
    """Whether it is a way of saying that a report has no severity."""
    return value == "0" or is_blank(value) or means(value, "unset")


def is_severity(value: str) -> bool:
    """Whether it says so by itself, as Major and Sev 2 do and a bare number does not."""
    grade = grade_of(value)
    is_numbered = grade.has_prefix and grade.number is not None and grade.number <= _MILDEST_GRADE
    return is_numbered or grade.rank is not None


def is_severity_label(label: str) -> bool:
    """Among a report's labels, words such as text and enhancement are more likely its type."""
    grade = grade_of(label)
    return is_severity(label) and (grade.has_prefix or (grade.rank or 0) < _RANKS.index("lowest"))


def levels_of(values: Sequence[str], preferred: Sequence[list[str]] = ()) -> list[int]:
    """The level of each value. `preferred` are the scales of the tracker that wrote them."""
    grades = _with_usable_numbers(list(map(grade_of, values)))
    worded = [grade for grade in grades if grade.number is None]
    by_word = _levels_of_words(worded, _scale_with(worded, preferred))
    first = 0 if any(grade.number == 0 for grade in grades) else 1
    return [by_word.get(g.word, 0) if g.number is None else g.number + 1 - first for g in grades]


def scale_of(values: Sequence[str], preferred: Sequence[list[str]] = ()) -> list[str]:
    """The words of the scale that the values belong to, the worst first, if there is one."""
    grades = list(map(grade_of, values))
    numbered = [(v, g.number) for v, g in zip(values, grades, strict=True) if g.number is not None]
    if not numbered:
        return [word.capitalize() for word in _scale_with(grades, preferred)]
    stems = {value.removesuffix(str(number)) for value, number in numbered}
    numbers = [number for _, number in numbered]
    if len(stems) > 1 or not all(g.has_prefix and not g.word for g in grades if g.number):
        return []
    (stem,) = stems
    return [f"{stem}{number}" for number in range(min(1, *numbers), max(numbers) + 1)]


def _with_usable_numbers(grades: list[Grade]) -> list[Grade]:
    """The words may show that the largest number is the worst, as in 1 - Low and 3 - High."""
    pairs = sorted((g.number, g.rank) for g in grades if None not in (g.number, g.rank))
    ranks = [rank or 0 for _, rank in pairs]
    if len(ranks) > 1 and ranks[0] > ranks[-1]:
        return [grade._replace(number=None) for grade in grades]
    return grades


def _levels_of_words(grades: Collection[Grade], scale: list[str]) -> dict[str, int]:
    ranks = {grade.word: rank for grade in grades if (rank := grade.rank) is not None}
    if not scale:
        order = sorted(set(ranks.values()))
        return {word: order.index(rank) + 1 for word, rank in ranks.items()}
    # A scale keeps its numbers, and a strange word takes the level of one that is no milder.
    steps = [(grade_of(word).rank or 0, level) for level, word in enumerate(scale, 1)]
    strange = {
        word: max([1, *(level for step, level in steps if rank > _TOP_RANK and step <= rank)])
        for word, rank in ranks.items()
    }
    return strange | {word: level for level, word in enumerate(scale, 1)}


def _scale_with(grades: Collection[Grade], preferred: Sequence[list[str]]) -> list[str]:
    """The scale that has most of the words, or all but the very worst. None if they are a mix."""
    words = {grade.word for grade in grades}
    ranks = {grade.word: rank for grade in grades if (rank := grade.rank) is not None}

    def fit(scale: list[str]) -> int:
        # One Blocker among High, Medium and Low stands for the missing top, and moves no other.
        fills_top = scale[0] not in words and any(not ranks[w] for w in ranks.keys() - set(scale))
        own = len(words.intersection(scale))
        return own + 1 if own and fills_top else own

    scale = max([*preferred, *entries.scales()], key=fit)
    own, outside = words.intersection(scale), ranks.keys() - set(scale)
    is_only_worse = all(ranks[word] <= _TOP_RANK for word in outside)
    return scale if own and (is_only_worse or len(own) > len(outside)) else []

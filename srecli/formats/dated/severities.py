"""A tracker's severities or priorities as levels, 1 being the worst."""

import re
from collections.abc import Iterable

from srecli.formats import headings

# The first scale that knows the most of a column's words is taken.
_SCALES = (
    ("highest", "high", "medium", "low", "lowest"),
    ("critical", "high", "medium", "low"),
    ("blocker", "critical", "major", "minor", "trivial"),
    ("blocker", "critical", "major", "normal", "minor", "trivial", "enhancement"),
    ("blocker", "critical", "high", "medium", "low", "lowest"),
    ("immediate", "urgent", "high", "normal", "low"),
    ("catastrophic", "critical", "marginal", "negligible"),
)
_NUMBERED = re.compile(r"(?:s|p|sev|severity|prio|priority|level)?[- ]*([0-9]{1,3})(?![0-9])", re.I)


def severity_column(names: list[str]) -> int | None:
    """The column of severities, or failing that of priorities."""
    named = [(headings.words(name), place) for place, name in enumerate(names)]
    for pattern in r"(?:\w+ ){0,3}(?:severity|sev)(?: level| class)?", r"(?:\w+ )?priority":
        for name, place in named:
            if re.fullmatch(pattern, name):
                return place
    return None


def levels_of(values: Iterable[str]) -> dict[str, int]:
    """The level of each value; 0 where it has none that is known."""
    words = {value: value.casefold() for value in values}
    scale = max(_SCALES, key=lambda scale: len(set(scale) & set(words.values())))
    levels = {}
    for value, word in words.items():
        numbered = _NUMBERED.match(word)
        levels[value] = (
            int(numbered[1]) if numbered else scale.index(word) + 1 if word in scale else 0
        )
    return levels

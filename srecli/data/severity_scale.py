"""The severities that a file knows, and how an option names some of them."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from srecli.errors import InputError

ALTERNATIVES = " or "
"""It joins the words that share a level, in its name."""


@dataclass(frozen=True)
class SeverityScale:
    """Levels run from 1, the worst."""

    lowest: int
    """The mildest level of the file's scale."""
    names: Mapping[int, str] = field(default_factory=dict)
    """The file's own word for each level, where it has words."""
    kept: frozenset[int] | None = None
    """The levels that --severity keeps, if it was given."""

    @property
    def levels(self) -> list[int]:
        """Those that a failure of the data can have."""
        return [n for n in range(1, self.lowest + 1) if self.kept is None or n in self.kept]

    def name(self, levels: Collection[int]) -> str:
        """Highest/High, Medium or worse, High to Low, or severity 1-2."""
        ordered = sorted(levels)
        if not all(level in self.names for level in ordered):
            return f"severity {spelled(ordered)}"
        words = [self.names[level] for level in ordered]
        if len(words) > 2 and ordered[-1] - ordered[0] == len(words) - 1:
            return f"{words[-1]} or worse" if ordered[0] == 1 else f"{words[0]} to {words[-1]}"
        return "/".join(words)


def spelled(levels: Collection[int]) -> str:
    """As an option takes them: 1-3,5."""
    runs: list[list[int]] = []
    for level in sorted(levels):
        if runs and runs[-1][-1] == level - 1:
            runs[-1].append(level)
        else:
            runs.append([level])
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)


def parse_severities(
    text: str, option: str = "--severity", names: Mapping[int, str] | None = None
) -> frozenset[int]:
    """The levels that ``1-3``, ``1,2,5`` or the file's own `names` stand for."""
    words = [(w, level) for level, name in (names or {}).items() for w in name.split(ALTERNATIVES)]
    # High stands for 2 - High and for Priority/High too.
    known = {re.split(r"\s*[-:/]+\s*", word.casefold())[-1]: level for word, level in words}
    known |= {
        word.casefold(): level
        for word, level in (*words, *((n, k) for k, n in (names or {}).items()))
    }
    # Beside P0, which is level 1, a number still means what it says: 2 is P2, and 1 is P1 or worse.
    starts_at_zero = any(level == 1 and re.match(r"\D+0\b", word) for word, level in words)
    levels: set[int] = set()
    for part in text.split(","):
        match = re.fullmatch(r"\s*(\d{1,3})\s*(?:-\s*(\d{1,3})\s*)?", part, re.ASCII)
        if match and int(match[1]) <= int(match[2] or match[1]):
            numbers = set(range(int(match[1]), int(match[2] or match[1]) + 1))
            if starts_at_zero:
                numbers = {n + 1 for n in numbers if n} | (numbers & {0, 1})
            levels |= numbers
        elif part.strip().casefold() in known:
            levels.add(known[part.strip().casefold()])
        else:
            choices = f", or choose among {', '.join(names.values())}" if names else ""
            raise InputError(
                f"{option} {text!r} is not a list of levels",
                f"Write it as 1, 1-3 or 1,2,5{choices}",
            )
    return frozenset(levels)

"""The names of versions: their order, and which of them are one release."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

_PIECE = re.compile(r"\d{1,30}|[^\W\d_]+")
_MOST_PIECES = 12

Piece = int | str


@dataclass(frozen=True)
class Version:
    """``camel-2.10.0-rc1`` has the prefix camel, and the pieces 2, 10, 0, rc and 1."""

    name: str
    prefix: tuple[str, ...]
    """The words before the first number, but for a lone v. A code name is all prefix."""
    pieces: tuple[Piece, ...]

    @classmethod
    def of(cls, name: str) -> "Version":
        words = _PIECE.findall(name.casefold())
        prefix = list(takewhile(lambda word: not word.isdecimal(), words))
        pieces = [int(word) if word.isdecimal() else word for word in words[len(prefix) :]]
        if pieces and prefix[-1:] == ["v"]:
            prefix.pop()
        return cls(name.strip(), tuple(prefix), tuple(pieces[:_MOST_PIECES]))

    @cached_property
    def number(self) -> tuple[tuple[int, int, str], ...]:
        """It sorts 1.9, 1.10-rc1, 1.10, 1.10.1, and is the same for 1.10 and 1.10.0."""
        numbers = list(takewhile(lambda piece: isinstance(piece, int), self.pieces))
        suffix = list(self.pieces[len(numbers) :])
        padded = [*_padded(numbers), *_padded(suffix)]
        return tuple((1, p, "") if isinstance(p, int) else (0, 0, p) for p in padded)

    @property
    def identity(self) -> tuple[object, ...]:
        """The same for every spelling of one version, such as 2.3 and V2.3.0."""
        return self.prefix, self.pieces and self.number

    @property
    def is_a_patch(self) -> bool:
        """Whether anything but zeros follows its first two numbers."""
        return any(self.pieces[2:])

    def as_coarse_as(self, model: "Version") -> "Version":
        """Cut to the form of `model`: beside 2.4, both 2.3.1 and 2.3-rc1 are 2.3."""
        pairs = zip(self.pieces, model.pieces, strict=False)
        kept = len(list(takewhile(lambda pair: type(pair[0]) is type(pair[1]), pairs)))
        if kept in (0, len(self.pieces)):
            return self
        matches = list(_PIECE.finditer(self.name))
        first = next(place for place, match in enumerate(matches) if match[0].isdecimal())
        return Version(
            self.name[: matches[first + kept - 1].end()], self.prefix, self.pieces[:kept]
        )


def _padded(pieces: list[Piece]) -> list[Piece]:
    return pieces + [0] * (_MOST_PIECES - len(pieces))


def version_order(name: str) -> tuple[object, ...]:
    """A key for sorting names: 1.9 comes before 1.10."""
    version = Version.of(name)
    return version.prefix, version.number, name

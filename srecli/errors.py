"""The one error that users are meant to see."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input or usage: where it is, what is wrong, and what to do about it."""

    def __init__(
        self, cause: str, remedy: str, *, source: str | None = None, line: int | None = None
    ) -> None:
        super().__init__(cause, remedy)
        self.cause = cause
        self.remedy = remedy
        self.source = source
        self.line = line

    @property
    def place(self) -> str:
        place = [self.source] if self.source else []
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: " if place else ""

    def __str__(self) -> str:
        return f"{self.place}{self.cause}. {self.remedy}."


@contextmanager
def blaming(source: str) -> Iterator[None]:
    """Name this source in any error that names none."""
    try:
        yield
    except InputError as error:
        error.source = error.source or source
        raise

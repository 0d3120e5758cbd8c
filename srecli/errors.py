"""The one error that users are meant to see."""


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

    def __str__(self) -> str:
        place = [self.source] if self.source else []
        if self.line is not None:
            place.append(f"line {self.line}")
        prefix = f"{', '.join(place)}: " if place else ""
        return f"{prefix}{self.cause}. {self.remedy}."

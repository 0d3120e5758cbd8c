"""Advice that has been tried: a refusal names an option only if reading with it succeeds."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from srecli.data.guesses import Answer, Guess
from srecli.errors import InputError

# Each trial reads the file again, and a longer list of choices helps nobody.
_MOST_CHOICES = 5
_MOST_TRIALS = 40
# One answer may bring up the next question, as a column of dates does their order.
_MOST_QUESTIONS = 3

Attempt = Callable[[Mapping[str, Any]], str]
"""Reads with these options changed, and says what that gives."""


@dataclass(frozen=True)
class Choice:
    """One way to settle a question. An option whose value is None is to be left out."""

    options: Mapping[str, Any] = field(default_factory=dict)
    when: str = ""
    """The case in which it is right, as in "if they are a running total"."""

    def __str__(self) -> str:
        return " ".join(filter(None, [self.typed, self.when]))

    @property
    def typed(self) -> str:
        """As on the command line."""
        given = {name: value for name, value in self.options.items() if value is not None}
        return " ".join(
            flag(name) if value is True else f"{flag(name)} {_quoted(str(value))}"
            for name, value in given.items()
        )

    def then(self, other: "Choice") -> "Choice":
        return Choice({**self.options, **other.options}, self.when)


def flag(option: str) -> str:
    return f"--{option.replace('_', '-')}"


def choice(when: str = "", **options: Any) -> Choice:
    return Choice(options, when)


class Question(InputError):
    """A refusal that an option may settle. Its own remedy names none: `tried` adds those."""

    def __init__(self, error: InputError, *choices: Choice, correcting: bool = False) -> None:
        """With `correcting`, the error's remedy is to be given even if an option works."""
        listed = f"Settle it with {', or '.join(map(str, choices[:_MOST_CHOICES]))}"
        remedy = f"{error.remedy}. {listed}" if correcting else listed
        super().__init__(
            error.cause, remedy if choices else error.remedy, source=error.source, line=error.line
        )
        self.own_remedy, self.choices, self.correcting = error.remedy, choices, correcting

    def offering(self, *choices: Choice) -> "Question":
        return Question(without_options(self), *choices, correcting=self.correcting)


class Unsettled(InputError):
    """A refusal with the options that were tried and work, so that a user can be asked instead."""

    guess: Guess


def tried(question: Question, attempt: Attempt) -> InputError:
    """The refusal, with the choices that work and what each one gives."""
    trials = _Trials(attempt)
    working = list(islice(trials.working(question.choices), _MOST_CHOICES))
    sentences = [_sentence(own, result) for own, result in working]
    if not working and not question.correcting and (fault := trials.common_fault()):
        fault.source = fault.source or question.source
        return fault
    if question.correcting or not working:
        sentences.insert(0, question.own_remedy)
    remedy = ". ".join(sentences)
    if not working:
        return InputError(question.cause, remedy, source=question.source, line=question.line)
    error = Unsettled(question.cause, remedy, source=question.source, line=question.line)
    answers = (Answer(f"{own}: {result}", own.options) for own, result in working)
    error.guess = Guess(f"{question.cause[:1].upper()}{question.cause[1:]}.", (), tuple(answers))
    return error


class _Trials:
    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt
        self.faults: list[InputError] = []
        self.left = _MOST_TRIALS

    def working(self, choices: tuple[Choice, ...], depth: int = 1) -> Iterator[tuple[Choice, str]]:
        for own in choices:
            if not self.left:
                return
            self.left -= 1
            further: tuple[Choice, ...] = ()
            try:
                result = self.attempt(own.options)
            except InputError as error:
                # The error itself would keep that whole reading in memory.
                self.faults.append(without_options(error))
                if isinstance(error, Question) and not error.correcting:
                    new = (c for c in error.choices if not c.options.keys() & own.options.keys())
                    further = tuple(map(own.then, new)) if depth < _MOST_QUESTIONS else ()
            else:
                yield own, result
            if further:
                self.faults.pop()
                yield from self.working(further, depth + 1)

    def common_fault(self) -> InputError | None:
        """A fault on one line that stops every reading, and so has to be mended first."""
        lines = {fault.line for fault in self.faults}
        return self.faults[0] if len(lines) == 1 and "--" not in str(self.faults[0]) else None


def without_options(error: InputError) -> InputError:
    """The refusal alone, with none of the choices that it may have."""
    remedy = error.own_remedy if isinstance(error, Question) else error.remedy
    return InputError(error.cause, remedy, source=error.source, line=error.line)


def _sentence(own: Choice, result: str) -> str:
    dropped = " and ".join(flag(name) for name, value in own.options.items() if value is None)
    how = f"With {own.typed}" if own.typed else f"Without {dropped}"
    if own.typed and dropped:
        how += f" and without {dropped}"
    return f"{how}, {own.when}: {result}" if own.when else f"{how}: {result}"


def _quoted(value: str) -> str:
    """For a shell on any system, in which a column's name may have blanks or brackets."""
    if value[:1].isalnum() and all(
        letter.isascii() and (letter.isalnum() or letter in ",.-_") for letter in value
    ):
        return value
    return f'"{value}"' if "'" in value else f"'{value}'"

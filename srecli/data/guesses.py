"""A part of a reading that the file leaves open, as a question that the user can answer."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Answer:
    label: str
    options: Mapping[str, Any]
    """The data options that say so. Words for a list, as of statuses, add to those given."""


@dataclass(frozen=True)
class Guess:
    question: str
    values: tuple[str, ...]
    """What the file shows, to answer by."""
    answers: tuple[Answer, ...]
    """The first is the one that the reading took."""

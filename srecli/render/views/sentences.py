"""Sentences that know how much a crowded screen needs them."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum

from srecli.render.document import Paragraph


class Need(IntEnum):
    """Those that are needed least are the first to be left for --details."""

    LITTLE = 1
    SOME = 2
    MUCH = 3
    ALWAYS = 4


@dataclass(frozen=True)
class Sentence:
    text: str
    need: Need = Need.ALWAYS


def paragraph(sentences: Iterable[Sentence]) -> list[Paragraph]:
    """One, or none if there is nothing to say."""
    text = " ".join(sentence.text for sentence in sentences)
    return [Paragraph(text)] if text else []

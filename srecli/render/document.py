"""Readable output as plain blocks, before any one medium lays it out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from srecli.data.failures import Array

Tone = Literal["good", "bad", "unsure", "plain"]


@dataclass(frozen=True)
class Headline:
    """The answer."""

    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    title: str | None = None


@dataclass(frozen=True)
class Listing:
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    title: str | None = None
    text_columns: Sequence[int] = (0,)
    """The columns that are aligned left; the others hold numbers."""


Block = Headline | Paragraph | Bullets | Listing


@dataclass(frozen=True)
class Series:
    label: str
    x: Array
    y: Array
    style: Literal["line", "points", "guide"] = "line"


@dataclass(frozen=True)
class Chart:
    title: str
    x_label: str
    series: Sequence[Series]

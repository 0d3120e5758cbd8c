"""The result of `verify`: whether a record's inputs are unchanged, and give the same answer."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from srecli.data.result import internal
from srecli.formats.record import Record, Software

_TOLERANCE = 1e-4
"""Another machine's arithmetic moves the optimisers' results by far less than this share."""
_NOT_COMPARED = (
    "warnings",
    "reasons",
    "reason",
    "message",
    "what",
    "error",
    "ships",
    "since",
    "file",
)
"""Sentences, which a later srecli may word otherwise; the comparison with an older record; and
the names of files, which are checked by their content."""


@dataclass(frozen=True)
class CheckedInput:
    option: str
    path: str
    """As the record names it."""
    state: Literal["unchanged", "changed", "missing"]
    found_at: str | None


@dataclass(frozen=True)
class Difference:
    key: str
    """Its place in the record, as in ``answer.criteria[0].limit``."""
    recorded: Any
    now: Any


@dataclass(frozen=True, kw_only=True)
class Verification:
    verified: bool
    verdict: str
    """The record's."""
    verdict_now: str | None
    """None if the inputs that are at hand give no answer."""
    reason: str | None
    """Why they give none."""
    inputs: tuple[CheckedInput, ...]
    differences: tuple[Difference, ...]
    srecli: Software
    srecli_now: Software
    warnings: tuple[str, ...]
    record: Record = internal()
    again: Record | None = internal()
    """The record that the inputs give today."""


def differences(recorded: Any, now: Any, key: str) -> Iterator[Difference]:
    """Between two values from JSON. A key that only `now` has is one that srecli has gained."""
    if isinstance(recorded, dict) and isinstance(now, dict):
        for name in recorded:
            if name not in _NOT_COMPARED:
                yield from differences(recorded[name], now.get(name), f"{key}.{name}".lstrip("."))
    elif isinstance(recorded, list) and isinstance(now, list):
        if len(recorded) != len(now):
            yield Difference(f"{key} (length)", len(recorded), len(now))
            return
        for place, pair in enumerate(zip(recorded, now, strict=True)):
            yield from differences(*pair, f"{key}[{place}]")
    elif not _same(recorded, now):
        yield Difference(key, *(_in_short(value) for value in (recorded, now)))


def _same(recorded: Any, now: Any) -> bool:
    if {type(recorded), type(now)} <= {int, float}:
        return math.isclose(recorded, now, rel_tol=_TOLERANCE, abs_tol=1e-9)
    return bool(recorded == now)


def _in_short(value: Any) -> Any:
    return "..." if isinstance(value, dict | list) else value

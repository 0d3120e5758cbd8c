"""How far a long analysis has come. Any layer may report it; only the command line shows it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")


@dataclass(eq=False)
class _Loop:
    label: str
    size: int
    done: int = 0


_running: list[_Loop] = []


def tracked(items: Collection[Item], label: str) -> Iterator[Item]:
    _running.append(loop := _Loop(label, len(items)))
    try:
        for item in items:
            yield item
            loop.done += 1
    finally:
        _running.remove(loop)


def current() -> tuple[str, int, int] | None:
    """The outermost loop that is running: its label, the items done, and their number."""
    return next(((loop.label, loop.done, loop.size) for loop in _running[:1]), None)

"""How far a long job has come. Any layer may report it; only the command line shows it."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")


@dataclass(eq=False)
class Loop:
    label: str
    size: int | None
    """None while it is not known."""
    done: int = 0


_running: list[Loop] = []


@contextmanager
def running(label: str, size: int | None = None) -> Iterator[Loop]:
    """A loop whose caller counts what is done."""
    _running.append(loop := Loop(label, size))
    try:
        yield loop
    finally:
        _running.remove(loop)


def tracked(items: Collection[Item], label: str) -> Iterator[Item]:
    with running(label, len(items)) as loop:
        for item in items:
            yield item
            loop.done += 1


def current() -> tuple[str, int, int | None] | None:
    """The outermost loop that is running: its label, the items done, and their number."""
    return next(((loop.label, loop.done, loop.size) for loop in _running[:1]), None)

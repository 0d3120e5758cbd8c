"""Analysing many files or groups on every core."""

import os
import signal
import sys
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from srecli.progress import tracked

Result = TypeVar("Result")

_MOST_WORKERS = 8
_work: Callable[[str], Any]


def each(work: Callable[[str], Result], names: Sequence[str], *, heavy: bool) -> list[Result]:
    """Only a forked worker starts fast enough to pay, and only Linux forks safely."""
    label = "Analysing each in turn"
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else 1
    workers = min(cores, len(names), _MOST_WORKERS)
    if workers < 2 or not heavy:
        return [work(name) for name in tracked(names, label)]
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    pool = ProcessPoolExecutor(workers, get_context("fork"), _start, (work,))
    try:
        futures = [pool.submit(_do, name) for name in names]
        return [future.result() for future in tracked(futures, label)]
    finally:
        pool.shutdown(cancel_futures=True)


def _start(work: Callable[[str], Any]) -> None:
    global _work
    _work = work
    # Ctrl-C then ends a worker at once, and without a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def _do(name: str) -> Any:
    return _work(name)

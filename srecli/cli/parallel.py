"""Analysing many files or groups on every core."""

import pickle
import signal
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any, TypeVar

from srecli.cli import platforms, startup
from srecli.cli.progress_bar import progress_bar
from srecli.progress import tracked

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Item = TypeVar("Item")
Result = TypeVar("Result")

SECONDS_TO_SPAWN = 1.5
"""A worker that is not forked has to start Python and import numpy and scipy."""
_MOST_WORKERS = 8
_work: Callable[[Any], Any]


def each(work: Callable[[Item], Result], items: Sequence[Item], *, heavy: bool) -> list[Result]:
    """The results in order. Workers take over from the point at which they would save time."""
    futures: dict[int, Future[Result]] = {}
    with ExitStack() as stack:

        def hand_over(first: int) -> None:
            if pool := _pool(work, _workers(len(items) - first)):
                stack.callback(pool.shutdown, cancel_futures=True)
                futures.update({at: pool.submit(_do, items[at]) for at in range(first, len(items))})

        # A process must not fork while another thread runs, so this comes before the progress bar.
        if heavy and platforms.forks_safely() and _workers(len(items)) > 1:
            hand_over(0)
        stack.enter_context(progress_bar())
        may_spawn, began, results = heavy and not platforms.forks_safely(), time.perf_counter(), []
        for done, item in enumerate(tracked(items, "Analysing each in turn")):
            left = len(items) - done
            seconds_left = (time.perf_counter() - began) / done * left if done else 0.0
            if may_spawn and seconds_left * (1 - 1 / _workers(left)) > SECONDS_TO_SPAWN:
                may_spawn = False
                hand_over(done)
            results.append(futures[done].result() if futures else work(item))
        return results


def _workers(items: int) -> int:
    return min(platforms.cores(), items, _MOST_WORKERS)


def _pool(work: Callable[[Any], Any], workers: int) -> "Executor | None":
    """None in a sandbox that has no semaphores."""
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    method = "fork" if platforms.forks_safely() else "spawn"
    try:
        sent = work if method == "fork" else _packed(work)
        return ProcessPoolExecutor(workers, get_context(method), _start, (sent,))
    except (OSError, NotImplementedError):
        return None


def _packed(work: Callable[[Any], Any]) -> bytes:
    """The work is a closure, which plain pickle refuses."""
    import cloudpickle

    return cloudpickle.dumps(work)


def _start(work: Callable[[Any], Any] | bytes) -> None:
    global _work
    # Ctrl-C then ends a worker at once, and without a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if isinstance(work, bytes):
        startup.prepare()
        _work = pickle.loads(work)
    else:
        _work = work


def _do(item: Any) -> Any:
    return _work(item)

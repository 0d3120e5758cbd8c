"""A progress bar on standard error, at a terminal, once a run has taken a second."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from srecli import progress
from srecli.cli import platforms

PATIENCE = 1.0
_TICK = 0.1


@contextmanager
def progress_bar() -> Iterator[None]:
    if not platforms.is_terminal(sys.stderr):
        yield
        return
    finished = threading.Event()
    drawer = threading.Thread(target=_draw, args=[finished], daemon=True)
    drawer.start()
    try:
        yield
    finally:
        finished.set()
        drawer.join()


def _draw(finished: threading.Event) -> None:
    if finished.wait(PATIENCE) or not platforms.takes_escape_codes(sys.stderr):
        return
    from rich.console import Console
    from rich.progress import Progress

    # Left to itself, rich would judge a Windows console by standard output, which may be a file.
    console = Console(stderr=True, legacy_windows=False)
    # What is logged meanwhile, such as a wait for a rate limit, is printed above the bar.
    bar = Progress(console=console, transient=True, redirect_stdout=False, auto_refresh=False)
    with bar:
        shown, task = None, bar.add_task("")
        while not finished.is_set():
            label, done, size = progress.current() or ("Working", 0, None)
            if label != shown:
                bar.remove_task(task)
                shown, task = label, bar.add_task(label, total=size)
            bar.update(task, total=size, completed=done, refresh=True)
            finished.wait(_TICK)

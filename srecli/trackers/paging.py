"""Following a list to its end, and knowing that none of it was lost on the way."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple, TypeVar

from srecli import progress
from srecli.errors import InputError
from srecli.formats.report_log_file import Bug
from srecli.trackers.client import AT_A_TIME, Client

_MOST_ISSUES = 1_000_000
"""The most rows that the reader takes."""
_TRIES = 3

Item = TypeVar("Item")
Answer = TypeVar("Answer")


class Page(NamedTuple):
    items: Sequence[Any]
    next: Any
    """What to ask the next page by; None on the last."""
    total: int | None = None
    """The length of the whole list, where the service says."""


Fetch = Callable[[Any], Page]
"""Gives the page that an earlier one named as its `next`, or the first for None."""


def pages(fetch: Fetch) -> Iterator[Page]:
    """A short page, or an empty one, is not the end. Only the service's word is."""
    yield (page := fetch(None))
    asked, count = set(), len(page.items)
    while page.next is not None:
        if page.next in asked or count > _MOST_ISSUES:
            raise InputError(
                f"the tracker's pages go round in a circle, or past {_MOST_ISSUES:,} entries",
                "Try again later, or choose fewer with --query",
            )
        asked.add(page.next)
        yield (page := fetch(page.next))
        count += max(len(page.items), 1)


def every(fetch: Fetch) -> list[Any]:
    return [item for page in pages(fetch) for item in page.items]


def every_issue(fetch: Fetch) -> list[Bug]:
    """A list of issues, which must come newest first.

    An issue that is filed meanwhile then only repeats a row, whereas one that is deleted makes the
    paging skip a row. That shows in the count, and the list is read again.
    """
    for _ in range(_TRIES):
        issues: dict[str, Bug] = {}
        with progress.running("Listing the issues") as loop:
            for number, page in enumerate(pages(fetch)):
                if number == 0:
                    loop.size = page.total
                issues |= {issue.id: issue for issue in page.items}
                loop.done = len(issues)
        if loop.size in (None, len(issues)):
            return list(issues.values())
    raise InputError(
        f"the tracker counts {loop.size:,} issues, but its pages held {len(issues):,}",
        "If issues are being moved or deleted just now, try again when that is over",
    )


def batches(items: Sequence[Item], size: int) -> list[Sequence[Item]]:
    return [items[start : start + size] for start in range(0, len(items), size)]


def several_at_a_time(
    client: Client, ask: Callable[[Item], Answer], items: Sequence[Item]
) -> Iterator[Answer]:
    """The answers, in order. The first failure stops the rest."""
    with ThreadPoolExecutor(AT_A_TIME) as pool:
        try:
            yield from pool.map(ask, items)
        except BaseException:
            client.stop()
            pool.shutdown(cancel_futures=True)
            raise

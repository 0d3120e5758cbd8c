"""Whether a report's status says that it is open or closed."""

import re
from functools import cache

from srecli.formats import statuses
from srecli.formats.table.vocabulary import fields_of, folded, means_no_fault, plain
from srecli.formats.translations import MANTIS, REDMINE

UNKNOWN, OPEN, CLOSED = 0, 1, 2
_YES, _NO = ("yes", "y", "true", "x", "ja", "oui", "si"), ("no", "n", "false", "nein", "non")


def state_of(value: str, heading: str = "") -> int:
    """Under a heading such as Fixed?, the value may be a yes or a no."""
    # Teams number their statuses to sort them, and Bugzilla adds the resolution.
    name = plain(value).lstrip("0123456789 ")
    if name in (*_YES, *_NO) and asks_if_fixed(heading):
        return CLOSED if (name in _YES) != (plain(heading) in ("open", "is open")) else OPEN
    opened, closed = _patterns()
    if opened.fullmatch(name):
        return OPEN
    is_closed = closed.fullmatch(name) or name.startswith(("closed ", "resolved ", "verified "))
    return CLOSED if is_closed or means_no_fault(value) else _translated().get(name, UNKNOWN)


def asks_if_fixed(heading: str) -> bool:
    name = plain(heading).removeprefix("is ")
    return name == "open" or ("fixed" in fields_of(name) and name not in ("fix", "resolution"))


def is_yes_or_no(value: str) -> bool:
    return plain(value) in (*_YES, *_NO)


@cache
def _patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    return re.compile(folded(statuses.OPEN)), re.compile(folded(statuses.CLOSED))


@cache
def _translated() -> dict[str, int]:
    translations = (*REDMINE.values(), *MANTIS.values())
    closed = {
        w: CLOSED for t in translations for w in f"{t.closed_statuses}|{t.no_fault}".split("|")
    }
    opened = {w: OPEN for t in translations for w in t.open_statuses.split("|")}
    return {plain(word): state for word, state in (closed | opened).items() if word}

"""What a tracker's labels and types mean: which mark a bug, a severity or a component."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable

from srecli.formats.lexicon.lookup import meaning_of, means, report_type
from srecli.formats.lexicon.severities import is_severity, is_unset, levels_of

_COMPONENT = ("component", "area", "module")
_DECORATION = re.compile(
    r"^(?::\w+:|[^\w/:])+|(?::\w+:|[\s\u2190-\u2bff\ufe0f\U0001f000-\U0001faff])+$"
)
_SCOPED = re.compile(r"(.+?)\s*(?:::|[:/])\s*(.+)|(\w)-(.+)")
_NUMBERED = re.compile(r"([a-z]+)[-. ]?\d+\b.*", re.IGNORECASE)
_WORDED = re.compile(r"(\w+)[- ](.+)")
_FIELDS = ("severity", "priority")
"""What a report does to its user comes before how soon it is to be fixed."""
_INITIALS = {"s": "severity", "p": "priority"}


def parts_of(label: str) -> tuple[str, str]:
    """Its scope and its value: Kind/Bug, type: bug and C-bug all have the value bug."""
    bare = _DECORATION.sub("", label)
    if scoped := _SCOPED.fullmatch(bare):
        scope, value = scoped[1] or scoped[3], scoped[2] or scoped[4]
        return scope.casefold(), _DECORATION.sub("", value)
    return "", bare


def is_bug(name: str) -> bool:
    """Whether a label or type marks a bug, as a whole: bug::security does, and not-a-bug not."""
    scope, value = parts_of(name)
    return means(scope, "bug") or (means(value, "bug") and scope not in _COMPONENT)


def mentions_a_bug(name: str) -> bool:
    return any(means(word, "bug") for word in re.findall(r"\w+", name.casefold()))


def components_in(labels: Iterable[str]) -> tuple[str, ...]:
    return tuple(value for scope, value in map(parts_of, labels) if scope in _COMPONENT)


def is_no_severity(name: str) -> bool:
    """Whether it is a way of saying that nobody has graded the bug."""
    return is_unset(name)


def worst_first(names: Iterable[str]) -> list[str]:
    """Those of these severities whose rank is known."""
    names = sorted(set(names))
    levels = levels_of([_graded(name)[1] for name in names])
    return [name for level, name in sorted(zip(levels, names, strict=True)) if level]


def severity_families(labels: Collection[str]) -> list[list[str]]:
    """The labels that say that they grade an issue: those of its severity, and of its priority."""
    families = defaultdict(list)
    for label in sorted(labels):
        field, value = _graded(label)
        if field and not is_unset(value):
            families[field].append(label)
    return [families[field] for field in _FIELDS if families[field]]


def may_be_severity(label: str) -> bool:
    """Whether it is a word such as major, which may as well be meant of a version number."""
    return is_severity(label) and report_type(label) != "feature"


def _graded(label: str) -> tuple[str, str]:
    """The field that a label names, if any, and its grade."""
    scope, value = parts_of(label)
    if not scope and (numbered := _NUMBERED.fullmatch(value)):
        scope = numbered[1].casefold()
    elif not scope and (worded := _WORDED.fullmatch(value)):
        first, rest = worded.groups()
        scope, value = (first, rest) if _field_of(first) else (rest, first)
    field = _field_of(scope)
    if scope in _INITIALS and (_NUMBERED.fullmatch(value) or is_severity(value)):
        field = _INITIALS[scope]
    # P0 is worse than P1, whereas a bare 0 is how trackers write "none".
    return (field, f"P{value}" if value.isdecimal() else value) if field else ("", label)


def _field_of(scope: str) -> str:
    return next(filter(meaning_of(scope).suggests, _FIELDS), "")

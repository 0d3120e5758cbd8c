"""Which of a project's issues are bugs: as the user says, or by their types and labels."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from srecli import wording
from srecli.errors import InputError
from srecli.trackers import labels

EVERY_TYPE = "all"


@dataclass(frozen=True, kw_only=True)
class Choice:
    """What the user has said of which issues are bugs, and how severe."""

    types: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()
    query: str | None = None
    severity_labels: tuple[str, ...] = ()

    @property
    def is_left_to_srecli(self) -> bool:
        return not (self.types or self.labels or self.query)

    @property
    def takes_all(self) -> bool:
        return [name.casefold() for name in self.types] == [EVERY_TYPE]


def bug_marks(
    choice: Choice, types: Collection[str], known_labels: Collection[str] | None = None
) -> tuple[list[str], list[str]]:
    """The types and the labels that mark a bug, as the tracker spells them.

    Both are empty where every issue counts. `known_labels` is None if labels are free text.
    """
    if choice.takes_all:
        return [], []
    if not choice.is_left_to_srecli:
        marks = list(choice.labels)
        if known_labels is not None:
            marks = named(choice.labels, known_labels, "--labels")
        return named(choice.types, types, "--types"), marks
    found = sorted(filter(labels.is_bug, types)), sorted(filter(labels.is_bug, known_labels or ()))
    if not any(found):
        offers = {"--types": types, "--labels": known_labels or ()}
        ways = [f"{key} ({wording.some(sorted(own), 20)})" for key, own in offers.items() if own]
        remedy = f"Name them with {' or '.join(ways)}. " if ways else ""
        raise InputError(
            "srecli cannot tell which of the project's issues are bugs",
            f"{remedy}If every issue is one, give --types {EVERY_TYPE}",
        )
    return found


def named(wanted: Iterable[str], known: Collection[str], option: str) -> list[str]:
    """A mistyped name must not pass: it would match no bug, or be ignored."""
    found = []
    for word in wanted:
        matches = sorted(name for name in known if name.casefold() == word.casefold())
        if not matches:
            others = f"Choose among {wording.some(sorted(known), 30)}"
            raise InputError(
                f"{option} names {word!r}, which the project does not have",
                others if known else "Leave the option out",
            )
        found += matches
    return list(dict.fromkeys(found))


def told_by(types: Sequence[str], marks: Sequence[str], query: str | None) -> str:
    ways = [f"of type {' or '.join(types)}"] if types else []
    ways += [f"labelled {' or '.join(marks)}"] if marks else []
    phrase = " ".join(filter(None, [" or ".join(ways), query and f"that match {query}"]))
    return f"the issues {phrase}" if phrase else "all the issues"

"""What every service gives, and the two ways in which they tell bugs from other issues."""

import datetime
import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import ClassVar, NamedTuple

import httpx

from srecli import wording
from srecli.errors import InputError
from srecli.formats.report_log_file import Bug
from srecli.trackers import labels
from srecli.trackers.client import Client, Refused
from srecli.trackers.timeline import Change, worst_of

OPEN, CLOSED = "open", "closed"
EVERY_TYPE = "all"
Changes = Iterator[tuple[Bug, list[Change]]]


class Project(NamedTuple):
    url: str
    """Its plain address, the same from whichever of its pages."""
    api: str
    key: str
    """What the API calls it."""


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


@dataclass(frozen=True, kw_only=True)
class Listing:
    """The bugs as they stand today, and the tracker's own definitions."""

    bugs: Sequence[Bug]
    told_by: str
    left_out: int
    closed_statuses: Collection[str]
    severities: Sequence[str]
    """The worst first."""
    names: Mapping[str, str]
    """The name of each status and severity by its id. Renaming one rewrites every history."""
    warnings: Sequence[str] = field(default=())


class Service(ABC):
    name: ClassVar[str]
    title: ClassVar[str]
    address: ClassVar[str]
    """A pattern for the addresses that can only be this service's."""
    greeting: ClassVar[str]
    """A pattern for the headers and cookies that only this service answers with."""
    example: ClassVar[str]
    variables: ClassVar[tuple[str, ...]]
    """Where its own tools look for a token."""
    token_kind: ClassVar[str]
    options: ClassVar[tuple[str, ...]]
    """The fields of Choice that it takes."""

    def __init__(self, client: Client, project: Project, *, is_first_pull: bool) -> None:
        self.client, self.project, self.is_first_pull = client, project, is_first_pull

    @classmethod
    @abstractmethod
    def project_at(cls, url: httpx.URL) -> Project | None:
        """The project that a page in the browser belongs to."""

    @classmethod
    def variables_for(cls, project: Project) -> tuple[str, ...]:
        return cls.variables

    @classmethod
    def signed(cls, token: str) -> dict[str, str]:
        """The header that carries a token."""
        return {"Authorization": f"Bearer {token}"}

    @abstractmethod
    def listing(self, choice: Choice) -> Listing: ...

    @abstractmethod
    def changes(self, bugs: Sequence[Bug]) -> Changes:
        """Each of these bugs from the listing, with its changes of status and severity."""

    def releases(self) -> dict[str, datetime.date]:
        """The day on which each version shipped."""
        return {}

    def missing_project(self) -> InputError:
        """Most services hide a private project behind the same answer."""
        credentials = self.client.credentials
        if credentials.variable:
            reach = f"the token in {credentials.variable} can see"
            remedy = "Check the address, and that the token may read the project"
        else:
            reach = "is open to the public"
            remedy = f"Check the address. If the project is private: {credentials.advice}"
        cause = f"{self.client.site} has no project {self.project.key} that {reach}"
        return InputError(cause, remedy)

    @contextmanager
    def finding_project(self) -> Iterator[None]:
        try:
            yield
        except Refused as refusal:
            raise (self.missing_project() if refusal.status == 404 else refusal) from None


class LabelledService(Service):
    """A tracker whose issues are open or closed, and are sorted by their labels."""

    options: ClassVar[tuple[str, ...]] = ("types", "labels", "severity_labels")
    severities: Sequence[str] = ()

    @abstractmethod
    def labels(self) -> dict[str, str]:
        """The name of each of the project's labels, by its id."""

    @abstractmethod
    def issues(self) -> list[Bug]:
        """All of them, so that no filter of the server's can hide a bug."""

    def listing(self, choice: Choice) -> Listing:
        with self.finding_project():
            defined = self.labels()
        issues = self.issues()
        names = {*defined.values(), *(label for issue in issues for label in issue.labels)}
        kinds = {issue.type for issue in issues if issue.type}
        types, marks = bug_marks(choice, kinds, names)
        bugs: list[Bug] = []
        others: list[Bug] = []
        for issue in issues:
            is_bug = choice.takes_all or issue.type in types or set(marks) & set(issue.labels)
            (bugs if is_bug else others).append(issue)
        self.severities, warnings = _severity_labels(choice, names, bugs)
        if choice.is_left_to_srecli:
            warnings += _possible_bugs(others, self.severities)
        return Listing(
            bugs=[
                replace(
                    bug,
                    severity=worst_of(bug.labels, self.severities),
                    components=labels.components_in(bug.labels),
                )
                for bug in bugs
            ],
            told_by=told_by(types, marks, None),
            left_out=len(others),
            closed_statuses=(CLOSED,),
            severities=self.severities,
            names={key: name for key, name in defined.items() if name in self.severities},
            warnings=warnings,
        )


def closing(time: datetime.datetime, is_closed: bool) -> Change:
    return Change(time, "status", *((OPEN, CLOSED) if is_closed else (CLOSED, OPEN)))


def labelling(time: datetime.datetime, label: str, is_added: bool) -> Change:
    return Change(time, "label", *(("", label) if is_added else (label, "")))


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


def _severity_labels(
    choice: Choice, names: Collection[str], bugs: Sequence[Bug]
) -> tuple[list[str], list[str]]:
    """The scale, the worst first, and a warning of any labels in use that it has no place for."""
    if choice.severity_labels:
        return named(choice.severity_labels, names, "--severity-labels"), []
    used = {label for bug in bugs for label in bug.labels}
    families = labels.severity_families(names)
    scales = [scale for scale in map(labels.worst_first, families) if scale]
    scale = next((own for own in scales if used.intersection(own)), scales[0] if scales else [])
    graded = {label for family in families for label in family}
    unread = sorted(n for n in used - set(scale) if n in graded or labels.may_be_severity(n))
    if not unread:
        return scale, []
    return scale, [
        f"These labels were not read as severities: {wording.some(unread, 12)}. To count them, "
        "give the whole scale with --severity-labels, the worst first."
    ]


def _possible_bugs(others: Sequence[Bug], severities: Collection[str]) -> list[str]:
    warnings = []
    hints = Counter(
        name
        for issue in others
        for name in (issue.type, *issue.labels)
        if labels.mentions_a_bug(name)
    )
    if hints:
        counts = [f"{name} ({count:,})" for name, count in sorted(hints.items())]
        warnings.append(
            f"Issues marked {wording.some(counts, 8)} were left out. If they are bugs, name every "
            "mark of a bug with --labels and --types."
        )
    unsorted = [
        issue.id
        for issue in others
        if issue.status == OPEN and not issue.type and set(issue.labels) <= set(severities)
    ]
    if unsorted:
        warnings.append(
            f"Left out {wording.counted(len(unsorted), 'open issue')} that no type or label has "
            f"sorted yet: {wording.some(unsorted, 8)}. Label any bug among them, and pull again."
        )
    return warnings


def site_of(url: httpx.URL) -> str:
    return f"{url.scheme}://{url.netloc.decode()}"


def path_match(pattern: str, url: httpx.URL) -> re.Match[str] | None:
    """A match at the start of the path, which is still percent-encoded."""
    return re.match(pattern, url.raw_path.decode().partition("?")[0].rstrip("/"))


def names_of(
    entries: Iterable[Mapping[str, str] | None] | None, key: str = "name"
) -> tuple[str, ...]:
    """In a fixed order, which the services do not keep."""
    return tuple(sorted({entry[key] for entry in entries or () if entry and entry[key]}))

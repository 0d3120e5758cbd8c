"""What every service gives: its bugs as they stand, their changes, and its releases."""

import datetime
import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import httpx

from srecli.errors import InputError
from srecli.formats.report_log_file import Bug
from srecli.trackers.choice import Choice
from srecli.trackers.client import Client, Refused
from srecli.trackers.timeline import Change

Changes = Iterator[tuple[Bug, list[Change]]]


class Project(NamedTuple):
    url: str
    """Its plain address, the same from whichever of its pages."""
    api: str
    key: str
    """What the API calls it."""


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
    warnings: Sequence[str] = ()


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

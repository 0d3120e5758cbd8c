"""From the address in the user's browser to a service, its project and its token."""

import os
import re

import httpx

from srecli.errors import InputError
from srecli.options import require_choice
from srecli.trackers.azure import AzureDevOps
from srecli.trackers.client import Client, Credentials
from srecli.trackers.gitea import Gitea
from srecli.trackers.github import GitHub
from srecli.trackers.gitlab import GitLab
from srecli.trackers.jira import Jira
from srecli.trackers.redmine import Redmine
from srecli.trackers.service import Project, Service

_KINDS: tuple[type[Service], ...] = GitHub, Jira, GitLab, AzureDevOps, Redmine, Gitea
SERVICES = {kind.name: kind for kind in _KINDS} | {"forgejo": Gitea}
TOKEN = "SRECLI_TOKEN"


def address_of(text: str) -> httpx.URL:
    """The text is never repeated in a message, since it may hold a password."""
    try:
        url = httpx.URL(text.strip())
        is_web = url.scheme in ("http", "https") and bool(url.host) and (url.port or 0) < 2**16
    except (httpx.InvalidURL, UnicodeError):
        is_web = False
    if not is_web:
        raise InputError(
            "the tracker's URL is no web address",
            f"Copy it from the browser, as in {GitHub.example}",
        )
    if url.userinfo:
        raise InputError(
            "the tracker's URL holds a user's name or password",
            f"Leave that out, and put the token in {TOKEN}",
        )
    return url


def service_at(url: httpx.URL, tracker: str | None) -> tuple[type[Service], Project]:
    if tracker is not None:
        require_choice("--tracker", tracker.lower(), tuple(SERVICES))
    kind = SERVICES[tracker.lower()] if tracker else _recognised(url)
    if (project := kind.project_at(url)) is None:
        raise InputError(
            f"the URL names no project of {kind.title}", f"Give one such as {kind.example}"
        )
    return kind, project


def _recognised(url: httpx.URL) -> type[Service]:
    """By the address, or else by how the server greets a stranger."""
    page = url.copy_with(query=None, fragment=None)
    # The first to match is the one that the host's name points to, if any does.
    matches = {kind: re.search(kind.address, f"{page}/", re.IGNORECASE) for kind in _KINDS}
    if places := {kind: match.start() for kind, match in matches.items() if match}:
        return min(places, key=places.__getitem__)
    with Client(str(page), Credentials("")) as stranger:
        headers = stranger.greeting()
    cookies = [cookie.partition("=")[0] for cookie in headers.get_list("set-cookie")]
    for kind in _KINDS:
        if re.search(kind.greeting, " ".join([*headers, *cookies]), re.IGNORECASE):
            return kind
    raise InputError(
        f"srecli cannot tell which tracker runs at {stranger.site}",
        f"Name it with --tracker: {', '.join(SERVICES)}",
    )


def credentials_for(kind: type[Service], project: Project) -> Credentials:
    variables = TOKEN, *kind.variables_for(project)
    advice = f"Set {variables[0]} or {variables[1]} to {kind.token_kind}"
    for variable in variables:
        if token := os.environ.get(variable, "").strip():
            if not re.fullmatch(r"[!-~]+", token):
                raise InputError(f"{variable} holds characters that no token has", advice)
            headers = kind.signed(token)
            encoded = (value.split()[-1] for value in headers.values())
            return Credentials(advice, variable, headers, (*encoded, token))
    if TOKEN in os.environ:
        # So a CI job sees a secret that is missing, or is kept from it.
        raise InputError(f"{TOKEN} is empty", f"{advice}, or unset it for the public issues alone")
    return Credentials(advice)

"""Every page of every query has to be there. The replies are constructed."""

import json

import pytest

import srecli
from srecli import InputError


def jira(project, start, total, size=20):
    numbers = range(start, min(start + size, total))
    issues = [{"key": f"{project}-{n}", "fields": {"created": "2025-03-03"}} for n in numbers]
    return json.dumps({"startAt": start, "total": total, "issues": issues})


def launchpad(start, total):
    """It may give a link to the total, and not the total."""
    entries = [
        {"bug_link": f"https://bugs.example/{n}", "date_created": "2025-03-03T10:00:00+00:00"}
        for n in range(start, min(start + 10, total))
    ]
    links = (
        {"next_collection_link": "on"} if start + 10 < total else {"prev_collection_link": "back"}
    )
    return json.dumps({"start": start, "total_size_link": "there", **links, "entries": entries})


@pytest.fixture
def pool(write):
    return lambda pages: srecli.read([write(p, f"{n}") for n, p in enumerate(pages)], pool=True)


@pytest.mark.parametrize(
    ("pages", "reports"),
    [
        (
            [
                jira("A", 0, 45),
                jira("A", 20, 45),
                jira("A", 40, 45),
                jira("B", 0, 38),
                jira("B", 20, 38),
            ],
            83,
        ),
        ([jira(project, start, 30) for project in "AB" for start in (0, 20)], 60),
        ([jira("A", 0, 45), jira("A", 20, 46), jira("A", 40, 46)], 46),
        ([launchpad(start, 25) for start in (0, 10, 20)], 25),
    ],
    ids=["two queries", "of one size", "a report came in between", "launchpad"],
)
def test_any_missing_page_is_refused(pool, read, pages, reports):
    assert pool(pages).failures == pool(pages[::-1]).failures == reports
    assert read("".join(pages)).failures == reports
    for missing in range(len(pages)):
        with pytest.raises(InputError, match="page"):
            pool(pages[:missing] + pages[missing + 1 :])

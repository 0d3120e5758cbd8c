"""JSON and XML, in the shapes that trackers give them. The reports are constructed."""

import json

import pytest

import srecli
from srecli import InputError

DAYS = "2025-03-11T09:00:00Z", "2025-03-13T09:00:00Z"
FIX = "2025-03-12T09:00:00Z"


def reports(found, fixed):
    return [{"id": 1, found: DAYS[0], fixed: FIX}, {"id": 2, found: DAYS[1]}]


def in_fields(found, fixed):
    return [{"id": report.pop("id"), "fields": report} for report in reports(found, fixed)]


GITHUB = reports("created_at", "closed_at")
PULL = {"id": 3, "created_at": FIX, "pull_request": {"url": "https://example.com/pulls/3"}}
EDGES = [{"node": report} for report in reports("createdAt", "closedAt")]
JIRA_XML = """<?xml version="1.0"?><rss><channel><issue start="0" end="2" total="2"/>
<item><key>A-1</key><created>Tue, 11 Mar 2025 09:00:00 +0100</created>
<resolved>Wed, 12 Mar 2025 09:00:00 +0100</resolved></item>
<item><key>A-2</key><created>Thu, 13 Mar 2025 09:00:00 +0100</created></item></channel></rss>"""
EXPORTS = {
    "jira": json.dumps({"total": 2, "issues": in_fields("created", "resolutiondate")}),
    "jira xml": JIRA_XML,
    "azure": json.dumps(
        {"count": 2, "value": in_fields("System.CreatedDate", "Microsoft.VSTS.Common.ResolvedDate")}
    ),
    "redmine": json.dumps({"issues": reports("created_on", "closed_on"), "total_count": 2}),
    "bugzilla": json.dumps({"bugs": reports("creation_time", "cf_last_resolved")}),
    "pull requests": json.dumps([*GITHUB, PULL]),
    "bare pull requests": json.dumps([*GITHUB, PULL | {"pull_request": {}}]),
    "paginate": json.dumps(GITHUB[:1]) + json.dumps(GITHUB[1:]),
    "slurp": json.dumps([GITHUB[:1], GITHUB[1:]]),
    "one a line": "\n".join(map(json.dumps, GITHUB)),
    "graphql": json.dumps({"data": {"repository": {"issues": {"totalCount": 2, "edges": EDGES}}}}),
    "an unknown name": json.dumps({"count": 2, "tickets": GITHUB}),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_each_has_two_reports_and_one_fix(read, name):
    data = read(EXPORTS[name])
    assert (data.counts.tolist(), data.corrected.tolist()) == ([1, 0, 1], [0, 1, 0])


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (JIRA_XML[:-30], "cut short"),
        (JIRA_XML.replace("<rss>", '<!DOCTYPE rss [<!ENTITY a "b">]><rss>'), "entities"),
        ("<rss>" + "<a>" * 2000, "nested"),
        ("<html><body>Log in</body></html>", "web page"),
        ('[{"a":' * 5000, "damaged"),
        (json.dumps(GITHUB)[:-1], "cut short"),
    ],
    ids=lambda value: value[:12],
)
def test_refusals(read, content, named):
    with pytest.raises(InputError, match=named):
        read(content)


def test_a_reply_that_is_not_understood_is_no_test_without_a_failure(read):
    with pytest.raises(InputError):
        read('{"answer": {"things": [{"a": "b"}]}}', start="2025-03-01", end="2025-03-09")


@pytest.mark.parametrize("content", ["", 'Unknown JSON field: "stateReason"\n'])
def test_what_an_old_gh_leaves_behind_says_why(write, content):
    with pytest.raises(InputError, match="stateReason, that field needs version 2"):
        srecli.read(write(content, "issues.json"))


@pytest.mark.parametrize(
    "content",
    [
        json.dumps({"updated": FIX, "zork": GITHUB, "tags": [{"name": "a"}]}),
        json.dumps(
            [own | {"comments": [{"id": n, "at": FIX} for n in (1, 2, 3)]} for own in GITHUB]
        ),
        json.dumps({"id": 7, "created": FIX, "zork": [own | {"title": "A"} for own in GITHUB]}),
        json.dumps({"project": {"open": GITHUB[1:], "closed": GITHUB[:1]}}),
        json.dumps([own | {"message": "It hangs", "items": []} for own in GITHUB]),
        f"<a><b><t><created>{DAYS[0]}</created><closed>{FIX}</closed></t>"
        f"<t><created>{DAYS[1]}</created><x><y>1</y><y>2</y></x></t></b></a>",
        f'<log><bug id="1" created="{DAYS[0]}" closed="{FIX}"/>'
        f'<bug id="2" created="{DAYS[1]}"/></log>',
    ],
)
def test_a_list_under_any_key_or_element(read, content):
    data = read(content)
    assert (data.counts.tolist(), data.corrected.tolist()) == ([1, 0, 1], [0, 1, 0])


@pytest.mark.parametrize(
    "content",
    [
        '{"message": "Slow down", "status": "429"}',
        '{"errorMessages": ["Slow down"], "errors": {}}',
        '{"error": true, "code": 32000, "message": "Slow down"}',
        json.dumps({"data": {"issues": {"edges": EDGES}}, "errors": [{"message": "Slow down"}]}),
        json.dumps(GITHUB) + json.dumps({"timestamp": FIX, "error": "Slow down"}),
        json.dumps([GITHUB, {"message": "Slow down"}]),
        json.dumps({"total": 9, "issues": GITHUB}) + '{"detail": "Slow down"}',
        "<errors><error>Slow down</error></errors>",
    ],
)
def test_an_error_is_refused_in_the_servers_words(read, content):
    with pytest.raises(InputError, match="'Slow down'"):
        read(content, start="2025-03-01", end="2025-03-20")

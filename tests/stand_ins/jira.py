"""Jira Cloud and Data Center, from the documentation of their REST APIs."""

import base64
import datetime
import re

from stand_ins.project import RELEASES
from stand_ins.server import Answer, StandIn

EMAIL = "lead@example.com"
_TYPES = {"bug": {"id": "1", "name": "Bug"}, "feature": {"id": "2", "name": "Story"}}
_PRIORITIES = [
    {"id": str(n), "name": name}
    for n, name in enumerate(["Highest", "High", "Medium", "Low", "Undefined"], 1)
]
# By its word alone, neither would be placed rightly.
_OPEN = {"id": "11", "name": "Fixed, to be checked", "statusCategory": {"key": "indeterminate"}}
_CLOSED = {"id": "12", "name": "Accepted", "statusCategory": {"key": "done"}}
_OF_ANOTHER_PROJECT = {"id": "13", "name": "Accepted", "statusCategory": {"key": "new"}}
_ZONE = datetime.timezone(datetime.timedelta(hours=-8))


def _stamp(time):
    return time and f"{time.astimezone(_ZONE):%Y-%m-%dT%H:%M:%S.250%z}"


def _status(standing):
    return _CLOSED if standing.is_closed else _OPEN


class _Jira(StandIn):
    greeting = "X-AREQUESTID", "1"
    routes = (
        ("GET .*/rest/api/2/myself", "myself"),
        ("GET .*/rest/api/2/serverInfo", "server_info"),
        ("GET .*/rest/api/2/project/SHOP", "about"),
        ("GET .*/rest/api/2/project/SHOP/statuses", "workflows"),
        ("GET .*/rest/api/2/status", "statuses"),
    )

    def turned_away(self, request):
        """A token that is not taken is treated as none."""

    def myself(self, request):
        return (
            {"name": "lead"}
            if self.knows(request)
            else Answer(b"Client must be authenticated", 401)
        )

    def server_info(self, request):
        return {"deploymentType": self.deployment}

    def about(self, request):
        versions = [
            {"name": n, "released": True, "releaseDate": str(d)} for n, d in RELEASES.items()
        ]
        versions.append({"name": "2.0", "released": False, "releaseDate": "2025-04-01"})
        return {"id": "10000", "issueTypes": list(_TYPES.values()), "versions": versions}

    def workflows(self, request):
        return [kind | {"statuses": [_OPEN, _CLOSED]} for kind in _TYPES.values()]

    def statuses(self, request):
        return [_OF_ANOTHER_PROJECT, _OPEN, _CLOSED]

    def found(self, request):
        """The issues that the JQL matches. Of JQL it knows types, ids and one priority."""
        jql, issues = request.body["jql"], self.project.newest_first()
        assert jql.count("ORDER BY") <= 1
        if wanted := re.search(r"issuetype in \((.*?)\)", jql):
            issues = [i for i in issues if _TYPES[i.kind]["id"] in wanted[1].split(", ")]
        if wanted := re.match(r"id in \((.*?)\)", jql):
            ids = set(wanted[1].split(", "))
            issues = [i for i in issues if str(5000 + i.number) in ids]
        if "priority = Highest" in jql:
            issues = [i for i in issues if i.now.level == 1]
        return issues if self.knows(request) else []

    def shown(self, issue, wanted):
        fields = {
            "summary": issue.title,
            "issuetype": _TYPES[issue.kind],
            "status": _status(issue.now),
            "resolution": {"name": "Done"} if issue.now.is_closed else None,
            "priority": _PRIORITIES[issue.now.level - 1],
            "components": [{"name": "Cart"}, {"name": "API"}][: issue.number % 3],
            "versions": [{"name": issue.milestone}],
            "fixVersions": [],
            "labels": [],
            "created": _stamp(issue.created),
            "updated": _stamp(issue.now.time),
            "resolutiondate": _stamp(issue.last_closed),
        }
        names = {"id": str(5000 + issue.number), "key": f"SHOP-{issue.number}"}
        return names | {"fields": {key: fields[key] for key in wanted}}

    def histories(self, issue, stamp):
        for place, (old, new) in enumerate(issue.steps):
            pairs = {
                "status": (_status(old), _status(new)),
                "priority": (_PRIORITIES[old.level - 1], _PRIORITIES[new.level - 1]),
            }
            items = [
                {"field": field, "fieldtype": "jira", "from": was["id"], "to": now["id"]}
                | {"fromString": "an earlier name", "toString": "an earlier name"}
                for field, (was, now) in pairs.items()
                if was != now
            ]
            yield {"id": str(place + 8), "created": stamp(new.time), "items": items}


class JiraCloud(_Jira):
    page = "/jira/software/c/projects/SHOP/boards/1"
    deployment = "Cloud"
    routes = (
        *_Jira.routes,
        ("POST /rest/api/[23]/search", "removed"),
        ("POST /rest/api/3/search/jql", "search"),
        ("POST /rest/api/3/search/approximate-count", "count"),
        ("POST /rest/api/3/changelog/bulkfetch", "changelogs"),
        ("GET /rest/api/3/priority/search", "priorities"),
    )

    def knows(self, request):
        pair = base64.b64encode(f"{EMAIL}:{self.token}".encode()).decode()
        return request.headers["Authorization"] == f"Basic {pair}"

    def removed(self, request):
        return Answer({"errorMessages": ["The requested API has been removed."]}, 410)

    def priorities(self, request):
        start = int(request.query.get("startAt", 0))
        return {"startAt": start, "values": _PRIORITIES[start : start + 3], "isLast": start > 0}

    def search(self, request):
        """Its second page is empty, as any page may be short."""
        body, issues = request.body, self.found(request)
        number, start = map(int, body.get("nextPageToken", "0:0").split(":"))
        page = [] if number == 1 else self.cut(issues, start, body.get("maxResults", 50))
        end = start + len(page)
        more = {"nextPageToken": f"{number + 1}:{end}"} if end < len(issues) else {}
        shown = [self.shown(issue, body.get("fields", ())) for issue in page]
        return {"issues": shown, "isLast": not more, **more}

    def count(self, request):
        return {"count": len(self.found(request))}

    def changelogs(self, request):
        ids, start = request.body["issueIdsOrKeys"], int(request.body.get("nextPageToken", 0))
        assert len(ids) <= 1000
        parts = [
            {"issueId": key, "changeHistories": [history]}
            for key in (ids if self.knows(request) else ())
            for history in self.histories(
                self.project.issues[int(key) - 5000], lambda time: int(time.timestamp() * 1000)
            )
        ]
        end = start + 10 * self.page_size
        return {
            "issueChangeLogs": parts[start:end],
            "nextPageToken": str(end) if parts[end:] else None,
        }


class JiraDataCenter(_Jira):
    page = "/jira/browse/SHOP-3"
    deployment = "Server"
    page_size = 1000
    routes = (
        *_Jira.routes,
        ("POST /jira/rest/api/2/search", "search"),
        (r"GET /jira/rest/api/2/issue/(\d+)", "issue"),
        ("GET /jira/rest/api/2/priority", "priorities"),
    )

    def knows(self, request):
        return request.headers["Authorization"] == f"Bearer {self.token}"

    def priorities(self, request):
        return _PRIORITIES

    def changelog(self, issue, most=None):
        histories = list(self.histories(issue, _stamp))
        return {"changelog": {"total": len(histories), "histories": histories[:most]}}

    def search(self, request):
        body, issues = request.body, self.found(request)
        start = body.get("startAt", 0)
        shown = [
            self.shown(issue, body["fields"])
            | (
                self.changelog(issue, self.page_size)
                if "changelog" in body.get("expand", ())
                else {}
            )
            for issue in self.cut(issues, start, body["maxResults"])
        ]
        return {"startAt": start, "total": len(issues), "issues": shown}

    def issue(self, request, key):
        return self.changelog(self.project.issues[int(key) - 5000])

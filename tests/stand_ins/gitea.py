"""Gitea, as 1.25 behaves."""

from stand_ins.project import RELEASES
from stand_ins.server import LABELS, Answer, StandIn, label_events, labels_of, stamp, state_events


class Gitea(StandIn):
    page = "/acme/shop/issues"
    greeting = "Set-Cookie", "i_like_gitea=1"
    page_size = 50
    routes = (
        ("GET /api/v1/settings/api", "settings"),
        ("GET /api/v1/repos/acme/shop/labels", "labels"),
        ("GET /api/v1/repos/acme/shop/issues", "issues"),
        (r"GET /api/v1/repos/acme/shop/issues/(\d+)/timeline", "timeline"),
        ("GET /api/v1/repos/acme/shop/releases", "releases"),
    )

    def turned_away(self, request):
        if request.headers["Authorization"] not in (None, f"token {self.token}"):
            return Answer({"message": "invalid username, password or token"}, 401)
        return None

    def paged(self, request, items):
        size = min(int(request.query.get("limit", 30)), self.page_size)
        page = self.cut(items, (int(request.query.get("page", 1)) - 1) * size, size)
        return Answer(page, headers={"X-Total-Count": len(items)})

    def settings(self, request):
        return {"max_response_items": self.page_size}

    def labels(self, request):
        return self.paged(request, [{"id": n, "name": name} for n, name in enumerate(LABELS)])

    def issues(self, request):
        kinds = () if request.query.get("type") == "issues" else ("bug", "feature", "pull request")
        issues = self.project.newest_first(*kinds)
        if request.query.get("state") != "all":
            issues = [issue for issue in issues if not issue.now.is_closed]
        answer = self.paged(request, issues)
        answer.body = [
            {
                "number": issue.number,
                "title": issue.title,
                "state": "closed" if issue.now.is_closed else "open",
                "labels": [{"name": name} for name in labels_of(issue)],
                "milestone": {"title": issue.milestone},
                "created_at": stamp(issue.created),
                "updated_at": stamp(issue.now.time),
                "closed_at": stamp(issue.last_closed) if issue.now.is_closed else None,
            }
            for issue in answer.body
        ]
        return answer

    def timeline(self, request, number):
        issue = self.project.issues[int(number)]
        events = [
            {"type": "close" if closes else "reopen", "created_at": stamp(time), "label": None}
            for time, closes in state_events(issue)
        ]
        events += [
            {
                "type": "label",
                "created_at": stamp(time),
                "label": {"name": name},
                "body": "1" if adds else "",
            }
            for time, name, adds in label_events(issue)
        ]
        page = self.paged(request, sorted(events, key=lambda event: event["created_at"])).body
        return Answer(page or None, headers={"X-Total-Count": len(page)})

    def releases(self, request):
        releases = [
            {
                "tag_name": name,
                "published_at": f"{day}T12:00:00Z",
                "draft": False,
                "prerelease": False,
            }
            for name, day in RELEASES.items()
        ]
        return self.paged(request, [*releases, releases[0] | {"tag_name": "2.0", "draft": True}])

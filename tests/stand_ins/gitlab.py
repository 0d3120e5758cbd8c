"""GitLab, from the documentation of its REST API."""

from urllib.parse import urlencode

from stand_ins.project import RELEASES
from stand_ins.server import LABELS, Answer, StandIn, label_events, labels_of, stamp, state_events

_PROJECT = "GET /api/v4/projects/acme%2Fweb%2Fshop"


class GitLab(StandIn):
    page = "/acme/web/shop/-/issues"
    greeting = "X-Gitlab-Meta", "{}"
    routes = (
        (f"{_PROJECT}/labels", "labels"),
        (f"{_PROJECT}/issues", "issues"),
        (f"{_PROJECT}/issues_statistics", "statistics"),
        (rf"{_PROJECT}/issues/(\d+)/resource_state_events", "state_events"),
        (rf"{_PROJECT}/issues/(\d+)/resource_label_events", "label_events"),
        (f"{_PROJECT}/releases", "releases"),
    )
    most_counted = 10_000
    moved = ()
    linked_site = None

    def paged(self, request, items):
        number, size = int(request.query.get("page", 1)), int(request.query.get("per_page", 20))
        size = min(size, self.page_size)
        headers = {"X-Total": len(items)} if len(items) <= self.most_counted else {}
        if number * size < len(items):
            query = urlencode(request.query | {"page": number + 1})
            headers["Link"] = f'<{self.linked_site or self.site}{request.path}?{query}>; rel="next"'
        return Answer(self.cut(items, (number - 1) * size, size), headers=headers)

    def labels(self, request):
        return self.paged(request, [{"id": n, "name": name} for n, name in enumerate(LABELS)])

    def issues(self, request):
        answer = self.paged(request, self.project.newest_first())
        answer.body = [
            {
                "id": 9000 + issue.number,
                "iid": issue.number,
                "title": issue.title,
                "state": "closed" if issue.now.is_closed else "opened",
                "issue_type": "issue",
                "labels": labels_of(issue),
                "milestone": {"title": issue.milestone},
                "moved_to_id": 77 if issue.number in self.moved else None,
                "created_at": stamp(issue.created),
                "updated_at": stamp(issue.now.time),
                "closed_at": stamp(issue.last_closed) if issue.now.is_closed else None,
                "_links": {"closed_as_duplicate_of": None},
            }
            for issue in answer.body
        ]
        return answer

    def statistics(self, request):
        return {"statistics": {"counts": {"all": len(self.project.newest_first())}}}

    def state_events(self, request, number):
        events = [
            {"id": n, "created_at": stamp(time), "state": "closed" if closes else "reopened"}
            for n, (time, closes) in enumerate(state_events(self.project.issues[int(number)]))
        ]
        return self.paged(request, events)

    def label_events(self, request, number):
        issue = self.project.issues[int(number)]
        events = [
            {
                "id": n,
                "created_at": stamp(time),
                "label": {"name": name},
                "action": "add" if adds else "remove",
            }
            for n, (time, name, adds) in enumerate(label_events(issue), 1)
        ]
        of_deleted = {"id": 0, "created_at": stamp(issue.created), "label": None, "action": "add"}
        return self.paged(request, [of_deleted, *events])

    def releases(self, request):
        releases = [
            {
                "tag_name": f"v{name}",
                "released_at": f"{day}T12:00:00.000Z",
                "milestones": [{"title": name}],
            }
            for name, day in RELEASES.items()
        ]
        coming = {
            "tag_name": "v2.0",
            "released_at": "2099-01-01T00:00:00Z",
            "upcoming_release": True,
        }
        return self.paged(request, [coming, *releases])

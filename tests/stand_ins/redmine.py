"""Redmine, as 5.0 behaves."""

from stand_ins.project import RELEASES
from stand_ins.server import Answer, StandIn, stamp

PRIORITIES = ("Low", "Normal", "High", "Urgent", "Immediate")
TRACKERS = {"bug": {"id": 1, "name": "Bug"}, "feature": {"id": 2, "name": "Feature"}}
_STATUSES = {1: "New", 3: "Resolved", 5: "Closed"}


def priority_id(level):
    return 6 - level


def status_id(standing):
    return 5 if standing.is_closed else 1


class Redmine(StandIn):
    page = "/projects/shop/issues"
    greeting = "Set-Cookie", "_redmine_session=1"
    routes = (
        ("GET /users/current.json", "user"),
        ("GET /trackers.json", "trackers"),
        ("GET /issue_statuses.json", "statuses"),
        ("GET /enumerations/issue_priorities.json", "priorities"),
        ("GET /projects/shop/issues.json", "issues"),
        (r"GET /issues/(\d+).json", "journals"),
        ("GET /projects/shop/versions.json", "versions"),
    )
    has_api = True
    priority_names = PRIORITIES

    def turned_away(self, request):
        """A public project answers anyone, whatever the key."""

    def user(self, request):
        if not self.has_api:
            return Answer(b"", 403)
        is_known = request.headers["X-Redmine-API-Key"] == self.token
        return {"user": {"id": 1}} if is_known else Answer(b"", 401)

    def trackers(self, request):
        return {"trackers": list(TRACKERS.values())}

    def statuses(self, request):
        statuses = [{"id": n, "name": name, "is_closed": n == 5} for n, name in _STATUSES.items()]
        return {"issue_statuses": statuses}

    def priorities(self, request):
        names = enumerate(self.priority_names, 1)
        return {"issue_priorities": [{"id": n, "name": name} for n, name in names]}

    def issues(self, request):
        query, issues = request.query, self.project.newest_first()
        if query.get("status_id") != "*":
            issues = [issue for issue in issues if not issue.now.is_closed]
        if wanted := query.get("tracker_id"):
            issues = [i for i in issues if str(TRACKERS[i.kind]["id"]) in wanted.split("|")]
        offset = int(query.get("offset", 0))
        page = [
            {
                "id": issue.number,
                "subject": issue.title,
                "tracker": TRACKERS[issue.kind],
                "status": {"name": _STATUSES[status_id(issue.now)]},
                "priority": {"name": self.priority_names[priority_id(issue.now.level) - 1]},
                "fixed_version": {"name": issue.milestone},
                "created_on": stamp(issue.created),
                "updated_on": stamp(issue.now.time),
                "closed_on": stamp(issue.last_closed),
            }
            for issue in self.cut(issues, offset, query.get("limit", 25))
        ]
        return {"issues": page, "total_count": len(issues), "offset": offset}

    def journals(self, request, number):
        journals = []
        for place, (old, new) in enumerate(self.project.issues[int(number)].steps):
            pairs = {
                "status_id": (status_id(old), status_id(new)),
                "priority_id": (priority_id(old.level), priority_id(new.level)),
            }
            details = [
                {"property": "attr", "name": name, "old_value": str(was), "new_value": str(now)}
                for name, (was, now) in pairs.items()
                if was != now
            ]
            journals.append({"id": place, "created_on": stamp(new.time), "details": details})
        return {"issue": {"journals": journals} if request.query.get("include") else {}}

    def versions(self, request):
        shipped = [{"name": n, "status": "closed", "due_date": str(d)} for n, d in RELEASES.items()]
        return {"versions": [*shipped, {"name": "2.0", "status": "open", "due_date": "2025-04-01"}]}

"""Azure DevOps, from the documentation of its REST API."""

import base64
import re

from stand_ins.server import Answer, StandIn

_SEVERITY = "Microsoft.VSTS.Common.Severity"
_SEVERITIES = ["1 - Critical", "2 - High", "3 - Medium", "4 - Low"]
_TYPES = {"bug": "Bug", "feature": "User Story"}
_STATES = {"New": "Proposed", "Resolved": "Resolved", "Closed": "Completed"}
_API = "/tfs/Main/Web%20Shop/_apis/wit"


class AzureDevOps(StandIn):
    page = "/tfs/Main/Web%20Shop/_workitems/recentlyupdated"
    greeting = "X-TFS-ProcessId", "1"
    page_size = 1000
    routes = (
        (f"GET {_API}/workitemtypes", "types"),
        (f"GET {_API}/workitemtypes/[^/]+/states", "states"),
        (f"GET {_API}/workitemtypes/Bug/fields/{_SEVERITY}", "severities"),
        (f"POST {_API}/wiql", "query"),
        (f"POST {_API}/workitemsbatch", "batch"),
        (f"GET {_API}/reporting/workitemrevisions", "every_revision"),
        (rf"GET {_API}/workitems/(\d+)/revisions", "own_revisions"),
    )

    def turned_away(self, request):
        pair = base64.b64encode(f":{self.token}".encode()).decode()
        if request.headers["Authorization"] != f"Basic {pair}":
            return Answer(b"<!DOCTYPE html><title>Sign In</title>", 203)
        assert "api-version" in request.query
        return None

    def types(self, request):
        bug = {"name": "Bug", "fields": [{"referenceName": _SEVERITY}]}
        return {"value": [bug, {"name": "User Story", "fields": []}]}

    def states(self, request):
        return {"value": [{"name": name, "category": kind} for name, kind in _STATES.items()]}

    def severities(self, request):
        return {"allowedValues": _SEVERITIES if request.query.get("$expand") else []}

    def query(self, request):
        wiql = request.body["query"]
        types = re.findall(r"WorkItemType\] = '(.*?)'", wiql) or _TYPES.values()
        after = int(re.search(r"Id\] > (\d+)", wiql)[1])
        issues = [i for i in self.project.newest_first()[::-1] if _TYPES[i.kind] in types]
        ids = [{"id": issue.number} for issue in issues if issue.number > after]
        return {"workItems": ids[: int(request.query["$top"])]}

    def revisions(self, issue):
        return [
            {
                "id": issue.number,
                "rev": number,
                "fields": {
                    "System.Title": issue.title,
                    "System.WorkItemType": _TYPES[issue.kind],
                    "System.State": "Closed" if is_closed else "New" if number == 1 else "Resolved",
                    "System.AreaPath": "Web Shop\\Cart",
                    "System.IterationPath": f"Web Shop\\{issue.milestone}",
                    "System.CreatedDate": f"{issue.created:%Y-%m-%dT%H:%M:%S.47Z}",
                    "System.ChangedDate": f"{time:%Y-%m-%dT%H:%M:%S.47Z}",
                    _SEVERITY: _SEVERITIES[level - 1],
                },
            }
            for number, (time, is_closed, level) in enumerate(issue.standings, 1)
        ]

    def batch(self, request):
        assert len(request.body["ids"]) <= 200
        if "Microsoft.VSTS.Build.FoundIn" in request.body["fields"]:
            return Answer({"message": "TF51535: Cannot find field."}, 400)
        return {"value": [self.revisions(self.project.issues[n])[-1] for n in request.body["ids"]]}

    def every_revision(self, request):
        """Some bugs were filed as another type, and their first revision is not among these."""
        revisions = [
            revision
            for issue in self.project.newest_first()
            for revision in self.revisions(issue)[1 if issue.number % 70 == 7 else 0 :]
            if _TYPES[issue.kind] in request.query["types"].split(",")
        ]
        start = int(request.query.get("continuationToken", 0))
        end = start + self.page_size
        return {
            "values": revisions[start:end],
            "isLastBatch": end >= len(revisions),
            "continuationToken": str(end),
            "nextLink": f"{self.site}{request.path}?continuationToken={end}",
        }

    def own_revisions(self, request, number):
        revisions = self.revisions(self.project.issues[int(number)])
        return {"value": self.cut(revisions, request.query["$skip"], request.query["$top"])}

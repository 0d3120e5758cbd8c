"""The traps of each service, and the addresses that lead to it."""

import time
from pathlib import Path

import httpx
import pytest
from pulling import at_request, require_true_history, surroundings, tracker
from stand_ins import (
    Answer,
    AzureDevOps,
    Gitea,
    GitHub,
    GitLab,
    JiraCloud,
    JiraDataCenter,
    Redmine,
    StandIn,
    serving,
)

import srecli
from srecli.trackers import azure, connection

__all__ = ["surroundings"]
LOG = Path("bugs.csv")


@pytest.mark.parametrize(
    ("address", "name", "api", "key"),
    [
        ("github.com/a/b", "github", "api.github.com", "a/b"),
        ("www.github.com/a/b.git", "github", "api.github.com", "a/b"),
        ("github.com/a/b/issues?q=is%3Aopen#top", "github", "api.github.com", "a/b"),
        ("github.com/a/b/blob/main/browse/README", "github", "api.github.com", "a/b"),
        ("acme.ghe.com/a/b/issues/4", "github", "api.acme.ghe.com", "a/b"),
        ("github.acme.test/a/b/", "github", "github.acme.test/api", "a/b"),
        ("x.atlassian.net/browse/PAY-12", "jira", "x.atlassian.net/rest/api", "PAY"),
        (
            "x.atlassian.net/jira/software/c/projects/PAY/boards/1",
            "jira",
            "x.atlassian.net/rest/api",
            "PAY",
        ),
        (
            "x.atlassian.net/issues/?jql=project%20%3D%20PAY",
            "jira",
            "x.atlassian.net/rest/api",
            "PAY",
        ),
        (
            "jira.acme.test/secure/RapidBoard.jspa?projectKey=PAY",
            "jira",
            "jira.acme.test/rest/api",
            "PAY",
        ),
        ("acme.test/jira/browse/PAY", "jira", "acme.test/jira/rest/api", "PAY"),
        ("gitlab.com/a/b/c/-/issues/?state=opened", "gitlab", "gitlab.com", "a/b/c"),
        ("code.acme.test/a/b/-/boards", "gitlab", "code.acme.test", "a/b"),
        (
            "dev.azure.com/org/Web%20Shop/Team/_boards",
            "azure",
            "dev.azure.com/org/Web%20Shop/_apis/wit",
            "Web Shop",
        ),
        (
            "org.visualstudio.com/Shop/_git/x",
            "azure",
            "org.visualstudio.com/Shop/_apis/wit",
            "Shop",
        ),
        ("redmine.acme.test/r/projects/shop/issues", "redmine", "redmine.acme.test/r", "shop"),
        ("codeberg.org/a/b/src/branch/main", "gitea", "codeberg.org/api/v1", "a/b"),
        ("gitea.acme.test/git/a/b", "gitea", "gitea.acme.test/git/api/v1", "a/b"),
    ],
)
def test_the_address_in_the_browser_names_the_service_and_the_project(address, name, api, key):
    kind, project = connection.service_at(httpx.URL(f"https://{address}"), None)
    assert (kind.name, project.api, project.key) == (name, f"https://{api}", key)
    assert kind.project_at(httpx.URL(project.url)) == project


@pytest.mark.parametrize(
    "address", ["github.com/orgs/a/projects/1", "gitlab.com/groups/a/-/issues", "x.atlassian.net"]
)
def test_an_address_without_a_project_is_refused_with_an_example(address):
    with pytest.raises(srecli.InputError, match=r"names no project .* such as https://"):
        connection.service_at(httpx.URL(f"https://{address}"), None)


def test_a_server_that_does_not_say_what_it_is_gets_no_token(cli):
    with serving(StandIn()) as server:
        ran = cli("pull", server.url)
    assert "--tracker" in ran.err
    assert [request.headers["Authorization"] for request in server.requests] == [None]


@pytest.mark.parametrize("kind", [GitHub, JiraDataCenter, GitLab, Redmine, Gitea])
def test_an_issue_deleted_between_two_pages_hides_no_other(kind):
    with tracker(kind, 30, page_size=5) as server:
        project, listed = server.project, []

        def delete_one_that_was_listed(request):
            is_list = request.path.endswith(("/issues", "/issues.json", "/search"))
            if (is_list and request.query.get("limit") != "1") or "list: issues" in str(
                request.body
            ):
                listed.append(request)
            if len(listed) == 3 and listed[-1] is request:
                del project.issues[project.bugs[-1].number]

        server.interfere = delete_one_that_was_listed
        assert srecli.pull(server.url).bugs == len(project.bugs)
    require_true_history(LOG, project, [])


@pytest.mark.parametrize(
    ("kind", "requests"),
    [(GitHub, 6), (JiraCloud, 17), (JiraDataCenter, 14), (AzureDevOps, 13)],
)
def test_where_history_comes_in_bulk_the_requests_are_few(kind, requests):
    with tracker(kind, 300) as server:
        assert srecli.pull(server.url).requests <= requests


class TestGitHub:
    def test_a_rate_limit_comes_with_200_and_is_waited_out(self, surroundings):
        limited = {"data": None, "errors": [{"type": "RATE_LIMITED", "message": "Exceeded"}]}
        reset = {"x-ratelimit-remaining": 0, "x-ratelimit-reset": int(time.time()) + 900}
        with tracker(GitHub) as server:
            for headers, wait in (reset, 900), (reset | {"retry-after": 30}, 30), ({}, 60):
                server.interfere = at_request(3, Answer(limited, headers=headers))
                assert srecli.pull(server.url).bugs == len(server.project.bugs)
                assert surroundings.pop() == pytest.approx(wait, abs=20)

    def test_part_of_the_data_beside_errors_is_not_taken(self):
        with tracker(GitHub) as server:

            def partly(request):
                reply = server.graphql(request) if request.body else None
                if "list: issues" in str(request.body):
                    return reply | {"errors": [{"message": "Something went wrong"}]}
                return None

            server.interfere = partly
            with pytest.raises(srecli.InputError, match="Something went wrong"):
                srecli.pull(server.url)

    def test_a_bug_is_one_by_its_type_or_its_label(self):
        with tracker(GitHub, typed=range(10)) as server:
            pulled = srecli.pull(server.url)
        assert pulled.told_by == "the issues of type Bug or labelled Kind/Bug"
        assert pulled.bugs == len(server.project.bugs)

    def test_an_enterprise_server_may_have_no_types(self):
        with tracker(GitHub, has_issue_types=False) as server:
            assert srecli.pull(server.url).bugs == len(server.project.bugs)

    def test_a_token_for_github_com_goes_to_no_other_server(self, monkeypatch, cli):
        with tracker(GitHub) as server:
            monkeypatch.delenv("SRECLI_TOKEN")
            monkeypatch.setenv("GITHUB_TOKEN", server.token)
            assert "GH_ENTERPRISE_TOKEN" in cli("pull", server.url).err
            assert len(server.requests) == 1
            monkeypatch.setenv("GH_ENTERPRISE_TOKEN", server.token)
            assert cli("pull", server.url).code == 0

    def test_the_search_is_not_offered(self, cli):
        with tracker(GitHub) as server:
            assert (
                "Its options are --types, --labels" in cli("pull", server.url, "--query", "x").err
            )


@pytest.mark.parametrize("kind", [JiraCloud, JiraDataCenter])
class TestJira:
    def test_a_query_stays_within_the_project_and_loses_its_order(self, kind):
        with tracker(kind) as server:
            pulled = srecli.pull(server.url, query="priority = Highest order by rank")
        assert pulled.bugs == sum(i.now.level == 1 for i in server.project.newest_first())
        asked = next(request.body["jql"] for request in server.requests if request.body)
        assert asked == "project = 10000 AND (priority = Highest) ORDER BY key DESC"

    def test_a_priority_that_means_none_is_not_the_mildest(self, kind):
        with tracker(kind) as server:
            ungraded = server.project.file(80, level=5)
            srecli.pull(server.url)
        worst = srecli.read(LOG).faults.open_reports([1])
        assert f"SHOP-{ungraded.number}" in [fault.id for fault in worst]

    def test_a_bug_is_in_each_of_its_components(self, kind):
        with tracker(kind) as server:
            srecli.pull(server.url)
        parts = srecli.read_groups(LOG, "component").parts
        assert parts["Cart"].failures == sum(bug.number % 3 > 0 for bug in server.project.bugs)
        assert parts["API"].failures == sum(bug.number % 3 > 1 for bug in server.project.bugs)


class TestGitLab:
    def test_a_list_too_long_to_carry_its_count_is_counted_all_the_same(self):
        with tracker(GitLab, page_size=7, most_counted=10) as server:
            assert srecli.pull(server.url).bugs == len(server.project.bugs)
            too_many = {"statistics": {"counts": {"all": 99}}}
            server.interfere = lambda r: too_many if r.path.endswith("statistics") else None
            with pytest.raises(srecli.InputError, match="counts 99 issues"):
                srecli.pull(server.url)

    def test_a_bug_that_was_moved_is_gone_and_not_fixed(self):
        with tracker(GitLab) as server:
            srecli.pull(server.url)
            server.moved = [server.project.bugs[0].number]
            assert srecli.pull(server.url).since.gone == (str(server.moved[0]),)

    def test_it_may_run_in_a_folder_of_its_host(self):
        routes = [(path.replace("GET ", "GET /git"), name) for path, name in GitLab.routes]
        with tracker(GitLab, page=f"/git{GitLab.page}", routes=routes) as server:
            assert srecli.pull(server.url).bugs == len(server.project.bugs)


class TestAzureDevOps:
    def test_a_pause_that_comes_with_200_is_kept(self, surroundings):
        with tracker(AzureDevOps) as server:
            server.interfere = lambda request: (
                Answer(server.types(request), headers={"Retry-After": 25})
                if request.path.endswith("workitemtypes")
                else None
            )
            srecli.pull(server.url)
        assert surroundings == [pytest.approx(25, abs=5)]

    def test_a_query_is_paged_past_its_cap(self, monkeypatch):
        monkeypatch.setattr(azure, "_MOST_IDS", 5)
        with tracker(AzureDevOps) as server:
            assert srecli.pull(server.url).bugs == len(server.project.bugs)

    def test_resolved_is_open_unless_the_user_says_otherwise(self):
        with tracker(AzureDevOps, 40) as server:
            srecli.pull(server.url)
        unresolved = sum(len(bug.standings) == 1 for bug in server.project.bugs)
        assert srecli.read(LOG).open_faults > unresolved
        assert srecli.read(LOG, closed_status="resolved").open_faults == unresolved


class TestRedmine:
    def test_an_api_that_is_switched_off_gets_its_own_error(self, cli):
        with tracker(Redmine, has_api=False) as server:
            assert "Enable REST web service" in cli("pull", server.url).err

    def test_without_a_key_private_bugs_may_be_missing(self, monkeypatch):
        monkeypatch.delenv("SRECLI_TOKEN")
        with tracker(Redmine) as server:
            assert "only its public issues" in srecli.pull(server.url).warnings[0]

    @pytest.mark.parametrize("query", ["status_id=open", "query_id=3", "open bugs", "key=s3cret"])
    def test_a_filter_that_would_hide_closed_bugs_is_refused(self, query):
        with tracker(Redmine) as server:
            with pytest.raises(srecli.InputError, match="plain filters"):
                srecli.pull(server.url, query=query)
            features = srecli.pull(server.url, query="tracker_id=2")
        assert features.bugs == len(server.project.newest_first("feature"))

    def test_a_priority_that_is_renamed_is_renamed_in_every_history(self):
        with tracker(Redmine, 40) as server:
            srecli.pull(server.url)
            server.priority_names = "Low", "Normal", "High", "Urgent", "Drop everything"
            assert "The severities were Immediate" in srecli.pull(server.url).warnings[0]
        assert "Immediate" not in LOG.read_text(encoding="utf-8")


class TestGitea:
    def test_a_label_that_it_would_ignore_is_refused(self):
        with tracker(Gitea) as server:
            with pytest.raises(srecli.InputError, match=r"names 'bgu'.* Kind/Bug"):
                srecli.pull(server.url, labels="bgu")
            pulled = srecli.pull(server.url, labels="kind/bug,kind/feature")
        assert pulled.bugs == len(server.project.newest_first())

    def test_a_scale_of_the_users_own_regrades_every_history(self):
        with tracker(Gitea, 40) as server:
            srecli.pull(server.url)
            scale = ["Priority/High", "Priority/Critical"]
            pulled = srecli.pull(server.url, severity_labels=scale)
            srecli.pull(server.url, "fresh.csv", severity_labels=scale)
        assert [grade.severity for grade in pulled.severities] == [*scale, None]
        assert LOG.read_bytes() == Path("fresh.csv").read_bytes()

"""What every service must do, against its stand-in."""

from pathlib import Path

import pytest
import stand_ins
from pulling import at_request, change_much, numbers, require_true_history, surroundings, tracker
from stand_ins import TOKEN, Answer
from stand_ins.project import RELEASES

import srecli

__all__ = ["surroundings"]
pytestmark = pytest.mark.parametrize("kind", stand_ins.KINDS)
LOG = Path("bugs.csv")


def test_each_day_reads_as_it_was(kind):
    with tracker(kind, 60, page_size=4) as server:
        pulled = srecli.pull(server.url)
    project = server.project
    assert (pulled.bugs, pulled.left_out) == (
        len(project.bugs),
        len(project.newest_first("feature")),
    )
    require_true_history(LOG, project)
    data = srecli.read(LOG, end="2025-06-01")
    assert (data.failures, data.origin.layout) == (len(project.bugs), "report-log")
    assert (data.origin.warnings, data.origin.guesses, pulled.warnings) == ((), (), ())
    assert data.origin.release_dates == ({} if kind is stand_ins.AzureDevOps else RELEASES)


def test_a_second_pull_asks_for_less_and_gives_the_bytes_of_a_fresh_one(kind):
    with tracker(kind, 60) as server:
        first = srecli.pull(server.url)
        before, again = LOG.read_bytes(), srecli.pull(server.url)
        assert LOG.read_bytes() == before
        assert again.requests < first.requests or kind is stand_ins.GitHub
        expected = change_much(server.project)
        second = srecli.pull(server.url)
        srecli.pull(server.url, "fresh.csv")
    since = second.since
    assert tuple(map(numbers, (since.new, since.changed, since.gone))) == expected
    assert since.gone[0] in second.warnings[0]
    assert second.requests - again.requests in (1, 2, 4)
    assert LOG.read_bytes() == Path("fresh.csv").read_bytes()


def test_a_failure_at_any_request_leaves_the_old_file_and_a_passing_one_changes_nothing(kind):
    with tracker(kind, 8, page_size=3) as server:
        project, server.project = server.project, stand_ins.simulated_project(3, seed=2)
        keywords = {"tracker": srecli.pull(server.url).tracker}
        old, server.project = LOG.read_bytes(), project
        requests = srecli.pull(server.url, **keywords).requests
        whole = LOG.read_bytes()
        passing = Answer(b"", 502), Answer([1, 2], cut_short=True), Answer(b"", 429), Answer(b'{"a')
        for number in range(1, requests + 1):
            LOG.write_bytes(old)
            server.interfere = at_request(number, Answer({"message": "Down"}, 500), lasting=True)
            with pytest.raises(srecli.InputError, match=r"keeps failing \(500: Down"):
                srecli.pull(server.url, **keywords)
            assert [(file.name, file.read_bytes()) for file in Path().iterdir()] == [
                (LOG.name, old)
            ]
            server.interfere = at_request(number, passing[number % len(passing)])
            srecli.pull(server.url, **keywords)
            assert LOG.read_bytes() == whole


def test_a_token_that_expires_at_any_request_gives_no_partial_log(kind):
    with tracker(kind, 8, page_size=3) as server:
        name = srecli.pull(server.url, "whole.csv").tracker
        for number in range(len(server.requests) - 1):
            server.requests, server.token = [], TOKEN

            def expire(request, number=number):
                server.token = "another" if len(server.requests) > number else TOKEN

            server.interfere = expire
            try:
                srecli.pull(server.url, tracker=name)
            except srecli.InputError:
                assert not LOG.exists()
            else:
                assert LOG.read_bytes() == Path("whole.csv").read_bytes()
                LOG.unlink()


@pytest.mark.parametrize("reply", [{}, [], {"data": None}, [{"id": None}], "text", None])
def test_a_reply_of_another_shape_is_an_error_and_no_traceback(kind, reply, cli):
    with tracker(kind) as server:
        name = srecli.pull(server.url, "whole.csv").tracker
        server.interfere = lambda request: Answer(reply)
        ran = cli("pull", server.url, "--tracker", name)
    assert (ran.code, ran.err.count("\n"), LOG.exists()) == (2, 1, False)


def test_a_refused_token_gets_one_error_that_names_its_variable(kind, cli):
    with tracker(kind, token="another") as server:
        ran = cli("pull", server.url)
    assert (ran.code, ran.err.count("\n"), LOG.exists()) == (2, 1, False)
    assert "SRECLI_TOKEN" in ran.err
    assert TOKEN not in ran.err


def test_a_missing_project_gets_one_error(kind, cli):
    with tracker(kind) as server:
        name = srecli.pull(server.url, "whole.csv").tracker
        ran = cli("pull", server.url.replace("hop", "hip").replace("HOP", "HIP"), "--tracker", name)
    assert ran.code == 2
    assert "has no project" in ran.err


def test_it_only_reads_and_stores_no_token(kind, cli, caplog):
    caplog.set_level("DEBUG")
    with tracker(kind) as server:
        ran = cli("pull", server.url, "--format", "json", "--debug")
    assert ran.json["bugs"] == len(server.project.bugs)
    assert TOKEN not in ran.out + ran.err + caplog.text + LOG.read_text(encoding="utf-8")
    posts = {
        request.path.rpartition("/")[2] for request in server.requests if request.method != "GET"
    }
    assert posts <= {
        "graphql",
        "jql",
        "search",
        "approximate-count",
        "bulkfetch",
        "wiql",
        "workitemsbatch",
    }


def test_every_issue_may_be_taken_and_a_mistyped_type_is_refused(kind):
    with tracker(kind) as server:
        assert srecli.pull(server.url, types="all").bugs == len(server.project.newest_first())
        with pytest.raises(srecli.InputError, match="--types names 'Bgu'"):
            srecli.pull(server.url, types="Bgu")


def test_a_tracker_that_suddenly_has_no_bug_is_refused(kind):
    with tracker(kind) as server:
        srecli.pull(server.url)
        before = LOG.read_bytes()
        server.project.issues.clear()
        with pytest.raises(srecli.InputError, match="no bug at all"):
            srecli.pull(server.url)
    assert LOG.read_bytes() == before

"""The token's rules, and the waits. Every server here is one that the test starts on loopback."""

import email.utils
import socket
import ssl
import subprocess
import sys
import threading
import time
from pathlib import Path

import httpx
import pytest
import trustme
from pulling import at_request, surroundings, tracker
from stand_ins import TOKEN, Answer, Gitea, GitLab, StandIn, serving, simulated_project

import srecli
from srecli.trackers import client

__all__ = ["surroundings"]


@pytest.mark.parametrize("status", [301, 302, 307, 308])
def test_a_redirect_to_another_server_is_not_followed(cli, status):
    with tracker(Gitea) as server, serving(StandIn()) as other:
        server.interfere = at_request(4, Answer(b"", status, {"Location": f"{other.site}/?a=b"}))
        ran = cli("pull", server.url)
    assert (ran.code, other.requests) == (2, [])
    assert f"redirects to {other.site}, " in ran.err


def test_a_redirect_within_the_server_is_followed_but_not_for_ever(cli):
    with tracker(Gitea) as server:
        moved = Answer(b"", 301, {"Location": "/api/v1/settings/api"})
        server.interfere = at_request(2, moved)
        assert cli("pull", server.url).code == 0
        server.interfere = at_request(2, moved, lasting=True)
        assert "redirects in a circle" in cli("pull", server.url).err


def test_the_host_in_a_link_to_the_next_page_is_not_used():
    with (
        serving(StandIn()) as other,
        tracker(GitLab, page_size=5, linked_site=other.site) as server,
    ):
        assert srecli.pull(server.url).bugs == len(server.project.bugs)
    assert other.requests == []


def test_pages_that_go_round_in_a_circle_end(cli):
    with tracker(GitLab) as server:
        server.interfere = lambda request: Answer([], headers={"Link": '<?page=2>; rel="next"'})
        assert "circle" in cli("pull", server.url).err


class TestByWayOfAProxy:
    """The stand-in is the proxy too, so the tracker's name is never looked up."""

    URL = "http://tracker.test/acme/shop"

    def test_the_token_goes_over_plain_http_only_if_the_user_says_so(self, cli, monkeypatch):
        with tracker(Gitea) as proxy:
            monkeypatch.setenv("HTTP_PROXY", proxy.site)
            assert "--allow-http" in cli("pull", self.URL, "--tracker", "gitea").err
            assert proxy.requests == []
            assert cli("pull", self.URL, "--tracker", "gitea", "--allow-http").code == 0
        assert {request.headers["Host"] for request in proxy.requests} == {"tracker.test"}

    def test_https_asks_it_for_a_tunnel_and_shows_it_no_token(self, cli, monkeypatch):
        with serving(StandIn()) as proxy:
            monkeypatch.setenv("HTTPS_PROXY", proxy.site)
            ran = cli("pull", self.URL.replace("http", "https"), "--tracker", "gitea")
        assert "could not be reached (401" in ran.err
        assert {(r.method, r.headers["Authorization"]) for r in proxy.requests} == {
            ("CONNECT", None)
        }

    def test_it_is_not_used_on_the_way_to_loopback(self, monkeypatch):
        with tracker(Gitea) as server, serving(StandIn()) as proxy:
            monkeypatch.setenv("HTTP_PROXY", proxy.site)
            srecli.pull(server.url)
        assert proxy.requests == []


@pytest.mark.parametrize("variable", ["SSL_CERT_FILE", "REQUESTS_CA_BUNDLE"])
def test_a_companys_own_certificate_is_trusted_once_it_is_named(cli, monkeypatch, variable):
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    with serving(Gitea(simulated_project(3)), tls) as server:
        assert "SSL_CERT_FILE" in cli("pull", server.url, "--tracker", "gitea").err
        assert server.requests == []
        monkeypatch.setenv(variable, "company.pem")
        assert f"{variable} names company.pem" in cli("pull", server.url).err
        authority.cert_pem.write_to_path("company.pem")
        assert cli("pull", server.url).code == 0


def test_no_message_repeats_a_token(cli, monkeypatch):
    with tracker(Gitea) as server:
        assert "hunter2" not in cli("pull", server.url.replace("//", "//me:hunter2@")).err
        ran = cli("pull", f"{server.url}?token=hunter2", "--format", "json")
        assert "hunter2" not in ran.out + ran.err + Path("bugs.csv").read_text(encoding="utf-8")
        server.interfere = at_request(2, Answer({"message": f"no user has {TOKEN}\x1b[2J"}, 401))
        assert "no user has [token]\\x1b[2J" in cli("pull", server.url).err
        monkeypatch.setenv("SRECLI_TOKEN", "hunter2\nand more")
        ran = cli("pull", server.url)
    assert (ran.code, "hunter2" in ran.err) == (2, False)


def test_a_token_that_went_missing_hides_no_private_bug(cli, monkeypatch):
    with tracker(Gitea) as server:
        srecli.pull(server.url)
        del server.project.issues[server.project.bugs[0].number]
        monkeypatch.setenv("SRECLI_TOKEN", "")
        assert "SRECLI_TOKEN is empty" in cli("pull", server.url).err
        monkeypatch.delenv("SRECLI_TOKEN")
        assert "does not show 1 of the bugs" in cli("pull", server.url).err


def test_the_trackers_usual_variable_is_taken_too(monkeypatch):
    monkeypatch.delenv("SRECLI_TOKEN")
    monkeypatch.setenv("GITLAB_TOKEN", f"{TOKEN}\n")
    with tracker(GitLab) as server:
        assert srecli.pull(server.url).warnings == ()


def test_a_passing_fault_is_tried_again_after_ever_longer_pauses(cli, surroundings):
    with tracker(Gitea) as server:
        server.interfere = at_request(3, Answer(b"<html>", 503), lasting=True)
        assert "keeps failing (503 Service Unavailable)" in cli("pull", server.url).err
    assert surroundings == pytest.approx([1, 2, 4, 8], abs=0.5)


@pytest.mark.parametrize("as_date", [False, True])
def test_retry_after_is_honoured_and_said(surroundings, caplog, as_date):
    after = email.utils.formatdate(time.time() + 120, usegmt=True) if as_date else 120
    with tracker(GitLab) as server:
        server.interfere = at_request(2, Answer(b"Retry later", 429, {"Retry-After": after}))
        srecli.pull(server.url)
    assert surroundings == [pytest.approx(120, abs=20)]
    assert "as the rate limit of 127.0.0.1" in caplog.text


@pytest.mark.parametrize(("after", "message"), [(86400, "24.0 hours"), (1, "keeps limiting")])
def test_a_rate_limit_without_end_is_an_error(cli, after, message):
    with tracker(GitLab) as server:
        server.interfere = lambda request: Answer(b"", 429, {"Retry-After": after})
        assert message in cli("pull", server.url).err


def test_a_server_that_says_nothing_times_out(cli, monkeypatch):
    monkeypatch.setattr(client, "_TIMEOUT", httpx.Timeout(0.05))
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"http://127.0.0.1:{silent.getsockname()[1]}/acme/shop"
        assert "did not answer in time" in cli("pull", url, "--tracker", "gitea").err


def test_only_a_few_requests_are_under_way_at_once():
    threads = set()
    with tracker(Gitea, 60) as server:
        server.interfere = lambda request: threads.add(threading.current_thread())
        srecli.pull(server.url, tracker="gitea")
    assert 1 <= len(threads) <= client.AT_A_TIME


def test_a_file_that_is_not_this_projects_log_is_never_replaced(cli, write):
    export = write("id,created\n1,2025-01-01\n", "bugs.csv")
    with tracker(Gitea) as server, tracker(Gitea) as other:
        assert "no report log, and would be lost" in cli("pull", server.url).err
        assert export.read_text().startswith("id,created")
        export.unlink()
        srecli.pull(server.url)
        assert f"report log of {server.site}" in cli("pull", other.url).err
        for place in ".", "-", "no/such/folder.csv":
            assert "needs a file" in cli("pull", server.url, "-o", place).err


def test_no_other_command_loads_the_http_library():
    script = (
        "import sys; from srecli.cli.main import run; run(['--help']); run(['pull', '-h']);"
        "run(['ingest', 'sample:tracker']); sys.exit('httpx' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0

"""Against a real Gitea and a real Redmine, where the machine has them."""

import datetime
from pathlib import Path

import pytest
from pulling import change_much, numbers, require_true_history, surroundings
from real_trackers import GITEA, REDMINE, RealGitea, RealRedmine
from stand_ins import simulated_project
from stand_ins.project import RELEASES

import srecli

__all__ = ["surroundings"]
LOG = Path("bugs.csv")


def needing(program, name, variable):
    reason = (
        f"no real {name} was tested, since {variable} does not name one: make test-{name.lower()}"
    )
    return pytest.mark.skipif(not program, reason=reason)


@pytest.mark.parametrize(
    ("kind", "issues"),
    [
        pytest.param(RealGitea, 70, marks=needing(GITEA, "Gitea", "GITEA"), id="gitea"),
        pytest.param(RealRedmine, 150, marks=needing(REDMINE, "Redmine", "REDMINE"), id="redmine"),
    ],
)
def test_a_newcomer_gets_from_an_address_to_a_verdict(kind, issues, cli, monkeypatch):
    """One story for each server, since each takes long to start. Its bugs fill several pages."""
    project = simulated_project(issues)
    with kind.running() as server:
        server.play(project)
        assert "refused the token in SRECLI_TOKEN" in cli("pull", server.url).err
        monkeypatch.setenv("SRECLI_TOKEN", server.token)
        assert "has no project" in cli("pull", server.url.replace("shop", "ship")).err

        assert cli("init", server.url, "--tm", "1h", "--max-open", "1=0").code == 0
        require_true_history(LOG, project)
        assert srecli.read(LOG).origin.release_dates == RELEASES

        expected = change_much(project)
        server.play(project)
        second = cli("pull", "--format", "json").json
        assert (
            tuple(numbers(second["since"][key]) for key in ("new", "changed", "gone")) == expected
        )
        assert second["requests"] < 20
        srecli.pull(server.url, "fresh.csv")
        assert LOG.read_bytes() == Path("fresh.csv").read_bytes()
        require_true_history(LOG, project, [129, 130])

        decided = cli("decide", "--format", "json")
        still_open = {int(fault["id"]): fault["severity"] for fault in decided.json["open"]}
        assert (decided.code, still_open) == (1, project.open_on(datetime.date.max))

        if kind is RealRedmine:
            server.switch_api_off()
            assert "Enable REST web service" in cli("pull").err

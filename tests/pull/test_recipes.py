"""The recipes of docs/guides/ci.md, with a stand-in for the tracker."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest
from pulling import change_much, day, surroundings, tracker
from stand_ins import Gitea

__all__ = ["surroundings"]
PAGE = Path(__file__).parents[2] / "docs/guides/ci.md"
GITHUB, GITLAB = re.findall(r"```yaml\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)


def test_the_recipes_gate_on_the_verdict_and_hand_their_record_to_the_next_run(cli, monkeypatch):
    """One run of each, the second taking up what the first has left."""

    def run(recipe, number, end):
        for name in set(re.findall(r"\$((?:GITHUB|CI)_\w+)", recipe)):
            monkeypatch.setenv(name, number)
        monkeypatch.setenv("END", str(day(end)))
        assert "mkdir -p records" in recipe
        Path("records").mkdir(exist_ok=True)
        commands = re.findall(r"srecli (?:pull|decide).*", re.sub(r"\s+(?=--)", " ", recipe))
        pulled, decided = (cli(*shlex.split(os.path.expandvars(line))[1:]) for line in commands)
        assert (pulled.code, decided.code, "--since records" in recipe) == (0, 1, True)
        for report in re.findall(r"--report (\w+\.\w+)", recipe):
            assert "HOLD" in Path(report).read_text(encoding="utf-8")
            assert recipe.count(report) > 1
            Path(report).unlink()
        return " ".join(decided.out.split())

    with tracker(Gitea, 40) as server:
        cli("init", server.url, "--tm", "1h", "--max-open", "0")
        assert "reopened" not in run(GITHUB, "1", 129)
        change_much(server.project)
        assert "reopened" in run(GITLAB, "2", 135)
    assert cli("verify", "records/2.json").code == 0


@pytest.mark.skipif(
    "ACTIONLINT" not in os.environ, reason="actionlint was not run: make test-gitea"
)
def test_actionlint_finds_no_fault_in_the_workflow():
    linter = [os.environ["ACTIONLINT"], "-"]
    linted = subprocess.run(linter, input=GITHUB, capture_output=True, text=True)
    assert (linted.returncode, linted.stdout) == (0, "")

"""What the tests of pull share. Import `surroundings` into a test module to have it in force."""

import datetime
import os
import socket
from contextlib import contextmanager

import pytest
import stand_ins
from stand_ins.jira import EMAIL
from stand_ins.project import FIRST

import srecli
from srecli.trackers.client import Client


@pytest.fixture(autouse=True)
def surroundings(monkeypatch, tmp_path):
    """An empty folder, the stand-ins' token, and no host but 127.0.0.1.

    It gives the list of the seconds that the client would have slept.
    """
    monkeypatch.chdir(tmp_path)
    for name in list(os.environ):
        if name.upper().endswith(("_TOKEN", "_PROXY", "_API_KEY", "_PAT", "ACCESSTOKEN", "_EMAIL")):
            monkeypatch.delenv(name)
    for name in "SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("SRECLI_TOKEN", stand_ins.TOKEN)
    look_up, slept = socket.getaddrinfo, []

    def only_loopback(host, *arguments, **keywords):
        if host != "127.0.0.1":
            pytest.fail(f"a test tried to reach {host}")
        return look_up(host, *arguments, **keywords)

    def sleep(client, seconds):
        slept.append(seconds)
        client._not_before = 0

    monkeypatch.setattr(socket, "getaddrinfo", only_loopback)
    monkeypatch.setattr(Client, "_sleep", sleep)
    return slept


@contextmanager
def tracker(kind, issues=20, page_size=None, **traits):
    stand_in = kind(stand_ins.simulated_project(issues), page_size)
    vars(stand_in).update(traits)
    with pytest.MonkeyPatch.context() as patch, stand_ins.serving(stand_in):
        if kind is stand_ins.JiraCloud:
            patch.setenv("JIRA_EMAIL", EMAIL)
        yield stand_in


def at_request(number, answer, *, lasting=False):
    """An interference with the request of this number, counted from 1, and perhaps all after."""
    seen = []

    def interfere(request):
        seen.append(request)
        return answer if len(seen) == number or (lasting and len(seen) > number) else None

    return interfere


def day(number):
    return FIRST.date() + datetime.timedelta(number)


def open_faults(data):
    """The level of each open fault, by its issue's number."""
    return {
        int(fault.id.rpartition("-")[2]): fault.severity for fault in data.faults.open_reports()
    }


def require_true_history(file, project, days=range(1, 110, 4)):
    for number in days:
        then = srecli.read(file, start=day(0), end=day(140), until=day(number))
        assert open_faults(then) == project.open_on(day(number)), day(number)
    assert open_faults(srecli.read(file)) == project.open_on(datetime.date.max)


def change_much(project):
    """A week's work, on day 130. It gives the numbers of the bugs new, changed and gone."""
    closed = [bug for bug in project.bugs if bug.now.is_closed]
    reopened, deleted = closed[:2]
    regraded = next(bug for bug in project.bugs if not bug.now.is_closed)
    project.change(reopened, 130, is_closed=False)
    project.change(regraded, 130.5, level=regraded.now.level % 4 + 1)
    del project.issues[deleted.number]
    new = project.file(131)
    return {new.number}, {reopened.number, regraded.number}, {deleted.number}


def numbers(ids):
    return {int(each.rpartition("-")[2]) for each in ids}

"""A real Gitea and a real Redmine on loopback, playing a simulated project.

Neither API can back-date. So each step is made through the API, and the times that the server
wrote are then corrected in its SQLite file.
"""

import os
import socket
import sqlite3
import subprocess
import tempfile
import time
from contextlib import closing, contextmanager
from pathlib import Path

import httpx
from stand_ins.project import MILESTONES, RELEASES, at
from stand_ins.redmine import TRACKERS, priority_id, status_id
from stand_ins.server import KIND_LABELS, LABELS, SEVERITY_LABELS, label_events, state_events

GITEA = os.environ.get("GITEA")
"""The program."""
REDMINE = os.environ.get("REDMINE")
"""The folder that it is installed in."""
_NOBODY = 65534
_REOPEN, _CLOSE, _LABEL = 1, 2, 7
"""Types of comment in Gitea's database."""
_PRESENT = at(300)
"""After every simulated step, and before the day on which any test runs."""

# With the update check, and all else that would reach out, turned off.
_GITEA_SETTINGS = """
WORK_PATH = {folder}
RUN_MODE = prod
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = {port}
ROOT_URL = http://127.0.0.1:{port}/
OFFLINE_MODE = true
DISABLE_SSH = true
[database]
DB_TYPE = sqlite3
PATH = {folder}/tracker.db
SQLITE_JOURNAL_MODE = WAL
SQLITE_TIMEOUT = 20000
[security]
INSTALL_LOCK = true
[cron]
ENABLED = false
[cron.update_checker]
ENABLED = false
[picture]
DISABLE_GRAVATAR = true
ENABLE_FEDERATED_AVATAR = false
[actions]
ENABLED = false
[indexer]
ISSUE_INDEXER_TYPE = db
[log]
LEVEL = Error
"""
# Redmine has no update check or telemetry. Its Gemfile names no server, so WEBrick is loaded first.
_REDMINE_SERVER = """
require "webrick"
$LOAD_PATH.grep(/webrick/).then { |paths| require "./config/environment"; $LOAD_PATH.concat(paths) }
require "rack/handler/webrick"
ActiveRecord::Schema.verbose = false
ActiveRecord::Base.connection.migration_context.migrate
ActiveRecord::Base.descendants.each(&:reset_column_information)
Redmine::DefaultData::Loader.load("en")
Setting.rest_api_enabled = "1"
Setting.notified_events = []
admin = User.find_by_login("admin")
admin.update_column(:must_change_passwd, false)
File.write(ARGV[1], admin.api_key)
Rack::Handler::WEBrick.run(
  Rails.application, Host: "127.0.0.1", Port: ARGV[0].to_i, AccessLog: [],
  AcceptCallback: ->(socket) { socket.setsockopt(:TCP, :NODELAY, 1) }
)
"""


class _RealTracker:
    def __init__(self, folder):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.folder, self.site = folder, f"http://127.0.0.1:{self.port}"
        self.http = httpx.Client(base_url=self.site, trust_env=False, timeout=60)
        self.played = {}
        """How many standings of each issue the server has had."""

    @classmethod
    @contextmanager
    def running(cls):
        # In memory, where it can be: both servers wait for the disk at every step.
        memory = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None
        with tempfile.TemporaryDirectory(dir=memory) as folder:
            tracker = cls(Path(folder))
            with (
                tracker.http,
                open(tracker.folder / "log", "wb") as log,
                tracker.start(log) as server,
            ):
                try:
                    tracker.await_start(server)
                    tracker.set_up()
                    yield tracker
                finally:
                    server.kill()

    def await_start(self, server):
        for _ in range(1800):
            assert server.poll() is None, (self.folder / "log").read_text()
            try:
                socket.create_connection(("127.0.0.1", self.port)).close()
            except OSError:
                time.sleep(0.1)
            else:
                return
        raise TimeoutError("the server did not start")

    def call(self, method, path, body=None):
        response = self.http.request(method, path, json=body)
        assert response.is_success, f"{method} {path}: {response.status_code} {response.text}"
        return response.json() if response.content else None

    def sql(self, statement, *values):
        with closing(sqlite3.connect(self.folder / "tracker.db", timeout=20)) as database, database:
            database.execute("PRAGMA synchronous = OFF")
            return database.execute(statement, values).fetchall()

    def back_date(self, moment):
        for table, column in self.times:
            statement = f"UPDATE {table} SET {column} = ? WHERE {column} > ?"
            self.sql(statement, self.stored(moment), self.stored(_PRESENT))

    def play(self, project):
        """Bring the server up to the project as it stands."""
        for number in self.played.keys() - project.issues.keys():
            self.delete(number)
            del self.played[number]
        for issue in project.issues.values():
            if issue.number not in self.played:
                self.file(issue)
                self.back_date(issue.created)
            for old, new in issue.steps[self.played.get(issue.number, 1) - 1 :]:
                self.change(issue, old, new)
                self.back_date(new.time)
            self.played[issue.number] = len(issue.standings)


class RealGitea(_RealTracker):
    times = (
        *(("issue", column) for column in ("created_unix", "updated_unix", "closed_unix")),
        ("comment", "created_unix"),
        ("release", "created_unix"),
    )
    repository = "/api/v1/repos/acme/shop"

    @property
    def url(self):
        return f"{self.site}/acme/shop/issues"

    @staticmethod
    def stored(moment):
        return int(moment.timestamp())

    def start(self, log):
        settings = self.folder / "app.ini"
        settings.write_text(_GITEA_SETTINGS.format(folder=self.folder, port=self.port))
        path = os.pathsep.join([str(Path(GITEA).parent), os.environ["PATH"]])
        how = {"cwd": self.folder, "env": {"HOME": str(self.folder), "PATH": path, "USER": "git"}}
        if os.geteuid() == 0:  # Gitea will not run as root.
            how |= {"user": _NOBODY, "group": _NOBODY, "extra_groups": []}
            for owned in self.folder, settings:
                os.chown(owned, _NOBODY, _NOBODY)
        gitea = [GITEA, "--config", settings]
        subprocess.run([*gitea, "migrate"], stdout=log, stderr=log, check=True, **how)
        user = "admin user create --username acme --email acme@example.com --random-password"
        user += " --must-change-password=false --access-token"
        created = subprocess.run([*gitea, *user.split()], capture_output=True, check=True, **how)
        self.token = created.stdout.decode().partition("Access token")[2].split()[3]
        self.http.headers["Authorization"] = f"token {self.token}"
        return subprocess.Popen([*gitea, "web"], stdout=log, stderr=log, **how)

    def set_up(self):
        self.call(
            "POST", "/api/v1/user/repos", {"name": "shop", "auto_init": True, "private": True}
        )
        self.ids = {}
        for name in LABELS:
            label = {"name": name, "color": "#ee0701"}
            self.ids[name] = self.call("POST", f"{self.repository}/labels", label)["id"]
        for name in MILESTONES:
            self.ids[name] = self.call("POST", f"{self.repository}/milestones", {"title": name})[
                "id"
            ]
        for name, day in RELEASES.items():
            self.call("POST", f"{self.repository}/releases", {"tag_name": name})
            self.back_date(at((day - at(0).date()).days + 0.5))

    def labels(self, issue, standing):
        return [self.ids[KIND_LABELS[issue.kind]], self.ids[SEVERITY_LABELS[standing.level - 1]]]

    def file(self, issue):
        report = {"title": issue.title, "labels": self.labels(issue, issue.standings[0])}
        report["milestone"] = self.ids[issue.milestone]
        if issue.kind == "pull request":
            branch = f"change-{issue.number}"
            self.call("POST", f"{self.repository}/branches", {"new_branch_name": branch})
            self.call("POST", f"{self.repository}/pulls", report | {"base": "main", "head": branch})
        else:
            self.call("POST", f"{self.repository}/issues", report)

    def change(self, issue, old, new):
        path = f"{self.repository}/issues/{issue.number}"
        if old.level != new.level:
            self.call("PUT", f"{path}/labels", {"labels": self.labels(issue, new)})
        if old.is_closed != new.is_closed:
            self.call("PATCH", path, {"state": "closed" if new.is_closed else "open"})

    def delete(self, number):
        self.call("DELETE", f"{self.repository}/issues/{number}")

    def load(self, project):
        """Write the issues straight into the database: the API would take long over thousands."""
        rows = {"issue": [], "issue_label": [], "comment": []}
        for issue in project.newest_first():
            own = {"issue_id": issue.number}
            rows["issue"].append(
                {"id": issue.number, "`index`": issue.number, "repo_id": 1, "poster_id": 1}
                | {"name": issue.title, "content": "Steps to reproduce. " * 50, "is_pull": False}
                | {"is_closed": issue.now.is_closed, "milestone_id": self.ids[issue.milestone]}
                | {"created_unix": self.stored(issue.created)}
                | {"updated_unix": self.stored(issue.now.time)}
                | {"closed_unix": self.stored(issue.now.time) if issue.now.is_closed else 0}
            )
            rows["issue_label"] += [own | {"label_id": n} for n in self.labels(issue, issue.now)]
            events = [
                (time, _CLOSE if closes else _REOPEN, 0, "") for time, closes in state_events(issue)
            ]
            events += [
                (time, _LABEL, self.ids[name], "1" if adds else "")
                for time, name, adds in label_events(issue)
            ]
            rows["comment"] += [
                own
                | {"poster_id": 1, "created_unix": self.stored(time), "type": kind}
                | {"label_id": label, "content": content}
                for time, kind, label, content in events
            ]
        with closing(sqlite3.connect(self.folder / "tracker.db")) as database, database:
            for table, added in rows.items():
                database.execute(f"DELETE FROM {table}")
                columns, places = ", ".join(added[0]), ", ".join("?" * len(added[0]))
                statement = f"INSERT INTO {table} ({columns}) VALUES ({places})"
                database.executemany(statement, [list(row.values()) for row in added])


class RealRedmine(_RealTracker):
    times = (
        *(("issues", column) for column in ("created_on", "updated_on", "closed_on")),
        ("journals", "created_on"),
    )

    @property
    def url(self):
        return f"{self.site}/projects/shop/issues"

    @staticmethod
    def stored(moment):
        return f"{moment:%Y-%m-%d %H:%M:%S}"

    def start(self, log):
        settings = {"DATABASE_URL": f"sqlite3:{self.folder}/tracker.db?timeout=20000", "TZ": "UTC"}
        settings |= {"RAILS_ENV": "production", "SECRET_KEY_BASE": os.urandom(32).hex()}
        settings |= {"RAILS_CACHE_ID": self.folder.name, "PATH": os.environ["PATH"]}
        command = ["ruby", "-e", _REDMINE_SERVER, str(self.port), self.folder / "key"]
        return subprocess.Popen(command, cwd=REDMINE, env=settings, stdout=log, stderr=log)

    def set_up(self):
        self.token = (self.folder / "key").read_text()
        self.http.headers["X-Redmine-API-Key"] = self.token
        self.call("POST", "/projects.json", {"project": {"name": "Shop", "identifier": "shop"}})
        self.ids = {}
        for name in MILESTONES:
            version = {"version": {"name": name, "due_date": str(RELEASES.get(name, "2025-04-01"))}}
            self.ids[name] = self.call("POST", "/projects/shop/versions.json", version)["version"][
                "id"
            ]

    def play(self, project):
        """A closed version takes no issue, and lets none be reopened."""
        self.sql("UPDATE versions SET status = 'open'")
        super().play(project)
        self.sql("UPDATE versions SET status = 'closed' WHERE name != ?", MILESTONES[-1])

    def file(self, issue):
        report = {
            "project_id": "shop",
            "subject": issue.title,
            "tracker_id": TRACKERS.get(issue.kind, TRACKERS["feature"])["id"],
            "priority_id": priority_id(issue.standings[0].level),
            "fixed_version_id": self.ids[issue.milestone],
        }
        self.call("POST", "/issues.json", {"issue": report})

    def change(self, issue, old, new):
        changes = {"status_id": status_id(new), "priority_id": priority_id(new.level)}
        self.call("PUT", f"/issues/{issue.number}.json", {"issue": changes})

    def delete(self, number):
        self.call("DELETE", f"/issues/{number}.json")

    def switch_api_off(self):
        """Redmine reads its settings again once one of them is newer than its cache."""
        change = "UPDATE settings SET value = '0', updated_on = ? WHERE name = 'rest_api_enabled'"
        self.sql(change, self.stored(at(100 * 365)))

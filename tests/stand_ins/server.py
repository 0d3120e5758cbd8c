"""What the stand-ins share: an HTTP server on loopback, its routes, and faults on demand."""

import json
import re
import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlsplit

TOKEN = "s3cret-t0ken"
SEVERITY_LABELS = ("Priority/Critical", "Priority/High", "Priority/Medium", "Priority/Low")
KIND_LABELS = {"bug": "Kind/Bug", "feature": "Kind/Feature", "pull request": "Kind/Bug"}
LABELS = (*SEVERITY_LABELS, "Kind/Bug", "Kind/Feature")


class Request(NamedTuple):
    method: str
    path: str
    query: dict[str, str]
    headers: Any
    body: Any


@dataclass
class Answer:
    body: Any = None
    """Bytes are sent as they are, and anything else as JSON."""
    status: int = 200
    headers: dict[str, str] = field(default_factory=dict)
    cut_short: bool = False


class StandIn:
    page = "/"
    """The path of a page of the project, as a browser shows it."""
    routes: tuple[tuple[str, str], ...] = ()
    """A pattern for the method and path, and the name of the method that answers."""
    greeting: tuple[str, str] = ("Server", "unknown")
    page_size = 100
    site = None

    def __init__(self, project=None, page_size=None):
        self.project, self.page_size = project, page_size or self.page_size
        self.requests = []
        self.token = TOKEN
        self.interfere = lambda request: None
        """Gets each request first, and may answer it."""

    @property
    def url(self):
        return self.site + self.page

    def respond(self, request):
        self.requests.append(request)
        answer = self.interfere(request) or self.answer(request)
        return answer if isinstance(answer, Answer) else Answer(answer)

    def answer(self, request):
        if request.path == self.page:
            return Answer(b"<html>", headers=dict([self.greeting]))
        for pattern, name in self.routes:
            if found := re.fullmatch(pattern, f"{request.method} {request.path}"):
                return self.turned_away(request) or getattr(self, name)(request, *found.groups())
        return self.turned_away(request) or Answer({"message": "404 Not Found"}, 404)

    def turned_away(self, request):
        if request.headers["Authorization"] != f"Bearer {self.token}":
            return Answer({"message": "401 Unauthorized"}, 401)
        return None

    def cut(self, items, start, asked):
        """A page, which is never longer than the service allows."""
        return items[int(start) : int(start) + min(int(asked), self.page_size)]


def labels_of(issue):
    return [KIND_LABELS[issue.kind], SEVERITY_LABELS[issue.now.level - 1]]


def label_events(issue):
    """The time, the label, and whether it was added. Those that it was filed with have none."""
    for old, new in issue.steps:
        if old.level != new.level:
            yield new.time, SEVERITY_LABELS[new.level - 1], True
            yield new.time, SEVERITY_LABELS[old.level - 1], False


def state_events(issue):
    return [(new.time, new.is_closed) for old, new in issue.steps if old.is_closed != new.is_closed]


def stamp(time):
    return time and f"{time:%Y-%m-%dT%H:%M:%SZ}"


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        url, content = (
            urlsplit(self.path),
            self.rfile.read(int(self.headers["Content-Length"] or 0)),
        )
        body = json.loads(content) if content else None
        request = Request(self.command, url.path, dict(parse_qsl(url.query)), self.headers, body)
        answer = self.server.stand_in.respond(request)
        sent = answer.body if isinstance(answer.body, bytes) else json.dumps(answer.body).encode()
        self.send_response(answer.status)
        for name, value in {"Content-Length": len(sent), **answer.headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(sent[: len(sent) // 2] if answer.cut_short else sent)
        self.close_connection = answer.cut_short

    do_POST = do_CONNECT = do_GET

    def log_message(self, *arguments):
        pass


@contextmanager
def serving(stand_in, tls=None):
    """`tls` is a server's SSL context, for HTTPS."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        server.stand_in = stand_in
        stand_in.site = f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}"
        thread = threading.Thread(target=server.serve_forever, args=[0.01])
        thread.start()
        try:
            yield stand_in
        finally:
            server.shutdown()
            thread.join()

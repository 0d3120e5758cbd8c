"""The one way to a tracker: it retries, waits out rate limits, and keeps the token to one host."""

import email.utils
import ipaddress
import json
import logging
import os
import ssl
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

import httpx
import truststore

from srecli.errors import InputError
from srecli.version import __version__

AT_A_TIME = 4
"""Requests under way at once. GitLab and Atlassian throttle clients that keep many open."""
_TIMEOUT = httpx.Timeout(60, connect=10)
_LONGEST_REPLY = 300
"""Seconds for a reply that keeps trickling in."""
_LARGEST_REPLY = 100_000_000
_BACK_OFF = (1, 2, 4, 8)
"""Seconds before each further try after a passing fault."""
_MOST_RATE_LIMITS = 10
_UNSTATED_WAIT = 60
"""GitHub's advice for a rate limit that does not say how long it lasts."""
_LONGEST_WAIT = 3660
"""GitHub's allowance is renewed every hour."""
_MOST_REDIRECTS = 5
_PASSING = (408, 500, 502, 503, 504)
_CERTIFICATE_FILES = ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")
_MESSAGE_KEYS = ("message", "errorMessages", "errors", "error_description", "error")

logger = logging.getLogger("srecli")


@dataclass(frozen=True)
class Credentials:
    advice: str
    """What to do if the tracker turns them down."""
    variable: str | None = None
    """Where in the environment the token was found; None if there is no token."""
    headers: Mapping[str, str] = field(default_factory=dict, repr=False)
    secrets: tuple[str, ...] = field(default=(), repr=False)


class Reply(NamedTuple):
    body: Any
    headers: httpx.Headers
    next_page: str | None = None
    """The query string of the link to the next page. The link's host is never used."""


class Refused(InputError):
    """An answer that trying again would not change."""

    def __init__(self, status: int, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.status = status


class TryAgain(Exception):
    """A passing fault, or a rate limit."""

    def __init__(self, cause: str, *, rate_limit: bool = False) -> None:
        super().__init__(cause)
        self.rate_limit = rate_limit


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


class Client:
    """Requests to one API. Several threads may share it."""

    def __init__(self, api: str, credentials: Credentials, *, allow_http: bool = False) -> None:
        self.api, self.credentials, self.requests = httpx.URL(api), credentials, 0
        self.site = self.api.netloc.decode()
        is_local = is_loopback(self.api.host)
        if credentials.variable and self.api.scheme == "http" and not (is_local or allow_http):
            raise InputError(
                f"the token in {credentials.variable} would go to {self.site} unencrypted",
                "Use the https address, or add --allow-http if you trust the network",
            )
        headers = {"User-Agent": f"srecli/{__version__}", "Accept": "application/json"}
        certificates = _trusted_certificates()
        try:
            self._http = httpx.Client(
                headers=headers | dict(credentials.headers),
                timeout=_TIMEOUT,
                verify=certificates,
                # By way of a proxy, a plain request to this machine would leave it.
                trust_env=not is_local,
            )
        except (ImportError, ValueError, httpx.InvalidURL):
            raise InputError(
                "the proxy in HTTPS_PROXY, HTTP_PROXY or ALL_PROXY cannot be used",
                "Give it as http://host:port. For a SOCKS proxy, install httpx[socks]",
            ) from None
        self._lock, self._stopped = threading.Lock(), threading.Event()
        self._not_before, self._has_answered = 0.0, False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        self._http.close()

    def stop(self) -> None:
        """End every wait, and send no further request."""
        self._stopped.set()

    def get(self, path: str, query: Mapping[str, Any] | str | None = None) -> Reply:
        return self._retried("GET", self._url(path, query))

    def post(
        self,
        path: str,
        body: Any,
        query: Mapping[str, Any] | None = None,
        check: Callable[[Any], None] | None = None,
    ) -> Reply:
        """A question too long for a URL. `check` may raise TryAgain at what a reply holds."""
        return self._retried("POST", self._url(path, query), body, check)

    def greeting(self) -> httpx.Headers:
        """The headers that the address itself answers with, whatever its status."""
        try:
            return self._exchange("GET", self.api, None, {"Accept": "text/html"})[0].headers
        except TryAgain as fault:
            raise self._gave_up(fault) from None

    def quoted(self, words: object) -> str:
        """The server's own words, fit for a message. Some servers repeat the token."""
        text = " ".join(str(words).split())
        for secret in self.credentials.secrets:
            text = text.replace(secret, "[token]")
        return text[:300].rstrip(".")

    def _url(self, path: str, query: Mapping[str, Any] | str | None) -> httpx.URL:
        if isinstance(query, Mapping):
            query = {key: value for key, value in query.items() if value is not None}
        return httpx.URL(f"{str(self.api).rstrip('/')}/{path}", params=query or None)

    def _retried(
        self,
        method: str,
        url: httpx.URL,
        body: Any = None,
        check: Callable[[Any], None] | None = None,
    ) -> Reply:
        faults = rate_limits = 0
        while True:
            self._wait_for_turn()
            asked_wait = None
            try:
                response, content = self._followed(method, url, body)
                # Azure DevOps asks for a pause in replies that succeed, too.
                asked_wait = _asked_wait(response.headers)
                self._hold_off(asked_wait or 0)
                reply = self._reply(response, content, asked_wait is not None)
                if check:
                    check(reply.body)
                return reply
            except TryAgain as fault:
                if fault.rate_limit and rate_limits < _MOST_RATE_LIMITS:
                    rate_limits += 1
                    self._hold_off(_UNSTATED_WAIT if asked_wait is None else 1)
                # A server that has never answered is more likely mistyped than busy.
                elif not fault.rate_limit and faults < (
                    len(_BACK_OFF) if self._has_answered else 1
                ):
                    self._hold_off(_BACK_OFF[faults])
                    faults += 1
                else:
                    raise self._gave_up(fault) from None

    def _gave_up(self, fault: TryAgain) -> InputError:
        remedy = "Try again later" if self._has_answered else "Check the address and your network"
        return InputError(f"{self.site} {self.quoted(fault)}", remedy)

    def _hold_off(self, seconds: float) -> None:
        """Pause every thread's requests, and say so if that is for long."""
        with self._lock:
            now = time.monotonic()
            is_news = now + seconds > max(self._not_before, now) + max(_BACK_OFF) + 1
            self._not_before = max(self._not_before, now + seconds)
        if is_news and seconds <= _LONGEST_WAIT:
            logger.warning("Waiting %.0f s, as the rate limit of %s asks.", seconds, self.site)

    def _wait_for_turn(self) -> None:
        seconds = self._not_before - time.monotonic()
        if seconds > _LONGEST_WAIT:
            raise InputError(
                f"{self.site} limits the rate of requests, and asks for a wait of "
                f"{seconds / 3600:,.1f} hours",
                "Try again then",
            )
        if seconds > 0:
            self._sleep(seconds)
        if self._stopped.is_set():
            raise InputError("the pull was stopped", "Run it again")

    def _sleep(self, seconds: float) -> None:
        self._stopped.wait(seconds)

    def _followed(self, method: str, url: httpx.URL, body: Any) -> tuple[httpx.Response, bytes]:
        """Redirects are followed within the same host and port alone."""
        for _ in range(_MOST_REDIRECTS):
            response, content = self._exchange(method, url, body)
            if response.next_request is None:
                return response, content
            url = response.next_request.url
            if (url.scheme, url.netloc, url.userinfo) != (self.api.scheme, self.api.netloc, b""):
                elsewhere = self.quoted(f"{url.scheme}://{url.netloc.decode()}")
                raise InputError(
                    f"{self.site} redirects to {elsewhere}, where srecli does not follow",
                    "If the tracker has moved, give its new address. If that is a sign-in page: "
                    f"{self.credentials.advice}",
                )
        raise InputError(f"{self.site} redirects in a circle", self.credentials.advice)

    def _exchange(
        self, method: str, url: httpx.URL, body: Any, headers: Mapping[str, str] | None = None
    ) -> tuple[httpx.Response, bytes]:
        with self._lock:
            self.requests += 1
        deadline, content = time.monotonic() + _LONGEST_REPLY, bytearray()
        try:
            with self._http.stream(method, url, json=body, headers=headers) as response:
                self._has_answered = True
                for block in response.iter_bytes():
                    content += block
                    if len(content) > _LARGEST_REPLY or time.monotonic() > deadline:
                        raise TryAgain("sent a reply without end")
        except httpx.TimeoutException:
            raise TryAgain("did not answer in time") from None
        except (httpx.RequestError, httpx.InvalidURL) as error:
            if _is_untrusted(error):
                raise InputError(
                    f"the certificate of {self.site} is not trusted ({self.quoted(error)})",
                    "If your company signs its own, name its certificate's file in SSL_CERT_FILE",
                ) from None
            raise TryAgain(f"could not be reached ({error})") from None
        # A session's cookie could keep answering, as nobody, for a token that has expired.
        self._http.cookies = httpx.Cookies()
        return response, bytes(content)

    def _reply(self, response: httpx.Response, content: bytes, asks_to_wait: bool) -> Reply:
        status = response.status_code
        try:
            body, is_json = json.loads(content), True
        except (ValueError, RecursionError):
            body, is_json = None, False
        words = self.quoted(_message_in(body))
        answer = f"{status}: {words}" if words else f"{status} {response.reason_phrase}".strip()
        if status == 429 or (status == 403 and (asks_to_wait or "rate limit" in words.lower())):
            raise TryAgain(f"keeps limiting the rate of requests ({answer})", rate_limit=True)
        if status in _PASSING:
            raise TryAgain(f"keeps failing ({answer})")
        if not response.is_success:
            raise self._refusal(status, self.quoted(answer))
        if not is_json and content.lstrip()[:1] in (b"", b"{", b"["):
            raise TryAgain("keeps cutting its reply short")
        if not is_json:
            raise Refused(
                status,
                f"{self.site} answered with a page, such as a sign-in page, and not with data",
                f"Check the address. {self.credentials.advice}",
            )
        link = response.links.get("next")
        next_page = httpx.URL(link["url"]).query.decode() if link else None
        return Reply(body, response.headers, next_page)

    def _refusal(self, status: int, answer: str) -> Refused:
        variable, advice = self.credentials.variable, self.credentials.advice
        if status in (401, 403):
            what = f"refused the token in {variable}" if variable else "wants a token"
            return Refused(status, f"{self.site} {what} ({answer})", advice)
        remedy = "Check the address, and any --query"
        return Refused(status, f"{self.site} refused the request ({answer})", remedy)


def _trusted_certificates() -> ssl.SSLContext:
    """Those of the operating system, and those in the files that curl and requests would use."""
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    named = {os.environ[name]: name for name in _CERTIFICATE_FILES if os.environ.get(name)}
    for file, variable in named.items():
        try:
            context.load_verify_locations(file)
        except OSError:
            raise InputError(
                f"{variable} names {file}, which holds no certificate that can be read",
                "Name a PEM file, or unset the variable",
            ) from None
    return context


def _is_untrusted(error: BaseException | None) -> bool:
    while error is not None and not isinstance(error, ssl.SSLCertVerificationError):
        error = error.__cause__ or error.__context__
    return error is not None


def _asked_wait(headers: httpx.Headers) -> float | None:
    """Seconds until the next request is welcome, by the server's own clock."""
    now = _moment(headers.get("date", "")) or time.time()
    if after := headers.get("retry-after"):
        until = now + float(after) if after.replace(".", "", 1).isdecimal() else _moment(after)
    elif headers.get("x-ratelimit-remaining") == "0":
        reset = headers.get("x-ratelimit-reset", "")
        until = float(reset) if reset.isdecimal() else None
    else:
        until = None
    return None if until is None else max(until - now, 0)


def _moment(http_date: str) -> float | None:
    try:
        return email.utils.parsedate_to_datetime(http_date).timestamp()
    except (ValueError, OverflowError):
        return None


def _message_in(body: Any) -> str:
    if isinstance(body, dict):
        return next((_message_in(body[key]) for key in _MESSAGE_KEYS if body.get(key)), "")
    if isinstance(body, list):
        return " ".join(map(_message_in, body[:3]))
    return "" if body is None else str(body)

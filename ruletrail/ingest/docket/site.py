"""Polite requests to one site. This is the only module of ruletrail that uses the network."""

import ipaddress
import re
import time
from collections.abc import Callable
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import NamedTuple
from urllib.parse import urljoin, urlsplit

import requests
import urllib3
from protego import Protego

from ruletrail import __version__
from ruletrail.ingest.docket.page_html import is_challenge
from ruletrail.ingest.read.limits import MEGABYTE
from ruletrail.model.docket.records import FOLDER
from ruletrail.model.errors import InputError, UsageError

CFTC = "https://www.cftc.gov"
ROBOT = "ruletrail"
USER_AGENT = f"{ROBOT}/{__version__} (reads public rule filings for its user)"

PAUSE = 1.0  # seconds from one answer to the next request
TIMEOUT = 30.0  # seconds of silence, when connecting or reading
LONGEST_ANSWER = 600.0  # seconds for one whole answer; enough for the largest file on a slow line
TRIES = 4
BACKOFF = 2.0  # seconds before the second try; it doubles after that
LONGEST_WAIT = 300.0  # seconds; a site that asks for more is better tried another time
MOST_REDIRECTS = 5
MOST_ROBOTS_BYTES = MEGABYTE  # RFC 9309 asks that at least half of that be read

_CFTC_HOSTS = ("www.cftc.gov", "cftc.gov")
_PASSING = (408, 429, 500, 502, 503, 504, 520, 521, 522, 523, 524)  # statuses worth another try
_REFUSING = (401, 403, 407, 451)
_BY_HAND = (
    "ruletrail does not work around that. Open the docket in a browser, save its pages, and give them to "
    "`ruletrail docket add`; download the filings, and give them to `ruletrail ingest`."
)


class StoppedError(InputError):
    """The site will not serve ruletrail now, so no other address is tried."""


class UnavailableError(InputError):
    """One address cannot be had. Others may be."""


class AbsentError(UnavailableError):
    """The site has nothing at the address."""


class _PassingError(Exception):
    def __init__(self, cause: str, wait: float = 0.0, *, stops: bool = False) -> None:
        self.cause, self.wait, self.stops = cause, wait, stops


class Answer(NamedTuple):
    data: bytes
    is_html: bool = False
    redirect: str = ""


class Site:
    def __init__(self, base_url: str, tell: Callable[[str], None]) -> None:
        """`tell` gets a sentence before each long wait."""
        self.base = base_url.strip().rstrip("/").removesuffix(FOLDER.rstrip("/"))
        self._origin = _origin(self.base)
        if not self._origin or re.search("[?#@]", self.base):
            raise UsageError(f"“{base_url}” is not a web address. Give one such as {CFTC}.")
        self._tell, self._pause, self._ready = tell, PAUSE, 0.0
        self._robots: Protego | None = None
        self._session = requests.Session()
        self._session.headers["User-Agent"] = USER_AGENT
        self._session.trust_env = not _is_loopback(self._origin[1])  # an office's proxy is for other machines
        self._session.auth = lambda request: request  # so that no password is taken from .netrc

    def close(self) -> None:
        self._session.close()

    def get(self, address: str, most_bytes: int) -> Answer:
        """What the site has at an address, which is its own path or a link from one of its pages."""
        if not self._robots:
            self._robots = self._read_robots()
            self._pause = max(PAUSE, float(self._robots.crawl_delay(ROBOT) or 0))
            self._ready = time.monotonic() + self._pause
            if self._pause > LONGEST_WAIT:
                raise StoppedError(
                    f"The site's robots.txt asks for {self._pause:g} s between requests. {_BY_HAND}"
                )
        return self._follow(self.base + address if address.startswith(FOLDER) else address, most_bytes)

    def _read_robots(self) -> Protego:
        try:
            return Protego.parse(
                self._follow("/robots.txt", MOST_ROBOTS_BYTES).data.decode("utf-8-sig", "replace")
            )
        except AbsentError:
            return Protego.parse("")
        except UnavailableError as error:
            raise StoppedError(
                f"{error} Without it, nothing is fetched. Try later, or use `ruletrail docket add`."
            ) from None

    def _follow(self, address: str, most_bytes: int) -> Answer:
        url = self._own(address, self.base + FOLDER)
        for _ in range(MOST_REDIRECTS + 1):
            if self._robots and not self._robots.can_fetch(url, ROBOT):
                refusal = StoppedError if FOLDER in url else UnavailableError
                raise refusal(f"The site's robots.txt does not allow {url}. {_BY_HAND}")
            answer = self._with_retries(url, most_bytes)
            if not answer.redirect:
                return answer
            url = self._own(answer.redirect, url)
        raise UnavailableError(f"{address} is redirected more than {MOST_REDIRECTS} times.")

    def _own(self, address: str, seen_at: str) -> str:
        """The address in full, if it is on this site. A mirror's pages still link to the CFTC's host."""
        try:
            url = urljoin(seen_at, address)
            parts = urlsplit(url)
        except ValueError:
            raise UnavailableError(f"“{address}” is not a web address.") from None
        if parts.netloc.lower() in _CFTC_HOSTS and _origin(url):
            url = f"{self.base}/{parts.path.lstrip('/')}{'?' * bool(parts.query)}{parts.query}"
        if _origin(url) != self._origin or "@" in parts.netloc:
            raise UnavailableError(f"{url} is not on {self.base}, so it was not followed.")
        return url

    def _with_retries(self, url: str, most_bytes: int) -> Answer:
        tries = 0
        while True:
            time.sleep(max(0.0, self._ready - time.monotonic()))
            try:
                return self._once(url, most_bytes)
            except _PassingError as error:
                tries += 1
                wait = max(error.wait, BACKOFF * 2 ** (tries - 1))
                if error.wait > LONGEST_WAIT:
                    raise StoppedError(
                        f"The site asks for a wait of {error.wait:,.0f} seconds. Try again then."
                    ) from None
                if tries == TRIES:
                    told = f"{url} could not be downloaded in {TRIES} tries: {error.cause}."
                    if error.stops:
                        raise StoppedError(
                            f"{told} Try again later, or use `ruletrail docket add`."
                        ) from None
                    time.sleep(error.wait)
                    raise UnavailableError(told) from None
                self._tell(f"{url}: {error.cause}. Trying again in {wait:,.0f} seconds.")
                time.sleep(wait)
            finally:
                self._ready = time.monotonic() + self._pause

    def _once(self, url: str, most_bytes: int) -> Answer:
        try:
            request = self._session.prepare_request(requests.Request("GET", url))
            options = self._session.merge_environment_settings(url, {}, True, None, None)
            # Straight to the adapter: the session would read a redirect's body without any limit.
            with self._session.get_adapter(url).send(request, timeout=TIMEOUT, **options) as response:
                return self._answer(url, response, most_bytes)
        except requests.exceptions.SSLError as error:
            raise StoppedError(f"No secure connection to {self.base} can be made: {error}") from None
        except (requests.Timeout, urllib3.exceptions.TimeoutError):
            raise _PassingError("the site does not answer") from None
        except (requests.ConnectionError, urllib3.exceptions.HTTPError):
            raise _PassingError("the connection failed") from None
        except (requests.RequestException, ValueError) as error:
            raise UnavailableError(f"{url} cannot be requested: {error}") from None

    def _answer(self, url: str, response: requests.Response, most_bytes: int) -> Answer:
        status, headers = response.status_code, response.headers
        if status in _REFUSING or headers.get("cf-mitigated"):
            raise StoppedError(f"The site blocks the request for {url} (status {status}). {_BY_HAND}")
        if response.is_redirect:
            return Answer(b"", redirect=headers["Location"])
        data = _body(url, response, most_bytes)
        is_html = bool(
            re.match(
                rb"(?is)(?:\xef\xbb\xbf)?\s*(?:<!--.*?-->\s*)?<(?:!doctype html|html|head|title)", data[:4096]
            )
        )
        if is_html and is_challenge(data):
            raise StoppedError(f"The site answers {url} with a check for robots. {_BY_HAND}")
        if status in _PASSING:
            wait = _seconds(headers.get("Retry-After", ""))
            raise _PassingError(f"the site answers with status {status}", wait, stops=status == 429)
        if status != 200:
            refusal = AbsentError if status in (404, 410) else UnavailableError
            raise refusal(f"{url} could not be downloaded: the site answers with status {status}.")
        return Answer(data, is_html)


def _body(url: str, response: requests.Response, most_bytes: int) -> bytes:
    too_large = UnavailableError(f"{url} is larger than the limit of {most_bytes / MEGABYTE:g} MB.")
    declared = response.headers.get("Content-Length", "")
    if declared.isascii() and declared.isdigit() and int(declared) > most_bytes:
        raise too_large
    data, deadline = bytearray(), time.monotonic() + LONGEST_ANSWER
    # read1 returns what has come, so that an answer that only trickles still meets the deadline.
    while piece := response.raw.read1(MEGABYTE, decode_content=True):
        data += piece
        if len(data) > most_bytes:
            raise too_large
        if time.monotonic() > deadline:
            raise UnavailableError(f"{url} takes more than {LONGEST_ANSWER:g} seconds to arrive.")
    return bytes(data)


def _origin(url: str) -> tuple[str, str, int] | None:
    try:
        parts = urlsplit(url)
        port = parts.port or {"http": 80, "https": 443}.get(parts.scheme)
    except ValueError:
        return None
    is_web = parts.scheme in ("http", "https") and "\\" not in parts.netloc
    return (parts.scheme, parts.hostname, port) if is_web and parts.hostname and port else None


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _seconds(retry_after: str) -> float:
    """Retry-After is a number of seconds, or a moment."""
    if re.fullmatch(r"[0-9]{1,12}", retry_after.strip()):
        return float(retry_after)
    try:
        moment = parsedate_to_datetime(retry_after)
    except ValueError:
        return 0.0
    return max(0.0, (moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)).total_seconds())

"""What the pages share: the library, its answers while it is unchanged, and what visitors have sent."""

import secrets
import threading
import time
from collections.abc import Callable, Hashable
from datetime import date
from functools import lru_cache
from typing import Any, ParamSpec, TypeVar

from flask import current_app

from ruletrail.ingest.read.limits import MEGABYTE
from ruletrail.library.library import Library
from ruletrail.model.errors import NotFoundError

P = ParamSpec("P")
T = TypeVar("T")

MOST_UPLOADED = 100 * MEGABYTE  # in one request
MOST_TYPED = 5 * MEGABYTE  # in the fields of one form; a whole rulebook is about 1 MB
MOST_REMEMBERED = 256  # answers
MOST_HELD = 30  # comparisons and reports of uploads
SETTLED = 2.0  # seconds; on the coarsest file systems, two writes closer than this can have one time


class Site:
    def __init__(self, library: Library, read_only: bool, *, shared: bool) -> None:
        self.library, self.read_only, self.shared = library, read_only, shared
        self._remembered = lru_cache(MOST_REMEMBERED)(_answer)
        self._held: dict[str, object] = {}
        self._lock = threading.Lock()

    def ask(self, question: Callable[P, T], /, *arguments: P.args, **named: P.kwargs) -> T:
        """The answer, which is worked out again only once the library file, or the day, has changed."""
        try:
            file = self.library.path.stat()
        except OSError:
            return question(*arguments, **named)
        if abs(time.time() - file.st_mtime) < SETTLED:
            return question(*arguments, **named)
        state = (file.st_ino, file.st_size, file.st_mtime_ns, date.today())
        answer: T = self._remembered(state, question, arguments, tuple(named.items()))
        return answer

    def exchanges(self) -> dict[str, str]:
        return self.ask(self.library.exchanges)

    def hold(self, thing: object) -> str:
        """Keep something in memory, never on disk, under a key that cannot be guessed."""
        key = secrets.token_urlsafe(12)
        with self._lock:
            self._held[key] = thing
            if len(self._held) > MOST_HELD:
                del self._held[next(iter(self._held))]
        return key

    def held(self, key: str, kind: type[T]) -> T:
        if not isinstance(thing := self._held.get(key), kind):
            raise NotFoundError(
                f"This page is no longer available. The app keeps the last {MOST_HELD} comparisons and "
                "reports of uploads, until it stops. What was added to the library is still there."
            )
        return thing


def _answer(state: Hashable, question: Callable[..., Any], arguments: Any, named: Any) -> Any:
    return question(*arguments, **dict(named))


def current_site() -> Site:
    site: Site = current_app.extensions["ruletrail"]
    return site

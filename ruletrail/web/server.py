"""The app on a socket, under waitress."""

import logging
import secrets
import signal
import socket
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from ipaddress import ip_address
from urllib.parse import urlencode

from waitress.server import create_server

from ruletrail.ingest.read.workers.pool import start_workers
from ruletrail.library.library import Library
from ruletrail.model.errors import RuletrailError
from ruletrail.web.app import create_app, warm_up
from ruletrail.web.shared_state import MOST_UPLOADED

THREADS = 8  # so that pages still answer while a few long downloads are being set


class Server:
    """Listens from the moment it is made. Beyond loopback it always has a token, its own if none is given."""

    def __init__(
        self,
        library: Library,
        host: str,
        port: int,
        *,
        token: str | None,
        names: Sequence[str],
        read_only: bool,
    ) -> None:
        library.exchanges()  # a file that is no library is refused now, not on every page
        listener = _listen(host, port)
        bound, port = listener.getsockname()[:2]
        self.shared = is_shared(bound, names)
        token = token or (secrets.token_urlsafe(24) if self.shared else None)
        own = socket.gethostname() if ip_address(bound).is_unspecified else host
        self.address = f"http://{f'[{own}]' if ':' in own else own}:{port}/"
        self.address += f"?{urlencode({'token': token})}" if token else ""
        self._app = create_app(library, token=token, hosts=(own, *names), read_only=read_only)
        self._server = create_server(
            self._app,
            sockets=[listener],
            threads=THREADS,
            ident="ruletrail",
            # Behind a proxy that adds TLS, the token's cookie is secure and a cited address says https.
            trusted_proxy="127.0.0.1",
            trusted_proxy_headers={"x-forwarded-proto"},
            # Above the app's own cap, so that a file which is somewhat too large gets a page that explains.
            max_request_body_size=2 * MOST_UPLOADED,
        )

    def run(self, ready: Callable[[], None]) -> None:
        """Until Ctrl-C, or until the process is asked to end. From `ready` on, either ends it cleanly."""
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that uploads are cleared away too
        with suppress(KeyboardInterrupt):
            ready()
            start_workers()
            threading.Thread(target=warm_up, args=(self._app,), daemon=True).start()
            self._server.run()


def is_shared(bound: str, names: Sequence[str]) -> bool:
    """Whether other machines can reach it: directly, or under another name through a proxy."""
    return bool(names) or not ip_address(bound).is_loopback


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError, ValueError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise RuletrailError(
            f"Cannot listen on {host}, port {port}: {cause}. Choose another --host or --port."
        ) from None

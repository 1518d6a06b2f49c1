"""Who may ask, and from where. Every request passes here first."""

import hmac
import secrets
from collections.abc import Collection
from ipaddress import ip_address
from urllib.parse import urlsplit

from flask import Flask, abort, make_response, redirect, render_template, request
from werkzeug import Response

from ruletrail.web import addresses

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_READING = ("GET", "HEAD", "OPTIONS")
_PUBLIC = ("static", "legal_css")  # the page that asks for the token needs its look
_LONGEST_SIGN_IN = 4096  # bytes; a stranger's form is not parsed beyond this


class Guards:
    def __init__(self, app: Flask, token: str | None, hosts: Collection[str], read_only: bool) -> None:
        self.form_key = secrets.token_urlsafe(24)  # in every form; another site cannot read it
        self._token = token
        self._hosts = {"localhost", *(host.lower() for host in hosts)}
        self._read_only = read_only
        for check in (self._check_host, self._check_token, self._check_write):
            app.before_request(check)
        app.after_request(_with_headers)

    def _check_host(self) -> None:
        """Another site can point its own name at this machine. It cannot do so with a numeric address."""
        try:
            name = urlsplit(f"//{request.host}").hostname or ""
            if name not in self._hosts:
                ip_address(name)
        except ValueError:
            refusal = "ruletrail does not answer to this name. Use the address that it printed.\n"
            abort(Response(refusal, 400, mimetype="text/plain"))

    def _check_token(self) -> Response | None:
        if not self._token or request.endpoint in _PUBLIC:
            return None
        # Cookies are shared between the ports of a host, so each token has its own, which does not reveal it.
        name, proof = (
            hmac.new(_bytes(self._token), use, "sha256").hexdigest() for use in (b"name", b"proof")
        )
        cookie = f"ruletrail-{name[:8]}"
        bearer = request.authorization.token if request.authorization else None
        known = _same(request.cookies.get(cookie), proof) or _same(bearer, self._token)
        offered = request.args.get("token")
        if not known and request.method == "POST" and (request.content_length or 0) <= _LONGEST_SIGN_IN:
            offered = request.form.get("token")
        if _same(offered, self._token):
            response = redirect(addresses.here(token=None), 303)
            response.set_cookie(cookie, proof, httponly=True, samesite="Lax", secure=request.is_secure)
            return response
        if known:
            return None
        page = render_template("token.html", wrong=offered is not None)
        return make_response(page, 401, {"WWW-Authenticate": "Bearer"})

    def _check_write(self) -> None:
        if request.method in _READING:
            return
        if self._read_only:
            abort(403, "This library is served read-only, so it takes no uploads and no corrections.")
        origin = request.origin.partition("://")[2] if request.origin else request.host
        if origin != request.host or request.headers.get("Sec-Fetch-Site") not in (None, "same-origin"):
            abort(403, "That form was sent from another site, so nothing was changed.")
        if not _same(request.form.get("key"), self.form_key):
            abort(
                403, "The app has restarted since that form was opened. Reload its page, and send it again."
            )


def _bytes(text: str) -> bytes:
    return text.encode(errors="replace")


def _same(offered: str | None, secret: str) -> bool:
    return hmac.compare_digest(_bytes(offered or ""), _bytes(secret))


def _with_headers(response: Response) -> Response:
    response.headers.update(HEADERS)
    if request.endpoint in _PUBLIC:
        response.headers["Cache-Control"] = "no-cache"
    return response

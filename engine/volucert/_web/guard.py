"""Keep other sites and oversized requests out."""

import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .._ground.files import MEGABYTE
from .network import Network

REQUEST_LIMIT = 20 * MEGABYTE
_LOOPBACK = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
}


class Guard:
    def __init__(self, app: ASGIApp, network: Network | None = None) -> None:
        self.app, self.network = app, network

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)

        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                answer = MutableHeaders(scope=message)
                answer.update(_HEADERS)
                answer.setdefault("Cache-Control", "no-store")
            await send(message)

        async def refuse(status: int, reason: str) -> None:
            await JSONResponse({"detail": [{"field": "", "message": reason}]}, status)(
                scope, receive, send_guarded
            )

        headers = Headers(scope=scope)
        scope.setdefault("state", {})["peer"] = self._peer(scope, headers)
        scope["state"]["is_encrypted"] = self.network is not None
        if objection := self._objection(scope, headers):
            return await refuse(403, objection)
        too_large = f"the request is larger than the limit of {REQUEST_LIMIT // MEGABYTE} MB"
        if int(headers.get("content-length", 0)) > REQUEST_LIMIT:
            return await refuse(413, too_large)
        body = bytearray()
        while (message := await receive())["type"] == "http.request":
            body += message.get("body", b"")
            if len(body) > REQUEST_LIMIT:
                return await refuse(413, too_large)
            if not message.get("more_body"):
                scope["state"]["body"] = bytes(body)
                return await self.app(scope, receive, send_guarded)
        return None

    def _objection(self, scope: Scope, headers: Headers) -> str | None:
        host = headers.get("host", "").lower()
        # A foreign Host is how DNS rebinding shows. On a network, TLS and the login see to that.
        if self.network is None and not _LOOPBACK.fullmatch(host):
            return "this server answers only as 127.0.0.1 or localhost"
        if self.network and not self._is_encrypted(scope, headers):
            return "this server answers only over HTTPS; a reverse proxy must be the one named with --proxy, and send X-Forwarded-Proto"
        # A foreign Origin is another site's page, even on this computer.
        own = f"{'https' if self.network else 'http'}://{host}"
        if headers.get("origin", own).lower() != own:
            return "requests from other sites are refused"
        return None

    def _is_encrypted(self, scope: Scope, headers: Headers) -> bool:
        if self._is_from_proxy(scope) and "x-forwarded-proto" in headers:
            return headers["x-forwarded-proto"] == "https"
        return bool(scope["scheme"] == "https")

    def _is_from_proxy(self, scope: Scope) -> bool:
        return self.network is not None and self.network.is_proxy(_client(scope))

    def _peer(self, scope: Scope, headers: Headers) -> str:
        """For the history. A proxy adds the address that it saw at the end."""
        forwarded = ",".join(headers.getlist("x-forwarded-for")).rpartition(",")[2].strip()[:60]
        return forwarded if forwarded and self._is_from_proxy(scope) else _client(scope)


def _client(scope: Scope) -> str:
    return str(scope["client"][0]) if scope.get("client") else ""

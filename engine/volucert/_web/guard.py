"""Keep other sites and oversized requests out."""

import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .._ground.files import MEGABYTE

REQUEST_LIMIT = 20 * MEGABYTE
_LOOPBACK = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
}


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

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
        # A foreign Host is how DNS rebinding shows; a foreign Origin is another site's page, even on this
        # computer.
        if not _LOOPBACK.fullmatch(host := headers.get("host", "").lower()):
            return await refuse(403, "this server answers only as 127.0.0.1 or localhost")
        if headers.get("origin", f"http://{host}").lower() != f"http://{host}":
            return await refuse(403, "requests from other sites are refused")
        too_large = f"the request is larger than the limit of {REQUEST_LIMIT // MEGABYTE} MB"
        if int(headers.get("content-length", 0)) > REQUEST_LIMIT:
            return await refuse(413, too_large)
        body = bytearray()
        while (message := await receive())["type"] == "http.request":
            body += message.get("body", b"")
            if len(body) > REQUEST_LIMIT:
                return await refuse(413, too_large)
            if not message.get("more_body"):
                scope.setdefault("state", {})["body"] = bytes(body)
                return await self.app(scope, receive, send_guarded)
        return None

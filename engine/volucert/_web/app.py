"""Put the routes together, and serve them on loopback."""

import os
import socket
import threading
import webbrowser
from typing import Any

import uvicorn
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, JSONResponse, Response
from fastapi.staticfiles import StaticFiles

from .._api.serving import font_file, record_schemas
from .._errors import InputError, Problem, gathered
from .._messages import say
from .._resources import TEMPLATES
from .._version import __version__
from . import browse, calibration, lab, lims, office, upload
from .guard import Guard
from .page import Page
from .workspace import Workspace


def create_app(workspace: Workspace) -> FastAPI:
    # The interactive documentation would load scripts from elsewhere.
    app = FastAPI(title="Volucert", version=__version__, docs_url=None, redoc_url=None)
    app.state.workspace = workspace
    app.add_middleware(Guard)
    for module in (lims, upload, office, calibration, lab, browse):
        app.include_router(module.router)
    app.add_api_route("/cjk.otf", _font, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=TEMPLATES / "workbench" / "static"))
    app.add_exception_handler(InputError, _refuse)
    app.add_exception_handler(RequestValidationError, _refuse)
    routes_only = app.openapi

    def openapi() -> dict[str, Any]:
        return routes_only() | {"components": {"schemas": record_schemas()}}

    app.openapi = openapi  # type: ignore[method-assign]
    return app


def _font() -> Response:
    """For a computer with no Chinese or Japanese font of its own."""
    return FileResponse(font_file("cjk"), headers={"Cache-Control": "max-age=86400"})


def _refuse(request: Request, error: Exception) -> Response:
    if not isinstance(error, InputError):
        details = error.errors() if isinstance(error, RequestValidationError) else []
        error = gathered(Problem(detail["msg"], str(detail["loc"][-1])) for detail in details)
    page = Page(request)
    if request.method == "GET":
        return page.html("error.html", 422, problems=page.problems(error))
    return JSONResponse({"detail": page.problems(error)}, 422)


def run_server(workspace: Workspace, port: int, *, open_browser: bool) -> None:
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        raise InputError(
            say(
                "port {port} cannot be used ({reason}); choose another",
                port=port,
                reason=os.strerror(error.errno or 0),
            ),
            "--port",
        ) from None
    url = f"http://127.0.0.1:{listener.getsockname()[1]}/"
    print(
        f"Volucert's workbench is at {url} and keeps its files in {workspace.folder.resolve()}. Ctrl-C stops it.",
        flush=True,
    )
    if open_browser:
        threading.Timer(0.5, webbrowser.open, [url]).start()
    # The first verdict should not wait for the numerical libraries.
    threading.Thread(target=__import__, args=["GTC"], daemon=True).start()
    uvicorn.Server(
        uvicorn.Config(create_app(workspace), log_level="warning", proxy_headers=False, lifespan="off")
    ).run([listener])

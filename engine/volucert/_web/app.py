"""Put the routes together, and serve them on loopback."""

import errno
import gc
import mimetypes
import socket
import threading
import webbrowser
from typing import Any

import uvicorn
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, JSONResponse, Response
from fastapi.staticfiles import StaticFiles

from .._api.computer.serving import font_file, record_schemas
from .._api.computer.warming_up import warm_up
from .._api.computer.worker import Worker
from .._ground.errors import InputError, Problem, gathered, machine_trouble
from .._ground.messages import say
from .._ground.resources import TEMPLATES
from .._ground.version import __version__
from .._lab.workspace import Workspace
from .api import lims
from .guard import Guard
from .page import Page, compile_templates
from .pages import browse, calibration, database, office, upload, weighing

_WINSOCK_ADDRESS_IN_USE = 10048


def create_app(workspace: Workspace) -> FastAPI:
    # Windows' registry may call these plain text, which a browser then refuses.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    # The interactive documentation would load scripts from elsewhere.
    app = FastAPI(title="Volucert", version=__version__, docs_url=None, redoc_url=None)
    app.state.workspace = workspace
    app.add_middleware(Guard)
    for module in (lims, database, upload, office, weighing, calibration, browse):
        app.include_router(module.router)
    app.add_api_route("/cjk.otf", _font, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=TEMPLATES / "workbench" / "static"))
    for kind in (InputError, OSError, RequestValidationError):
        app.add_exception_handler(kind, _refuse)
    routes_only = app.openapi

    def openapi() -> dict[str, Any]:
        return routes_only() | {"components": {"schemas": record_schemas()}}

    app.openapi = openapi  # type: ignore[method-assign]
    return app


def _font() -> Response:
    """For a computer with no Chinese or Japanese font of its own."""
    return FileResponse(font_file("cjk"), headers={"Cache-Control": "max-age=86400"})


def _refuse(request: Request, error: Exception) -> Response:
    page = Page(request)
    problems = page.problems(_as_input_error(error))
    if request.method == "GET":
        return page.html("error.html", 422, problems=problems)
    return JSONResponse({"detail": problems}, 422)


def _as_input_error(error: Exception) -> InputError:
    if isinstance(error, InputError):
        return error
    if isinstance(error, OSError):
        return machine_trouble(error)
    details = error.errors() if isinstance(error, RequestValidationError) else []
    return gathered(Problem(detail["msg"], str(detail["loc"][-1])) for detail in details)


def listen_on(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError as error:
        message = say(
            "port {port} cannot be used ({reason}); choose another", port=port, reason=error.strerror
        )
        if error.errno in (errno.EADDRINUSE, _WINSOCK_ADDRESS_IN_USE):
            message = say(
                "port {port} is in use; if the workbench is already running, it is at {url}; else choose another",
                port=port,
                url=_url(port),
            )
        raise InputError(message, "--port") from None


def _url(port: int) -> str:
    return f"http://127.0.0.1:{port}/"


def run_server(workspace: Workspace, listener: socket.socket, *, open_browser: bool) -> None:
    url = _url(listener.getsockname()[1])
    print(
        f"Volucert's workbench is at {url} and keeps its files in {workspace.folder.resolve()}. Ctrl-C stops it.",
        flush=True,
    )
    if open_browser:
        threading.Timer(0.5, webbrowser.open, [url]).start()
    config = uvicorn.Config(create_app(workspace), log_level="warning", proxy_headers=False, lifespan="off")
    worker = Worker()
    workspace.map_slow = worker.map
    threading.Thread(target=_warm_up, args=[workspace], daemon=True).start()
    try:
        uvicorn.Server(config).run([listener])
    finally:
        workspace.balances.close()
        worker.close()


def _warm_up(workspace: Workspace) -> None:
    compile_templates()
    warm_up(workspace)
    # The libraries stay for good. Searching them for garbage would hold up a reading or a preview now and then.
    gc.collect()
    gc.freeze()

"""Put the routes together, behind the guard and the table of access."""

import mimetypes
from functools import cache
from typing import Any

from fastapi import Depends, FastAPI
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, JSONResponse, Response
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from .._api.setup.serving import font_file
from .._ground.errors import InputError
from .._ground.resources import TEMPLATES
from .._ground.version import __version__
from .._lab.workspace import Workspace
from .access import admit
from .api import lims, v1
from .api.bodies import with_bodies
from .guard import Guard
from .network import Network
from .pages import browse, calibration, database, equipment, lab_work, people, upload, weighing
from .refusals import refuse, refuse_unknown_route


def create_app(workspace: Workspace, network: Network | None = None) -> FastAPI:
    # Windows' registry may call these plain text, which a browser then refuses.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    # The interactive documentation would load scripts from elsewhere.
    app = FastAPI(
        title="Volucert",
        version=__version__,
        docs_url=None,
        redoc_url=None,
        openapi_url=None,
        dependencies=[Depends(admit)],
    )
    app.state.workspace = workspace
    app.add_middleware(Guard, network=network)
    for module in (lims, v1, people, equipment, database, upload, lab_work, weighing, calibration, browse):
        app.include_router(module.router)
    app.add_api_route("/cjk.otf", _font, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=TEMPLATES / "workbench" / "static"))
    for kind in (InputError, OSError, RequestValidationError):
        app.add_exception_handler(kind, refuse)
    app.add_exception_handler(HTTPException, refuse_unknown_route)

    routes_only = app.openapi

    @cache
    def openapi() -> dict[str, Any]:
        return with_bodies(routes_only())

    app.openapi = openapi  # type: ignore[method-assign]
    app.add_api_route("/openapi.json", lambda: JSONResponse(openapi()), include_in_schema=False)
    return app


def _font() -> Response:
    """For a computer with no Chinese or Japanese font of its own."""
    return FileResponse(font_file("cjk"), headers={"Cache-Control": "max-age=86400"})

"""The answer to a request that is refused: a page for a browser's address bar, and JSON for all else."""

from fastapi import Request
from fastapi.exception_handlers import http_exception_handler
from fastapi.exceptions import RequestValidationError
from fastapi.responses import RedirectResponse, Response
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse

from .._ground.errors import InputError, Problem, gathered, machine_trouble
from .._lab.refusals import Conflict, NotAllowed, NotFound, NotLoggedIn
from .access import MustChangePassword, OtherSession
from .page import Page

# The older routes and the pages have always answered 422 to the last two.
_EVERYWHERE = {NotLoggedIn: 401, NotAllowed: 403}
_IN_THE_API = {NotFound: 404, Conflict: 409}


def refuse(request: Request, error: Exception) -> Response:
    page: Page = getattr(request.state, "page", None) or Page(request)
    path, problems = request.url.path, page.problems(_as_input_error(error))
    statuses = _EVERYWHERE | _IN_THE_API if path.startswith("/api/v1/") else _EVERYWHERE
    status = next((code for kind, code in statuses.items() if isinstance(error, kind)), 422)
    is_page = request.method == "GET" and not path.startswith(("/api/", "/openapi.json", "/session"))
    if is_page and isinstance(error, MustChangePassword):
        return RedirectResponse("/account", 303)
    if is_page:
        answer = page.html("people/login.html" if status == 401 else "error.html", status, problems=problems)
    elif status == 401 or isinstance(error, OtherSession):
        answer = JSONResponse({"detail": problems, "log_in": True}, status)
    else:
        answer = JSONResponse({"detail": problems}, status)
    if status == 401:
        answer.headers["WWW-Authenticate"] = "Bearer"
    return answer


def _as_input_error(error: Exception) -> InputError:
    if isinstance(error, InputError):
        return error
    if isinstance(error, OSError):
        return machine_trouble(error)
    details = error.errors() if isinstance(error, RequestValidationError) else []
    return gathered(Problem(detail["msg"], str(detail["loc"][-1])) for detail in details)


async def refuse_unknown_route(request: Request, error: Exception) -> Response:
    """In the API, in the same shape as every other refusal."""
    assert isinstance(error, HTTPException)
    if not request.url.path.startswith("/api/v1/"):
        return await http_exception_handler(request, error)
    problem = {"field": "", "file": "", "message": f"{error.detail}; /openapi.json lists the routes"}
    return JSONResponse({"detail": [problem]}, error.status_code, error.headers)

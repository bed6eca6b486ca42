"""Log in and out. A page that is open does both without being left, so that nothing typed is lost."""

from collections.abc import Mapping

from fastapi import APIRouter
from fastapi.responses import RedirectResponse, Response
from starlette.responses import JSONResponse

from ...._ground.errors import InputError
from ...._lab.calibrations.worksheet.worksheet import OUT_OF_DATE
from ...._lab.people.authenticate import authenticate
from ...._lab.people.sessions import Session, end_session, start_session
from ...._lab.people.users import User
from ...access import SESSION_COOKIE, session_of
from ...page import Page, Visit
from ..lab_work.answers import go_to

router = APIRouter()


@router.get("/login")
def show(page: Visit) -> Response:
    if not page.workspace.has_users or session_of(page):
        return RedirectResponse("/", 303)
    return page.html("people/login.html")


@router.post("/login")
def log_in(page: Visit) -> Response:
    if not page.workspace.has_users:
        raise InputError(OUT_OF_DATE)
    typed, database = page.typed(), page.workspace.database
    user = authenticate(database, typed.get("login", ""), typed.get("password", ""), page.peer)
    if earlier := session_of(page):
        end_session(database, earlier)
    return logged_in(page, user)


def logged_in(page: Page, user: User, answer: Mapping[str, object] | None = None) -> Response:
    session = start_session(page.workspace.database, user, page.peer)
    response = JSONResponse({**_for_the_script(page, session), **(answer or {})})
    page.set_cookie(response, SESSION_COOKIE, session.secret, lasting=False)
    return response


@router.get("/session")
def present_session(page: Visit) -> dict[str, object]:
    """Another tab may have logged in meanwhile."""
    return _for_the_script(page, page.session) if page.session else {}


def _for_the_script(page: Page, session: Session) -> dict[str, object]:
    return {
        "login": session.user.login,
        "name": session.user.name,
        "csrf": session.csrf_token,
        "must_change": session.user.must_change_password(page.lab.password_days),
    }


@router.post("/logout")
def log_out(page: Visit) -> Response:
    if page.session:
        end_session(page.workspace.database, page.session)
    response = JSONResponse(go_to(page, "/login"))
    response.delete_cookie(SESSION_COOKIE)
    return response

"""What each route needs of whoever asks. A route that is not listed here is refused to everyone."""

import hmac

from fastapi import Request

from .._ground.messages import say
from .._lab.people.api_tokens import CHANGE_PASSWORD, token_holder
from .._lab.people.roles import Permission
from .._lab.people.sessions import Session, find_session
from .._lab.people.users import LOG_IN, User
from .._lab.refusals import NotAllowed, NotLoggedIn
from .page import Page, Visit

SESSION_COOKIE = "volucert_session"

OPEN_TO_ALL = ("GET /login", "POST /login", "GET /cjk.otf")
# These are all that is left to a user whose password must be changed.
_OWN_ACCOUNT = ("GET /session", "POST /logout", "GET /account", "POST /account/password")
_ROUTES = {
    Permission.READ: (
        *_OWN_ACCOUNT, "POST /account/tokens", "DELETE /account/tokens", "GET /bench", "POST /bench",
        "GET /", "GET /jobs/{name}", "GET /jobs/{name}/{document}", "GET /instrument",
        "GET /orders", "GET /order", "GET /order/{document}", "GET /review", "GET /review/{name}",
        "GET /register", "GET /history", "GET /due", "GET /certificate", "GET /certificate/{document}",
        "GET /due.{ending}", "GET /control-chart", "GET /equipment", "GET /equipment/piece", "GET /equipment/work.xlsx",
        "GET /labels", "GET /labels.pdf", "GET /verify", "PUT /verify", "GET /recheck", "GET /standards",
        "GET /changes", "GET /changes.xlsx", "GET /changes/audit", "GET /lab/models", "GET /lab/models.xlsx",
        "GET /openapi.json", "POST /api/evaluate", "POST /api/certify", "GET /api/v1/events",
        "GET /api/v1/calibrations", "GET /api/v1/calibrations/{id}",
        "GET /api/v1/orders", "GET /api/v1/orders/{number:path}",
        "GET /api/v1/certificates", "GET /api/v1/certificates/{number:path}",
        "GET /api/v1/certificates/{number:path}/pdf", "GET /api/v1/certificates/{number:path}/dcc",
    ),
    Permission.CALIBRATE: (
        "POST /jobs", "PUT /jobs", "POST /specimen", "POST /jobs/{name}", "DELETE /jobs/{name}",
        "POST /jobs/{name}/reopen", "GET /jobs/{name}/weigh", "POST /jobs/{name}/weigh",
        "POST /jobs/{name}/relay", "PUT /relays/{relay}", "POST /relays/{relay}", "DELETE /relays/{relay}",
        "GET /uploads/{job}", "PUT /uploads/{job}", "POST /uploads/{job}", "DELETE /uploads/{job}",
        "POST /instrument/again", "POST /instrument/new", "POST /order/start", "POST /order/scan",
        "POST /fill/{name}/model", "POST /fill/{name}/known", "POST /fill/{name}/customer",
        "POST /fill/{name}/conditions", "POST /fill/{name}/order",
        "POST /review/{name}/submit", "POST /certificate/amend", "POST /equipment/check",
        "POST /api/v1/calibrations", "PATCH /api/v1/calibrations/{id}",
        "POST /api/v1/calibrations/{id}/readings", "POST /api/v1/calibrations/{id}/submit",
        "POST /api/v1/calibrations/{id}/discard", "POST /api/v1/certificates/{number:path}/amend",
    ),
    Permission.ENTER_ORDERS: (
        "GET /order/edit", "POST /order/edit", "PUT /orders", "PUT /order", "DELETE /order",
        "POST /api/v1/orders",
    ),
    Permission.ISSUE: ("POST /jobs/{name}/issue", "POST /api/v1/calibrations/{id}/issue"),
    Permission.RETURN: ("POST /review/{name}/return", "POST /api/v1/calibrations/{id}/return"),
    Permission.SIGN: (
        "POST /review/{name}/approve", "GET /order/sign", "POST /order/sign",
        "POST /api/v1/calibrations/{id}/approve",
    ),
    Permission.WITHDRAW: ("POST /certificate/withdraw", "POST /api/v1/certificates/{number:path}/withdraw"),
    Permission.MANAGE: (
        "POST /equipment/service",
        "GET /lab", "POST /lab", "GET /lab/images/{image}", "PUT /lab/images/{image}",
        "GET /lab/signature", "PUT /lab/signature", "GET /lab/figures", "POST /lab/figures/{standard}",
        "PUT /lab/models", "GET /lab/model", "POST /lab/model", "DELETE /lab/model",
        "GET /lab/backup", "POST /lab/backup", "GET /lab/backup/file", "POST /lab/backup/restore",
        "POST /lab/backup/numbers", "GET /lab/users", "POST /lab/users", "GET /lab/user", "POST /lab/user",
    ),
}  # fmt: skip
NEEDED = {route: permission for permission, routes in _ROUTES.items() for route in routes}


class MustChangePassword(NotAllowed):
    pass


class OtherSession(NotAllowed):
    """The page was drawn under another login than the browser has now, or is not one of ours."""


def admit(page: Visit) -> None:
    """Before every route. From here on, the page's workspace acts as the user."""
    request = page.request
    route = f"{request.method} {request.scope['route'].path}"
    if route in OPEN_TO_ALL:
        return
    if route not in NEEDED:
        raise NotAllowed(say("nobody may do this"))
    if not page.workspace.has_users:
        return
    user = _token_holder(page) or _logged_in(page, route)
    user.require(NEEDED[route])


def _token_holder(page: Page) -> User | None:
    scheme, _, token = page.request.headers.get("authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        return None
    user = token_holder(page.workspace.database, token)
    page.act_as(user)
    return user


def _logged_in(page: Page, route: str) -> User:
    session = session_of(page)
    if session is None:
        raise NotLoggedIn(LOG_IN)
    page.act_as(session.user, session)
    request = page.request
    sent = request.headers.get("x-csrf-token", "")
    if request.method != "GET" and not hmac.compare_digest(sent.encode(), session.csrf_token.encode()):
        raise OtherSession(LOG_IN)
    if route not in _OWN_ACCOUNT and session.user.must_change_password(page.lab.password_days):
        raise MustChangePassword(CHANGE_PASSWORD)
    if not _is_only_waiting(request):
        page.note_activity()
    return session.user


def session_of(page: Page) -> Session | None:
    secret = page.request.cookies.get(SESSION_COOKIE)
    return find_session(page.workspace.database, secret, page.lab.idle_minutes) if secret else None


def _is_only_waiting(request: Request) -> bool:
    """A screen that waits for its balance keeps nobody logged in."""
    return (
        request.url.path.startswith(("/relays/", "/session"))
        or request.query_params.get("action") == "listen"
    )

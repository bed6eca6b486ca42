"""The pages on which a manager adds and changes users."""

from collections.abc import Mapping
from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response
from starlette.responses import JSONResponse

from ...._ground.errors import InputError
from ...._ground.validation import choose
from ...._lab.calibrations.worksheet.worksheet import OUT_OF_DATE
from ...._lab.people import accounts
from ...._lab.people.api_tokens import revoke_tokens, tokens_of
from ...._lab.people.roles import ROLE_LABELS
from ...._lab.people.users import list_users
from ...page import Page, Visit
from ..lab_work.answers import saved
from .account_routes import new_password
from .login_routes import logged_in

router = APIRouter()


@router.get("/lab/users")
def listing(page: Visit) -> Response:
    return page.html("people/users.html", users=list_users(page.workspace.database), roles=ROLE_LABELS)


@router.post("/lab/users")
def add(page: Visit) -> Response:
    typed, database = page.typed(), page.workspace.database
    details = typed.get("login", ""), typed.get("name", ""), _ticked_roles(typed), new_password(typed)
    if page.workspace.user is None:
        return logged_in(page, accounts.add_first_user(database, *details), saved(page, "/lab/users"))
    accounts.add_user(database, _manager(page), *details)
    return JSONResponse(saved(page, "/lab/users"))


@router.get("/lab/user")
def show(page: Visit, login: str) -> Response:
    database = page.workspace.database
    shown = accounts.existing_user(database, login)
    return page.html(
        "people/user.html", shown=shown, roles=ROLE_LABELS, tokens=tokens_of(database, shown.login)
    )


@router.post("/lab/user")
def change(page: Visit, login: str, step: str) -> dict[str, Any]:
    typed, database, manager = page.typed(), page.workspace.database, _manager(page)
    match choose(step, ("roles", "disable", "enable", "password", "revoke_tokens")):
        case "roles":
            accounts.set_roles(database, manager, login, _ticked_roles(typed))
        case "password":
            accounts.reset_password(database, manager, login, new_password(typed))
        case "revoke_tokens":
            revoke_tokens(database, accounts.existing_user(database, login).login, manager.name)
        case switch:
            accounts.set_disabled(database, manager, login, disabled=switch == "disable")
    return saved(page, "/lab/users")


def _ticked_roles(typed: Mapping[str, str]) -> list[str]:
    return [role for role in ROLE_LABELS if typed.get(f"role.{role}")]


def _manager(page: Page) -> accounts.Administrator:
    user = page.workspace.user
    if user is None:
        raise InputError(OUT_OF_DATE)
    return accounts.Administrator(user.name, user.login)

"""A user's own password and tokens."""

from collections.abc import Mapping
from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from ...._ground.errors import InputError
from ...._ground.messages import say
from ...._lab.people.accounts import change_password
from ...._lab.people.api_tokens import make_token, revoke_tokens, tokens_of
from ...._lab.people.authenticate import confirm_identity
from ...._lab.people.users import User
from ...page import Page, Visit
from ..lab_work.answers import go_to
from .login_routes import logged_in

router = APIRouter()


@router.get("/account")
def show(page: Visit) -> Response:
    user = _user(page)
    return page.html(
        "people/account.html",
        must_change=user.must_change_password(page.lab.password_days),
        tokens=tokens_of(page.workspace.database, user.login),
    )


@router.post("/account/password")
def change(page: Visit) -> Response:
    typed = page.typed()
    user = change_password(
        page.workspace.database,
        _user(page),
        typed.get("present_password", ""),
        new_password(typed),
        page.peer,
    )
    return logged_in(page, user, go_to(page, "/", [say("Password changed")]))


def new_password(typed: Mapping[str, str]) -> str:
    if typed.get("password", "") != typed.get("password_again", ""):
        raise InputError(say("the two passwords differ; type them again"), "password_again")
    return typed.get("password", "")


@router.post("/account/tokens")
def new_token(page: Visit) -> dict[str, Any]:
    user, database = _user(page), page.workspace.database
    confirm_identity(database, user, page.typed().get("token_password", ""), page.peer, "token_password")
    token = make_token(database, user, page.lab.password_days)
    listed = page.part("people/tokens.html", tokens=tokens_of(database, user.login), new_token=token)
    return {"parts": {"tokens": listed}}


@router.delete("/account/tokens")
def revoke(page: Visit, name: str) -> dict[str, Any]:
    user = _user(page)
    revoke_tokens(page.workspace.database, user.login, user.name, only=name)
    return go_to(page, "/account", [say("Token revoked")])


def _user(page: Page) -> User:
    if page.workspace.user is None:
        raise InputError(say("this laboratory has no users; add the first under Laboratory, Users"))
    return page.workspace.user

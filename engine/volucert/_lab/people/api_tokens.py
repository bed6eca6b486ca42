"""Tokens, with which a program or the command line acts as a user. A token alone never checks or approves."""

import os
import secrets
from dataclasses import dataclass

from sqlalchemy import bindparam, select

from ..._ground.addresses import DatabaseAddress
from ..._ground.errors import InputError
from ..._ground.messages import say
from ..database.chain import Change, Entry, now
from ..database.database import opened, read
from ..database.tables import Row
from ..database.transaction import Transaction
from ..refusals import NotAllowed, NotLoggedIn
from .sessions import secret_hash
from .tables import tokens, users
from .users import User, logins_are_on, user_of

TOKEN_VARIABLE = "VOLUCERT_TOKEN"
CHANGE_PASSWORD = say(
    "your password was set by someone else, or is too old; log in to the workbench, and choose a new one"
)
_MOST_TOKENS = 100
_HOLDER = (
    select(users)
    .join(tokens, tokens.c.login == users.c.login)
    .where(tokens.c.sha256 == bindparam("sha256"), users.c.state == "active")
)


@dataclass(frozen=True)
class ListedToken:
    """`name` is the start of its hash."""

    name: str
    made: str


def make_token(register: DatabaseAddress, user: User, password_days: int | None) -> str:
    """For a user who has just given the password. Nobody can see the token again."""
    if user.must_change_password(password_days):
        raise NotAllowed(CHANGE_PASSWORD)
    token = f"volucert_{secrets.token_urlsafe(32)}"
    with opened(register, write=True) as database:
        if len(_rows_of(database, user.login)) >= _MOST_TOKENS:
            raise InputError(say("a user has at most {count} tokens; revoke one first", count=_MOST_TOKENS))
        row = {"sha256": secret_hash(token), "login": user.login, "made": now().isoformat()}
        database.insert(tokens, row)
        change = Change("token", "", _name_of(row), say("Token"))
        database.record(Entry("token_made", "user", user.login, user.name, [change]))
    return token


def token_holder(register: DatabaseAddress, token: str) -> User:
    for row in read(register, _HOLDER, sha256=secret_hash(token.strip())):
        return user_of(row)
    raise NotLoggedIn(
        say("this token is not known, or was revoked; make a new one with `volucert user token`")
    )


def user_of_program(register: DatabaseAddress, token: str | None = None) -> User | None:
    """For the command line and for Python. None in a lab with no users."""
    if not logins_are_on(register):
        return None
    token = token or os.environ.get(TOKEN_VARIABLE)
    if not token:
        raise NotLoggedIn(
            say(
                "this laboratory has users, so this needs a token; make one with `volucert user token`, and put it in the environment variable {variable}",
                variable=TOKEN_VARIABLE,
            ),
            file=register,
        )
    return token_holder(register, token)


def tokens_of(register: DatabaseAddress, login: str) -> list[ListedToken]:
    with opened(register) as database:
        return [ListedToken(_name_of(row), row["made"]) for row in _rows_of(database, login)]


def revoke_tokens(register: DatabaseAddress, login: str, person: str, only: str = "") -> None:
    """All of the user's, or `only` the one of this name."""
    with opened(register, write=True) as database:
        changes = []
        for row in _rows_of(database, login):
            if only in ("", _name_of(row)):
                database.remove(tokens, row["sha256"])
                changes.append(Change("token", _name_of(row), "", say("Token")))
        if changes:
            database.record(Entry("token_revoked", "user", login, person, changes))


def _rows_of(database: Transaction, login: str) -> list[Row]:
    return database.rows(select(tokens).where(tokens.c.login == login).order_by(tokens.c.made))


def _name_of(row: Row) -> str:
    return str(row["sha256"])[:8]

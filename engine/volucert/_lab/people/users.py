"""Who the users are."""

import datetime
from dataclasses import dataclass

from sqlalchemy import bindparam, exists, or_, select

from ..._ground.addresses import DatabaseAddress
from ..._ground.messages import Message, say
from ..._ground.quantities import narrow
from ..database.chain import storable
from ..database.database import read
from ..database.tables import Row, history
from ..refusals import NotAllowed
from .roles import ROLE_LABELS, ROLES_WITH, Permission
from .tables import users

LOG_IN = say("you are not logged in; log in, and do it again")
# The history is asked too, so that deleting the users does not open the lab.
_ANY_USER = select(
    or_(exists(select(users.c.login)), exists().where(history.c.area == "user")).label("found")
)
_BY_LOGIN = select(users).where(users.c.login == bindparam("login"))


@dataclass(frozen=True)
class User:
    """`name` is what certificates print. `password_chosen` is None while someone else has set the password."""

    login: str
    name: str
    roles: tuple[str, ...]
    disabled: bool = False
    password_chosen: datetime.date | None = None

    @property
    def role_labels(self) -> list[Message]:
        return [ROLE_LABELS[role] for role in self.roles]

    def may(self, permission: Permission) -> bool:
        return any(role in self.roles for role in ROLES_WITH[permission])

    def require(self, permission: Permission) -> None:
        if self.may(permission):
            return
        raise NotAllowed(
            say(
                "{person} may not do this. It needs one of these roles: {roles}. Change the user, or ask a manager",
                person=self.name,
                roles=[ROLE_LABELS[role] for role in ROLES_WITH[permission]],
            )
        )

    def must_change_password(self, password_days: int | None) -> bool:
        if self.password_chosen is None:
            return True
        age = datetime.date.today() - self.password_chosen
        return password_days is not None and age.days >= password_days


def logins_are_on(register: DatabaseAddress) -> bool:
    return any(row["found"] for row in read(register, _ANY_USER))


def login_key(typed: str) -> str:
    return narrow(storable(typed)).strip().lower()


def user_row(register: DatabaseAddress, login: str) -> Row | None:
    return next(iter(read(register, _BY_LOGIN, login=login_key(login))), None)


def list_users(register: DatabaseAddress) -> list[User]:
    return [user_of(row) for row in read(register, select(users).order_by(users.c.login))]


def user_of(row: Row) -> User:
    try:
        chosen = datetime.date.fromisoformat(row["password_chosen"])
    except (TypeError, ValueError):
        chosen = None
    roles = tuple(role for role in ROLE_LABELS if role in str(row["roles"]).split())
    return User(row["login"], row["name"], roles, row["state"] != "active", chosen)

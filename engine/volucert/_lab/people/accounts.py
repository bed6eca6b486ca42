"""Add and change users. None is ever deleted or renamed, so a name on a certificate stays one person's."""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from ..._ground.addresses import DatabaseAddress
from ..._ground.errors import InputError, not_known
from ..._ground.messages import say
from ..._ground.validation import required_text
from ..database.chain import Change, Entry, computer_user
from ..database.database import opened
from ..database.tables import Row
from ..instrument_identity import same_name
from ..refusals import NotLoggedIn
from .api_tokens import revoke_tokens
from .authenticate import confirm_identity
from .passwords import hash_of_new
from .roles import Permission, checked_roles
from .sessions import end_all_sessions
from .tables import failed_logins, users
from .users import LOG_IN, User, list_users, login_key, logins_are_on, user_of, user_row

ON_THE_COMMAND_LINE = say("On the command line")
NAMES_APART = "; "
_LOGIN = re.compile(r"\w[\w.@-]{0,63}")
_LONGEST_NAME = 80


@dataclass(frozen=True)
class Administrator:
    """Whoever changes a user: a manager in the browser, or someone who can write the database."""

    name: str
    login: str | None = None
    place: object = ""

    @classmethod
    def on_the_command_line(cls) -> "Administrator":
        return cls(computer_user(), place=ON_THE_COMMAND_LINE)


def add_user(
    register: DatabaseAddress, by: Administrator, login: str, name: str, roles: Iterable[str], password: str
) -> User:
    """The first one turns logins on for good. A password that a manager sets must be changed before any work."""
    login, name, roles = _checked_login(login), _checked_name(name), checked_roles(roles)
    row = {
        "login": login,
        "name": name,
        "roles": " ".join(roles),
        "state": "active",
        "password": hash_of_new(password, login, name),
        "password_chosen": "" if by.login else datetime.date.today().isoformat(),
    }
    with opened(register, write=True) as database:
        _check_unique(register, login, name)
        database.insert(users, row)
        database.record(Entry("user_added", "user", login, by.name, _changes({}, row), by.place))
    return user_of(row)


def add_first_user(
    register: DatabaseAddress, login: str, name: str, roles: Iterable[str], password: str
) -> User:
    """In the browser of a lab that has none. It is a manager, since only a manager can add the next."""
    with opened(register, write=True):
        if logins_are_on(register):
            raise NotLoggedIn(LOG_IN)
        return add_user(register, Administrator(computer_user()), login, name, [*roles, "manager"], password)


def set_roles(register: DatabaseAddress, by: Administrator, login: str, roles: Iterable[str]) -> None:
    _change(register, by, login, "user_changed", roles=" ".join(checked_roles(roles)))


def set_disabled(register: DatabaseAddress, by: Administrator, login: str, *, disabled: bool) -> None:
    with opened(register, write=True):
        _change(register, by, login, "user_changed", state="disabled" if disabled else "active")
        if disabled:
            _shut_out(register, by, login)


def reset_password(register: DatabaseAddress, by: Administrator, login: str, password: str) -> None:
    """Its owner must choose a new one before doing anything."""
    user = existing_user(register, login)
    hashed = hash_of_new(password, user.login, user.name)
    with opened(register, write=True) as database:
        _change(register, by, login, "password_reset", password=hashed, password_chosen="")
        database.remove(failed_logins, user.login)
        _shut_out(register, by, login)


def change_password(register: DatabaseAddress, user: User, present: str, new: str, place: object) -> User:
    """It ends the user's sessions."""
    confirm_identity(register, user, present, place, "present_password")
    if unicodedata.normalize("NFC", present) == unicodedata.normalize("NFC", new):
        raise InputError(say("this is your present password; choose another"), "password")
    columns = {
        "password": hash_of_new(new, user.login, user.name),
        "password_chosen": str(datetime.date.today()),
    }
    with opened(register, write=True) as database:
        _change(register, Administrator(user.name), user.login, "password_changed", **columns)
        end_all_sessions(database, user.login)
    return existing_user(register, user.login)


def existing_user(register: DatabaseAddress, login: str) -> User:
    row = user_row(register, login)
    if row is None:
        raise InputError(not_known(login, [user.login for user in list_users(register)]), "login")
    return user_of(row)


def _change(register: DatabaseAddress, by: Administrator, login: str, action: str, **columns: str) -> None:
    with opened(register, write=True) as database:
        login = existing_user(register, login).login
        before = database.get(users, login) or {}
        after = {**before, **columns}
        if after == before:
            return
        database.put(users, after)
        managers = [one for one in list_users(register) if one.may(Permission.MANAGE) and not one.disabled]
        if by.login and not managers:
            raise InputError(say("this would leave the laboratory with no manager; name another one first"))
        database.record(Entry(action, "user", login, by.name, _changes(before, after), by.place))


def _shut_out(register: DatabaseAddress, by: Administrator, login: str) -> None:
    with opened(register, write=True) as database:
        end_all_sessions(database, login_key(login))
        revoke_tokens(register, login_key(login), by.name)


def _changes(before: Row, after: Row) -> list[Change]:
    """Never the password's hash."""
    labels = {"name": say("Name"), "roles": say("Roles"), "state": say("Access")}
    return [
        Change(key, before.get(key, ""), after[key], label)
        for key, label in labels.items()
        if before.get(key) != after[key]
    ]


def _checked_login(typed: str) -> str:
    login = login_key(typed)
    if not _LOGIN.fullmatch(login):
        raise InputError(say("a login has up to 64 letters and digits, and may hold . _ - and @"), "login")
    return login


def _checked_name(typed: str) -> str:
    name = " ".join(required_text(typed, "name").split())
    if len(name) > _LONGEST_NAME or NAMES_APART.strip() in name or not name.isprintable():
        raise InputError(
            say("a name has up to {count} characters, and no semicolon", count=_LONGEST_NAME), "name"
        )
    return name


def _check_unique(register: DatabaseAddress, login: str, name: str) -> None:
    for other in list_users(register):
        if other.login == login:
            raise InputError(say("there is a user with this login already; choose another"), "login")
        if same_name(other.name, name):
            message = say(
                "{login} has this name already, and a certificate must tell people apart; add an initial or a number",
                login=other.login,
            )
            raise InputError(message, "name")

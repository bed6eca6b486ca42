"""A browser's login. It ends at logout, when the user is disabled, or after the lab's idle limit."""

import datetime
import hashlib
import secrets
from dataclasses import dataclass, field

from sqlalchemy import bindparam, select

from ..._ground.addresses import DatabaseAddress
from ..database.chain import Entry, now
from ..database.database import opened, read
from ..database.transaction import Transaction
from .tables import sessions, users
from .users import User, user_of

# So that not every request writes.
_NOTED_EVERY = datetime.timedelta(seconds=20)
_SESSION = (
    select(users, sessions.c.active)
    .join(sessions, sessions.c.login == users.c.login)
    .where(sessions.c.sha256 == bindparam("sha256"), users.c.state == "active")
)


@dataclass(frozen=True)
class Session:
    secret: str = field(repr=False)
    user: User
    active: datetime.datetime

    @property
    def csrf_token(self) -> str:
        """Pages send it with each change. It does not give the secret away."""
        return secret_hash(f"csrf {self.secret}")


def secret_hash(secret: str) -> str:
    """The secrets are long and random, so a quick hash is enough."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def start_session(register: DatabaseAddress, user: User, place: object) -> Session:
    """For a user who has just proved who they are."""
    session = Session(secrets.token_urlsafe(32), user, now())
    with opened(register, write=True) as database:
        _forget_ended(database)
        row = {
            "sha256": secret_hash(session.secret),
            "login": user.login,
            "active": session.active.isoformat(),
        }
        database.insert(sessions, row)
        database.record(Entry("logged_in", "user", user.login, user.name, reason=place))
    return session


def _forget_ended(database: Transaction) -> None:
    """A day is the longest idle limit. Two leave room for any time zone."""
    long_ago = (now() - datetime.timedelta(days=2)).isoformat()
    database.connection.execute(sessions.delete().where(sessions.c.active < long_ago))


def find_session(register: DatabaseAddress, secret: str, idle_minutes: int) -> Session | None:
    for row in read(register, _SESSION, sha256=secret_hash(secret)):
        active = datetime.datetime.fromisoformat(row["active"])
        if now() - active <= datetime.timedelta(minutes=idle_minutes):
            return Session(secret, user_of(row), active)
    return None


def note_activity(register: DatabaseAddress, session: Session) -> None:
    if now() - session.active < _NOTED_EVERY:
        return
    is_it = sessions.c.sha256 == secret_hash(session.secret)
    with opened(register, write=True) as database:
        database.connection.execute(sessions.update().where(is_it).values(active=now().isoformat()))


def end_session(register: DatabaseAddress, session: Session) -> None:
    with opened(register, write=True) as database:
        database.remove(sessions, secret_hash(session.secret))
        database.record(Entry("logged_out", "user", session.user.login, session.user.name))


def end_all_sessions(database: Transaction, login: str) -> None:
    database.connection.execute(sessions.delete().where(sessions.c.login == login))

"""Check a login and its password. Failures are logged, and each makes the next attempt wait longer."""

import datetime
import hashlib
import threading
from collections import defaultdict

from ..._ground.addresses import DatabaseAddress
from ..._ground.messages import say
from ..database.chain import Entry, now
from ..database.database import opened
from ..database.tables import Row
from ..refusals import NotAllowed, NotLoggedIn
from .passwords import is_right
from .tables import failed_logins
from .users import User, login_key, user_of, user_row

WRONG_LOGIN = say("the login or the password is wrong, or this user is disabled; try again, or ask a manager")
_FREE_FAILURES = 2
_LONGEST_WAIT = 900
MOST_FAILURES = 100
# Attempts on one login take turns, or many could be made before the first is counted.
_turns: defaultdict[str, threading.Lock] = defaultdict(threading.Lock)


def authenticate(register: DatabaseAddress, login: str, password: str, place: object) -> User:
    """`place` says where the attempt came from, for the history. Raises NotLoggedIn."""
    row = user_row(register, login)
    key = row["login"] if row else _key_of_unknown(login)
    with _turns[key]:
        with opened(register) as database:
            failures = database.get(failed_logins, key)
        if failures:
            _check_may_try(failures, is_known=row is not None)
        if not is_right(password, row["password"] if row else None) or row is None or user_of(row).disabled:
            _note_failure(register, key, row["login"] if row else "?", place)
            raise NotLoggedIn(WRONG_LOGIN)
        if failures:
            with opened(register, write=True) as database:
                database.remove(failed_logins, key)
    return user_of(row)


def _key_of_unknown(login: str) -> str:
    """What was typed may be a password, so it is not kept. Few keys keep the table and the history small."""
    return "?" + hashlib.sha256(login_key(login).encode()).hexdigest()[:2]


def _check_may_try(failures: Row, *, is_known: bool) -> None:
    if is_known and failures["count"] >= MOST_FAILURES:
        raise NotLoggedIn(say("too many attempts have failed; ask a manager to set a new password"))
    if failures["count"] <= _FREE_FAILURES:
        return
    wait = min(2 ** min(failures["count"] - _FREE_FAILURES, 20), _LONGEST_WAIT)
    waited = (now() - datetime.datetime.fromisoformat(failures["time"])).total_seconds()
    if 0 <= waited < wait:
        raise NotLoggedIn(
            say("several attempts have failed; wait {seconds} s, and try again", seconds=int(wait - waited))
        )


def _note_failure(register: DatabaseAddress, key: str, subject: str, place: object) -> None:
    with opened(register, write=True) as database:
        earlier = database.get(failed_logins, key)
        count = earlier["count"] + 1 if earlier else 1
        database.put(failed_logins, {"key": key, "count": count, "time": now().isoformat()})
        database.record(Entry("login_failed", "user", subject, "", reason=place))


def confirm_identity(
    register: DatabaseAddress, user: User, password: str, place: object, field: str = "password"
) -> None:
    """Someone who is logged in gives the password again. Raises NotAllowed."""
    if not password:
        raise NotAllowed(say("missing; enter your password"), field)
    try:
        authenticate(register, user.login, password, place)
    except NotLoggedIn as error:
        message = error.problems[0].message
        raise NotAllowed(
            say("the password is wrong; try again") if message is WRONG_LOGIN else message, field
        ) from None

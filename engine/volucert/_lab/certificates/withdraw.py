"""Withdraw a certificate. It stays in the register, byte for byte, and is no longer valid."""

from ..._ground.addresses import DatabaseAddress
from ..._ground.messages import say
from ..._ground.validation import required_text
from ..._presentation.issued.certificate_entry import Event
from ..database.chain import Entry, computer_user, now, storable
from ..database.database import opened
from ..people.roles import Permission
from ..people.users import User
from ..refusals import Conflict
from ..reviews.trail import add_event
from .storage.checked_rows import entry_of, existing_row
from .storage.rows import renew_latest
from .tables import withdrawals


def withdraw_certificate(
    register: DatabaseAddress, number: str, reason: str, user: User | None, person: str = ""
) -> None:
    """With no `user`, the lab has none, and `person` is the name that was typed. It cannot be undone."""
    if user:
        user.require(Permission.WITHDRAW)
    reason = required_text(reason, "reason")
    person = user.name if user else storable(person).strip() or computer_user()
    with opened(register) as database:
        existing_row(database, number)  # a mistyped register is not made
    with opened(register, write=True) as database:
        row = existing_row(database, number)
        entry, moment = entry_of(database, row), now()
        if entry.withdrawal:
            raise Conflict(entry.withdrawal.sentence)
        if entry.replaced_by:
            message = say(
                "{number} has been replaced by {later}; withdraw that one",
                number=entry.number,
                later=entry.replaced_by,
            )
            raise Conflict(message)
        database.insert(
            withdrawals,
            {"number": entry.number, "time": moment.isoformat(), "person": person, "reason": reason},
        )
        renew_latest(database, row["instrument"])
        login = user.login if user else None
        add_event(database, Event("", "withdrawn", person, moment, reason, number=entry.number, login=login))
        database.record(Entry("withdrawn", "certificate", entry.number, person, reason=reason))

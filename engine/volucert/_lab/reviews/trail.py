"""Who submitted, approved, returned and issued each calibration, and when. Events are only ever added."""

import datetime
from dataclasses import asdict

from sqlalchemy import ColumnElement, func, or_, select

from ..._ground.addresses import DatabaseAddress
from ..._ground.errors import InputError
from ..._presentation.issued.certificate_entry import Event
from ..certificates.storage.checked_rows import existing_row
from ..database.database import opened, read
from ..database.formats import NOT_A_REGISTER
from ..database.tables import Row
from ..database.transaction import Transaction
from .tables import carried_reviews, events

__all__ = ["Event", "add_event", "calibration_events", "certificate_events"]


def add_event(database: Transaction, event: Event) -> None:
    database.append(events, {**asdict(event), "time": event.time.isoformat()})


def calibration_events(register: DatabaseAddress, name: str) -> list[Event]:
    """Oldest first."""
    return _events(register, events.c.job == name) if name else []


def certificate_events(register: DatabaseAddress, number: str) -> list[Event]:
    """Its review and its issue, oldest first."""
    with opened(register) as database:
        number = existing_row(database, number)["number"]
    names = select(events.c.job).where(events.c.number == number, events.c.job != "")
    return _events(register, or_(events.c.number == number, events.c.job.in_(names)))


def _events(register: DatabaseAddress, condition: ColumnElement[bool]) -> list[Event]:
    digest = func.coalesce(carried_reviews.c.digest, events.c.digest).label("todays_digest")
    statement = select(events, digest).outerjoin(
        carried_reviews, carried_reviews.c.earlier_digest == events.c.digest
    )
    return [_event(row, register) for row in read(register, statement.where(condition).order_by(events.c.id))]


def _event(row: Row, register: DatabaseAddress) -> Event:
    try:
        time = datetime.datetime.fromisoformat(row["time"])
    except (TypeError, ValueError):
        raise InputError(NOT_A_REGISTER, file=register) from None
    return Event(
        row["job"],
        row["action"],
        row["person"],
        time,
        row["note"],
        row["todays_digest"],
        row["number"],
        row["login"],
    )

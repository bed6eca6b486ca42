"""Look things up in the register. One that does not exist yet gives empty answers."""

import datetime
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from ..._certificate.embedded import read_contents
from ..._certificate.verification import reassess, result_as_issued
from ..._evaluation import Evaluation
from ..._ground.errors import located
from ..._ground.messages import Message
from ..._ground.validation import parse_date
from ..._presentation.issued.certificate_entry import CertificateEntry, DueList
from ..._record import Lab, load_lab
from ..._record.record import Customer
from ..database.database import is_there, opened
from .lookup import queries
from .lookup.falling_due import falling_due, falling_due_at
from .lookup.known_instruments import KnownInstrument, LastSeen, known_instruments, latest_by_number
from .lookup.queries import Query
from .register import Register
from .storage.checked_rows import entry_of, existing_row

__all__ = [
    "CertificateEntry",
    "KnownInstrument",
    "LastSeen",
    "Query",
    "certificate_entry",
    "due_list",
    "find_certificates",
    "find_instruments",
    "has_register",
    "instrument_history",
    "known_customers",
    "known_equipment",
    "order_certificates",
    "stored_record",
    "stored_result",
    "todays_correction",
    "typed_day",
]


def has_register(register: Register) -> bool:
    return is_there(register.path)


def certificate_entry(register: Register, number: str) -> CertificateEntry:
    with opened(register.path) as database:
        return entry_of(database, existing_row(database, number))


def stored_result(register: Register, number: str) -> Evaluation:
    """With the figures and verdicts that the certificate has, whatever today's rules say."""
    return result_as_issued(read_contents(register.get(number).pdf))


def todays_correction(register: Register, number: str) -> Message | None:
    """Where today's rules contradict the certificate, that in one sentence."""
    today = reassess(read_contents(register.get(number).pdf))
    return today.headline if today else None


def stored_record(register: Register, number: str) -> bytes:
    """The record that the certificate embeds, as TOML."""
    return read_contents(register.get(number).pdf).files["record.toml"]


def find_certificates(
    register: Register, question: Query, *, before: str = "", most: int | None = None
) -> list[CertificateEntry]:
    """The latest first, with the replaced ones. `before` is the number after which a list goes on.

    Here a register that does not exist is an error: an empty answer would mislead.
    """
    return list(islice(queries.answer(register.path, question, before), most))


def typed_day(text: str, field: str) -> datetime.date | None:
    """A day for a Question, in any form that a record takes."""
    with located(field):
        return parse_date(text) if text.strip() else None


def instrument_history(register: Register, serial: str) -> list[CertificateEntry]:
    """Oldest first, with the replaced ones. A register that does not exist is an error."""
    with opened(register.path) as database:
        return queries.history_of(database, serial)


def order_certificates(register: Register, order: str) -> list[CertificateEntry]:
    """Oldest first, with those that were replaced or withdrawn."""
    if not has_register(register):
        return []
    with opened(register.path) as database:
        return queries.of_order(database, order)


def find_instruments(register: Register, code: str) -> list[KnownInstrument]:
    """By serial, asset or certificate number; several where instruments share one. The latest first."""
    if not has_register(register):
        return []
    with opened(register.path) as database:
        return known_instruments(database, code)


def last_seen(register: Register, codes: Sequence[str]) -> dict[str, list[LastSeen]]:
    """By the keys of these serial or asset numbers."""
    if not has_register(register):
        return {}
    with opened(register.path) as database:
        return latest_by_number(database, codes)


def known_customers(register: Register) -> list[Customer]:
    """Each once, with its latest address; the most recent first."""
    if not has_register(register):
        return []
    with opened(register.path) as database:
        return queries.customers(database)


def known_equipment(register: Register) -> dict[str, str]:
    """By what `Question.equipment` takes, a description."""
    if not has_register(register):
        return {}
    with opened(register.path) as database:
        return queries.equipment_names(database)


def due_list(
    register: Register,
    within_days: int,
    interval_months: int,
    lab: Lab | Path | None = None,
    *,
    most: int | None = None,
    customer: str = "",
) -> DueList:
    """The equipment is the lab's, or without one that on issued certificates. A customer's list has none."""
    by = datetime.date.today() + datetime.timedelta(within_days)
    if customer.strip():
        return falling_due_at(register.path, by, interval_months, customer)
    return falling_due(
        register.path, by, interval_months, load_lab(lab) if isinstance(lab, Path) else lab, most
    )

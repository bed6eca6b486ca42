"""The instruments and the lab's equipment that fall due."""

import calendar
import datetime
import json
from collections.abc import Iterator

from sqlalchemy import select

from ...._ground.addresses import DatabaseAddress
from ...._ground.errors import InputError, not_known
from ...._ground.messages import english
from ...._presentation.issued.certificate_entry import CertificateEntry, DueEquipment, DueList
from ...._record import Lab
from ...._record.record import Customer
from ...database.database import is_there, opened
from ...database.formats import NOT_A_REGISTER
from ...database.transaction import Transaction
from ...instrument_identity import same_name
from .. import tables
from ..storage.checked_rows import entry_of, rows_where
from ..tables import certificates, latest
from .queries import customers


def falling_due(
    path: DatabaseAddress, by: datetime.date, interval: int, lab: Lab | None, most: int | None = None
) -> DueList:
    """An instrument with no due date of its own is due `interval` months after its calibration.

    `most` limits the instruments to the earliest.
    """
    instruments: list[tuple[datetime.date, CertificateEntry]] = []
    # The lab file knows of renewals and retirements that no certificate has shown yet.
    equipment = list(_in_lab_file(lab)) if lab else []
    if lab is None or is_there(path):  # a lab's equipment falls due before its first certificate too
        with opened(path) as database:
            instruments = list(_instruments(database, by, interval, most))
            equipment = equipment or list(_on_certificates(database))
    return DueList(
        by,
        tuple(sorted(instruments, key=lambda pair: pair[0]))[:most],
        tuple(sorted((one for one in equipment if one.due <= by), key=lambda one: one.due)),
    )


def falling_due_at(path: DatabaseAddress, by: datetime.date, interval: int, customer: str) -> DueList:
    """One customer's instruments, by the name in any of its languages."""
    with opened(path) as database:
        known = customers(database)
        named = next((one for one in known if same_name(one.name, customer)), None)
        if named is None:
            raise InputError(not_known(customer, [english(one.name) for one in known]), "customer")
        instruments = sorted(_instruments(database, by, interval, None, named), key=lambda pair: pair[0])
    return DueList(by, tuple(instruments), (), named.name, named.address)


def _instruments(
    database: Transaction,
    by: datetime.date,
    interval: int,
    most: int | None,
    customer: Customer | None = None,
) -> Iterator[tuple[datetime.date, CertificateEntry]]:
    # Three days more, since the ends of several months can fall on one day.
    calibrated_by = _months_later(by, -interval) + datetime.timedelta(3)
    stated = select(latest.c.certificate).where(latest.c.due <= by.isoformat())
    implied = select(latest.c.certificate).where(
        latest.c.due.is_(None), latest.c.date <= calibrated_by.isoformat()
    )
    for keys in (stated, implied):
        earliest = keys.order_by(latest.c.due, latest.c.date).limit(most)
        for row in rows_where(database, certificates.c.id.in_(earliest)):
            if customer and not same_name(json.loads(row["client"]).get("name", ""), customer.name):
                continue
            entry = entry_of(database, row)
            due = entry.due or _months_later(entry.date, interval)
            if due <= by:
                yield due, entry


def _in_lab_file(lab: Lab) -> Iterator[DueEquipment]:
    for name, one in lab.equipment.items():
        if one.valid_until:
            yield DueEquipment(one.name or one.model or name, one.serial, one.valid_until)


def _on_certificates(database: Transaction) -> Iterator[DueEquipment]:
    for row in database.rows(select(tables.equipment)):
        try:
            yield DueEquipment(row["name"], row["serial"], datetime.date.fromisoformat(row["valid_until"]))
        except (TypeError, ValueError):
            raise InputError(NOT_A_REGISTER) from None


def _months_later(day: datetime.date, months: int) -> datetime.date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    year = min(max(year, 1), 9998)
    return datetime.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))

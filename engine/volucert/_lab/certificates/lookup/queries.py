"""The questions that the register answers."""

import datetime
import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from sqlalchemy import or_, select

from ...._ground.addresses import DatabaseAddress
from ...._ground.errors import InputError, excerpt
from ...._ground.messages import english, say
from ...._presentation.issued.certificate_entry import CertificateEntry
from ...._record.record import Customer
from ...database.database import opened
from ...database.tables import Row
from ...database.transaction import Transaction
from ..storage.checked_rows import entry_of, failed_as_found, row_of, rows_where
from ..storage.rows import key_of
from ..tables import certificates, last_named, particulars

_AT_A_TIME = 100  # so that no reading waits for a search of the whole register
_SEARCHED = ("number", "serial", "asset", "maker", "model", "customer", "order_number")


@dataclass(frozen=True)
class Query:
    """What is left out does not narrow the answer. The dates are of calibration, and both count."""

    text: str = ""
    failed_as_found: bool = False
    equipment: str = ""
    first_day: datetime.date | None = None
    last_day: datetime.date | None = None
    order: str = ""


def answer(path: DatabaseAddress, question: Query, before: str = "") -> Iterator[CertificateEntry]:
    """The latest first, from the certificate before the one numbered `before`."""
    if question.first_day and question.last_day and question.first_day > question.last_day:
        raise InputError(say("the first day is after the last day; swap the two dates"))
    with opened(path) as database:
        if question.equipment:
            _check_known(database, question.equipment)
        last = row_of(database, before)
    # Every row is read and checked: a condition in SQL would let an edited row drop out unseen.
    while True:
        with opened(path) as database:
            earlier = [certificates.c.id < last["id"]] if last else []
            rows = rows_where(database, *earlier, latest_first=True, most=_AT_A_TIME)
            entries = [entry_of(database, row) for row in rows if _matches(row, question)]
        if not rows:
            return
        yield from entries
        last = rows[-1]


def rows_numbered(database: Transaction, codes: Iterable[str]) -> list[Row]:
    """Those with one of these serial or asset numbers, the earliest calibration first."""
    keys = sorted(set(map(key_of, codes)) - {""})
    rows = rows_where(database, or_(certificates.c.serial_key.in_(keys), certificates.c.asset_key.in_(keys)))
    return sorted(rows, key=lambda row: row["date"])


def history_of(database: Transaction, serial: str) -> list[CertificateEntry]:
    return [entry_of(database, row) for row in rows_numbered(database, [serial])]


def of_order(database: Transaction, order: str) -> list[CertificateEntry]:
    if not key_of(order):
        return []
    named = select(particulars.c.id).where(particulars.c.order_key == key_of(order))
    return [entry_of(database, row) for row in rows_where(database, certificates.c.id.in_(named))]


def _last_naming(database: Transaction, what: str) -> list[Row]:
    keys = select(last_named.c.certificate).where(last_named.c.what == what)
    return rows_where(database, certificates.c.id.in_(keys), latest_first=True)


def customers(database: Transaction) -> list[Customer]:
    """Each once, with its latest address; the most recent first."""
    found: dict[str, Customer] = {}
    for row in _last_naming(database, "client"):
        customer = Customer.model_validate(json.loads(row["client"]))
        if customer.name:
            found.setdefault(key_of(english(customer.name)), customer)
    return list(found.values())


def equipment_names(database: Transaction) -> dict[str, str]:
    """By what to ask for (the serial number, where there is one), what it is."""
    found = {}
    for piece in _pieces(database):
        name = english(piece["name"]) or piece["role"]
        description = " ".join(filter(None, (name, piece["model"])))
        found[piece["serial"] or english(piece["name"]) or piece["model"] or piece["role"]] = description
    return dict(sorted(found.items()))


def _pieces(database: Transaction) -> Iterator[Row]:
    for row in reversed(_last_naming(database, "used")):
        yield from json.loads(row["used"])


def _check_known(database: Transaction, equipment: str) -> None:
    """An empty answer to a mistyped serial number would read as "none was affected"."""
    if not any(key_of(equipment) in _keys(piece) for piece in _pieces(database)):
        raise InputError(
            say(
                'no certificate names the equipment "{name}"; give its serial number, model or name. Known are: {known}',
                name=excerpt(equipment),
                known=list(equipment_names(database))[:40],
            )
        )


def _keys(piece: Mapping[str, object]) -> set[str]:
    name = piece["name"]
    names = name.values() if isinstance(name, dict) else [name]
    return {key_of(str(text)) for text in (*names, piece["model"], piece["serial"], piece["role"])}


def _matches(row: Row, question: Query) -> bool:
    if question.first_day and row["date"] < question.first_day.isoformat():
        return False
    if question.last_day and row["date"] > question.last_day.isoformat():
        return False
    if question.order and row["order_key"] != key_of(question.order):
        return False
    if question.text and key_of(question.text) not in key_of(" ".join(row[name] for name in _SEARCHED)):
        return False
    if not row["dcc_sha256"]:  # its PDF is damaged, so the rest cannot be ruled out
        return True
    if question.failed_as_found and not failed_as_found(row):
        return False
    wanted = key_of(question.equipment)
    return not wanted or any(wanted in _keys(piece) for piece in json.loads(row["used"]))

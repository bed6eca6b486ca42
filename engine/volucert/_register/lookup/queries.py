"""The questions that the register answers."""

import datetime
import json
import sqlite3
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..._ground.errors import InputError, excerpt
from ..._ground.messages import english, say
from ..._presentation.issued.certificate_entry import CertificateEntry
from ..._record.record import Customer
from ..storage.checked_rows import entry_of, failed_as_found, rows_where
from ..storage.rows import Row, key_of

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


def answer(database: sqlite3.Connection, question: Query, before: str = "") -> Iterator[CertificateEntry]:
    """The latest first, from the certificate before the one numbered `before`."""
    if question.first_day and question.last_day and question.first_day > question.last_day:
        raise InputError(say("the first day is after the last; change them round"))
    if question.equipment:
        _check_known(database, question.equipment)
    # Every row is read and checked: a condition in SQL would let an edited row drop out unseen.
    rows = rows_where(
        database,
        "id < coalesce((SELECT id FROM certificates WHERE number = ?), 1e18) ORDER BY id DESC",
        (before,),
    )
    return (entry_of(database, row) for row in rows if _matches(row, question))


def history_of(database: sqlite3.Connection, serial: str) -> list[CertificateEntry]:
    rows = rows_where(database, "?1 != '' AND (serial_key = ?1 OR asset_key = ?1)", (key_of(serial),))
    return [entry_of(database, row) for row in sorted(rows, key=lambda row: (row["date"], row["id"]))]


def of_order(database: sqlite3.Connection, order: str) -> list[CertificateEntry]:
    rows = rows_where(
        database,
        "id IN (SELECT id FROM particulars WHERE ?1 != '' AND order_key = ?1) ORDER BY id",
        (key_of(order),),
    )
    return [entry_of(database, row) for row in rows]


def customers(database: sqlite3.Connection) -> list[Customer]:
    """Each once, with its latest address; the most recent first."""
    latest = database.execute("SELECT max(id) FROM particulars GROUP BY client ORDER BY 1 DESC").fetchall()
    found: dict[str, Customer] = {}
    for (key,) in latest:
        for row in rows_where(database, "id = ?", (key,)):
            customer = Customer.model_validate(json.loads(row["client"]))
            if customer.name:
                found.setdefault(key_of(english(customer.name)), customer)
    return list(found.values())


def equipment_names(database: sqlite3.Connection) -> dict[str, str]:
    """By what to ask for (the serial number, where there is one), what it is."""
    found = {}
    for piece in _pieces(database):
        name = english(piece["name"]) or piece["role"]
        description = " ".join(filter(None, (name, piece["model"])))
        found[piece["serial"] or english(piece["name"]) or piece["model"] or piece["role"]] = description
    return dict(sorted(found.items()))


def _pieces(database: sqlite3.Connection) -> Iterator[Row]:
    for row in rows_where(database, "id IN (SELECT max(id) FROM particulars GROUP BY used)"):
        yield from json.loads(row["used"])


def _check_known(database: sqlite3.Connection, equipment: str) -> None:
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

"""The instruments that the register knows, for when one comes back."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ...._certificate.embedded import read_contents
from ...._presentation.issued.certificate_entry import CertificateEntry
from ...._record import Record
from ...database.transaction import Transaction
from ..storage.checked_rows import entry_of, existing_row, row_of
from ..storage.rows import key_of
from ..storage.true_row import whole_pdf
from .queries import history_of, rows_numbered


@dataclass(frozen=True)
class KnownInstrument:
    """`record` is the one that the latest certificate embeds, and `record_data` the same as TOML's data."""

    latest: CertificateEntry
    history: tuple[CertificateEntry, ...]
    record: Record
    record_data: dict[str, Any]


@dataclass(frozen=True)
class LastSeen:
    """An instrument's latest valid certificate, with its customer's name in every language given."""

    entry: CertificateEntry
    customer: object


def latest_by_number(database: Transaction, codes: Iterable[str]) -> dict[str, list[LastSeen]]:
    """For many instruments at once, and with no PDF opened. By the keys of their serial and asset numbers."""
    latest = {}
    for row in rows_numbered(database, codes):
        entry = entry_of(database, row)
        if entry.is_valid:
            latest[_identity(entry)] = LastSeen(entry, json.loads(row["client"]).get("name", ""))
    found: dict[str, list[LastSeen]] = {}
    for one in latest.values():
        for key in {key_of(one.entry.serial), key_of(one.entry.asset)}:
            found.setdefault(key, []).append(one)
    return found


def known_instruments(database: Transaction, code: str) -> list[KnownInstrument]:
    """By serial, asset or certificate number. The one calibrated last comes first."""
    entries = history_of(database, code) or _in_force_for(database, code)
    valid = {_identity(entry): entry for entry in entries if not entry.replaced_by}
    known = [_instrument_of(database, entry) for entry in valid.values()]
    return sorted(known, key=lambda one: one.latest.date, reverse=True)


def _in_force_for(database: Transaction, number: str) -> list[CertificateEntry]:
    """The certificate of that number or its last replacement, which may have corrected the serial number."""
    row = row_of(database, number)
    if row is None:
        return []
    entry = entry_of(database, row)
    while entry.replaced_by:
        entry = entry_of(database, existing_row(database, entry.replaced_by))
    return [entry]


def _instrument_of(database: Transaction, entry: CertificateEntry) -> KnownInstrument:
    namesakes = history_of(database, entry.serial or entry.asset)
    history = tuple(one for one in namesakes if _identity(one) == _identity(entry)) or (entry,)
    latest = next((one for one in reversed(history) if one.is_valid), entry)
    contents = read_contents(whole_pdf(database, existing_row(database, latest.number)))
    return KnownInstrument(latest, history, contents.record, contents.record_data())


def _identity(entry: CertificateEntry) -> tuple[str, str]:
    return key_of(entry.serial or entry.asset), key_of(entry.model)

"""Take over the rows of a register from before the history: as they stand, and sealed from now on."""

from pathlib import Path

from sqlalchemy import Table, select

from ...._ground.errors import InputError
from ...._ground.messages import say
from ...database.chain import Entry, computer_user
from ...database.tables import Row, key_column
from ...database.transaction import Transaction
from ...reviews.tables import events
from ..issue.last_numbers import note_last_numbers
from ..tables import certificates, documents, equipment, last_named, latest, particulars
from .rows import (
    CERTIFICATE_COLUMNS,
    PARTICULARS_COLUMNS,
    names_on,
    renew_latest,
    seal,
    unreadable_particulars,
)
from .true_row import row_from_certificate

_ROWS_TO_AN_ENTRY = 2000


def take_over_register(database: Transaction, path: Path, found: int) -> None:
    reason = say(
        "From a register of format {number}. What was changed before today cannot be shown.", number=found
    )
    entry = Entry("taken_over", "lab", path.name, computer_user(), reason=reason)
    if found == 1:
        _fill_particulars(database)
    for table in (certificates, documents, particulars, events, equipment):
        _adopt(database, table, entry)
    # These two follow from the certificates, so they are made anew.
    database.connection.execute(latest.delete())
    for row in database.rows(select(certificates.c.instrument).distinct()):
        renew_latest(database, row["instrument"])
    named: dict[str, Row] = {}
    for row in database.rows(select(*particulars.c["id", "client", "used"]).order_by(particulars.c.id)):
        named.update({one["key"]: one for one in names_on(row)})
    for row in named.values():
        database.insert(last_named, row)
    database.record(entry)
    note_last_numbers(database, path, with_chain=False)


def _adopt(database: Transaction, table: Table, entry: Entry) -> None:
    rows = database.connection.execute(select(table).order_by(key_column(table))).mappings()
    for count, row in enumerate(rows, 1):
        database.adopt(table, dict(row))
        if count % _ROWS_TO_AN_ENTRY == 0:
            database.record(entry)


def _fill_particulars(database: Transaction) -> None:
    for stored in database.rows(select(certificates)):
        try:
            row = row_from_certificate(database, stored)
        except InputError:
            row = {**stored, **unreadable_particulars(stored)}
        else:
            # A row that had been edited gets no seal, and so is reported whenever it is read.
            agrees = all(row[name] == stored[name] for name in CERTIFICATE_COLUMNS)
            row["seal"] = seal(row) if agrees else ""
        columns = {name: row[name] for name in ("id", "seal", *PARTICULARS_COLUMNS)}
        database.connection.execute(particulars.insert(), columns)

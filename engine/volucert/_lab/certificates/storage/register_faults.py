"""What shows that certificates were altered or removed even where the history cannot: before it began."""

import itertools
from collections.abc import Iterator

from sqlalchemy import select

from ...._ground.addresses import DatabaseAddress
from ...._ground.errors import InputError
from ...._ground.messages import Message, say
from ...database.database import in_batches, opened, read
from ...database.transaction import Transaction
from ..issue.last_numbers import lost_numbers
from ..tables import certificates, skipped_numbers
from .checked_rows import rows_where
from .true_row import whole_pdf


def register_faults(register: DatabaseAddress) -> Iterator[Message | str]:
    for rows in in_batches(register, certificates, size=50):
        with opened(register) as database:
            faults = [_fault(database, row["id"]) for row in rows]
        yield from filter(None, faults)
    yield from _gaps(register)
    with opened(register) as database:
        lost = lost_numbers(database, register)
    for number in lost:
        yield say("{number} was issued, and the register no longer holds it.", number=number)


def _fault(database: Transaction, key: int) -> Message | str | None:
    try:
        (row,) = rows_where(database, certificates.c.id == key)
        whole_pdf(database, row)
    except InputError as error:
        return error.problems[0].message
    fault: Message | None = row["fault"]
    return fault


def _gaps(register: DatabaseAddress) -> Iterator[Message]:
    skipped = {(row["run"], row["sequence"]) for row in read(register, select(skipped_numbers))}
    numbers = select(*certificates.c["run", "sequence", "number"]).order_by(
        certificates.c.run, certificates.c.sequence
    )
    for run, rows in itertools.groupby(read(register, numbers), lambda row: row["run"]):
        previous = 0
        for row in rows:
            if (
                isinstance(row["sequence"], int)
                and row["sequence"] - 1 != previous
                and (run, row["sequence"] - 1) not in skipped
            ):
                yield say("The certificate before {number} is not in the register.", number=row["number"])
            previous = row["sequence"]

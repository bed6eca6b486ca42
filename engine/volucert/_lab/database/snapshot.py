"""Copy the database as it is at one moment, while work goes on."""

from sqlalchemy import Connection, Table, select

from ..._ground.addresses import DatabaseAddress
from ..._ground.errors import InputError
from ..._ground.messages import say
from .all_tables import SEALED_TABLES
from .backends import begun, failures_worded
from .chain import seals_of
from .database import in_batches, opened
from .tables import Row, history, key_column

HAS_A_LAB = say("this database holds a lab already, and a restore replaces nothing; name an empty one")


def write_snapshot(register: DatabaseAddress, target: DatabaseAddress) -> None:
    """The rows go over in batches. The history then tells which have changed since, and one short transaction reads those."""
    with opened(target, write=True):
        pass  # makes the tables
    with failures_worded(target), begun(target, write=True) as copy:
        if copy.execute(select(history.c.id).limit(1)).first():
            raise InputError(HAS_A_LAB, file=target)
        last = 0
        for entries in in_batches(register, history):
            copy.execute(history.insert(), entries)
            last = entries[-1]["id"]
        for table in SEALED_TABLES.values():
            for rows in in_batches(register, table):
                copy.execute(table.insert(), rows)
        with opened(register) as database:
            entries = database.rows(select(history).where(history.c.id > last))
            changed = {(seal.table, seal.key) for entry in entries for seal in seals_of(entry)}
            latest = [
                (SEALED_TABLES[name], key, database.get(SEALED_TABLES[name], key)) for name, key in changed
            ]
        for entry in entries:
            copy.execute(history.insert(), entry)
        for table, key, row in latest:
            _replace(copy, table, key, row)
        copy.commit()


def _replace(copy: Connection, table: Table, key: object, row: Row | None) -> None:
    is_it = key_column(table) == key
    held = copy.execute(select(table).where(is_it)).mappings().first()
    if held and dict(held) == row:
        return
    if held:
        copy.execute(table.delete().where(is_it))
    if row:
        copy.execute(table.insert(), row)

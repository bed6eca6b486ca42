"""Copy the database as it is at one moment, while work goes on."""

from pathlib import Path

from sqlalchemy import Connection, Table, select

from . import sqlite
from .all_tables import SEALED_TABLES
from .chain import seals_of
from .database import failures_worded, in_batches, opened
from .tables import Row, history, key_column


def write_snapshot(register: Path, target: Path) -> None:
    """The rows go over in batches. The history then tells which have changed since, and one short transaction reads those."""
    with opened(target, write=True):
        pass  # makes the tables
    with failures_worded(target), sqlite.begun(target, write=True) as copy:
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

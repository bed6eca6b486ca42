"""Bring a register of format 1 to format 2. It only adds tables, in one transaction, after a backup."""

import filecmp
import itertools
import os
import sqlite3
from contextlib import closing
from pathlib import Path

from ..._ground.errors import InputError
from .rows import CERTIFICATE_COLUMNS, PARTICULARS_COLUMNS, insert, seal, unreadable_particulars
from .sql_tables import FORMAT_2, INDEXES_OF_FORMAT_2, TABLES_OF_FORMAT_2
from .true_row import row_from_certificate


def migrate(database: sqlite3.Connection, path: Path) -> None:
    database.execute("BEGIN IMMEDIATE")
    # Another process may have done it while this one waited for the lock.
    if database.execute("PRAGMA user_version").fetchone()[0] == 1:
        _back_up(path)
        for statement in FORMAT_2:
            database.execute(statement)
        _fill_particulars(database)
    database.execute("COMMIT")


def read_unmigrated(database: sqlite3.Connection) -> None:
    """The new tables for this connection alone, leaving the file as it is."""
    for statement in (*(f"CREATE TEMP TABLE {table}" for table in TABLES_OF_FORMAT_2), *INDEXES_OF_FORMAT_2):
        database.execute(statement)
    _fill_particulars(database)


def _back_up(path: Path) -> None:
    """As NAME.format-1.bak. The caller holds the lock, so nobody writes to either file meanwhile."""
    partial = path.with_name(f"{path.name}.partial.bak")
    try:
        partial.unlink(missing_ok=True)
        # Through SQLite: closing a plain handle of the file would give up this process's lock on it.
        with (
            closing(sqlite3.connect(path.absolute())) as source,
            closing(sqlite3.connect(partial.absolute())) as copy,
        ):
            copy.execute("PRAGMA journal_mode = OFF")
            source.backup(copy)
        with partial.open("r+b") as stream:
            os.fsync(stream.fileno())
        for count in itertools.count(1):
            ending = "" if count == 1 else f".{count}"
            backup = path.with_name(f"{path.name}.format-1{ending}.bak")
            if not backup.exists():
                partial.rename(backup)
                return
            if filecmp.cmp(backup, partial, shallow=False):  # from a migration that was cut short
                return
    finally:
        partial.unlink(missing_ok=True)


def _fill_particulars(database: sqlite3.Connection) -> None:
    for (key,) in database.execute("SELECT id FROM certificates").fetchall():
        stored = dict(database.execute("SELECT * FROM certificates WHERE id = ?", (key,)).fetchone())
        try:
            row = row_from_certificate(database, stored)
        except InputError:
            row = {**stored, **unreadable_particulars(stored)}
        else:
            # A row that had been edited gets no seal, and so is reported whenever it is read.
            agrees = all(row[name] == stored[name] for name in CERTIFICATE_COLUMNS)
            row["seal"] = seal(row) if agrees else ""
        insert(database, "particulars", {name: row[name] for name in ("id", "seal", *PARTICULARS_COLUMNS)})

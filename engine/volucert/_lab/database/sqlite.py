"""All that is particular to SQLite: connecting, locking, the file's marks, and copying the file.

It keeps its rollback journal. A write-ahead log would be damaged by two computers on one shared drive.
"""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import lru_cache
from pathlib import Path

from sqlalchemy import Connection, Engine, NullPool, create_engine

from ..._ground.errors import InputError
from ..._ground.messages import say

FORMAT = 3
NOT_A_REGISTER = say(
    "this is not a Volucert register, or it is damaged; name another file, or restore a backup"
)
_APPLICATION_ID = int.from_bytes(b"VOLU", "big")
_WAIT_SECONDS = 600


class _Thread(threading.local):
    kept: dict[Path, Connection] | None = None


_thread = _Thread()


@lru_cache(maxsize=16)
def _engine(path: Path) -> Engine:
    """With no pool, no connection outlives a file that is replaced."""
    return create_engine(
        "sqlite://",
        creator=lambda: sqlite3.connect(path, timeout=_WAIT_SECONDS, isolation_level=None),
        poolclass=NullPool,
    )


@contextmanager
def begun(path: Path, *, write: bool) -> Iterator[Connection]:
    """What is not committed inside is rolled back."""
    if write:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise unusable(path, error) from None
    with _connected(path.absolute()) as connection:
        if write:
            connection.exec_driver_sql("PRAGMA synchronous = EXTRA")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
        yield connection


@contextmanager
def staying_connected() -> Iterator[None]:
    """This thread's transactions inside share a connection, since each new one must read the schema again."""
    _thread.kept = {}
    try:
        yield
    finally:
        kept, _thread.kept = _thread.kept, None
        for connection in kept.values():
            connection.close()


@contextmanager
def _connected(path: Path) -> Iterator[Connection]:
    if _thread.kept is None:
        with _engine(path).connect() as connection:
            yield connection
        return
    if path not in _thread.kept:
        _thread.kept[path] = _engine(path).connect()
    try:
        yield _thread.kept[path]
    finally:
        _thread.kept[path].rollback()


def unusable(path: Path, reason: object) -> InputError:
    message = say(
        "the register cannot be used ({reason}), and is unchanged; check the free space and the rights, then run the command again",
        reason=str(reason),
    )
    return InputError(message, file=path)


def format_of(connection: Connection, path: Path) -> int:
    """0 for an empty file."""
    application = connection.exec_driver_sql("PRAGMA application_id").scalar_one()
    version: int = connection.exec_driver_sql("PRAGMA user_version").scalar_one()
    if (
        not application
        and not version
        and not connection.exec_driver_sql("SELECT 1 FROM sqlite_master").first()
    ):
        return 0
    if application != _APPLICATION_ID or version < 1:
        raise InputError(NOT_A_REGISTER, file=path)
    if version > FORMAT:
        message = say(
            "format {found} is not one that this version reads (it reads {known}); upgrade Volucert",
            found=version,
            known=FORMAT,
        )
        raise InputError(message, file=path)
    return version


def mark_as_current(connection: Connection) -> None:
    """An earlier release reads these, and refuses the file."""
    connection.exec_driver_sql(f"PRAGMA application_id = {_APPLICATION_ID}")
    connection.exec_driver_sql(f"PRAGMA user_version = {FORMAT}")


def copy_file(path: Path, target: Path) -> None:
    """Through SQLite: closing a plain handle of the file would give up this process's lock on it."""
    try:
        with (
            closing(sqlite3.connect(path.absolute())) as source,
            closing(sqlite3.connect(target.absolute())) as copy,
        ):
            copy.execute("PRAGMA journal_mode = OFF")
            source.backup(copy)
    except sqlite3.Error as error:
        raise OSError(str(error)) from None
    with target.open("r+b") as stream:
        os.fsync(stream.fileno())

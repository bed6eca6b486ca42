"""All that is particular to SQLite: connecting, locking, the file's marks, and copying the file.

It keeps its rollback journal. A write-ahead log would be damaged by two computers on one shared drive.
"""

import os
import sqlite3
import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext
from functools import lru_cache
from pathlib import Path

from filelock import FileLock
from sqlalchemy import Connection, Engine, NullPool, QueuePool, create_engine, exc

from ..._ground.errors import InputError, located
from ..._ground.messages import say
from .formats import FORMAT, NOT_A_REGISTER, known_format

_APPLICATION_ID = int.from_bytes(b"VOLU", "big")
_WAIT_SECONDS = 600
_keeps_connections = threading.Event()
# SQLite's own waiting is by sleeping and trying again, which is slower than a queue.
_writers: defaultdict[Path, threading.RLock] = defaultdict(threading.RLock)


def keep_connections() -> None:
    """For a server, since each new connection must read the schema again."""
    _keeps_connections.set()


@lru_cache(maxsize=16)
def _engine(path: Path, kept_inode: int) -> Engine:
    """No connection outlives a file that is replaced: there is no pool, or one for each inode."""

    def connect() -> sqlite3.Connection:
        return sqlite3.connect(path, timeout=_WAIT_SECONDS, isolation_level=None, check_same_thread=False)

    if kept_inode:
        return create_engine(
            "sqlite://", creator=connect, poolclass=QueuePool, max_overflow=-1, pool_use_lifo=True
        )
    return create_engine("sqlite://", creator=connect, poolclass=NullPool)


def _kept_inode(path: Path) -> int:
    try:
        return path.stat().st_ino if _keeps_connections.is_set() else 0
    except OSError:
        return 0


@contextmanager
def begun(path: Path, *, write: bool) -> Iterator[Connection]:
    """What is not committed inside is rolled back."""
    file = path.absolute()
    inode = _kept_inode(file)
    if write and not inode:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise unusable(path, error) from None
    with _writers[file] if write else nullcontext(), _engine(file, inode).connect() as connection:
        if write and not connection.info.get("is_durable"):
            connection.exec_driver_sql("PRAGMA synchronous = EXTRA")
            connection.info["is_durable"] = True
        connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
        yield connection


@contextmanager
def turn_to_issue(path: Path) -> Iterator[None]:
    with located(file=path), FileLock(path.with_name(f".{path.name}.issuing"), mode=0o666):
        yield


def failure(error: exc.DBAPIError, path: Path) -> InputError | None:
    """None for a fault of ours, which is no fault of the file."""
    if isinstance(error, exc.OperationalError):
        is_damaged = "no such" in str(error.orig) or "UTF-8" in str(error.orig)
        return InputError(NOT_A_REGISTER, file=path) if is_damaged else unusable(path, error.orig)
    if type(error) in (exc.DatabaseError, exc.IntegrityError):
        return InputError(NOT_A_REGISTER, file=path)
    return None


def unusable(path: Path, reason: object) -> InputError:
    message = say(
        "the register cannot be used ({reason}), and is unchanged; check the free space and the rights, then run the command again",
        reason=str(reason),
    )
    return InputError(message, file=path)


def format_of(connection: Connection, path: Path) -> int:
    """0 for an empty file."""
    version: int = connection.exec_driver_sql("PRAGMA user_version").scalar_one()
    if version == FORMAT and connection.info.get("is_ours"):
        return version
    application = connection.exec_driver_sql("PRAGMA application_id").scalar_one()
    if (
        not application
        and not version
        and not connection.exec_driver_sql("SELECT 1 FROM sqlite_master").first()
    ):
        return 0
    if application != _APPLICATION_ID or version < 1:
        raise InputError(NOT_A_REGISTER, file=path)
    connection.info["is_ours"] = True
    return known_format(version, path)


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

"""Open the database, and word its failures. It is made or migrated on first use."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from sqlalchemy import ColumnElement, Select, Table, select

from ..._ground.addresses import DatabaseAddress, ServerAddress
from ..._ground.errors import InputError, located
from ..._ground.messages import say
from . import postgresql
from .backends import begun, failures_worded, format_of
from .formats import FORMAT
from .tables import Row, key_column
from .transaction import Transaction

NO_REGISTER = say("there is no register here; check the name. `volucert issue` makes one on first use")


class _OpenTransactions(threading.local):
    def __init__(self) -> None:
        self.by_path: dict[DatabaseAddress, Transaction] = {}


_open = _OpenTransactions()


def is_there(path: DatabaseAddress) -> bool:
    """True also where it cannot be looked at, so that opening it says why."""
    if isinstance(path, ServerAddress):
        return postgresql.has_tables(path)
    try:
        path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return False
    except OSError:
        return True
    return True


def is_open(path: DatabaseAddress) -> bool:
    """Whether this thread is inside a transaction."""
    return path.absolute() in _open.by_path


@contextmanager
def opened(path: DatabaseAddress, *, write: bool = False) -> Iterator[Transaction]:
    """One transaction, or the one that this thread is already in. A writer holds the lock from the start."""
    if outer := _open.by_path.get(path.absolute()):
        if write and not outer.writes:
            raise AssertionError("a transaction that reads cannot go on to write")
        yield outer
        return
    if not write and not is_there(path):
        raise InputError(NO_REGISTER, file=path)
    # What a writer refuses is mostly about the work in hand, and not about this file.
    place = nullcontext() if write else located(file=path)
    with place, failures_worded(path), _begun(path, write=write) as transaction:
        _open.by_path[path.absolute()] = transaction
        try:
            yield transaction
        finally:
            del _open.by_path[path.absolute()]
        if write:
            transaction.commit()


@contextmanager
def _begun(path: DatabaseAddress, *, write: bool) -> Iterator[Transaction]:
    with begun(path, write=write) as connection:
        if format_of(connection, path) == FORMAT:
            yield Transaction(connection, writes=write)
            return
    from .upgrade import upgraded  # Alembic is slow to import, and seldom needed

    with begun(upgraded(path, must=write), write=write) as connection:
        yield Transaction(connection, writes=write)


def probe(path: DatabaseAddress) -> None:
    """Raise as opening would, but change nothing: an older format is not migrated."""
    with failures_worded(path), begun(path, write=False) as connection:
        if format_of(connection, path):
            connection.exec_driver_sql("SELECT max(id) FROM certificates")


def in_batches(
    path: DatabaseAddress, table: Table, *where: ColumnElement[bool], size: int = 200
) -> Iterator[list[Row]]:
    """By their keys, each batch in a transaction of its own, so that no reading waits for a long search."""
    column = key_column(table)
    first: Select[*tuple[object, ...]] = select(table).where(*where).order_by(column).limit(size)
    statement = first
    while True:
        with opened(path) as database:
            rows = database.rows(statement)
        if not rows:
            return
        yield rows
        statement = first.where(column > rows[-1][column.name])


def read(path: DatabaseAddress, statement: Select[*tuple[object, ...]], **parameters: object) -> list[Row]:
    """A database that does not exist yet has no rows."""
    if not is_there(path):
        return []
    with opened(path) as database:
        return database.rows(statement, **parameters)

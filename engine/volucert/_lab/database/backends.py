"""The few things that SQLite and PostgreSQL each do in their own way."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from sqlalchemy import Connection, exc

from ..._ground.addresses import DatabaseAddress
from . import postgresql, sqlite


def begun(address: DatabaseAddress, *, write: bool) -> AbstractContextManager[Connection]:
    """A transaction, which is rolled back unless it is committed inside. A writer holds the lock from the start."""
    if isinstance(address, Path):
        return sqlite.begun(address, write=write)
    return postgresql.begun(address, write=write)


def format_of(connection: Connection, address: DatabaseAddress) -> int:
    if isinstance(address, Path):
        return sqlite.format_of(connection, address)
    return postgresql.format_of(connection, address)


@contextmanager
def turn_to_issue(address: DatabaseAddress) -> Iterator[None]:
    """One issuer at a time, in any process. It holds up no other writer."""
    turn = sqlite.turn_to_issue(address) if isinstance(address, Path) else postgresql.turn_to_issue(address)
    with failures_worded(address), turn:
        yield


@contextmanager
def failures_worded(address: DatabaseAddress) -> Iterator[None]:
    try:
        yield
    except exc.DBAPIError as error:
        worded = (
            sqlite.failure(error, address)
            if isinstance(address, Path)
            else postgresql.failure(error, address)
        )
        if worded is None:
            raise
        raise worded from None

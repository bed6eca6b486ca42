"""All that is particular to PostgreSQL: connecting, locking, and keeping its password out of messages."""

import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection, Engine, create_engine, exc

from ..._ground.addresses import ServerAddress
from ..._ground.errors import InputError
from ..._ground.messages import say
from .formats import NOT_A_REGISTER, known_format

# Advisory locks, which all servers of one database share.
_WRITING, _ISSUING = int.from_bytes(b"VOLUW", "big"), int.from_bytes(b"VOLUI", "big")
_CONNECT_SECONDS = 10
_WAIT_SECONDS = 600
_MOST_ENGINES = 4
_with_tables: set[ServerAddress] = set()
_engines: dict[ServerAddress, Engine] = {}  # the one used last stands last
_choosing_engine = threading.Lock()
# Issuers wait here, without a connection: else they could take all, and leave none for the one whose turn it is.
_issuers: defaultdict[ServerAddress, threading.Lock] = defaultdict(threading.Lock)


def _engine(address: ServerAddress) -> Engine:
    """An engine that is dropped is closed at once, since the server has only so many connections."""
    with _choosing_engine:
        engine = _engines.pop(address, None) or _new_engine(address)
        _engines[address] = engine
        if len(_engines) > _MOST_ENGINES:
            least_recent = next(iter(_engines))
            _engines.pop(least_recent).dispose()
    return engine


def _new_engine(address: ServerAddress) -> Engine:
    try:
        import psycopg
    except ImportError:
        message = say("PostgreSQL needs the extra [postgresql] of Volucert; install it as the manual says")
        raise InputError(message, file=address) from None

    def connect() -> object:
        options = {
            "client_encoding": "utf8",
            "connect_timeout": str(_CONNECT_SECONDS),
            **dict(address.secrets),
        }
        return psycopg.connect(psycopg.conninfo.make_conninfo(address.url, **options))

    return create_engine(
        "postgresql+psycopg://",
        creator=connect,
        pool_pre_ping=True,
        pool_use_lifo=True,
        pool_size=5,
        max_overflow=30,
        pool_timeout=_WAIT_SECONDS,
    )


@contextmanager
def begun(address: ServerAddress, *, write: bool) -> Iterator[Connection]:
    """As in SQLite, there is one writer at a time, and a reader sees one moment."""
    with _engine(address).connect() as connection:
        if write:
            connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITING})")
        else:
            connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield connection


@contextmanager
def turn_to_issue(address: ServerAddress) -> Iterator[None]:
    with _issuers[address], _engine(address).connect() as connection:
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_ISSUING})")
        yield


def has_tables(address: ServerAddress) -> bool:
    """True also where the server does not answer, so that opening it says why."""
    if address in _with_tables:
        return True
    try:
        with begun(address, write=False) as connection:
            if not format_of(connection, address):
                return False
    except (exc.DBAPIError, InputError):
        return True
    _with_tables.add(address)
    return True


def format_of(connection: Connection, address: ServerAddress) -> int:
    """0 for an empty database."""
    if not connection.exec_driver_sql("SELECT to_regclass('alembic_version')").scalar():
        return 0
    version = str(connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar())
    if not version.isdecimal():
        raise InputError(NOT_A_REGISTER, file=address)
    return known_format(int(version), address)


def failure(error: exc.DBAPIError, address: ServerAddress) -> InputError:
    if getattr(error.orig, "sqlstate", None) in ("42P01", "42703"):  # a table or a column is gone
        return InputError(NOT_A_REGISTER, file=address)
    reason = str(error.orig).strip().partition("\n")[0]
    for _, secret in address.secrets:
        reason = reason.replace(secret, "…") if secret else reason
    if isinstance(error, exc.DataError):
        return InputError(say("the database cannot hold this value ({reason}); change it", reason=reason))
    message = say(
        "the database cannot be used ({reason}); check its address, the password and the rights, and that the server runs",
        reason=reason,
    )
    return InputError(message, file=address)

"""Open a register, make it on first use, and word its failures."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from .._errors import InputError
from .._messages import say

FORMAT = 1
APPLICATION_ID = int.from_bytes(b"VOLU", "big")
_WAIT_SECONDS = 600

_SCHEMA = (
    """CREATE TABLE certificates (
        id INTEGER PRIMARY KEY,
        number TEXT NOT NULL UNIQUE,
        run TEXT NOT NULL,                  -- the number without its sequence: a new run starts at 1
        sequence INTEGER NOT NULL,
        fingerprint TEXT NOT NULL UNIQUE,   -- of the record, so that none is issued twice
        sha256 TEXT NOT NULL UNIQUE,        -- of the PDF
        replaces TEXT UNIQUE REFERENCES certificates (number),
        reason TEXT,
        issued TEXT NOT NULL,
        date TEXT NOT NULL,
        due TEXT,
        instrument TEXT NOT NULL,
        serial_key TEXT NOT NULL,
        asset_key TEXT NOT NULL,
        serial TEXT NOT NULL,
        asset TEXT NOT NULL,
        model TEXT NOT NULL,
        customer TEXT NOT NULL,
        standard TEXT NOT NULL,
        verdict TEXT NOT NULL,
        lang TEXT NOT NULL,
        points TEXT NOT NULL,               -- JSON: each series' error, U and limit, for the history
        UNIQUE (run, sequence))""",
    "CREATE INDEX by_serial ON certificates (serial_key)",
    "CREATE INDEX by_asset ON certificates (asset_key)",
    "CREATE INDEX by_instrument ON certificates (instrument, date)",
    "CREATE TABLE documents (id INTEGER PRIMARY KEY REFERENCES certificates, pdf BLOB NOT NULL, dcc BLOB NOT NULL, result TEXT NOT NULL)",
    # Each instrument's latest certificate, so that `due` reads only its answer.
    "CREATE TABLE latest (instrument TEXT PRIMARY KEY, certificate INTEGER NOT NULL REFERENCES certificates, date TEXT NOT NULL, due TEXT)",
    "CREATE INDEX by_due ON latest (due, date)",
    "CREATE TABLE equipment (key TEXT PRIMARY KEY, name TEXT NOT NULL, serial TEXT NOT NULL, valid_until TEXT NOT NULL)",
    *(
        f"CREATE TRIGGER keep_{table}_{change} BEFORE {change} ON {table} BEGIN SELECT RAISE(ABORT, 'an issued certificate is never changed'); END"
        for table in ("certificates", "documents")
        for change in ("update", "delete")
    ),
    f"PRAGMA application_id = {APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT}",
)
_NOT_A_REGISTER = say(
    "this is not a Volucert register, or it is damaged; name another file, or restore a backup"
)


@contextmanager
def opened(path: Path, *, write: bool = False) -> Iterator[sqlite3.Connection]:
    """One transaction. A writer holds the lock from the start, so that no two take the same number."""
    if not write and not path.exists():
        raise InputError(
            say("there is no register here; check the name. `volucert issue` makes one on first use"),
            file=path,
        )
    try:
        if write:
            path.parent.mkdir(parents=True, exist_ok=True)
        with closing(
            sqlite3.connect(path.absolute(), timeout=_WAIT_SECONDS, isolation_level=None)
        ) as database:
            database.row_factory = sqlite3.Row
            database.execute("PRAGMA synchronous = EXTRA")
            database.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            _prepare(database, path)
            yield database
            database.execute("COMMIT" if write else "ROLLBACK")
    except (sqlite3.OperationalError, OSError) as error:
        raise InputError(
            say(
                "the register cannot be used ({reason}), and is unchanged; check the free space and the rights, then run the command again",
                reason=str(error),
            ),
            file=path,
        ) from None
    except sqlite3.DatabaseError as error:
        if type(error) is not sqlite3.DatabaseError:
            raise  # a fault of ours, not of the file
        raise InputError(_NOT_A_REGISTER, file=path) from None


def _prepare(database: sqlite3.Connection, path: Path) -> None:
    application, version = (
        database.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version")
    )
    if not application and not version and not database.execute("SELECT 1 FROM sqlite_master").fetchone():
        for statement in _SCHEMA:
            database.execute(statement)
    elif application != APPLICATION_ID:
        raise InputError(_NOT_A_REGISTER, file=path)
    elif version > FORMAT:
        raise InputError(
            say(
                "format {found} is not one that this version reads (it reads {known}); upgrade Volucert",
                found=version,
                known=FORMAT,
            ),
            file=path,
        )

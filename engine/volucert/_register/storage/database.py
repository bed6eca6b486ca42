"""Open a register, make or migrate it on first use, and word its failures."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ..._ground.errors import InputError, located
from ..._ground.messages import say
from .migration import migrate, read_unmigrated
from .sql_tables import APPLICATION_ID, FORMAT, FORMAT_1, FORMAT_2

_WAIT_SECONDS = 600
_NOT_A_REGISTER = say(
    "this is not a Volucert register, or it is damaged; name another file, or restore a backup"
)


def is_there(path: Path) -> bool:
    """True also where it cannot be looked at, so that opening it says why."""
    try:
        path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return False
    except OSError:
        return True
    return True


@contextmanager
def opened(path: Path, *, write: bool = False) -> Iterator[sqlite3.Connection]:
    """One transaction. A writer holds the lock from the start, so that no two take the same number."""
    if not write and not is_there(path):
        raise InputError(
            say("there is no register here; check the name. `volucert issue` makes one on first use"),
            file=path,
        )
    with located(file=path), _failures_worded(path):
        if write:
            path.parent.mkdir(parents=True, exist_ok=True)
        connection = sqlite3.connect(path.absolute(), timeout=_WAIT_SECONDS, isolation_level=None)
        with closing(connection) as database:
            database.row_factory = sqlite3.Row
            database.execute("PRAGMA synchronous = EXTRA")
            _begin(database, path, write=write)
            yield database
            database.execute("COMMIT" if write else "ROLLBACK")


def probe(path: Path) -> None:
    """Raise as opening would, but change nothing: an older format is not migrated."""
    with _failures_worded(path), closing(sqlite3.connect(path.absolute(), timeout=5)) as database:
        if _format(database, path):
            database.execute("SELECT max(id) FROM certificates").fetchone()


def _begin(database: sqlite3.Connection, path: Path, *, write: bool) -> None:
    begin = "BEGIN IMMEDIATE" if write else "BEGIN"
    database.execute(begin)
    found = _format(database, path)
    if found == 0:
        for statement in (*FORMAT_1, *FORMAT_2):
            database.execute(statement)
    elif found < FORMAT:
        database.execute("ROLLBACK")
        migrated = _migrated(database, path, must=write)
        database.execute(begin)
        if not migrated:
            read_unmigrated(database)


def _migrated(database: sqlite3.Connection, path: Path, *, must: bool) -> bool:
    try:
        migrate(database, path)
    except (sqlite3.OperationalError, OSError):
        if must:
            raise
        # An auditor's copy may lie where nothing can be written.
        database.rollback()
        return False
    return True


def _format(database: sqlite3.Connection, path: Path) -> int:
    """0 for an empty file."""
    application = database.execute("PRAGMA application_id").fetchone()[0]
    version: int = database.execute("PRAGMA user_version").fetchone()[0]
    if not application and not version and not database.execute("SELECT 1 FROM sqlite_master").fetchone():
        return 0
    if application != APPLICATION_ID or version < 1:
        raise InputError(_NOT_A_REGISTER, file=path)
    if version > FORMAT:
        raise InputError(
            say(
                "format {found} is not one that this version reads (it reads {known}); upgrade Volucert",
                found=version,
                known=FORMAT,
            ),
            file=path,
        )
    return version


@contextmanager
def _failures_worded(path: Path) -> Iterator[None]:
    try:
        yield
    except (sqlite3.OperationalError, OSError) as error:
        raise InputError(
            say(
                "the register cannot be used ({reason}), and is unchanged; check the free space and the rights, then run the command again",
                reason=str(error),
            ),
            file=path,
        ) from None
    except sqlite3.DatabaseError as error:
        if type(error) not in (sqlite3.DatabaseError, sqlite3.IntegrityError):
            raise  # a fault of ours, not of the file
        raise InputError(_NOT_A_REGISTER, file=path) from None

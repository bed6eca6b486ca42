"""Make a database, or bring one of an earlier release up to date: in one transaction, after a backup."""

import atexit
import filecmp
import itertools
import shutil
import tempfile
import threading
from functools import lru_cache
from pathlib import Path

from alembic import command
from alembic.config import Config
from sqlalchemy import Connection, exc

from ..._ground.addresses import DatabaseAddress, ServerAddress
from ..certificates.storage.earlier_registers import take_over_register
from . import postgresql, sqlite
from .formats import FORMAT
from .transaction import Transaction

_BEFORE_THE_HISTORY = (1, 2)
# Alembic keeps the running migration in a global.
_one_at_a_time = threading.Lock()


def upgraded(path: DatabaseAddress, *, must: bool) -> DatabaseAddress:
    """The file to open. Unless it `must` be this one, an auditor's read-only file is read through a copy."""
    if isinstance(path, ServerAddress):
        with postgresql.begun(path, write=True) as connection:
            migrate(connection)
            connection.commit()
        return path
    try:
        _upgrade(path)
    except (exc.OperationalError, OSError) as error:
        if must:
            raise sqlite.unusable(path, getattr(error, "orig", error)) from None
        status = path.stat()
        return _upgraded_copy(path.absolute(), status.st_mtime_ns, status.st_size)
    return path


def migrate(connection: Connection, found: int = 0) -> None:
    """The tables alone. `found` is the format of a database from before Alembic."""
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
    with _one_at_a_time:
        if found in _BEFORE_THE_HISTORY:
            command.stamp(config, str(found))
        command.upgrade(config, "head")


def _upgrade(path: Path, *, backup: bool = True) -> None:
    with sqlite.begun(path, write=True) as connection:
        # Another process may have done it while this one waited for the lock.
        found = sqlite.format_of(connection, path)
        if found == FORMAT:
            return
        if found and backup:
            _back_up(path, found)
        migrate(connection, found)
        sqlite.mark_as_current(connection)
        database = Transaction(connection, writes=True)
        if found in _BEFORE_THE_HISTORY:
            take_over_register(database, path, found)
        database.commit()


@lru_cache(maxsize=4)
def _upgraded_copy(path: Path, _changed: int, _size: int) -> Path:
    folder = Path(tempfile.mkdtemp(prefix="volucert-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    sqlite.copy_file(path, folder / path.name)
    _upgrade(folder / path.name, backup=False)
    return folder / path.name


def _back_up(path: Path, found: int) -> None:
    """As NAME.format-2.bak. The caller holds the lock, so nobody writes to either file meanwhile."""
    partial = path.with_name(f"{path.name}.partial.bak")
    try:
        partial.unlink(missing_ok=True)
        sqlite.copy_file(path, partial)
        for count in itertools.count(1):
            ending = "" if count == 1 else f".{count}"
            backup = path.with_name(f"{path.name}.format-{found}{ending}.bak")
            if not backup.exists():
                partial.rename(backup)
                return
            if filecmp.cmp(backup, partial, shallow=False):  # from a migration that was cut short
                return
    finally:
        partial.unlink(missing_ok=True)

"""Read files within limits, and write them whole or not at all."""

import contextlib
import errno
import os
import secrets
import stat
import time
from collections.abc import Iterator
from pathlib import Path

from . import file_names
from .encoding import Decoded, decode
from .errors import TOO_LONG, InputError, located, reason_of
from .file_names import check_encodable, check_new_name, too_long_for_windows
from .file_names import readable as readable
from .file_names import safe_name as safe_name
from .messages import say

FilePath = str | os.PathLike[str]
MEGABYTE = 1_000_000
TEXT_LIMIT = 10 * MEGABYTE
ALREADY_EXISTS = say("already exists; choose another name, or move that file away")

_REPLACE_TRIES = 10
_NOT_A_FILE = say("this is a folder or a device; name a file")


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            say("larger than the limit of {limit} MB; split it or make it smaller", limit=limit // MEGABYTE)
        )


def read_bytes(path: Path, limit: int) -> bytes:
    with located(file=path):
        check_encodable(path)
        try:
            status = path.stat()
            if not stat.S_ISREG(status.st_mode):
                raise InputError(_NOT_A_FILE)
            check_size(status.st_size, limit)
            return path.read_bytes()
        except OSError as error:
            raise _unreadable(error, path) from None


def read_text(path: Path, limit: int = TEXT_LIMIT) -> Decoded:
    with located(file=path):
        return decode(read_bytes(path, limit))


def files_in(folder: Path, suffix: str) -> list[Path]:
    """In the same order on every system. Unlike `glob`, it does not take a locked folder for an empty one."""
    try:
        names = sorted(path.name for path in folder.iterdir())
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        with located(file=folder):
            raise _unreadable(error, folder) from None
    return [folder / name for name in names if name.lower().endswith(suffix) and not name.startswith(".")]


def already_exists(path: Path) -> InputError:
    return InputError(ALREADY_EXISTS, file=path)


def holds(path: Path, data: bytes) -> bool:
    try:
        return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data
    except OSError:
        return False


def check_writable(path: Path) -> None:
    """Refuse now what write_file would refuse later, as far as that can be known. Nothing is left behind."""
    with located(file=path):
        check_new_name(path)
        try:
            if path.exists() and not path.is_file():
                raise InputError(_NOT_A_FILE)
            folder = next(parent for parent in path.absolute().parents if parent.exists())
            trial = _partial_beside(folder / path.name)
            trial.touch(exist_ok=False)
            trial.unlink()
        except OSError as error:
            raise _unwritable(error, path) from None


def write_file(path: Path, data: bytes, *, overwrite: bool = False) -> None:
    """Write atomically. Another file of that name is kept, unless `overwrite`."""
    with located(file=path):
        check_new_name(path)
        if holds(path, data):
            return
        try:
            if path.exists() and not path.is_file():
                raise InputError(_NOT_A_FILE)
            path.parent.mkdir(parents=True, exist_ok=True)
            _write_beside_and_move(path, data, overwrite)
        except OSError as error:
            raise _unwritable(error, path) from None


def _write_beside_and_move(path: Path, data: bytes, overwrite: bool) -> None:
    partial = _partial_beside(path)
    try:
        with partial.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if overwrite:
            _replace(partial, path, data)
        elif not _link_new(partial, path) and not holds(path, data):
            raise already_exists(path)
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


@contextlib.contextmanager
def new_file(path: Path) -> Iterator[Path]:
    """For what is too large to hold in memory. The block writes a file, which then gets this name if that is free."""
    check_writable(path)
    if os.path.lexists(path):
        raise already_exists(path)
    partial = _partial_beside(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield partial
        with partial.open("r+b") as stream:
            os.fsync(stream.fileno())
        if not _link_new(partial, path):
            raise already_exists(path)
    except OSError as error:
        with located(file=path):
            raise _unwritable(error, path) from None
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def _partial_beside(path: Path) -> Path:
    return path.parent / f".{secrets.token_hex(4)}.partial"


def _replace(partial: Path, path: Path, data: bytes) -> None:
    """Windows replaces no file that is open: a virus scanner lets go in a moment, and a viewer does not."""
    for _ in range(_REPLACE_TRIES):
        try:
            partial.replace(path)
            return
        except PermissionError:
            if not file_names.ON_WINDOWS:
                raise
        if holds(path, data):
            return
        time.sleep(0.1)
    raise InputError(say("is open in another program, or is read-only; close it there, and try again"))


def _link_new(partial: Path, path: Path) -> bool:
    try:
        os.link(partial, path)
    except OSError:
        # Some file systems have no links; there the test and the move are two steps.
        if os.path.lexists(path):
            return False
        partial.rename(path)
    return True


def _unwritable(error: OSError, path: Path) -> InputError:
    if _too_long(error, path) or too_long_for_windows(_partial_beside(path)):
        return InputError(TOO_LONG)
    if isinstance(error, FileExistsError):  # making a folder where a file is
        error = OSError(errno.ENOTDIR, "")
    return InputError(
        say(
            "cannot be written: {reason}; check the folder, its rights and the free space",
            reason=reason_of(error),
        )
    )


def _unreadable(error: OSError, path: Path) -> InputError:
    if _too_long(error, path):
        return InputError(TOO_LONG)
    if isinstance(error, FileNotFoundError):
        return InputError(say("no such file; check the name and the folder"))
    return InputError(say("cannot be read: {reason}", reason=reason_of(error)))


def _too_long(error: OSError, path: Path) -> bool:
    return error.errno == errno.ENAMETOOLONG or too_long_for_windows(path)

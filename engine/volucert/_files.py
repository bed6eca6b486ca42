"""Read files within limits, and write them whole or not at all."""

import os
import re
import secrets
import stat
import unicodedata
from pathlib import Path

from ._encoding import Decoded, decode
from ._errors import InputError, located
from ._messages import say

MEGABYTE = 1_000_000
TEXT_LIMIT = 10 * MEGABYTE
_DEVICE_NAMES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            say("larger than the limit of {limit} MB; split it or make it smaller", limit=limit // MEGABYTE)
        )


def read_bytes(path: Path, limit: int) -> bytes:
    with located(file=path):
        try:
            status = path.stat()
            if not stat.S_ISREG(status.st_mode):
                raise InputError(say("this is a folder or a device; name a file"))
            check_size(status.st_size, limit)
            return path.read_bytes()
        except FileNotFoundError:
            raise InputError(say("no such file; check the name and the folder")) from None
        except OSError as error:
            raise InputError(say("cannot be read: {reason}", reason=error.strerror)) from None


def read_text(path: Path, limit: int = TEXT_LIMIT) -> Decoded:
    with located(file=path):
        return decode(read_bytes(path, limit))


def already_exists(path: Path) -> InputError:
    return InputError(say("already exists; choose another name, or add --force to replace it"), file=path)


def holds(path: Path, data: bytes) -> bool:
    try:
        return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data
    except OSError:
        return False


def write_file(path: Path, data: bytes, *, overwrite: bool = False) -> None:
    """Write atomically. Another file of that name is kept, unless `overwrite`."""
    if holds(path, data):
        return
    partial = path.parent / f".{secrets.token_hex(8)}.partial"
    try:
        if path.exists() and not path.is_file():
            raise InputError(say("this is a folder or a device; name a file"), file=path)
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if overwrite:
                partial.replace(path)
            elif not _link_new(partial, path) and not holds(path, data):
                raise already_exists(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            say(
                "cannot be written: {reason}; check the folder, its rights and the free space",
                reason=error.strerror,
            ),
            file=path,
        ) from None


def _link_new(partial: Path, path: Path) -> bool:
    try:
        os.link(partial, path)
    except OSError:
        # Some file systems have no links; there the test and the move are two steps.
        if os.path.lexists(path):
            return False
        partial.rename(path)
    return True


def safe_name(text: str) -> str:
    """The user's text as one harmless file name, on any system."""
    name = re.sub(r"[^\w.+-]+", "_", unicodedata.normalize("NFC", text)).strip("._-")
    name = name.encode()[:150].decode(errors="ignore") or "unnamed"
    return f"_{name}" if _DEVICE_NAMES.match(name) else name

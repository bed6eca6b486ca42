"""Names by which the C libraries can open a font.

Fontconfig, FreeType and HarfBuzz each take a path in an encoding of their own, and agree only on ASCII.
"""

import contextlib
import hashlib
import multiprocessing.util
import os
import shutil
import sys
import tempfile
from functools import cache
from pathlib import Path

from ..._ground.errors import InputError
from ..._ground.files import write_file
from ..._ground.messages import say


def ascii_path(font: Path | bytes) -> str:
    """An ASCII path, with forward slashes, to this file or to these bytes. It lasts as long as the process."""
    if isinstance(font, bytes):
        return _stored(font)
    path = _short(font.absolute())
    if str(path).isascii():
        return path.as_posix()
    return _linked(font.absolute())


@cache
def _linked(font: Path) -> str:
    if sys.platform != "win32":
        link = _folder(os.getpid()) / hashlib.sha256(os.fsencode(font)).hexdigest()[:20]
        with contextlib.suppress(OSError):
            link.symlink_to(font)
            return link.as_posix()
    return _stored(font.read_bytes())


def _stored(content: bytes) -> str:
    path = _folder(os.getpid()) / hashlib.sha256(content).hexdigest()[:20]
    try:
        write_file(path, content, overwrite=True)
    except InputError:
        raise _no_room(path.parent.parent) from None
    return path.as_posix()


@cache
def _folder(_process: int) -> Path:
    """One for each process: a forked worker must not lose its fonts when another ends."""
    places = _temporary_places()
    for place in places:
        with contextlib.suppress(OSError):
            return _folder_in(place)
    raise _no_room(places[0] if places else "")


def _folder_in(place: Path) -> Path:
    if sys.platform == "win32":
        # Windows cannot delete a font that is in use, so each user keeps one folder, whose files are used again.
        user = hashlib.sha256(os.fsencode(Path.home())).hexdigest()[:8]
        folder = place / f"volucert-fonts-{user}"
        folder.mkdir(exist_ok=True)
        return folder
    folder = Path(tempfile.mkdtemp(prefix="volucert-", dir=place))
    # Unlike atexit, this also runs in a pool's workers.
    multiprocessing.util.Finalize(None, shutil.rmtree, (folder, True), exitpriority=0)
    return folder


def _temporary_places() -> list[Path]:
    names = []
    with contextlib.suppress(OSError):
        names.append(tempfile.gettempdir())
    if sys.platform == "win32":
        names += [os.environ.get("PROGRAMDATA", ""), os.environ.get("PUBLIC", "")]
    else:
        names += ["/tmp", "/var/tmp"]
    places = [_short(Path(name)) for name in names if name]
    return [place for place in places if str(place).isascii()]


def _short(path: Path) -> Path:
    """Windows's 8.3 name, where the disk keeps one. A path of over 260 characters needs it too."""
    if sys.platform != "win32" or (str(path).isascii() and len(str(path)) < 260):
        return path
    import ctypes

    buffer = ctypes.create_unicode_buffer(32768)
    found = ctypes.windll.kernel32.GetShortPathNameW(str(path), buffer, len(buffer))
    return Path(buffer.value) if found else path


def _no_room(place: Path | str) -> InputError:
    return InputError(
        say(
            "the fonts cannot be written to the temporary folder; free some space there, or set {variable} to another folder",
            variable="TEMP" if sys.platform == "win32" else "TMPDIR",
        ),
        file=place,
    )

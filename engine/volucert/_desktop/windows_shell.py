"""The desktop's folder and a shortcut, from the Windows shell. Unlike a batch file, a shortcut holds Unicode."""

import ctypes
import subprocess
import sys
import tempfile
import uuid
from collections.abc import Sequence
from pathlib import Path

assert sys.platform == "win32"

_DESKTOP = 0x10
_IN_PROCESS = 1
_SHELL_LINK = uuid.UUID("00021401-0000-0000-c000-000000000046").bytes_le
_I_SHELL_LINK = uuid.UUID("000214f9-0000-0000-c000-000000000046").bytes_le
_I_PERSIST_FILE = uuid.UUID("0000010b-0000-0000-c000-000000000046").bytes_le
# Each method's place in its interface's table.
_QUERY_INTERFACE, _RELEASE, _SAVE = 0, 2, 6
_SET_WORKING_DIRECTORY, _SET_ARGUMENTS, _SET_PATH = 9, 11, 20


def desktop() -> Path:
    """Wherever OneDrive or the administrator has moved it."""
    buffer = ctypes.create_unicode_buffer(1024)
    ctypes.oledll.shell32.SHGetFolderPathW(None, _DESKTOP, None, 0, buffer)
    return Path(buffer.value)


def link(command: Sequence[str], folder: Path) -> bytes:
    """The content of a .lnk file."""
    shortcut, file = ctypes.c_void_p(), ctypes.c_void_p()
    ctypes.windll.ole32.CoInitialize(None)
    ctypes.oledll.ole32.CoCreateInstance(
        _SHELL_LINK, None, _IN_PROCESS, _I_SHELL_LINK, ctypes.byref(shortcut)
    )
    _call(shortcut, _SET_PATH, command[0])
    _call(shortcut, _SET_ARGUMENTS, subprocess.list2cmdline(command[1:]))
    _call(shortcut, _SET_WORKING_DIRECTORY, str(folder))
    _call(shortcut, _QUERY_INTERFACE, _I_PERSIST_FILE, ctypes.byref(file))
    with tempfile.TemporaryDirectory() as temporary:
        path = Path(temporary, "launcher.lnk")
        _call(file, _SAVE, str(path), None)
        _call(file, _RELEASE)
        _call(shortcut, _RELEASE)
        return path.read_bytes()


def _call(interface: ctypes.c_void_p, method: int, *arguments: object) -> None:
    """Raises OSError if the method fails."""
    prototype = ctypes.WINFUNCTYPE(ctypes.HRESULT, *[ctypes.c_void_p] * len(arguments))
    prototype(method, "")(interface, *arguments)

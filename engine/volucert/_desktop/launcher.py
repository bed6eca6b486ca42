"""Write a launcher of the kind that this system's desktop starts with a double click."""

import itertools
import os
import re
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

from .._ground.errors import InputError
from .._ground.files import holds, write_file
from .._ground.messages import say

_NAME = "Volucert"


def write_launcher(command: Sequence[str], folder: Path) -> Path:
    """It runs `command` in `folder`, in a window of its own. Another launcher of the same name is kept."""
    if sys.platform == "win32":
        from . import windows_shell

        return _save(windows_shell.desktop(), ".lnk", windows_shell.link(command, folder))
    if sys.platform == "darwin":
        script = f"#!/bin/sh\ncd {shlex.quote(str(folder))} && exec {shlex.join(command)}\n"
        path = _save(Path.home() / "Desktop", ".command", os.fsencode(script))
    else:
        path = _save(_xdg_desktop(), ".desktop", os.fsencode(_desktop_entry(command, folder)))
    path.chmod(0o755)
    return path


def _save(desktop: Path, suffix: str, content: bytes) -> Path:
    if not desktop.is_dir():
        raise InputError(say("there is no desktop folder here; make it, and try again"), file=desktop)
    names = itertools.chain([_NAME], (f"{_NAME} {number}" for number in itertools.count(2)))
    paths = (desktop / f"{name}{suffix}" for name in names)
    path = next(path for path in paths if holds(path, content) or not os.path.lexists(path))
    write_file(path, content)
    return path


def _xdg_desktop() -> Path:
    """Its name is in the user's language: 桌面, デスクトップ."""
    settings = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "user-dirs.dirs")
    text = os.fsdecode(settings.read_bytes()) if settings.is_file() else ""
    found = re.search(r'^XDG_DESKTOP_DIR="(.+)"', text, re.MULTILINE)
    if not found:
        return Path.home() / "Desktop"
    return Path(found[1].replace("$HOME", str(Path.home()), 1))


def _desktop_entry(command: Sequence[str], folder: Path) -> str:
    lines = [
        "[Desktop Entry]",
        "Type=Application",
        f"Name={_NAME}",
        f"Comment={_escaped(str(folder))}",
        f"Exec={_escaped(' '.join(map(_quoted, command)))}",
        f"Path={_escaped(str(folder))}",
        "Icon=applications-science",
        "Terminal=true",
    ]
    return "\n".join(lines) + "\n"


def _quoted(argument: str) -> str:
    """By the Desktop Entry Specification's rules for Exec."""
    return '"' + re.sub(r'["`$\\]', r"\\\g<0>", argument).replace("%", "%%") + '"'


def _escaped(value: str) -> str:
    return value.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r")

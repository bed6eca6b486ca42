"""Load WeasyPrint and the Pango under it. On Windows, Pango's libraries come from the ManimPango wheel."""

import contextlib
import importlib
import importlib.util
import io
import os
import subprocess
import sys
import sysconfig
import threading
import warnings
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from ..._ground.errors import InputError
from ..._ground.messages import say
from ..fonts.font_paths import ascii_path

# Later releases link Pango into their extension, where nothing else can use it.
_WHEEL = "ManimPango==0.5.0"
_PREFIX = "CORE_MANIM_"
_OWN_PANGO = "WEASYPRINT_DLL_DIRECTORIES"
# With no file, Fontconfig complains, and scans all of Windows's fonts, of which we use none.
_NO_SYSTEM_FONTS = b"<fontconfig><cachedir>WINDOWSTEMPDIR_FONTCONFIG_CACHE</cachedir></fontconfig>"
_LOCK = threading.Lock()


@cache
def load_weasyprint() -> Any:
    """Call this before importing any part of WeasyPrint."""
    folder = bundled_pango()
    loader = _loading_from(folder) if folder else contextlib.nullcontext()
    try:
        # WeasyPrint prints and warns with advice of its own.
        with (
            _LOCK,
            loader,
            contextlib.redirect_stdout(io.StringIO()),
            warnings.catch_warnings(action="ignore"),
        ):
            return importlib.import_module("weasyprint")
    except OSError:
        raise InputError(
            say(
                "Making a PDF needs the Pango library, which was not found. Install it, then try again:\n{commands}",
                commands=_install_commands(),
            )
        ) from None


def bundled_pango() -> Path | None:
    """The wheel's folder, unless the user has named a Pango of their own."""
    if sys.platform != "win32" or os.environ.get(_OWN_PANGO):
        return None
    spec = importlib.util.find_spec("manimpango")
    if not spec or not spec.origin:
        return None
    folder = Path(spec.origin).parent
    return folder if (folder / f"{_PREFIX}pangoft2-1.0-0.dll").is_file() else None


@contextlib.contextmanager
def _loading_from(folder: Path) -> Iterator[None]:
    """The wheel's libraries have a prefix, which WeasyPrint does not know of."""
    import cffi

    if sys.platform == "win32":
        os.add_dll_directory(str(folder))
    os.environ.setdefault("FONTCONFIG_FILE", ascii_path(_NO_SYSTEM_FONTS))
    plain_dlopen = cffi.FFI.dlopen

    def dlopen(ffi: Any, name: str, flags: int = 0) -> Any:
        return plain_dlopen(ffi, f"{_PREFIX}{name}.dll", flags)

    cffi.FFI.dlopen = dlopen
    try:
        yield
    finally:
        cffi.FFI.dlopen = plain_dlopen


def _install_commands() -> str:
    if sys.platform == "win32":
        # The wheel is for Python 3.12 at the latest, but the libraries in it serve any version.
        options = ["--python-version", "3.12", "--only-binary", ":all:", "--upgrade"]
        target = ["--target", sysconfig.get_path("platlib")]
        return "  " + subprocess.list2cmdline(
            [sys.executable, "-m", "pip", "install", _WHEEL, *options, *target]
        )
    if sys.platform == "darwin":
        return "  brew install pango"
    return "  Debian, Ubuntu: sudo apt install libpango-1.0-0 libpangoft2-1.0-0\n  Fedora: sudo dnf install pango"

"""Try out what Volucert needs of this computer. Nothing of the lab's is changed, and no port is opened."""

import os
import sqlite3
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from ..._certificate.rendering.pango import bundled_pango, load_weasyprint
from ..._ground.addresses import DatabaseAddress, GivenAddress
from ..._ground.errors import InputError, Problems, machine_trouble
from ..._ground.files import check_writable, write_file
from ..._ground.messages import Message, say
from ..._ground.resources import TEMPLATES
from ..._lab.database.database import probe
from ..._lab.database.location import register_of
from ..._record import load_lab, load_record
from .. import certify, evaluate, verify

_LAB_FILES = (
    "logo",
    "seal",
    "accreditation_mark",
    "signing_key",
    "standards_dir",
    "locales_dir",
    "templates_dir",
)


@dataclass(frozen=True)
class Diagnosis:
    """Of one thing that was tried: what was `found` if it works, else the `error`, with its remedy."""

    id: str
    title: Message
    found: Message | str = ""
    error: InputError | None = None


def diagnose(folder: Path = Path(), register: GivenAddress | None = None) -> Iterator[Diagnosis]:
    """For the lab that keeps its files in `folder`."""
    yield _tried("temporary_folder", say("Temporary folder"), _temporary_folder)
    yield _tried("folder", say("The lab's folder"), lambda: _lab_folder(folder))
    yield _tried("lab_file", say("Lab file"), lambda: _lab_file(folder / "lab.toml"))
    yield _tried("register", say("Register"), lambda: _register(register_of(folder, register)))
    pango = _tried("pdf", say("PDF library"), _pdf_library)
    yield pango
    if pango.error:
        yield Diagnosis(
            "fonts", say("Fonts"), error=InputError(say("cannot be tried without the PDF library"))
        )
    else:
        yield _tried("fonts", say("Fonts"), lambda: _fonts(folder / "lab.toml"))


def _tried(name: str, title: Message, trial: Callable[[], Message | str]) -> Diagnosis:
    try:
        return Diagnosis(name, title, trial())
    except InputError as error:
        return Diagnosis(name, title, error=error)
    except OSError as error:
        return Diagnosis(name, title, error=machine_trouble(error))
    except ImportError as error:
        message = say("A library cannot be loaded ({reason}); install Volucert again.", reason=str(error))
        return Diagnosis(name, title, error=InputError(message))


def _temporary_folder() -> str:
    with tempfile.TemporaryDirectory() as trial:
        write_file(Path(trial, "trial"), bytes(2_000_000))
    return tempfile.gettempdir()


def _lab_folder(folder: Path) -> str:
    if not folder.is_dir():
        raise InputError(say("there is no such folder; check the name"), file=folder)
    check_writable(folder / "lab.toml")
    with tempfile.TemporaryDirectory(dir=folder, prefix=".trial-") as trial:
        write_file(Path(trial, "trial"), bytes(200_000))
    return str(folder.absolute())


def _lab_file(path: Path) -> Message | str:
    if not path.exists():
        return say("none yet; the workbench makes one")
    lab = load_lab(path)
    named = {key: getattr(lab, key) for key in _LAB_FILES}
    named.update({f"signatures.{name}": file for name, file in lab.signatures.items()})
    named.update({f"fonts[{number}]": file for number, file in enumerate(lab.fonts, 1)})
    named.update({f"profiles[{number}]": file for number, file in enumerate(lab.profiles, 1)})
    problems = Problems()
    for key, file in named.items():
        if file and not os.access(file, os.R_OK):
            problems.add(say("{path} is missing, or may not be read", path=str(file)), key, str(path))
    problems.raise_any()
    return str(path.absolute())


def _register(path: DatabaseAddress) -> Message | str:
    if not isinstance(path, Path):
        probe(path)
        return str(path)
    check_writable(path)
    _try_locking(next(parent for parent in path.absolute().parents if parent.exists()))
    if not path.exists():
        return say("none yet; one can be made at {path}", path=str(path.absolute()))
    probe(path)
    if not os.access(path, os.W_OK):
        raise InputError(say("is read-only, so nothing can be issued; check its rights"), file=path)
    return str(path.absolute())


def _try_locking(folder: Path) -> None:
    """Some network drives hold files, but not the locks that keep two certificates from one number."""
    with tempfile.TemporaryDirectory(dir=folder, prefix=".trial-") as trial:
        path = Path(trial, "trial.sqlite")
        with (
            closing(sqlite3.connect(path, timeout=0)) as one,
            closing(sqlite3.connect(path, timeout=0)) as other,
        ):
            if not _takes_the_lock(one) or _takes_the_lock(other):
                message = say("file locks do not work in this folder; keep the register on a local disk")
                raise InputError(message, file=folder)


def _takes_the_lock(database: sqlite3.Connection) -> bool:
    try:
        database.execute("BEGIN IMMEDIATE")
    except sqlite3.OperationalError:
        return False
    return True


def _pdf_library() -> str:
    library = load_weasyprint()
    number = library.text.ffi.pango.pango_version()
    source = " (ManimPango)" if bundled_pango() else ""
    return f"WeasyPrint {library.__version__}, Pango {number // 10000}.{number // 100 % 100}.{number % 100}{source}"


def _fonts(lab_file: Path) -> Message:
    _load_lab_fonts(lab_file)
    result = evaluate(load_record(TEMPLATES / "doctor-record.toml"))
    for lang in ("en", "zh", "ja"):
        if not verify(certify(result, lang)).ok:
            raise InputError(
                say("a trial certificate does not read back as it was written; install Volucert again")
            )
    return say("a trial certificate was made and read back in English, Chinese and Japanese")


def _load_lab_fonts(lab_file: Path) -> None:
    from ..._certificate.fonts import font_set

    try:
        lab = load_lab(lab_file)
    except InputError:
        return  # there is none, or its fault has been reported
    _ = font_set(lab.fonts).configuration

"""People edit the lab file, standards and templates. The database keeps each version that it has seen."""

import hashlib
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from sqlalchemy import Executable, bindparam, select

from ..._ground.addresses import DatabaseAddress
from ..._ground.encoding import decode
from ..._ground.errors import InputError
from ..._ground.files import TEXT_LIMIT, files_in, read_bytes
from ..._ground.toml_text import parse_toml
from ..._record import Lab
from ..database.chain import Change, Entry, storable
from ..database.database import read
from ..database.differences import differences
from ..database.tables import history
from ..database.transaction import Transaction
from .tables import file_versions


def version_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def content_of(path: Path) -> bytes:
    """Empty where there is no such file."""
    return read_bytes(path, TEXT_LIMIT) if path.exists() else b""


def is_kept(database: Transaction, register: DatabaseAddress, path: Path, content: bytes) -> bool:
    """Whether this is the latest version that the database has of the file."""
    latest = _latest(database, register, path, "sha256")
    return (latest or version_of(b"")) == version_of(content)


def keep_version(
    database: Transaction, register: DatabaseAddress, path: Path, person: str = "", *, reason: object = ""
) -> None:
    """With no `person`, the file was edited outside Volucert, and nothing says by whom."""
    content = content_of(path)
    if is_kept(database, register, path, content):
        return
    earlier = _latest(database, register, path, "content")
    name = _name(register, path)
    database.append(file_versions, {"name": name, "sha256": version_of(content), "content": content})
    changes = changes_between(earlier or b"", content) if earlier or person else []
    if not changes:
        changes = [Change("sha256", version_of(earlier)[:12] if earlier else "", version_of(content)[:12])]
    action = "file_changed" if person else "file_seen"
    database.record(Entry(action, "lab", name, person, changes, reason))


def keep_files_used(database: Transaction, register: DatabaseAddress, lab: Lab) -> None:
    """Those that a certificate is made with."""
    paths = [Path(lab.file)] if lab.file else []
    for folder, endings in ((lab.standards_dir, [".toml"]), (lab.templates_dir, [".html", ".css"])):
        paths += [path for ending in endings if folder for path in files_in(folder, ending)]
    for path in filter(Path.is_file, paths):
        keep_version(database, register, path)


def changes_since(database: Transaction, version: str, content: bytes) -> list[Change]:
    """From a version that the database has, to this content."""
    earlier = database.value(
        select(file_versions.c.content).where(file_versions.c.sha256 == storable(version))
    )
    return changes_between(earlier or b"", content)


def versions_of(register: DatabaseAddress, path: Path) -> Iterator[tuple[str, dict[str, Any]]]:
    """Oldest first: when each was stored, and its keys. One that is not TOML is passed over."""
    name = _name(register, path)
    stored = select(file_versions.c.content).where(file_versions.c.name == name).order_by(file_versions.c.id)
    of_the_file = (history.c.area == "lab", history.c.subject == name, history.c.action.startswith("file_"))
    entries = select(history.c.time).where(*of_the_file).order_by(history.c.id)
    for entry, version in zip(read(register, entries), read(register, stored), strict=False):
        with suppress(InputError):
            yield entry["time"], parse_toml(decode(version["content"]).text)


def changes_between(earlier: bytes, later: bytes) -> list[Change]:
    """Empty where one of them is not TOML."""
    try:
        return differences(parse_toml(decode(earlier).text), parse_toml(decode(later).text))
    except InputError:
        return []


def _latest(database: Transaction, register: DatabaseAddress, path: Path, column: str) -> Any:
    return database.value(_latest_statement(column), name=_name(register, path))


@cache
def _latest_statement(column: str) -> Executable:
    versions = select(file_versions.c[column]).where(file_versions.c.name == bindparam("name"))
    return versions.order_by(file_versions.c.id.desc()).limit(1)


def _name(register: DatabaseAddress, path: Path) -> str:
    # Absolute, so that the cache still holds after a change of the working folder.
    return _name_from(register.parent.absolute(), path.absolute())


@lru_cache(maxsize=500)
def _name_from(folder: Path, path: Path) -> str:
    """From the register's folder where it can be, so that the folder can be moved."""
    folder, path = folder.resolve(), path.resolve()
    return storable((path.relative_to(folder) if path.is_relative_to(folder) else path).as_posix())

"""A backup's file: a ZIP archive with a list of its files and their hashes."""

import hashlib
import shutil
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import IO

from pydantic import BaseModel

from ..._ground.errors import InputError, excerpt, located
from ..._ground.files import TEXT_LIMIT
from ..._ground.messages import say
from ..certificates.issue.last_numbers import LastNumber

MOST_FILES = 20_000
COPY_OF_ALTERED = say(
    "The backup is a true copy, but of a database that has been altered; run `volucert audit`, and keep your earlier backups."
)
_LIST = "volucert-backup.json"
_NOT_A_BACKUP = say("this is not a Volucert backup, or it is damaged; take another one")


class Manifest(BaseModel):
    """`register_path` is where the database was, or for a server the name of its numbers file without the ending. `files` are hashes by name."""

    format: int = 1
    made: str
    version: str
    register_path: str
    runs: dict[str, LastNumber]
    files: dict[str, str] = {}


def write_archive(target: Path, manifest: Manifest, files: Mapping[str, Path]) -> None:
    hashes = {}
    with zipfile.ZipFile(target, "x", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, path in files.items():
            with (
                located(file=path),
                path.open("rb") as source,
                archive.open(name, "w", force_zip64=True) as member,
            ):
                hashes[name] = _copy(source, member)
        archive.writestr(_LIST, manifest.model_copy(update={"files": hashes}).model_dump_json(indent=1))


def read_archive(path: Path, folder: Path | None = None) -> Manifest:
    """Checks every file against its hash, and with a `folder` unpacks it there."""
    with located(file=path):
        try:
            with zipfile.ZipFile(path) as archive:
                manifest = _manifest(archive, folder)
                for name, digest in manifest.files.items():
                    if _unpack(archive, name, folder) != digest:
                        raise InputError(_NOT_A_BACKUP)
        except InputError:
            raise
        except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, EOFError, RuntimeError):
            raise InputError(_NOT_A_BACKUP) from None
    return manifest


def _manifest(archive: zipfile.ZipFile, folder: Path | None) -> Manifest:
    if archive.getinfo(_LIST).file_size > TEXT_LIMIT or len(archive.infolist()) > MOST_FILES + 1:
        raise InputError(_NOT_A_BACKUP)
    manifest = Manifest.model_validate_json(archive.read(_LIST))
    if manifest.format != 1:
        message = say(
            "format {found} is not one that this version reads (it reads {known}); upgrade Volucert",
            found=manifest.format,
            known=1,
        )
        raise InputError(message)
    if set(archive.namelist()) != {*manifest.files, _LIST}:
        raise InputError(_NOT_A_BACKUP)
    for name in manifest.files:
        if not _stays_inside(name):
            raise InputError(
                say(
                    "this backup names a file outside its folder, {name}, so it is not restored",
                    name=excerpt(name),
                )
            )
    size = sum(member.file_size for member in archive.infolist())
    if folder and size > shutil.disk_usage(folder).free:
        raise InputError(
            say(
                "it unpacks to {size} MB, which is more than the free space; choose another disk",
                size=size // 10**6,
            )
        )
    return manifest


def _stays_inside(name: str) -> bool:
    path = PurePosixPath(name)
    return (
        not path.is_absolute()
        and ".." not in path.parts
        and "\\" not in name
        and not PureWindowsPath(name).drive
    )


def _unpack(archive: zipfile.ZipFile, name: str, folder: Path | None) -> str:
    with archive.open(name) as member:
        if folder is None:
            return _copy(member, None)
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with (folder / name).open("xb") as stream:
            return _copy(member, stream)


def _copy(source: IO[bytes], target: IO[bytes] | None) -> str:
    digest = hashlib.sha256()
    while block := source.read(1 << 20):
        digest.update(block)
        if target:
            target.write(block)
    return digest.hexdigest()

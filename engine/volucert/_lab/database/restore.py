"""Restore a backup into a folder, without replacing any file."""

import filecmp
import os
import tempfile
from pathlib import Path

from sqlalchemy import select

from ..._ground.addresses import DatabaseAddress, GivenAddress, ServerAddress, database_address
from ..._ground.errors import InputError, Problems, located
from ..._ground.files import new_file, write_file
from ..._ground.messages import Message, say
from ..certificates.issue.last_numbers import LastNumbers, numbers_file, read_last_numbers, why_stopped
from .audit import audit
from .backup_file import COPY_OF_ALTERED, Manifest, read_archive
from .chain import Change, Entry, computer_user
from .database import is_there, opened, read
from .location import DEFAULT_NAME, remember_register
from .snapshot import HAS_A_LAB, write_snapshot
from .tables import history


def restore(backup: Path, folder: Path, named: GivenAddress | None = None) -> list[Message]:
    """Nothing is put in place until all is checked. The database comes last, so a restore that was cut short can be repeated.

    Where a PostgreSQL database is `named`, the rows go into that, and it must be empty.
    """
    if not backup.is_file():
        raise InputError(say("no such file; check the name and the folder"), file=backup)
    register = _target(folder, named)
    with located(file=folder):
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".restore-") as scratch:
            copy = Path(scratch, DEFAULT_NAME)
            manifest = read_archive(backup, Path(scratch))
            found = audit(copy)
            names = _to_move(manifest, Path(scratch), folder)
            with opened(copy, write=True) as database:
                change = Change("made", "", manifest.made, say("Backup made"))
                database.record(Entry("restored", "lab", backup.name, computer_user(), [change]))
            write_file(numbers_file(register), _last_numbers(manifest, register).as_bytes(), overwrite=True)
            for name in names:
                if isinstance(register, ServerAddress) and name == DEFAULT_NAME:
                    remember_register(folder, register)
                    write_snapshot(copy, register)
                    continue
                with new_file(folder / name) as partial:
                    Path(scratch, name).rename(partial)
    remarks = [
        say(
            "Restored the backup of {time} into {folder}. From now on, issue from one copy only.",
            time=manifest.made.replace("T", " "),
            folder=str(folder) if isinstance(register, Path) else [str(folder), str(register)],
        )
    ]
    if not found.ok:
        remarks.append(COPY_OF_ALTERED)
    with opened(register) as database:
        return [*remarks, *filter(None, [why_stopped(database, register)])]


def _target(folder: Path, named: GivenAddress | None) -> DatabaseAddress:
    """A file that is named, as by VOLUCERT_REGISTER, is the register that was in use, and is left alone."""
    address = database_address(named or folder, folder)
    if isinstance(address, Path):
        return folder / DEFAULT_NAME
    if read(address, select(history.c.id).limit(1)):
        raise InputError(HAS_A_LAB, file=address)
    return address


def _to_move(manifest: Manifest, scratch: Path, folder: Path) -> list[str]:
    """A file that is there already, with the same content, stays."""
    problems, names = Problems(), []
    # A journal of another database would be played back into this one.
    for name in (*sorted(set(manifest.files) - {DEFAULT_NAME}), f"{DEFAULT_NAME}-journal", DEFAULT_NAME):
        if not os.path.lexists(folder / name):
            names += [name] if name in manifest.files else []
        elif name.startswith(DEFAULT_NAME) or not filecmp.cmp(scratch / name, folder / name, shallow=False):
            problems.add(
                say(
                    "already exists, and a restore never overwrites a file; choose an empty folder, or move this file away"
                ),
                file=str(folder / name),
            )
    problems.raise_any()
    return names


def _last_numbers(manifest: Manifest, register: DatabaseAddress) -> LastNumbers:
    """Certificates may have been issued since the backup. Only the file beside the earlier database can tell."""
    original = Path(manifest.register_path)
    earlier = [path for path in (register, original) if path.name and is_there(numbers_file(path))]
    known = [read_last_numbers(path) for path in earlier]
    original_issued_nothing = not manifest.runs and original.is_file()
    unconfirmed = any(one.unconfirmed for one in known) or not (known or original_issued_nothing)
    numbers = LastNumbers(runs=manifest.runs, unconfirmed=unconfirmed)
    for one in known:
        numbers = numbers.with_later(one.runs)
    return numbers

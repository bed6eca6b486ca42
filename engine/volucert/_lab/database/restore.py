"""Restore a backup into a folder, without replacing any file."""

import filecmp
import os
import tempfile
from pathlib import Path

from ..._ground.errors import InputError, Problems, located
from ..._ground.files import new_file, write_file
from ..._ground.messages import Message, say
from ..certificates.issue.last_numbers import LastNumbers, numbers_file, read_last_numbers, why_stopped
from .audit import audit
from .backup_file import COPY_OF_ALTERED, Manifest, read_archive
from .chain import Change, Entry, computer_user
from .database import is_there, opened
from .location import DEFAULT_NAME


def restore(backup: Path, folder: Path) -> list[Message]:
    """Nothing is put in place until all is checked. The database comes last, so a restore that was cut short can be repeated."""
    if not backup.is_file():
        raise InputError(say("no such file; check the name and the folder"), file=backup)
    register = folder / DEFAULT_NAME
    with located(file=folder):
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".restore-") as scratch:
            manifest = read_archive(backup, Path(scratch))
            found = audit(Path(scratch, DEFAULT_NAME))
            names = _to_move(manifest, Path(scratch), folder)
            with opened(Path(scratch, DEFAULT_NAME), write=True) as database:
                change = Change("made", "", manifest.made, say("Backup made"))
                database.record(Entry("restored", "lab", backup.name, computer_user(), [change]))
            write_file(numbers_file(register), _last_numbers(manifest, register).as_bytes(), overwrite=True)
            for name in names:
                with new_file(folder / name) as partial:
                    Path(scratch, name).rename(partial)
    remarks = [
        say(
            "Restored the backup of {time} into {folder}. From now on, issue from one copy only.",
            time=manifest.made.replace("T", " "),
            folder=str(folder),
        )
    ]
    if not found.ok:
        remarks.append(COPY_OF_ALTERED)
    with opened(register) as database:
        return [*remarks, *filter(None, [why_stopped(database, register)])]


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
                    "is there already, and a restore replaces nothing; choose an empty folder, or move this file away"
                ),
                file=str(folder / name),
            )
    problems.raise_any()
    return names


def _last_numbers(manifest: Manifest, register: Path) -> LastNumbers:
    """Certificates may have been issued since the backup. Only the file beside the earlier database can tell."""
    earlier = [
        path
        for path in (register, Path(manifest.register_path))
        if path.name and is_there(numbers_file(path))
    ]
    known = [read_last_numbers(path) for path in earlier]
    original_issued_nothing = not manifest.runs and Path(manifest.register_path).is_file()
    unconfirmed = any(one.unconfirmed for one in known) or not (known or original_issued_nothing)
    numbers = LastNumbers(runs=manifest.runs, unconfirmed=unconfirmed)
    for one in known:
        numbers = numbers.with_later(one.runs)
    return numbers

"""Back a lab up: its database, its lab file, and all that this names inside the folder."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ..._ground.addresses import DatabaseAddress, ServerAddress
from ..._ground.errors import InputError
from ..._ground.files import new_file
from ..._ground.messages import Message, say
from ..._ground.version import __version__
from ..._record import Lab
from ..certificates.issue.last_numbers import read_last_numbers, stored_runs
from ..workspace import Workspace
from .audit import audit
from .backup_file import COPY_OF_ALTERED, MOST_FILES, Manifest, read_archive, write_archive
from .chain import Change, Entry, computer_user, now, storable
from .database import is_there, opened
from .location import DEFAULT_NAME
from .snapshot import write_snapshot

# Where the workbench's button puts them.
BACKUPS = "backups"


def back_up(workspace: Workspace, target: Path) -> list[Message]:
    """While work goes on. The file is read back before it gets its name, and replaces none. Gives remarks."""
    files, remarks = _files_of_the_lab(workspace)
    register = workspace.database
    if not is_there(register) and not files:
        raise InputError(
            say("this folder has neither a register nor a lab file; name the lab's folder with --folder"),
            file=workspace.folder,
        )
    with (
        new_file(target) as partial,
        tempfile.TemporaryDirectory(dir=partial.parent, prefix=".backup-") as scratch,
    ):
        if not is_there(register):
            with workspace.transaction():
                pass  # makes it
        snapshot = Path(scratch, DEFAULT_NAME)
        write_snapshot(register, snapshot)
        found = audit(snapshot)
        with opened(snapshot) as database:
            runs = read_last_numbers(register).with_later(stored_runs(database)).runs
        manifest = Manifest(
            made=now().isoformat(),
            version=__version__,
            register_path=storable(
                str(
                    register.parent.resolve() / register.name
                    if isinstance(register, ServerAddress)
                    else register.resolve()
                )
            ),
            runs=runs,
        )
        write_archive(partial, manifest, {**files, DEFAULT_NAME: snapshot})
        read_archive(partial)
    if not found.ok:
        remarks.append(COPY_OF_ALTERED)
    with suppress(InputError), workspace.transaction() as database:  # an auditor's copy may be read-only
        change = Change("hash", "", found.latest_hash, say("Latest hash"))
        person = workspace.user.name if workspace.user else computer_user()
        database.record(Entry("backed_up", "lab", target.name, person, [change]))
    return remarks


def back_up_into_folder(workspace: Workspace) -> tuple[Path, list[Message]]:
    target = workspace.folder / BACKUPS / f"volucert-{now():%Y-%m-%d-%H%M%S}.zip"
    return target, back_up(workspace, target)


def backups_in_folder(workspace: Workspace) -> list[Path]:
    """The latest first."""
    return sorted((workspace.folder / BACKUPS).glob("*.zip"), reverse=True)


def _files_of_the_lab(workspace: Workspace) -> tuple[dict[str, Path], list[Message]]:
    """By their names in the folder; and remarks on those that are left out."""
    folder = _plain(workspace.folder)
    files, remarks = {}, []
    named = [workspace.lab_file] if workspace.lab_file.exists() else []
    try:
        named += _named_by(workspace.lab())
    except InputError:
        remarks.append(say("The lab file has a fault, so the files that it names are not in the backup."))
    for path in map(_plain, (*named, *workspace.standards_dirs)):
        if not path.is_relative_to(folder):
            remarks.append(say("{path} is outside the folder, and is not in the backup.", path=str(path)))
        elif not path.exists():
            remarks.append(say("{path} is missing, or may not be read", path=str(path)))
        else:
            files.update(
                {
                    file.relative_to(folder).as_posix(): file
                    for file in _within(path, folder, workspace.database)
                }
            )
    if len(files) > MOST_FILES - 1:
        raise InputError(
            say("too many entries; the limit is {count}", count=MOST_FILES), file=workspace.lab_file
        )
    return files, remarks


def _plain(path: Path) -> Path:
    """With no `..`, but with links left as they are, since the lab file knows a file by its link's name."""
    return Path(os.path.normpath(path.absolute()))


def _named_by(lab: Lab) -> list[Path]:
    values = [value for _, value in lab] + [*lab.signatures.values(), *lab.fonts, *lab.profiles]
    return [value for value in values if isinstance(value, Path)]


def _within(path: Path, folder: Path, register: DatabaseAddress) -> Iterator[Path]:
    """A lab may name its own folder as that of its standards, and that holds the database and the backups too."""
    for file in [path] if path.is_file() else sorted(path.rglob("*")):
        parts = file.relative_to(folder).parts
        is_ours = parts[0] in (BACKUPS, "restored") or file.name.startswith((register.name, DEFAULT_NAME))
        if (
            file.is_file()
            and not is_ours
            and not any(part.startswith(".") for part in file.relative_to(path).parts)
        ):
            yield file

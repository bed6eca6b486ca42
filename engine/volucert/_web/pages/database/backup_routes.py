"""Back up, restore, and confirm where the numbers go on."""

from pathlib import Path
from typing import Any

from fastapi import APIRouter, Response
from fastapi.responses import FileResponse

from ...._ground.messages import say
from ...._ground.validation import choose
from ...._lab.certificates.issue.last_numbers import confirm_numbers, numbering_state
from ...._lab.database.backup import back_up_into_folder, backups_in_folder
from ...._lab.database.restore import restore
from ...page import Page, Visit
from ..lab_work.answers import go_to, saved

router = APIRouter()
_PAGE = "/lab/backup"


@router.get(_PAGE)
def show(page: Visit) -> Response:
    workspace = page.workspace
    return page.html(
        "backup.html", backups=backups_in_folder(workspace), numbering=numbering_state(workspace.database)
    )


@router.post(_PAGE)
def back_up(page: Visit) -> dict[str, Any]:
    path, remarks = back_up_into_folder(page.workspace)
    made = say("{file} was written and checked. Download it, and keep it on another disk.", file=path.name)
    return go_to(page, _PAGE, [made, *remarks])


@router.get(f"{_PAGE}/file")
def download(page: Visit, name: str) -> Response:
    return FileResponse(_named(page, name), filename=name, media_type="application/zip")


@router.post(f"{_PAGE}/restore")
def restore_beside(page: Visit, name: str) -> dict[str, Any]:
    backup = _named(page, name)
    return go_to(page, _PAGE, restore(backup, page.workspace.folder.absolute() / "restored" / backup.stem))


@router.post(f"{_PAGE}/numbers")
def confirm(page: Visit) -> dict[str, Any]:
    typed, workspace = page.typed(), page.workspace
    last, person, reason = (typed.get(name, "") for name in ("last", "person", "reason"))
    confirm_numbers(
        workspace.database, last, workspace.user_name or person, reason, workspace.lab().number_pattern
    )
    return saved(page, _PAGE)


def _named(page: Page, name: str) -> Path:
    """A request chooses among the folder's backups, and never names a path."""
    backups = {path.name: path for path in backups_in_folder(page.workspace)}
    return backups[choose(name, backups)]

"""Take over what earlier releases kept in files: unfinished and discarded calibrations, and orders.

The files are left as they are, and so are their own backup. Each is taken in one transaction, and only once.
"""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sqlalchemy import select

from .._ground.errors import InputError, located
from .._ground.files import files_in, read_bytes
from .._ground.messages import say
from .calibrations.worksheet.modes import MODES, NET
from .calibrations.worksheet.worksheet import Worksheet
from .calibrations.worksheet_rows import SIZE_LIMIT
from .database.chain import Entry, computer_user, storable
from .database.database import read
from .settings.tables import taken_files

if TYPE_CHECKING:
    from .workspace import Workspace

SET_ASIDE = "set-aside"
_LAST = "last"  # not a calibration: the fields of the one issued last
_AS_TODAY = say(
    "From an earlier release. Its equipment is as the lab file has it today, and not as it was when weighed."
)


def take_over_files(workspace: "Workspace") -> None:
    folder = workspace.folder
    takers: dict[Path, Callable[[Path, bytes], object]] = {}
    for state, name in (("open", "unfinished"), ("discarded", "discarded")):
        paths = [path for path in files_in(folder / name, ".json") if path.stem != _LAST]
        takers.update(dict.fromkeys(paths, partial(_take_worksheet, workspace, state)))
    takers.update(dict.fromkeys(files_in(folder / "orders", ".toml"), partial(_take_order, workspace)))
    if not takers:
        return
    workspace.lab()  # its fault is no fault of these files
    taken = {row["sha256"] for row in read(workspace.database, select(taken_files.c.sha256))}
    for path in sorted(takers, key=_last_changed):
        _take(workspace, path, takers[path], taken)


def files_set_aside(workspace: "Workspace") -> list[str]:
    """They are shown until someone has dealt with them, and has moved them away."""
    folder = workspace.folder / SET_ASIDE
    return sorted(path.relative_to(workspace.folder).as_posix() for path in folder.glob("*/*"))


def _last_changed(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except OSError:
        return 0


def _take(
    workspace: "Workspace", path: Path, taker: Callable[[Path, bytes], object], taken: set[str]
) -> None:
    name = storable(path.relative_to(workspace.folder).as_posix())
    try:
        content = read_bytes(path, SIZE_LIMIT)
    except InputError as error:
        _set_aside(workspace, path, name, error)
        return
    digest = hashlib.sha256(name.encode() + content).hexdigest()
    if digest in taken:
        return
    try:
        with workspace.transaction() as database:
            if not database.get(taken_files, digest):  # by another process, meanwhile
                database.insert(taken_files, {"sha256": digest, "name": name})
                database.record(Entry("taken_over", "lab", name, computer_user()))
                with located(file=path):
                    taker(path, content)
    except InputError as error:
        if any(problem.file != str(path) for problem in error.problems):
            raise
        _set_aside(workspace, path, name, error)


def _set_aside(workspace: "Workspace", path: Path, name: str, error: InputError) -> None:
    problem = error.problems[0]
    reason = (
        say("{label}: {value}", label=problem.field, value=problem.message)
        if problem.field
        else problem.message
    )
    target = workspace.folder / SET_ASIDE / name
    while target.exists():
        target = target.with_name(f"{target.stem}_{target.suffix}")
    with workspace.transaction() as database:
        database.record(Entry("set_aside", "lab", name, computer_user(), reason=reason))
    with located(file=path), suppress(FileNotFoundError):
        target.parent.mkdir(parents=True, exist_ok=True)
        path.rename(target)


def _take_order(workspace: "Workspace", path: Path, content: bytes) -> None:
    from .orders.order_book import import_order

    import_order(workspace, content, path.name, check=False)


def _take_worksheet(workspace: "Workspace", state: str, path: Path, content: bytes) -> None:
    from .reviews.earlier_reviews import carry_review

    store, name = workspace.worksheets, storable(path.stem)
    worksheet = _parsed(content)
    if store.find(name):
        raise InputError(say("the database has this calibration already, and the file has changed since"))
    store.add(worksheet, "taken_over", _AS_TODAY if worksheet.has_readings else "", name=name)
    if state == "discarded":
        store.set_state(
            Entry("discarded", "calibration", name, "", reason=say("By an earlier release.")),
            state="discarded",
        )
    else:
        carry_review(workspace, name)


def _parsed(content: bytes) -> Worksheet:
    try:
        data = json.loads(content)
        found = data.pop("format", 1)
        if found in (1, 2):
            return Worksheet.model_validate(_from_format_1(data) if found == 1 else data)
    except (ValueError, TypeError, AttributeError, RecursionError):
        raise InputError(say("missing or damaged")) from None
    raise InputError(
        say(
            "format {found} is not one that this version reads (it reads {known}); upgrade Volucert",
            found=found,
            known=2,
        )
    )


def _from_format_1(data: dict[str, Any]) -> dict[str, Any]:
    """It had no log, called its series lanes, and counted the grid's rows."""
    fields = data.get("fields", {})
    mode = MODES.get(fields.get("mode"), NET)
    return {
        "fields": fields,
        "kept": data.get("kept", {}),
        "series": data.get("lanes", []),
        "deliveries": mode.whole_deliveries(data.get("rows", 0)),
    }

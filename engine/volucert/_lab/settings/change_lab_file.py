"""Change the lab file from the workbench: one person at a time, never from a stale form, and into the history."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ..._ground.errors import InputError, Problem, gathered
from ..._ground.messages import say
from ..database.chain import Change, computer_user
from ..people.roles import Permission
from ..workspace import Workspace
from .file_versions import changes_since, content_of, keep_version, version_of


@dataclass(frozen=True)
class SeenVersion:
    """The version that a form was drawn from. `shows` tells the keys that are on that form."""

    version: str
    shows: Callable[[str], bool]


def lab_version(workspace: Workspace) -> str:
    """For a form, before it reads the file. The database keeps the version, to compare it with later ones."""
    with workspace.transaction():
        return version_of(content_of(workspace.lab_file))


@contextmanager
def changing_lab(
    workspace: Workspace, seen: SeenVersion | None = None, person: str = "", reason: str = ""
) -> Iterator[None]:
    workspace.require(Permission.MANAGE)
    with workspace.transaction() as database:
        content = content_of(workspace.lab_file)
        if seen and not seen.version:
            raise InputError(say("this page is out of date; reload it"))
        if seen and seen.version != version_of(content):
            refuse_stale(
                [one for one in changes_since(database, seen.version, content) if seen.shows(one.key)]
            )
        yield
        keep_version(
            database,
            workspace.database,
            workspace.lab_file,
            workspace.user_name or person or computer_user(),
            reason=reason,
        )


def refuse_stale(changes: list[Change]) -> None:
    """Raises InputError, if there are any."""
    if not changes:
        return
    headline = say(
        "Nothing was saved, because these were changed after this page was opened. Reload it, and check your edits."
    )
    listed = [
        say("{label}: {value}", label=one.key, value=f"{one.before or '–'} → {one.after or '–'}")
        for one in changes[:20]
    ]
    raise gathered(map(Problem, [headline, *listed]))

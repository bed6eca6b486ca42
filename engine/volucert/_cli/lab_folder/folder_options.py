"""The options that name the workbench's folder and its register."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option, Typer

if TYPE_CHECKING:
    from ..._lab.workspace import Workspace

Folder = Annotated[
    Path, Option(metavar="DIR", help="The workbench's folder, with lab.toml and register.sqlite.")
]
OtherRegister = Annotated[
    str | None,
    Option(
        "--register",
        metavar="FILE",
        envvar="VOLUCERT_REGISTER",
        help="An SQLite file, or a postgresql:// address. [default: the folder's register.sqlite]",
    ),
]


def group(summary: str) -> Typer:
    return Typer(help=summary, no_args_is_help=True, rich_markup_mode=None)


def open_workspace(
    folder: Path, register: str | None, lang: str, standards_dirs: list[Path] | None = None
) -> "Workspace":
    from ..._lab.workspace import Workspace
    from ..terminal.console import use_language

    workspace = Workspace(folder, register, standards_dirs or [])
    use_language(lang)
    use_language(lang, workspace.lab().locales_dir)
    return workspace


def as_token_holder(workspace: "Workspace", permission: str) -> "Workspace":
    """For a command that changes something. In a lab with users, it acts as the holder of VOLUCERT_TOKEN."""
    from ..._lab.people.api_tokens import user_of_program
    from ..._lab.people.roles import Permission

    acting = workspace.acting_as(user_of_program(workspace.database))
    acting.require(Permission(permission))
    return acting

"""The command that starts the workbench."""

from pathlib import Path
from typing import Annotated

from typer import Option, Typer

from . import options as o


def serve(
    folder: Annotated[
        Path, Option(metavar="DIR", help="Where the lab file, the register and unfinished work are kept.")
    ] = Path(),
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="0 takes any free port.")] = 8655,
    no_browser: Annotated[bool, Option("--no-browser", help="Do not open the page.")] = False,
    register: Annotated[
        Path | None,
        Option(metavar="FILE", envvar="VOLUCERT_REGISTER", help="[default: register.sqlite in the folder]"),
    ] = None,
    sign: o.Sign = False,
    key: o.Key = None,
    standards_dirs: o.StandardsDirs = None,
) -> None:
    """Start the workbench in the browser, for this computer only."""
    from .._record import load_lab
    from .._web import Workspace, run_server
    from .signing import open_signer

    signer = open_signer({key or load_lab(folder / "lab.toml").signing_key}) if sign or key else None
    run_server(Workspace(folder, register, standards_dirs or (), signer), port, open_browser=not no_browser)


def add_commands(app: Typer) -> None:
    app.command()(serve)

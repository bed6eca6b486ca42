"""The command that starts the workbench."""

from pathlib import Path
from typing import Annotated

from typer import Option, Typer

from ..._ground.addresses import DatabaseAddress, database_address
from ..._ground.errors import InputError
from ..._ground.messages import say
from .. import options as o
from ..lab_folder.folder_options import OtherRegister
from ..terminal.console import line


def serve(
    folder: Annotated[
        Path, Option(metavar="DIR", help="Where the lab file and the database are kept.")
    ] = Path(),
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="0 takes any free port.")] = 8655,
    no_browser: Annotated[bool, Option("--no-browser", help="Do not open the page.")] = False,
    register: OtherRegister = None,
    sign: o.Sign = False,
    key: o.Key = None,
    standards_dirs: o.StandardsDirs = None,
    demo: Annotated[
        bool,
        Option("--demo", help="Try it with a simulated balance, in a folder and a register of its own."),
    ] = False,
    shortcut: Annotated[
        bool, Option("--shortcut", help="Put a launcher for this folder on the desktop, and do not start.")
    ] = False,
    host: Annotated[
        str | None,
        Option(
            metavar="ADDRESS", help="Serve a network at this address. It needs users, and TLS or --proxy."
        ),
    ] = None,
    tls_cert: Annotated[
        Path | None, Option(metavar="FILE", help="The server's TLS certificate (PEM).")
    ] = None,
    tls_key: Annotated[Path | None, Option(metavar="FILE", help="That certificate's key (PEM).")] = None,
    proxy: Annotated[
        str | None, Option(metavar="ADDRESS", help="The IP address of a reverse proxy that does the TLS.")
    ] = None,
) -> None:
    """Start the workbench: for this computer only, unless --host is given."""
    if (demo or shortcut) and (host is not None or tls_cert or tls_key or proxy):
        raise InputError(say("--demo and --shortcut are for this computer only; leave them out"), "--host")
    if demo and (sign or key):
        raise InputError(say("a specimen is never signed; leave out --sign and --key"), "--demo")
    if shortcut:
        paths: list[tuple[str, DatabaseAddress | None]] = [
            ("--register", database_address(register) if register else None),
            ("--key", key),
        ]
        paths += [("--standards-dir", path) for path in standards_dirs or ()]
        _make_launcher(folder, port, {"--no-browser": no_browser, "--sign": sign, "--demo": demo}, paths)
        return

    from ..._api.setup.demonstration import open_demonstration
    from ..._web import Workspace, checked_network, listen_on, run_server
    from ..certificates.key_password import open_signer

    workspace = Workspace(folder, register, standards_dirs or ())
    network = checked_network(workspace, host, tls_cert, tls_key, proxy)
    # First, so that a second start changes nothing of the one that is running.
    with listen_on(port, network) as listener:
        if demo:
            workspace, balance = open_demonstration(folder)
            with balance:
                run_server(workspace, listener, open_browser=not no_browser)
            return
        if sign or key:
            workspace.signer = open_signer({key or workspace.lab().signing_key})
        run_server(workspace, listener, network, open_browser=not no_browser)


def _make_launcher(
    folder: Path, port: int, switches: dict[str, bool], paths: list[tuple[str, DatabaseAddress | None]]
) -> None:
    from ..._api.setup.shortcut import create_shortcut

    flags = ["--port", str(port), *(flag for flag, given in switches.items() if given)]
    for flag, path in paths:
        if path:
            flags += [flag, str(path.absolute())]
    line(say("The launcher is at {path}.", path=str(create_shortcut(folder, flags))))


def add_commands(app: Typer) -> None:
    app.command()(serve)

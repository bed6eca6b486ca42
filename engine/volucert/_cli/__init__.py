"""The command line. Commands import the engine when they run, so that --help is quick."""

import gc
import sys
from typing import Annotated

import typer

from .._ground.processes import tune_process
from .._ground.version import __version__
from .authoring import new_command, standards_commands
from .certificates import certify_command, issue_command, register_commands
from .evaluating import evaluate_command, import_command
from .lab_folder import command_list
from .people import user_commands
from .setup import balance_commands, doctor_command, serve_command
from .terminal.ending import INTERRUPTED, run_to_the_end, wait_for_enter
from .terminal.streams import guarded_streams

app = typer.Typer(
    help="From weighings of water to volumes, uncertainty, a verdict and a certificate.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for module in (
    evaluate_command,
    certify_command,
    new_command,
    import_command,
    issue_command,
    register_commands,
    command_list,
    user_commands,
    serve_command,
    balance_commands,
    standards_commands,
    doctor_command,
):
    module.add_commands(app)


@app.callback(invoke_without_command=True)
def _options(
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
    pause: Annotated[
        bool, typer.Option("--pause", help="After an error, wait for Enter: a launcher's window would close.")
    ] = False,
) -> None:
    if version:
        typer.echo(f"volucert {__version__}")
        raise typer.Exit


def main() -> None:
    tune_process()
    with guarded_streams():
        status = run_to_the_end(app)
        if status not in (0, INTERRUPTED) and sys.argv[1:2] == ["--pause"]:
            wait_for_enter()
    gc.freeze()  # spares a last search of all memory on the way out
    sys.exit(status)

"""The command line. Commands import the engine when they run, so that --help is quick."""

import contextlib
import gc
import io
import os
import sys
import warnings
from typing import Annotated

import typer

from .._version import __version__
from . import balance, certify, evaluate, import_table, issue, new, orders, register, serve, standards

app = typer.Typer(
    help="From weighings of water to volumes, uncertainty, a verdict and a certificate.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for module in (evaluate, certify, new, import_table, issue, register, orders, serve, balance, standards):
    module.add_commands(app)


@app.callback(invoke_without_command=True)
def _options(version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False) -> None:
    if version:
        typer.echo(f"volucert {__version__}")
        raise typer.Exit


def main() -> None:
    # Nothing here gains from NumPy's threads, and starting them takes time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if not sys.warnoptions:
        warnings.simplefilter("ignore")  # libraries' notes to their programmers
    # Importing and laying out make many objects and little garbage.
    gc.set_threshold(100_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    try:
        app()
    except ValueError as error:
        from .._errors import InputError
        from .console import report

        if not isinstance(error, InputError):
            raise
        report(error)
        sys.exit(2)
    except BrokenPipeError:
        with contextlib.suppress(OSError):
            sys.stdout.close()
        sys.exit(2)
    finally:
        gc.freeze()  # spares a last search of all memory on the way out

"""The command that writes a file to fill in."""

from pathlib import Path
from typing import Annotated

from typer import Option, Typer

from . import options as o


def new(
    standard: o.Standard = None,
    kind: o.Kind = None,
    nominal: o.Nominal = None,
    minimum: o.Minimum = None,
    channels: o.Channels = None,
    set: o.Set = None,
    output: o.Output = None,
    xlsx: Annotated[
        Path | None, Option(metavar="FILE", help="Write a bench sheet in place of a record.")
    ] = None,
    setting: Annotated[
        list[str] | None, Option(metavar="Q", help="The bench sheet's settings, in place of the standard's.")
    ] = None,
    unit: Annotated[str | None, Option(metavar="U", help="The bench sheet's unit of readings.")] = None,
    lang: o.Lang = "en",
    lab_file: Annotated[bool, Option("--lab-file", help="Write a lab file in place of a record.")] = False,
    language: Annotated[
        str | None, Option(metavar="CODE", help="Write a catalogue (.po) to translate, in place of a record.")
    ] = None,
    standards_dirs: o.StandardsDirs = None,
    force: o.Force = False,
) -> None:
    """Write a record, a bench sheet or a lab file to fill in."""
    flags = dict(locals())
    from .run_new import run_new

    run_new(flags)


def add_commands(app: Typer) -> None:
    app.command()(new)

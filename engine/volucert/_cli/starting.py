"""The commands that start a piece of work: new, import and serve."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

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


def import_table(
    table: Annotated[
        Path, Argument(metavar="TABLE", help="CSV, TSV, text, a balance log, xlsx, xls or ods.")
    ],
    output: o.Output = None,
    out_dir: Annotated[
        Path | None,
        Option(metavar="DIR", help="Write a record per instrument into this folder. [default: here]"),
    ] = None,
    lang: o.Lang = "en",
    standards_dirs: o.StandardsDirs = None,
    force: o.Force = False,
    standard: o.Standard = None,
    nominal: o.Nominal = None,
    water_temperature: o.WaterTemperature = None,
    unit: o.Unit = None,
    setting: o.Setting = None,
    kind: o.Kind = None,
    minimum: o.Minimum = None,
    channels: o.Channels = None,
    serial: o.Serial = None,
    air_temperature: o.AirTemperature = None,
    pressure: o.Pressure = None,
    humidity: o.Humidity = None,
    lab: o.LabFile = None,
    set: o.Set = None,
    mode: o.Mode = None,
    sheet: o.Sheet = None,
    column: o.Column = None,
    across: o.Across = None,
    decimal: o.Decimal = None,
    encoding: o.Encoding = None,
    skip_rows: o.SkipRows = None,
) -> None:
    """Turn a table or a balance log into records, and say how it was read."""
    flags = dict(locals())
    from .run_import import run_import

    run_import(table, flags)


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

"""The command that turns a weighing file into records."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from .. import options as o
from . import reader_options as reader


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
    row: reader.Row = None,
    readings: reader.Readings = None,
    hidden: reader.Hidden = None,
    repeats: reader.Repeats = None,
    liquid: reader.Liquid = None,
    profile: reader.Profile = None,
    save_profile: reader.SaveProfile = None,
) -> None:
    """Turn a table or a balance log into records, and say how it was read."""
    flags = dict(locals())
    from .run_import import run_import

    run_import(table, flags)


def add_commands(app: Typer) -> None:
    app.command("import")(import_table)

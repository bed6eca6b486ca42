"""The command that judges records, or a weighing file."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option, Typer

from .. import options as o
from . import compare_commands
from . import reader_options as reader


def evaluate(
    files: Annotated[
        list[Path],
        Argument(
            metavar="FILE",
            help="Records (TOML) or folders of them; or one table or balance log, described by flags.",
        ),
    ],
    explain: Annotated[
        bool, Option("--explain", help="Add the budget, and each step from reading to verdict.")
    ] = False,
    json: o.Json = False,
    lang: o.Lang = "en",
    csv: Annotated[Path | None, Option(metavar="FILE", help="Also write the results as CSV.")] = None,
    xlsx: Annotated[Path | None, Option(metavar="FILE", help="Also write the results as a workbook.")] = None,
    monte_carlo: Annotated[
        bool, Option("--monte-carlo", help="Check each budget by Monte Carlo (JCGM 101).")
    ] = False,
    trials: Annotated[int, Option(metavar="N", min=1, help="Monte Carlo trials.")] = 1_000_000,
    seed: Annotated[int, Option(metavar="N", min=0, help="Monte Carlo seed.")] = 1,
    standards_dirs: o.StandardsDirs = None,
    jobs: o.Jobs = None,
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
) -> None:
    """Judge weighings: errors, uncertainty and verdict.

    Exits 0 for pass and not_assessed, 1 for any other verdict, and 2 for bad input.
    """
    from .run_evaluate import run_evaluate

    raise typer.Exit(run_evaluate(files, locals()))


def add_commands(app: Typer) -> None:
    app.command()(evaluate)
    compare_commands.add_commands(app)

"""The commands that judge: evaluate, compare and pump."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option, Typer

from . import options as o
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
    repeats: reader.Repeats = None,
    liquid: reader.Liquid = None,
    profile: reader.Profile = None,
) -> None:
    """Judge weighings: errors, uncertainty and verdict.

    Exits 0 for pass and not_assessed, 1 for any other verdict, and 2 for bad input.
    """
    from .run_evaluate import run_evaluate

    raise typer.Exit(run_evaluate(files, locals()))


def compare(
    record: Annotated[Path, Argument(metavar="RECORD")],
    standards: Annotated[
        list[str], Argument(metavar="ID", help="The standards, as in iso-8655:2022 jis-k-0970:2013.")
    ],
    json: o.Json = False,
    lang: o.Lang = "en",
    standards_dirs: o.StandardsDirs = None,
) -> None:
    """Judge one record under several standards, side by side."""
    from .. import _api as api
    from .._errors import describe
    from .._evaluation.result import as_dict, as_json
    from .console import t, use_language
    from .show_comparison import show_comparison

    loaded = api.load_record(record)
    use_language(lang, loaded.lab.locales_dir)
    outcomes: dict[str, api.Result | api.InputError] = {}
    for name in standards:
        standard = api.load_standard(
            name, standards_dirs=[*(standards_dirs or ()), *filter(None, [loaded.lab.standards_dir])]
        )
        try:
            outcomes[standard.id] = api.evaluate(
                loaded, standard=standard, standards_dirs=standards_dirs or ()
            )
        except api.InputError as error:
            outcomes[standard.id] = error
    if len(errors := [one for one in outcomes.values() if isinstance(one, api.InputError)]) == len(outcomes):
        raise errors[0]
    if json:
        print(
            as_json(
                [
                    as_dict(one, t)
                    if isinstance(one, api.Result)
                    else {"standard": {"id": name}, "error": describe(one, t)}
                    for name, one in outcomes.items()
                ]
            )
        )
    else:
        show_comparison(outcomes)


def pump(
    first: Annotated[Path, Argument(metavar="POSITION_RECORD")],
    second: Annotated[Path, Argument(metavar="VOLUME_RECORD")],
    volume: Annotated[list[str] | None, Option(metavar="Q", help='A wanted volume, as in "250 uL".')] = None,
    json: o.Json = False,
    lang: o.Lang = "en",
    standards_dirs: o.StandardsDirs = None,
) -> None:
    """A pump's volume per millimetre, and the steps for a volume."""
    from .. import _api as api
    from .._errors import located
    from .._evaluation.pump import commands, in_order, ratios
    from .._evaluation.result import as_json
    from .._quantities import parse_quantity
    from .console import use_language
    from .show_comparison import pump_data, show_pump

    positions, volumes = in_order(
        *(
            api.evaluate(api.load_record(path), standards_dirs=standards_dirs or ())
            for path in (first, second)
        )
    )
    use_language(lang, volumes.record.lab.locales_dir)
    with located("--volume"):
        wanted = [parse_quantity(one) for one in volume or ()]
    found = (
        positions,
        volumes,
        ratios(positions, volumes),
        {str(one): commands(volumes, one) for one in wanted},
    )
    if json:
        print(as_json(pump_data(*found)))
    else:
        show_pump(*found)


def add_commands(app: Typer) -> None:
    for command in (evaluate, compare, pump):
        app.command()(command)

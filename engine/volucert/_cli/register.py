"""The commands that read the register: history, due and export."""

import datetime
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from . import options as o

_GAUGE = 25


def history(
    serial: Annotated[str, Argument(metavar="SERIAL", help="The serial number or the asset number.")],
    register: o.RegisterFile,
    chart: Annotated[
        Path | None, Option(metavar="FILE.svg", help="Also write the drift chart as a picture.")
    ] = None,
    json: o.Json = False,
    lang: o.Lang = "en",
    force: o.Force = False,
) -> None:
    """An instrument's errors over time."""
    from .._api import InputError, Register
    from .._errors import excerpt
    from .._evaluation import words
    from .._evaluation.result import as_json
    from .._files import write_file
    from .._messages import Figure, say
    from .._presentation import drift
    from .._presentation.plot import stacked
    from .._presentation.tables import DASH
    from .._quantities import with_unit
    from .console import line, t, table, use_language

    use_language(lang)
    if not (entries := Register(register).history(serial)):
        raise InputError(
            say(
                "the register has no instrument with the serial or asset number {serial}",
                serial=excerpt(serial),
            ),
            file=register,
        )
    tracks = drift.tracks(entries)
    if chart:
        write_file(
            chart,
            stacked([drift.drift_chart(name, points, t).svg for name, points in tracks]).encode(),
            overwrite=force,
        )
    if json:
        print(as_json(entries))
        return
    status = {
        entry["number"]: say("replaced by {number}", number=entry["replaced_by"])
        if entry["replaced_by"]
        else ""
        for entry in entries
    }
    table(
        [say("Date of calibration"), say("Certificate no."), say("Model"), say("Method"), say("Verdict"), ""],
        [
            (
                one["date"],
                one["number"],
                one["model"],
                one["standard"],
                words.VERDICTS[one["verdict"]],
                status[one["number"]],
            )
            for one in entries
        ],
        left=range(6),
    )
    for name, points in tracks:
        figures, _ = drift.deviations(points)
        reach = 1.2 * max(max(abs(error), limit or 0.0) for error, _, limit in figures) or 1.0
        rows = [
            (
                entry["date"],
                words.STAGES[series["stage"]],
                *(
                    with_unit(Figure(shown), series["unit"]) if (shown := series["reported"][key]) else DASH
                    for key in ("mean", "error", "expanded")
                ),
                _gauge(error, limit, reach),
            )
            for (entry, series), (error, _, limit) in zip(points, figures, strict=True)
        ]
        line()
        line(name, style="bold")
        table(
            [
                say("Date of calibration"),
                say("Stage"),
                say("Mean value"),
                say("Error"),
                "U",
                say("Drift, within [ limits ]"),
            ],
            rows,
            left=[0, 1, 5],
        )


def _gauge(error: float, limit: float | None, reach: float) -> str:
    cells = [" "] * _GAUGE
    for value, mark in ((0.0, "|"), *(((-limit, "["), (limit, "]")) if limit else ()), (error, "*")):
        cells[round((value / reach + 1) * (_GAUGE - 1) / 2)] = mark
    return "".join(cells)


def due(
    register: o.RegisterFile,
    within: Annotated[int, Option(metavar="DAYS", min=0, max=36500, help="How far to look ahead.")] = 30,
    interval: Annotated[
        int,
        Option(metavar="MONTHS", min=1, max=1200, help="For an instrument whose record gave no due date."),
    ] = 12,
    lab: Annotated[
        Path | None,
        Option(metavar="FILE", help="Take the equipment from this lab file, not from issued certificates."),
    ] = None,
    json: o.Json = False,
    lang: o.Lang = "en",
) -> None:
    """Instruments and equipment that fall due."""
    from .._api import Register
    from .._evaluation.result import as_json
    from .._messages import say
    from .._presentation.due import due_tables
    from .._record import load_lab
    from .console import line, t, table, use_language

    use_language(lang)
    by = datetime.date.today() + datetime.timedelta(within)
    found = Register(register)._due(by, interval, load_lab(lab) if lab else None, t)
    if json:
        print(as_json(found))
        return
    for title, headings, rows in due_tables(found, by):
        line(title, style="bold")
        if rows:
            table(headings, rows, left=range(len(headings)))
        else:
            line(say("None."))
        line()


def export(
    number: Annotated[str, Argument(metavar="NUMBER")],
    register: o.RegisterFile,
    out_dir: o.OutDir = Path(),
    raw: o.Raw = False,
    force: o.Force = False,
) -> None:
    """Write a stored certificate again, byte for byte."""
    from .._api import Register, issuing
    from .console import line

    for path in issuing.export(Register(register).get(number), out_dir, raw=raw, overwrite=force):
        line(str(path))


def add_commands(app: Typer) -> None:
    for command in (history, due, export):
        app.command()(command)

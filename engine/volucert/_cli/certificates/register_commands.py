"""The commands that follow instruments and hand out certificates: history, due and export."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from .. import options as o
from . import audit_commands
from .show_register import print_json, print_reservations, report_faults, text_table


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
    from ..._api import InputError, Register
    from ..._ground.errors import excerpt
    from ..._ground.files import write_file
    from ..._ground.messages import say
    from ..._lab.certificates.lookups import instrument_history
    from ..._presentation.drawing import drift
    from ..._presentation.issued.register_lists import marked_verdict
    from ..terminal.console import line, t, table, use_language

    use_language(lang)
    entries = instrument_history(Register(register), serial)
    if not entries:
        unknown = say(
            "the register has no instrument with the serial or asset number {serial}", serial=excerpt(serial)
        )
        raise InputError(unknown, file=Register(register).path)
    if chart:
        write_file(chart, drift.drift_picture(entries, t).encode(), overwrite=force)
    if json:
        report_faults(entries)
        print_json([entry.to_dict(t) for entry in entries])
        return
    text_table(
        [say("Date of calibration"), say("Certificate no."), say("Model"), say("Method"), say("Verdict")],
        [
            (one.date.isoformat(), one.number, one.model, one.standard_code, marked_verdict(one))
            for one in entries
        ],
    )
    print_reservations(entries)
    for name, points in drift.tracks(entries):
        line()
        line(name, style="bold")
        table(drift.HEADINGS, drift.drift_rows(points), left=[0, 1, 5])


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
    customer: Annotated[str, Option(metavar="NAME", help="Only this customer's instruments.")] = "",
    output: Annotated[
        Path | None,
        Option("-o", "--output", metavar="FILE", help="Write the customer's list, as .pdf or .xlsx."),
    ] = None,
    json: o.Json = False,
    lang: o.Lang = "en",
    force: o.Force = False,
) -> None:
    """Instruments and equipment that fall due."""
    from ..._api import Register
    from ..._lab.certificates.due_letter import due_letter
    from ..._lab.certificates.lookups import due_list
    from ..._presentation.issued.due import due_tables
    from ..terminal.console import deliver, line, t, use_language

    use_language(lang)
    found = due_list(Register(register), within, interval, lab, customer=customer)
    report_faults(entry for _, entry in found.instruments)
    if output:
        deliver(due_letter(found, lab, lang, output.suffix), output, force)
        return
    if json:
        print_json(found.to_dict(t))
        return
    for table in due_tables(found):
        line(table.title, style="bold")
        text_table(table.headings, table.rows)
        line()


def export(
    number: Annotated[str, Argument(metavar="NUMBER")],
    register: o.RegisterFile,
    out_dir: o.OutDir = Path(),
    raw: o.Raw = False,
    lab: Annotated[
        Path | None, Option(metavar="FILE", help="Use this lab file's fonts in the raw record.")
    ] = None,
    force: o.Force = False,
) -> None:
    """Write a stored certificate again, byte for byte."""
    from ..._api import Register
    from ..._api.certificates import issuing
    from ..terminal.console import line, remark

    exported = issuing.export(Register(register), number, out_dir, raw=raw, overwrite=force, lab_file=lab)
    for path in exported.files:
        line(str(path))
    for said in exported.remarks:
        remark(said)


def withdraw(
    number: Annotated[str, Argument(metavar="NUMBER")],
    reason: Annotated[str, Option(metavar="TEXT", help="Shown wherever the certificate is.")],
    register: o.RegisterFile,
    by: Annotated[str, Option("--by", metavar="NAME", help="Who withdraws it, in a lab with no users.")] = "",
    lang: o.Lang = "en",
) -> None:
    """Declare a certificate no longer valid. This cannot be undone."""
    from ..._api import Register
    from ..._ground.messages import say
    from ..._lab.certificates.withdraw import withdraw_certificate
    from ..._lab.people.api_tokens import user_of_program
    from ..terminal.console import line, use_language

    use_language(lang)
    database = Register(register).path
    withdraw_certificate(database, number, reason, user_of_program(database), by)
    line(say("{number} is withdrawn. Tell the customer, and have its label taken off.", number=number))


def add_commands(app: Typer) -> None:
    for command in (history, due, export, withdraw):
        app.command()(command)
    audit_commands.add_commands(app)

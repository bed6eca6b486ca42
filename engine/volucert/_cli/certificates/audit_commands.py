"""The commands that answer an auditor: find and trail."""

from typing import Annotated

from typer import Argument, Option, Typer

from ..._ground.addresses import database_address
from .. import options as o
from .show_register import print_json, print_reservations, report_faults, text_table


def find(
    register: o.RegisterFile,
    text: Annotated[
        str, Argument(metavar="[TEXT]", help="Part of a number, serial number, model, customer or order.")
    ] = "",
    failed_as_found: Annotated[
        bool, Option("--failed-as-found", help="Only instruments that failed as found.")
    ] = False,
    equipment: Annotated[
        str,
        Option(
            metavar="SERIAL", help="Only those that used this equipment: its serial number, model or name."
        ),
    ] = "",
    first_day: Annotated[str, Option("--from", metavar="DATE", help="Calibrated on this day or later.")] = "",
    last_day: Annotated[str, Option("--to", metavar="DATE", help="Calibrated on this day or earlier.")] = "",
    order: Annotated[str, Option(metavar="NUMBER", help="Only those of this order.")] = "",
    json: o.Json = False,
    lang: o.Lang = "en",
) -> None:
    """List issued certificates, the latest first."""
    from ..._api import Register
    from ..._ground.messages import say
    from ..._lab.certificates.lookups import Query, find_certificates, typed_day
    from ..._presentation.issued.register_lists import marked_verdict
    from ..terminal.console import t, use_language

    use_language(lang)
    first, last = typed_day(first_day, "--from"), typed_day(last_day, "--to")
    entries = find_certificates(
        Register(register), Query(text, failed_as_found, equipment, first, last, order)
    )
    if json:
        report_faults(entries)
        print_json([entry.to_dict(t) for entry in entries])
        return
    text_table(
        [say("Certificate no."), say("Date"), say("Serial no."), say("Customer"), say("Verdict")],
        [
            (one.number, one.date.isoformat(), one.serial or one.asset, one.customer, marked_verdict(one))
            for one in entries
        ],
    )
    print_reservations(entries)


def trail(
    number: Annotated[str, Argument(metavar="NUMBER")],
    register: o.RegisterFile,
    json: o.Json = False,
    lang: o.Lang = "en",
) -> None:
    """Who submitted, reviewed and issued a certificate, and when."""
    from ..._lab.reviews.trail import certificate_events
    from ..._presentation.issued.register_lists import EVENT_HEADINGS, event_rows
    from ..terminal.console import use_language

    use_language(lang)
    events = certificate_events(database_address(register), number)
    if json:
        print_json([event.to_dict() for event in events])
    else:
        text_table(EVENT_HEADINGS, event_rows(events))


def add_commands(app: Typer) -> None:
    app.command()(find)
    app.command()(trail)

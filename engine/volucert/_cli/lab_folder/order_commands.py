"""`volucert order`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from .. import options as o
from ..certificates.show_register import print_reservations
from .folder_options import Folder, OtherRegister, as_token_holder, group, open_workspace

app = group("A customer's instruments that share a standard, limits, a decision rule and a language.")
Number = Annotated[str, Argument(metavar="NUMBER", help="The order's number.")]
Table = Annotated[
    Path | None, Option("--instruments", metavar="TABLE", help="CSV or a workbook, with a row for each.")
]
Serials = Annotated[
    list[str] | None, Option("--serial", metavar="SERIAL", help="An instrument; may be repeated.")
]
_HERE = Path()


@app.command()
def new(
    number: Number,
    customer: Annotated[str, Option(metavar="NAME", help="A known customer's address is remembered.")],
    standard: Annotated[str, Option(metavar="ID", help="The standard, as in iso-8655:2022.")],
    instruments: Table = None,
    serial: Serials = None,
    address: Annotated[str | None, Option(metavar="TEXT", help="The customer's address.")] = None,
    model_limits: Annotated[bool, Option("--model-limits", help="Judge by the list of models.")] = False,
    systematic: Annotated[str | None, Option(metavar="Q", help='An own limit, as in "0.6 %".')] = None,
    random: Annotated[str | None, Option(metavar="Q", help="A limit of your own.")] = None,
    source: Annotated[str | None, Option(metavar="TEXT", help="Where the own limits come from.")] = None,
    decision_rule: Annotated[
        str | None, Option(metavar="RULE", help="simple, guarded or non_binary. [default: the standard's]")
    ] = None,
    guard_band: Annotated[str | None, Option(metavar="N", help="In multiples of U. [default: 1]")] = None,
    received: Annotated[str | None, Option(metavar="DATE", help="The day that they came in.")] = None,
    due: Annotated[str | None, Option(metavar="DATE", help="The agreed day of recalibration.")] = None,
    lang: Annotated[
        str, Option(metavar="LANG", help="Of the certificates: en, zh, ja, zh+en or ja+en.")
    ] = "en",
    folder: Folder = _HERE,
    register: OtherRegister = None,
    standards_dir: o.StandardsDirs = None,
) -> None:
    """Enter an order."""
    from ..._ground.messages import say
    from ..._lab.orders import order_book
    from ..terminal.console import line

    workspace = as_token_holder(open_workspace(folder, register, lang, standards_dir), "enter_orders")
    listed, remarks = (
        order_book.read_instruments(workspace, instruments, standard) if instruments else ([], [])
    )
    limits = {
        "from": "model" if model_limits else None,
        "systematic": systematic,
        "random": random,
        "source": source,
    }
    keys = {
        "number": number,
        "customer": _given({"name": customer, "address": address}),
        "standard": standard,
        "lang": lang,
        "decision_rule": decision_rule,
        "guard_band": guard_band,
        "received": received,
        "due": due,
        "limits": _given(limits),
        "instruments": [*listed, *({"serial": one} for one in serial or ())],
    }
    order_book.save_order(workspace, _given(keys))
    for remark in (*remarks, say("Saved.")):
        line(remark)


def _given(keys: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if value is not None}


@app.command()
def add(
    number: Number,
    instruments: Table = None,
    serial: Serials = None,
    folder: Folder = _HERE,
    register: OtherRegister = None,
    standards_dir: o.StandardsDirs = None,
    lang: o.Lang = "en",
) -> None:
    """Add instruments to an order."""
    from ..._ground.messages import say
    from ..._lab.orders import order_book
    from ..terminal.console import line

    workspace = as_token_holder(open_workspace(folder, register, lang, standards_dir), "enter_orders")
    order = order_book.load_order(workspace, number)
    added = [{"serial": one} for one in serial or ()]
    said = [say("Saved.")]
    if instruments:
        listed, remarks = order_book.read_instruments(
            workspace, instruments, order.standard, order.instruments
        )
        added, said = listed + added, remarks + said
    order_book.add_instruments(workspace, number, added)
    for remark in said:
        line(remark)


@app.command("import")
def import_order(
    file: Annotated[Path, Argument(metavar="FILE.toml", help="An order's file.")],
    force: Annotated[bool, Option("--force", help="Replace an order of the same number.")] = False,
    folder: Folder = _HERE,
    register: OtherRegister = None,
    standards_dir: o.StandardsDirs = None,
    lang: o.Lang = "en",
) -> None:
    """Enter an order from its TOML file."""
    from ..._ground.errors import located
    from ..._ground.files import TEXT_LIMIT, read_bytes
    from ..._ground.messages import say
    from ..._lab.orders import order_book
    from ..terminal.console import line

    workspace = as_token_holder(open_workspace(folder, register, lang, standards_dir), "enter_orders")
    with located(file=file):
        order = order_book.import_order(workspace, read_bytes(file, TEXT_LIMIT), file.name, replace=force)
    line(say("{label}: {value}", label=order.number, value=say("Saved.")))


@app.command("list")
def list_orders(folder: Folder = _HERE, register: OtherRegister = None, lang: o.Lang = "en") -> None:
    """Every order, the latest first."""
    from ..._ground.messages import say
    from ..._lab.orders import order_book
    from ..terminal.console import report, table

    workspace = open_workspace(folder, register, lang)
    found, faults = order_book.list_orders(workspace)
    rows = [
        (one.number, one.customer.name, order_book.order_progress(workspace, one.number).tally)
        for one in found
    ]
    table([say("Order no."), say("Customer"), say("Progress")], rows, left=range(3))
    for fault in faults:
        report(fault)


@app.command()
def show(
    number: Number,
    folder: Folder = _HERE,
    register: OtherRegister = None,
    standards_dir: o.StandardsDirs = None,
    lang: o.Lang = "en",
) -> None:
    """Show an order's terms, and the state of each instrument."""
    from ..._ground.messages import say
    from ..._lab.orders import order_book
    from ..._lab.orders.order_terms import agreed_terms
    from ..terminal.console import line, table
    from .show_terms import show_terms, verdict_with_qualifications

    workspace = open_workspace(folder, register, lang, standards_dir)
    progress = order_book.order_progress(workspace, number)
    show_terms(agreed_terms(workspace, progress.order))
    line()
    rows = []
    for one in progress.lines:
        issued = one.certificate
        outcome = (issued.number, verdict_with_qualifications(issued)) if issued else ("", "")
        rows.append((one.instrument.number, one.description, one.status, *outcome))
    headings = [say("Serial no."), say("Instrument"), say("Progress"), say("Certificate no."), say("Verdict")]
    table(headings, rows, left=range(5))
    print_reservations(progress.withdrawn)
    line(progress.tally, style="bold")


@app.command()
def deliver(
    number: Number,
    out_dir: o.OutDir = _HERE,
    folder: Folder = _HERE,
    register: OtherRegister = None,
    standards_dir: o.StandardsDirs = None,
    lang: o.Lang = "en",
    force: o.Force = False,
) -> None:
    """Write an order's certificates, and its summary as a PDF and as a workbook."""
    from ..._lab.orders.order_book import order_progress
    from ..._lab.orders.order_delivery import deliver_order
    from ..terminal.console import line, remark

    workspace = open_workspace(folder, register, lang, standards_dir)
    for path in deliver_order(workspace, number, out_dir, overwrite=force):
        line(str(path))
    remark(order_progress(workspace, number).tally)

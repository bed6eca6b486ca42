"""`volucert equipment`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from ..._ground.messages import say
from .. import options as o
from ..certificates.show_register import text_table
from .folder_options import Folder, OtherRegister, as_token_holder, group, open_workspace

app = group("The lab's equipment: its checks, and whether it is in service.")

Id = Annotated[str, Argument(metavar="ID", help="As in the lab file.")]
Reason = Annotated[str, Option(metavar="TEXT", help="Kept in the history.")]
_HERE = Path()


@app.command("list")
def list_all(folder: Folder = _HERE, register: OtherRegister = None, lang: o.Lang = "en") -> None:
    """List the equipment, with its state and its next check."""
    from ..._lab.equipment.equipment_state import all_equipment

    rows = [
        (one.piece.id, one.piece.serial, one.equipment.valid_until or "–", one.next_check or "–", one.label)
        for one in all_equipment(open_workspace(folder, register, lang))
    ]
    text_table(
        [say("Equipment"), say("Serial no."), say("Valid until"), say("Next check"), say("State")], rows
    )


@app.command()
def check(
    name: Id,
    value: Annotated[
        str, Argument(metavar="VALUE", help='What it shows for the reference, as in "20.00003 g".')
    ],
    folder: Folder = _HERE,
    register: OtherRegister = None,
    lang: o.Lang = "en",
) -> None:
    """Enter a check. A failure takes the equipment out of service, and exits 1."""
    from ..._ground.errors import Problem, gathered
    from ..._lab.equipment.routine_checks import record_check
    from ..terminal.console import line

    outcome = record_check(as_token_holder(open_workspace(folder, register, lang), "calibrate"), name, value)
    if isinstance(outcome, Problem):
        raise gathered([outcome])
    line(outcome.sentence)
    raise Exit(0 if outcome.passed else 1)


@app.command("take-out")
def take_out(
    name: Id, reason: Reason, folder: Folder = _HERE, register: OtherRegister = None, lang: o.Lang = "en"
) -> None:
    """Take equipment out of service."""
    from ..._lab.equipment.change_service import take_out_of_service
    from ..terminal.console import line

    take_out_of_service(as_token_holder(open_workspace(folder, register, lang), "manage"), name, reason)
    line(say("Taken out of service"))


@app.command("return")
def put_back(
    name: Id, reason: Reason, folder: Folder = _HERE, register: OtherRegister = None, lang: o.Lang = "en"
) -> None:
    """Return equipment to service."""
    from ..._lab.equipment.change_service import return_to_service
    from ..terminal.console import line

    return_to_service(as_token_holder(open_workspace(folder, register, lang), "manage"), name, reason)
    line(say("Returned to service"))


@app.command()
def affected(
    name: Id,
    output: Annotated[
        Path | None, Option("-o", "--output", metavar="FILE.xlsx", help="Write a workbook.")
    ] = None,
    folder: Folder = _HERE,
    register: OtherRegister = None,
    lang: o.Lang = "en",
    force: o.Force = False,
) -> None:
    """List the certificates and unfinished work since the equipment last passed a check."""
    from ..._ground.language import language
    from ..._lab.equipment.affected_work import HEADINGS, affected_work
    from ..terminal.console import deliver, line

    workspace = open_workspace(folder, register, lang)
    found = affected_work(workspace, name)
    if output:
        deliver(found.workbook(name, language(lang, workspace.lab().locales_dir)), output, force)
        return
    line(found.title, style="bold")
    text_table(HEADINGS, found.rows())

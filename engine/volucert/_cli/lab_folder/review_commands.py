"""`volucert review`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from .. import options as o
from ..people.typed_password import PasswordStdin, read_password
from .folder_options import Folder, OtherRegister, as_token_holder, group, open_workspace

if TYPE_CHECKING:
    from ..._lab.workspace import Workspace

app = group("Approve or return the calibrations that wait in the workbench's folder.")
Name = Annotated[str, Argument(metavar="NAME", help="As `review list` gives it.")]
Person = Annotated[
    str,
    Option(
        "--by",
        metavar="NAME",
        help="The reviewer, in a lab with no users. With users, it is the token's holder.",
    ),
]
Note = Annotated[str, Option(metavar="TEXT", help="Kept in the register.")]
_HERE = Path()


@app.command("list")
def list_waiting(
    folder: Folder = _HERE,
    register: OtherRegister = None,
    standards_dir: o.StandardsDirs = None,
    lang: o.Lang = "en",
) -> None:
    """List the calibrations that were sent for review."""
    from ..._ground.messages import say
    from ..._lab.reviews.queue import review_queue
    from ..terminal.console import line, remark, table

    queue, unreadable = review_queue(open_workspace(folder, register, lang, standards_dir))
    for damaged in unreadable:
        remark(
            say("{label}: {value}", label=damaged.calibration.name, value=damaged.error.problems[0].message)
        )
    if not queue:
        line(say("Nothing is waiting for review."))
        return
    rows = [
        (one.name, one.worksheet.description, one.review.label, one.review.events[-1].person) for one in queue
    ]
    table([say("Name"), say("Instrument"), say("Progress"), say("By")], rows, left=range(4))


@app.command()
def show(
    name: Name,
    folder: Folder = _HERE,
    register: OtherRegister = None,
    standards_dir: o.StandardsDirs = None,
    lang: o.Lang = "en",
) -> None:
    """Show a calibration's result, what changed since weighing, and its log."""
    from ..._ground.messages import say
    from ..._lab.orders.order_terms import worksheet_terms
    from ..._lab.reviews.queue import under_review
    from ..._lab.reviews.what_changed import amendment_of, changes_since_weighing
    from ..._presentation.issued.history import CHANGE_HEADINGS, HISTORY_HEADINGS, history_rows
    from ..._presentation.readings.reading_log import log_table
    from ..evaluating.show_result import show_result
    from ..terminal.console import line, table
    from .show_terms import show_terms

    workspace = open_workspace(folder, register, lang, standards_dir)
    one = under_review(workspace, name)
    line(one.review.label, style="bold")
    show_terms(worksheet_terms(workspace, one.worksheet))
    if one.result:
        show_result(one.result, explain=False)
    if amendment := amendment_of(workspace, one):
        line()
        line(
            say(
                "This certificate replaces certificate no. {number}. Reason: {reason}",
                number=amendment.replaces,
                reason=amendment.reason,
            ),
            style="bold",
        )
        if amendment.withdrawal:
            line(amendment.withdrawal.sentence)
        table(
            CHANGE_HEADINGS,
            [(one.label or one.key, one.before, one.after) for one in amendment.changes],
            left=range(3),
        )
    if entries := changes_since_weighing(workspace, name):
        line()
        line(say("Changed since weighing"), style="bold")
        table(
            HISTORY_HEADINGS,
            [row for entry in entries for row in history_rows(entry)],
            left=range(len(HISTORY_HEADINGS)),
        )
    line()
    log = log_table(one.worksheet.log)
    table(log.headings, log.rows, left=range(len(log.headings)))


@app.command()
def approve(
    name: Name,
    by: Person = "",
    role: Annotated[
        str | None,
        Option("--as", metavar="ROLE", help="approved_by or checked_by. [default: the one that is due]"),
    ] = None,
    password_stdin: PasswordStdin = False,
    note: Note = "",
    sign: o.Sign = False,
    key: o.Key = None,
    folder: Folder = _HERE,
    register: OtherRegister = None,
    standards_dir: o.StandardsDirs = None,
    lang: o.Lang = "en",
) -> None:
    """Check or approve a calibration. Its certificate is issued with the last required signature."""
    from ..._lab.reviews.sign import CHECKED, Signing, sign_calibration
    from ..certificates.key_password import open_signer
    from ..terminal.console import line, remark

    workspace = as_token_holder(open_workspace(folder, register, lang, standards_dir), "sign")
    _check_named(workspace, by)
    password = read_password(password_stdin) if workspace.user else ""
    if sign or key:
        workspace.signer = open_signer({key or workspace.lab().signing_key})
    issued = sign_calibration(workspace, name, Signing(by, role, note), password)
    if issued is None:
        remark(CHECKED)
        return
    line(issued.number)
    for words in issued.remarks:
        remark(words)


@app.command("return")
def send_back(
    name: Name,
    note: Note,
    by: Person = "",
    folder: Folder = _HERE,
    register: OtherRegister = None,
    standards_dir: o.StandardsDirs = None,
    lang: o.Lang = "en",
) -> None:
    """Return a calibration to the technician, and say what must be corrected."""
    from ..._ground.messages import say
    from ..._lab.reviews.steps import return_to_technician
    from ..terminal.console import line

    workspace = as_token_holder(open_workspace(folder, register, lang, standards_dir), "return")
    _check_named(workspace, by)
    return_to_technician(workspace, name, by, note)
    line(say("Returned by the reviewer"))


def _check_named(workspace: "Workspace", by: str) -> None:
    from ..._ground.errors import InputError
    from ..._ground.messages import say
    from ..._lab.calibrations.worksheet.people_named import FROM_THE_LOGIN

    if not workspace.user and not by.strip():
        raise InputError(say("missing; add it"), "--by")
    if workspace.user and by and by != workspace.user.name:
        raise InputError(FROM_THE_LOGIN, "--by")

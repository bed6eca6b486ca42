"""`volucert review`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import options as o
from .folder_options import Folder, OtherRegister, group, open_workspace

app = group("Approve or return the calibrations that wait in the workbench's folder.")
Name = Annotated[str, Argument(metavar="NAME", help="As `review list` gives it.")]
Person = Annotated[str, Option("--by", metavar="NAME", help="The reviewer. Names are not authenticated.")]
Note = Annotated[str, Option(metavar="TEXT", help="Kept in the register.")]
_HERE = Path()


@app.command("list")
def list_waiting(
    folder: Folder = _HERE,
    register: OtherRegister = None,
    standards_dir: o.StandardsDirs = None,
    lang: o.Lang = "en",
) -> None:
    """What has been sent for review."""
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
    """Its result, what changed since weighing, and its log."""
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
    by: Person,
    role: Annotated[str, Option("--as", metavar="ROLE", help="approved_by or checked_by.")] = "approved_by",
    note: Note = "",
    sign: o.Sign = False,
    key: o.Key = None,
    folder: Folder = _HERE,
    register: OtherRegister = None,
    standards_dir: o.StandardsDirs = None,
    lang: o.Lang = "en",
) -> None:
    """Approve it, and issue its certificate into the register."""
    from ..._lab.reviews.steps import approve_and_issue
    from ..certificates.key_password import open_signer
    from ..terminal.console import line, remark

    workspace = open_workspace(folder, register, lang, standards_dir)
    if sign or key:
        workspace.signer = open_signer({key or workspace.lab().signing_key})
    issued = approve_and_issue(workspace, name, by, role=role, note=note)
    line(issued.number)
    for words in issued.remarks:
        remark(words)


@app.command("return")
def send_back(
    name: Name,
    by: Person,
    note: Note,
    folder: Folder = _HERE,
    register: OtherRegister = None,
    standards_dir: o.StandardsDirs = None,
    lang: o.Lang = "en",
) -> None:
    """Return it to the technician, with what is to be put right."""
    from ..._ground.messages import say
    from ..._lab.reviews.steps import return_to_technician
    from ..terminal.console import line

    return_to_technician(open_workspace(folder, register, lang, standards_dir), name, by, note)
    line(say("Returned by the reviewer"))

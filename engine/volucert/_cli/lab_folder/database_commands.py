"""The commands on the lab's database as a whole: changes, audit, backup, restore and numbers."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

from ..._ground.addresses import DatabaseAddress
from .. import options as o
from ..certificates.show_register import print_json, text_table
from .folder_options import Folder, OtherRegister, as_token_holder, open_workspace

_HERE = Path()
_FLAGS = {"last": "--last", "person": "--by", "reason": "--reason"}


def changes(
    subject: Annotated[
        str,
        Argument(
            metavar="[SUBJECT]",
            help="A certificate's or an order's number, a calibration's name, or lab.toml.",
        ),
    ] = "",
    by: Annotated[str, Option(metavar="NAME", help="Only what this person did.")] = "",
    text: Annotated[str, Option("--text", metavar="TEXT", help="Only entries that hold this text.")] = "",
    first_day: Annotated[str, Option("--from", metavar="DATE", help="On this day or later.")] = "",
    last_day: Annotated[str, Option("--to", metavar="DATE", help="On this day or earlier.")] = "",
    output: Annotated[
        Path | None, Option("-o", "--output", metavar="FILE.xlsx", help="Write a workbook.")
    ] = None,
    folder: Folder = _HERE,
    register: OtherRegister = None,
    json: o.Json = False,
    lang: o.Lang = "en",
    force: o.Force = False,
) -> None:
    """The lab's history: who changed what, when and why."""
    from ..._ground.language import language
    from ..._lab.certificates.lookups import typed_day
    from ..._lab.database.database import opened
    from ..._lab.database.history import HistoryFilter, find_entries
    from ..._lab.database.history_export import history_workbook
    from ..._presentation.issued.history import HISTORY_HEADINGS, history_rows
    from ..terminal.console import deliver, t

    database = _database(folder, register, lang)
    with opened(database):
        pass  # an empty answer from a mistyped folder would mislead
    wanted = HistoryFilter("", subject, by, text, typed_day(first_day, "--from"), typed_day(last_day, "--to"))
    if output:
        deliver(history_workbook(database, wanted, language(lang)), output, force)
        return
    entries = list(find_entries(database, wanted))[::-1]
    if json:
        print_json([entry.to_dict(t) for entry in entries])
    else:
        text_table(HISTORY_HEADINGS, [row for entry in entries for row in history_rows(entry)])


def audit(
    folder: Folder = _HERE,
    register: OtherRegister = None,
    expect: Annotated[
        str,
        Option(
            metavar="HASH", help="A hash that an earlier audit printed. The history must still contain it."
        ),
    ] = "",
    json: o.Json = False,
    lang: o.Lang = "en",
) -> None:
    """Check that nothing stored was altered or removed. Exits 1 if it was."""
    from ..._ground.messages import say
    from ..._lab.database import audit as auditing
    from ..terminal.console import line, t

    found = auditing.audit(_database(folder, register, lang), expect)
    if json:
        print_json(found.to_dict(t))
    else:
        line(found.headline, style="bold")
        for problem in found.problems:
            line(problem)
        line(say("{label}: {value}", label=say("Latest hash"), value=found.latest_hash or "–"))
        line(found.advice)
    raise Exit(0 if found.ok else 1)


def backup(
    output: Annotated[
        Path, Option("-o", "--output", metavar="FILE.zip", help="A new file: none is ever replaced.")
    ],
    folder: Folder = _HERE,
    register: OtherRegister = None,
    lang: o.Lang = "en",
) -> None:
    """Write the database, the lab file and the files that it names into one file. Work can go on."""
    from ..._lab.database.backup import back_up
    from ..._lab.workspace import Workspace
    from ..terminal.console import line, remark, use_language

    use_language(lang)
    remarks = back_up(Workspace(folder, register), output)
    line(str(output))
    for said in remarks:
        remark(said)


def restore(
    backup: Annotated[Path, Argument(metavar="FILE.zip", help="From `volucert backup`.")],
    folder: Annotated[Path, Option(metavar="DIR", help="A new or empty folder: no file is ever replaced.")],
    register: Annotated[
        str | None,
        Option(
            metavar="ADDRESS",
            envvar="VOLUCERT_REGISTER",
            help="Restore into this empty postgresql:// database.",
        ),
    ] = None,
    lang: o.Lang = "en",
) -> None:
    """Unpack a backup, and check it."""
    from ..._lab.database import restore as restoring
    from ..terminal.console import line, use_language

    use_language(lang)
    for said in restoring.restore(backup, folder, register):
        line(said)


def numbers(
    last: Annotated[
        str | None,
        Option(metavar="NUMBER", help='Confirm that this number was the last one given; "" if none was.'),
    ] = None,
    by: Annotated[str, Option("--by", metavar="NAME", help="Who confirms it.")] = "",
    reason: Annotated[str, Option(metavar="TEXT", help="What happened; kept in the history.")] = "",
    folder: Folder = _HERE,
    register: OtherRegister = None,
    lang: o.Lang = "en",
) -> None:
    """Show the last certificate numbers; or, after a restore, confirm the last one that was issued."""
    from ..._ground.errors import InputError, gathered
    from ..._ground.messages import say
    from ..._lab.certificates.issue.last_numbers import confirm_numbers, numbering_state
    from ..terminal.console import line

    workspace = open_workspace(folder, register, lang)
    if last is not None:
        person = as_token_holder(workspace, "manage").user_name or by
        try:
            confirm_numbers(workspace.database, last, person, reason, workspace.lab().number_pattern)
        except InputError as error:
            raise gathered(
                replace(one, field=_FLAGS.get(one.field, one.field)) for one in error.problems
            ) from None
    state = numbering_state(workspace.database)
    line(say("{label}: {value}", label=say("Last number given"), value=list(state.last) or "–"))
    if state.stop:
        line(state.stop)
        line(f'volucert numbers --last "{state.last[-1] if state.last else ""}" --by NAME --reason TEXT')
        raise Exit(1)


def _database(folder: Path, register: str | None, lang: str) -> DatabaseAddress:
    """These commands only read, so they leave the lab file and an earlier release's files alone."""
    from ..._lab.database.location import register_of
    from ..terminal.console import use_language

    use_language(lang)
    return register_of(folder, register)


def add_commands(app: Typer) -> None:
    for command in (changes, audit, backup, restore, numbers):
        app.command()(command)

"""The command that issues certificates."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option, Typer

from .. import options as o
from . import verify_commands
from .certify_command import Form, announce
from .show_register import print_json

if TYPE_CHECKING:
    from ..._api import Outcome

_LANG_HELP = "en, zh, ja, zh+en, ja+en, or a language of the lab's own."


def issue(
    records: o.Records,
    register: o.RegisterFile,
    out_dir: o.OutDir = Path(),
    lang: Annotated[
        str | None,
        Option(metavar="LANG", help=f"{_LANG_HELP} [default: en, or that of the amended certificate]"),
    ] = None,
    form: Form = None,
    amends: Annotated[
        str | None, Option(metavar="NUMBER", help="The certificate that this one replaces.")
    ] = None,
    reason: Annotated[
        str | None, Option(metavar="TEXT", help="Why it is replaced; printed on the new one.")
    ] = None,
    json: o.Json = False,
    raw: o.Raw = False,
    sign: o.Sign = False,
    key: o.Key = None,
    standards_dirs: o.StandardsDirs = None,
    jobs: o.Jobs = None,
    force: o.Force = False,
) -> None:
    """Number certificates, store them in the register, and write them."""
    from ..._api import InputError, Register, issue_many
    from ..._ground.messages import say
    from ..batch.batch_run import find_records, run_batch
    from .key_password import signer_for

    paths, batch = find_records(records)
    if amends and len(paths) > 1:
        raise InputError(say("an amendment replaces one certificate; give only one record"), "--amends")
    signer = signer_for(paths, sign, key)
    entries: list[dict[str, object]] = []
    tally = run_batch(
        len(paths),
        jobs,
        lambda pool: issue_many(
            paths,
            Register(register),
            out_dir,
            lang=lang,
            standards_dirs=standards_dirs or (),
            raw=raw,
            signer=signer,
            amends=amends,
            reason=reason,
            form=form and form.value,
            overwrite=force,
            executor=pool,
        ),
        (lambda outcome: entries.append(_as_dict(outcome))) if json else announce,
        quiet=json,
    )
    if json and (batch or not tally["error"]):
        print_json(entries if batch else entries[0])
    raise typer.Exit(2 if tally["error"] else 0)


def _as_dict(outcome: "Outcome") -> dict[str, object]:
    if outcome.error:
        return {"record": str(outcome.path), "number": outcome.number, "error": str(outcome.error)}
    return {
        "record": str(outcome.path),
        "number": outcome.number,
        "verdict": outcome.verdict,
        "new": outcome.new,
        "pdf": str(outcome.files[-1]),
        "dcc": str(outcome.files[0]),
    }


def add_commands(app: Typer) -> None:
    app.command()(issue)
    verify_commands.add_commands(app)

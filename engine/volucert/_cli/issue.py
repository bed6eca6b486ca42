"""The commands that issue and verify certificates."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option, Typer

from . import options as o
from .certify import _announce

if TYPE_CHECKING:
    from .._api import Outcome

_LANG_HELP = "en, zh, ja, zh+en, ja+en, or a language of the lab's own."


def issue(
    records: o.Records,
    register: o.RegisterFile,
    out_dir: o.OutDir = Path(),
    lang: Annotated[
        str | None,
        Option(metavar="LANG", help=f"{_LANG_HELP} [default: en, or that of the amended certificate]"),
    ] = None,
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
) -> None:
    """Number certificates, store them in the register, and write them."""
    from .._api import InputError, Register, issue_many
    from .._evaluation.result import as_json
    from .._messages import say
    from .batches import find_records, run_batch
    from .signing import signer_for

    paths, batch = find_records(records)
    if amends and len(paths) > 1:
        raise InputError(say("an amendment is of one record"), "--amends")
    signer = signer_for(paths, sign, key)
    entries = []

    def collect(outcome: "Outcome") -> None:
        found = (
            {"error": str(outcome.error)}
            if outcome.error
            else {
                "verdict": outcome.verdict,
                "new": outcome.new,
                "pdf": str(outcome.files[-1]),
                "dcc": str(outcome.files[0]),
            }
        )
        entries.append({"record": str(outcome.path), "number": outcome.number} | found)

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
            executor=pool,
        ),
        collect if json else _announce,
        quiet=json,
    )
    if json and (batch or not tally["error"]):
        print(as_json(entries if batch else entries[0]))
    raise typer.Exit(2 if tally["error"] else 0)


def verify(
    pdf: Annotated[Path, Argument(metavar="FILE.pdf")],
    register: Annotated[
        Path | None, Option(metavar="FILE", help="Also check it against this register.")
    ] = None,
    trust: Annotated[
        list[Path] | None,
        Option(metavar="CERT", help="Also check its signature against this X.509 certificate."),
    ] = None,
    json: o.Json = False,
    lang: o.Lang = "en",
) -> None:
    """Recompute a certificate from what it embeds.

    Exits 0 if nothing is wrong, and 1 if it was altered or replaced.
    """
    from .. import _api as api
    from .._evaluation.result import as_json
    from .._presentation.verification import headline, sections
    from .console import STYLES, line, t, use_language

    use_language(lang)
    found = api.verify(pdf, register=api.Register(register) if register else None, trust=trust or ())
    report = found._as_dict(t)
    if json:
        print(as_json(report))
    else:
        line(headline(found.ok, found.number), style=STYLES["pass" if found.ok else "fail"])
        for title, mark, items in sections(report):
            line()
            line(title, style="bold")
            for item in items:
                line(f"{mark} {item}", indent=2)
    raise typer.Exit(0 if found.ok else 1)


def add_commands(app: Typer) -> None:
    app.command()(issue)
    app.command()(verify)

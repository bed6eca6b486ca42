"""The command that prints certificates."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option, Typer

from . import options as o

if TYPE_CHECKING:
    from .._api import Outcome

_LANG_HELP = "en, zh, ja, zh+en, ja+en, or a language of the lab's own."


class FormName(StrEnum):
    full = "full"
    compact = "compact"


Form = Annotated[
    FormName | None, Option(help="The compact form takes one page. [default: the lab file's, or full]")
]


def certify(
    records: o.Records,
    lang: Annotated[
        list[str] | None,
        Option(metavar="LANG", help=f"{_LANG_HELP} Repeat it for a PDF in each. [default: en]"),
    ] = None,
    output: o.Output = None,
    out_dir: Annotated[
        Path | None, Option(metavar="DIR", help="Write RECORD.LANG.pdf into this folder. [default: here]")
    ] = None,
    draft: Annotated[
        bool, Option("--draft", help="A preview with a watermark; it may be incomplete.")
    ] = False,
    raw: o.Raw = False,
    sign: o.Sign = False,
    key: o.Key = None,
    standards_dirs: o.StandardsDirs = None,
    jobs: o.Jobs = None,
    force: o.Force = False,
) -> None:
    """Write certificates as PDF, each with its DCC. Keeps no state.

    Exits 0 when every PDF was written, whatever the verdicts, and 2 otherwise.
    """
    from .._api import InputError, certify_many
    from .._api.printing import Printing
    from .._certificate.pdf import weasyprint
    from .._messages import say
    from .batches import find_records, run_batch
    from .signing import signer_for

    paths, _ = find_records(records)
    codes = lang or ["en"]
    if output and (out_dir or len(paths) > 1 or len(codes) > 1):
        raise InputError(
            say("this names one file, for one record in one language; for more, use --out-dir alone"), "-o"
        )
    signer, folders = signer_for(paths, sign, key), standards_dirs or ()
    if len(paths) > 1:
        weasyprint()  # a missing Pango is said once, and forked workers need not import it again
    tally = run_batch(
        len(paths),
        jobs,
        lambda pool: (
            iter([Printing(folders, draft, raw, signer, force)((paths[0], {codes[0]: output}))])
            if output
            else certify_many(
                paths,
                out_dir or Path(),
                lang=codes,
                standards_dirs=folders,
                draft=draft,
                raw=raw,
                signer=signer,
                overwrite=force,
                executor=pool,
            )
        ),
        _announce,
        quiet=False,
    )
    raise typer.Exit(2 if tally["error"] else 0)


def _announce(outcome: "Outcome") -> None:
    from .._evaluation import words
    from .._messages import say
    from .console import line

    if outcome.verdict:
        details = [
            *filter(None, [outcome.number]),
            words.VERDICTS[outcome.verdict],
            *([] if outcome.new else [say("already done")]),
        ]
        line(
            say(
                "{title} ({details})",
                title=[str(file) for file in outcome.files if file.suffix != ".xml"],
                details=details,
            )
        )


def add_commands(app: Typer) -> None:
    app.command()(certify)

"""The command that prints certificates."""

from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option, Typer

from .. import options as o

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from ..._api import Outcome

_LANG_HELP = "en, zh, ja, zh+en, ja+en, or a language of the lab's own."
_PART_HELP = "[default: as the lab file says, or in the full form alone]"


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
    form: Form = None,
    annex: Annotated[
        bool | None, Option("--annex/--no-annex", help=f"The uncertainty budget. {_PART_HELP}")
    ] = None,
    chart: Annotated[bool | None, Option("--chart/--no-chart", help=f"The chart. {_PART_HELP}")] = None,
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
    from ..._api import InputError
    from ..._api.certificates.printing import Printing, load_pdf_library
    from ..._ground.messages import say
    from ..batch.batch_run import find_records, run_batch
    from .key_password import signer_for

    paths, _ = find_records(records)
    codes = list(dict.fromkeys(lang or ["en"]))
    if output and (out_dir or len(paths) > 1 or len(codes) > 1):
        raise InputError(
            say("this names one file, for one record in one language; for more, use --out-dir alone"), "-o"
        )
    signer = signer_for(paths, sign, key)
    printing = Printing(standards_dirs or (), draft, raw, signer, force, form, annex, chart)
    if len(paths) > 1:
        load_pdf_library()

    def start(pool: "Executor | None") -> Iterator["Outcome"]:
        if output:
            return iter([printing.to_file(paths[0], output, codes[0])])
        return printing.to_folder(paths, out_dir or Path(), codes, pool)

    tally = run_batch(len(paths), jobs, start, announce, quiet=False)
    raise typer.Exit(2 if tally["error"] else 0)


def announce(outcome: "Outcome") -> None:
    from ..._api.certificates.printing import Certified
    from ..._ground.messages import say
    from ..terminal.console import line

    if not isinstance(outcome, Certified):
        return
    details: list[object] = [outcome.number] if outcome.number else []
    if outcome.verdict_word:
        details.append(outcome.verdict_word)
    if not outcome.new:
        details.append(say("already done"))
    files = [str(file) for file in outcome.files if file.suffix != ".xml"]
    line(say("{title} ({details})", title=files, details=details) if details else files)


def add_commands(app: Typer) -> None:
    app.command()(certify)

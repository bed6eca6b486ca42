"""The commands that check issued certificates: verify and recheck."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option, Typer

from .. import options as o
from .show_register import print_json


def verify(
    pdf: Annotated[Path, Argument(metavar="FILE", help="A certificate's PDF, or its DCC (XML).")],
    register: Annotated[
        str | None, Option(metavar="FILE", help="Also check it against this register.")
    ] = None,
    trust: Annotated[
        list[Path] | None,
        Option(metavar="CERT", help="Also check its signature against this X.509 certificate."),
    ] = None,
    json: o.Json = False,
    lang: o.Lang = "en",
) -> None:
    """Check who issued a certificate, whether its pages agree with what it embeds, and recompute it.

    Exits 0 if nothing is wrong, and 1 if it was altered or replaced, or its verdict is more favourable than today's.
    """
    from ... import _api as api
    from ..._presentation.issued.verification_report import answers, headline, sections
    from ..terminal.console import STYLES, line, t, use_language

    use_language(lang)
    found = api.verify(pdf, register=api.Register(register) if register else None, trust=trust or ())
    report = found.in_words(t)
    if json:
        print_json(report)
    else:
        line(headline(report), style=STYLES["pass" if found.ok else "fail"])
        for mark, answer in answers(report):
            line(f"{mark} {t(answer)}", indent=2)
        for title, mark, items in sections(report):
            line()
            line(title, style="bold")
            for item in items:
                line(f"{mark} {item}", indent=2)
    raise typer.Exit(0 if found.ok else 1)


def recheck(
    register: o.RegisterFile,
    json: o.Json = False,
    lang: o.Lang = "en",
    standards_dirs: o.StandardsDirs = None,
) -> None:
    """List the valid certificates that today's rules contradict, or that are damaged.

    Exits 1 if there are any.
    """
    from ..._api import Register
    from ..._api.certificates import verifying
    from ..._ground.messages import say
    from ..._presentation.issued.verification_report import recall_summary
    from ..terminal.console import STYLES, line, remark, t, use_language

    use_language(lang)
    recalls = verifying.recheck(Register(register), standards_dirs=standards_dirs or ())
    for said in verifying.not_rechecked(Register(register), standards_dirs or ()):
        remark(said)
    if json:
        print_json([recall.in_words(t) for recall in recalls])
        raise typer.Exit(1 if recalls else 0)
    for recall in recalls:
        entry = recall.entry
        details = [entry.serial or entry.asset, entry.customer, entry.date.isoformat()]
        title = say("{title} ({details})", title=entry.number, details=details)
        if recall.too_kind:
            title = say(
                "{label}: {value}",
                label=title,
                value=say("the issued verdict is more favourable than today's"),
            )
        line(title, style=STYLES["fail"] if recall.too_kind else "bold")
        for reason in recall.reasons:
            line(reason, indent=2)
        line()
    line(recall_summary([recall.too_kind for recall in recalls]))
    raise typer.Exit(1 if recalls else 0)


def add_commands(app: Typer) -> None:
    app.command()(verify)
    app.command()(recheck)

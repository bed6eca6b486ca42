"""`volucert label`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import options as o


def label(
    register: o.RegisterFile,
    output: Annotated[Path, Option("-o", "--output", metavar="FILE.pdf", help="Write to this file.")],
    numbers: Annotated[list[str] | None, Argument(metavar="NUMBER...", help="Certificate numbers.")] = None,
    order: Annotated[str | None, Option(metavar="NUMBER", help="All the certificates of this order.")] = None,
    paper: Annotated[str, Option(metavar="roll|a4", help="A page for each label, or sheets.")] = "roll",
    size: Annotated[
        str | None, Option(metavar="WxH", help="In mm. [default: 50x25 on a roll, 48.5x25.4 on a sheet]")
    ] = None,
    gap: Annotated[
        str | None, Option(metavar="XxY", help="Between a sheet's labels, in mm, as in 2.5x0.")
    ] = None,
    skip: Annotated[int, Option(metavar="N", help="Labels of the first sheet that are already used.")] = 0,
    lang: Annotated[str | None, Option(metavar="LANG", help="[default: each certificate's own]")] = None,
    lab: Annotated[
        Path | None, Option(metavar="FILE", help="The lab file, for its fonts and languages.")
    ] = None,
    force: o.Force = False,
) -> None:
    """Print labels for issued certificates, with a QR code that finds the instrument."""
    from ..._api import InputError, Register
    from ..._ground.messages import say
    from ..._lab.certificates.labels.print_labels import labels, numbers_of_order
    from ..._lab.settings.lab_settings import load_lab
    from ..terminal.console import deliver, use_language

    own_lab = load_lab(lab) if lab else None
    use_language(lang or "en", own_lab.locales_dir if own_lab else None)
    if not numbers and not order:
        raise InputError(say("give the certificates' numbers, or --order"))
    wanted = [*(numbers or ()), *(numbers_of_order(Register(register), order) if order else ())]
    pdf = labels(
        Register(register), wanted, paper=paper, size=size, gap=gap, skip=skip, lang=lang, lab=own_lab
    )
    deliver(pdf, output, force)

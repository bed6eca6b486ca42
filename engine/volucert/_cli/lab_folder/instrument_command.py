"""`volucert instrument`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from .. import options as o
from .folder_options import Folder, OtherRegister, open_workspace

_HERE = Path()


def instrument(
    code: Annotated[
        str, Argument(metavar="SERIAL", help="Its serial or asset number, or a certificate's number.")
    ],
    folder: Folder = _HERE,
    register: OtherRegister = None,
    lang: o.Lang = "en",
) -> None:
    """A returning instrument's customer, limits and last result. `history` has its drift."""
    from ..._api import InputError
    from ..._ground.errors import excerpt
    from ..._ground.messages import say
    from ..._lab.certificates.lookups import find_instruments
    from ..._lab.orders.order_terms import last_terms
    from ..terminal.console import line
    from .show_terms import show_labelled, show_terms, verdict_with_qualifications

    workspace = open_workspace(folder, register, lang)
    found = find_instruments(workspace.register, code)
    if not found:
        message = say(
            "the register has no instrument with the serial or asset number {serial}", serial=excerpt(code)
        )
        raise InputError(message, file=workspace.register.path)
    for known in found:
        last = known.latest
        line(
            " ".join(filter(None, (last.maker, last.model, last.nominal, last.serial, last.asset))),
            style="bold",
        )
        show_terms(last_terms(workspace, known))
        show_labelled(say("Last certificate"), [last.number, last.date.isoformat()])
        show_labelled(say("Verdict"), verdict_with_qualifications(last))
        line()

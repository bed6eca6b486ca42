"""The command that says whether Volucert works on this computer."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option, Typer

from .. import options as o
from ..lab_folder.folder_options import OtherRegister
from ..terminal.ending import TROUBLE

if TYPE_CHECKING:
    from ..._api.setup.doctor import Diagnosis


def doctor(
    folder: Annotated[Path, Option(metavar="DIR", help="The lab's folder, as for serve.")] = Path(),
    register: OtherRegister = None,
    as_json: o.Json = False,
    lang: o.Lang = "en",
) -> None:
    """Test PDFs, fonts, the folders and the register on this computer, and say what to correct."""
    import platform

    from ..._api.setup.doctor import diagnose
    from ..._ground.messages import say
    from ..._ground.version import __version__
    from ..terminal.console import line, use_language

    use_language(lang)
    if not as_json:
        line(
            f"Volucert {__version__}, Python {platform.python_version()}, {platform.system()} {platform.machine()}"
        )
    diagnoses = []
    for diagnosis in diagnose(folder, register):
        diagnoses.append(diagnosis)
        if not as_json:
            _show(diagnosis)
    troubled = any(diagnosis.error for diagnosis in diagnoses)
    if as_json:
        checks = [{"id": one.id, "ok": not one.error, "detail": _detail(one)} for one in diagnoses]
        print(json.dumps({"ok": not troubled, "checks": checks}, indent=2))
    else:
        line(
            say("Correct what does not work, and run volucert doctor again.")
            if troubled
            else say("All of it works.")
        )
    raise Exit(TROUBLE if troubled else 0)


def _show(diagnosis: "Diagnosis") -> None:
    from ..._ground.messages import say
    from ..terminal.console import STYLES, line

    state = say("DOES NOT WORK") if diagnosis.error else say("works")
    style = STYLES["fail" if diagnosis.error else "pass"]
    line(say("{label}: {value}", label=diagnosis.title, value=state), style=style)
    for text in _detail(diagnosis).splitlines():
        line(text, indent=2)


def _detail(diagnosis: "Diagnosis") -> str:
    from ..._ground.errors import describe
    from ..terminal.console import t

    return describe(diagnosis.error, t) if diagnosis.error else t(diagnosis.found)


def add_commands(app: Typer) -> None:
    app.command()(doctor)

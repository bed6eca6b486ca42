"""The commands that set results side by side: compare and pump."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from .. import options as o


def compare(
    record: Annotated[Path, Argument(metavar="RECORD")],
    standards: Annotated[
        list[str], Argument(metavar="ID", help="The standards, as in iso-8655:2022 jis-k-0970:2013.")
    ],
    json: o.Json = False,
    lang: o.Lang = "en",
    standards_dirs: o.StandardsDirs = None,
) -> None:
    """Judge one record under several standards, side by side."""
    from ..._api import load_record
    from ..._api.evaluating.side_by_side import compare_standards
    from ..terminal.console import use_language
    from .show_comparison import show_comparison

    loaded = load_record(record)
    use_language(lang, loaded.lab.locales_dir)
    show_comparison(compare_standards(loaded, standards, standards_dirs=standards_dirs or ()), json=json)


def pump(
    first: Annotated[Path, Argument(metavar="POSITION_RECORD")],
    second: Annotated[Path, Argument(metavar="VOLUME_RECORD")],
    volume: Annotated[list[str] | None, Option(metavar="Q", help='A wanted volume, as in "250 uL".')] = None,
    json: o.Json = False,
    lang: o.Lang = "en",
    standards_dirs: o.StandardsDirs = None,
) -> None:
    """A pump's volume per millimetre, and the steps for a volume."""
    from ..._api import evaluate, load_record
    from ..._api.evaluating.side_by_side import relate_pump
    from ..terminal.console import use_language
    from .show_comparison import show_pump

    one, other = (
        evaluate(load_record(path), standards_dirs=standards_dirs or ()) for path in (first, second)
    )
    use_language(lang, other.record.lab.locales_dir)
    show_pump(relate_pump(one, other, volume or ()), json=json)


def add_commands(app: Typer) -> None:
    app.command()(compare)
    app.command()(pump)

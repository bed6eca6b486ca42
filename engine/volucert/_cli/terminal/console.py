"""Print to the terminal. Users' text is never taken for markup, and a figure is never cut short."""

import itertools
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from ..._ground.errors import InputError, describe
from ..._ground.files import ALREADY_EXISTS, readable, write_file
from ..._ground.messages import say
from .streams import write_bytes

_current: Callable[[object], str] | None = None
STYLES = {"pass": "bold green", "fail": "bold red", "not_assessed": "bold"}


def use_language(code: str, folder: Path | None = None) -> None:
    """Also for the error that may end the command."""
    from ..._ground.language import language  # not before, so that --help is quick

    global _current
    _current = language(code.partition("+")[0].strip(), folder)


def _translated(words: object) -> str:
    if _current:
        return _current(words)
    from ..._ground.language import Language

    return Language("en", {})(words)


def t(words: object) -> str:
    # A control character in a file's name or in a PDF could rewrite the screen.
    text = readable(_translated(words))
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text).replace("\xa0", " ")


def line(words: object = "", *, style: str | None = None, indent: int = 0) -> None:
    if not sys.stdout.isatty():
        print(" " * indent + t(words))
        return
    from rich.console import Console
    from rich.padding import Padding

    Console(markup=False, highlight=False, emoji=False).print(
        Padding(t(words), (0, 0, 0, indent), expand=False), style=style
    )


def table(
    headings: Sequence[object], rows: Iterable[Sequence[object]], *, left: Sequence[int] = (), indent: int = 0
) -> None:
    from rich.cells import cell_len

    head = _heading_lines(headings)
    body = [[t(cell).replace("\n", " ") for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*head, *body, strict=True)]
    roomy = indent + sum(widths) + 2 * (len(widths) - 1) < shutil.get_terminal_size((200, 24)).columns
    gap = "  " if roomy else " "
    rule = ["─" * width for width in widths]
    for cells in (*head, rule, *body):
        padded = []
        for index, cell in enumerate(cells):
            padding = " " * (widths[index] - cell_len(cell))
            padded.append(cell + padding if index in left else padding + cell)
        print((" " * indent + gap.join(padded)).rstrip())


def _heading_lines(headings: Sequence[object]) -> list[Sequence[str]]:
    """A heading may take several lines."""
    columns = [t(heading).split("\n") for heading in headings]
    return list(itertools.zip_longest(*columns, fillvalue=""))


def remark(words: object) -> None:
    print(t(words), file=sys.stderr)


def report(error: InputError) -> None:
    print(describe(error, _with_advice), file=sys.stderr)


def _with_advice(words: object) -> str:
    if words == ALREADY_EXISTS and "--force" in flags_of_command():
        return t(say("already exists; choose another name, or add --force to replace it"))
    return t(words)


def flags_of_command() -> set[str]:
    """The flags that the running command takes."""
    from typer.main import get_command

    from .. import app

    command: Any = get_command(app)
    for word in sys.argv[1:]:
        command = getattr(command, "commands", {}).get(word, command)
    return {flag for parameter in command.params for flag in parameter.opts}


def deliver(content: bytes, output: Path | None, force: bool) -> None:
    """To a file if one is named, else to standard output."""
    if output is None:
        write_bytes(content)
    else:
        write_file(output, content, overwrite=force)
        line(str(output))

"""Print to the terminal. Users' text is never taken for markup, and a figure is never cut short."""

import re
import shutil
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from .._errors import InputError, describe
from .._files import write_file
from .._language import Language, language

_current = Language("en", {})
STYLES = {"pass": "bold green", "fail": "bold red", "not_assessed": "bold"}


def use_language(code: str, folder: Path | None = None) -> None:
    """Also for the error that may end the command."""
    global _current
    _current = language(code.partition("+")[0].strip(), folder)


def t(words: object) -> str:
    # A control character in a file's name or in a PDF could rewrite the screen.
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", _current(words)).replace("\xa0", " ")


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

    head = [t(heading).split("\n") for heading in headings]
    depth = max(map(len, head), default=0)
    lines = [[(parts + [""] * depth)[level] for parts in head] for level in range(depth)] + [
        [t(cell).replace("\n", " ") for cell in row] for row in rows
    ]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    gap = " " if sum(widths) + 2 * len(widths) > shutil.get_terminal_size((200, 24)).columns else "  "
    lines.insert(depth, ["─" * width for width in widths])
    for cells in lines:
        padded = [
            cell + " " * (width - cell_len(cell)) if index in left else " " * (width - cell_len(cell)) + cell
            for index, (cell, width) in enumerate(zip(cells, widths, strict=True))
        ]
        print((" " * indent + gap.join(padded)).rstrip())


def remark(words: object) -> None:
    print(t(words), file=sys.stderr)


def report(error: InputError) -> None:
    print(describe(error, t), file=sys.stderr)


def deliver(content: bytes, output: Path | None, force: bool) -> None:
    """To a file if one is named, else to standard output."""
    if output is None:
        print(content.decode(), end="")
    else:
        write_file(output, content, overwrite=force)
        line(str(output))

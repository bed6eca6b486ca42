"""Print a plain-text report so that it fits the terminal's width. A figure is never cut or wrapped."""

import os
import re
import shutil
import sys
from collections.abc import Iterable, Sequence

from rich.cells import cell_len

from ..._presentation.terminal import Block, Paragraph, TextTable
from .console import STYLES, line, t, table

_WIDE = "\u2e80-\u9fff\uf900-\ufaff\uff00-\uff60"
_UNBOUNDED = 100_000


def show_blocks(blocks: Iterable[Block]) -> None:
    for block in blocks:
        if isinstance(block, Paragraph):
            _show_paragraph(block)
        else:
            _show_grid(block)


def _width() -> int:
    """A file or a pipe has no width, unless COLUMNS gives one."""
    if sys.stdout.isatty() or "COLUMNS" in os.environ:
        return shutil.get_terminal_size().columns
    return _UNBOUNDED


def _show_paragraph(paragraph: Paragraph) -> None:
    style = "bold" if paragraph.bold else None
    if paragraph.verdict:
        style = STYLES.get(paragraph.verdict, "bold yellow")
    hanging = 2
    pieces = _wrapped(t(paragraph.text), max(_width() - paragraph.indent - hanging, 20))
    for number, piece in enumerate(pieces):
        line(piece, style=style, indent=paragraph.indent + (hanging if number else 0))


def _wrapped(text: str, width: int) -> list[str]:
    """At spaces; Chinese and Japanese have none, and break between any two characters."""
    if cell_len(text) <= width:
        return [text]
    lines = [""]
    for word in _words(text):
        if lines[-1] and cell_len((lines[-1] + word).rstrip()) > width:
            lines.append("")
        lines[-1] += word
    return [one.strip() for one in lines]


def _words(text: str) -> list[str]:
    """Each with the spaces and the closing signs after it, which may not start a line."""
    return re.findall(rf"(?:[{_WIDE}]|[^ {_WIDE}]+| )[，。；：、）」”]* *", text)


def _show_grid(grid: TextTable) -> None:
    """One that is too wide gets its headings on more lines, and is then printed in parts."""
    room = _width() - grid.indent
    rows = [[t(cell) for cell in row] for row in grid.rows]
    headings = [t(heading) for heading in grid.headings]
    if sum(_widths(headings, rows)) + len(headings) > room:
        headings = [_narrow(heading, [row[index] for row in rows]) for index, heading in enumerate(headings)]
    for number, columns in enumerate(_parts(_widths(headings, rows), grid.keys, room)):
        if number:
            line()
        table(
            [headings[index] for index in columns],
            [[row[index] for index in columns] for row in rows],
            left=[place for place, index in enumerate(columns) if index in grid.left],
            indent=grid.indent,
        )


def _widths(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> list[int]:
    columns = [
        [*heading.split("\n"), *(row[index] for row in rows)] for index, heading in enumerate(headings)
    ]
    return [max(map(cell_len, column)) for column in columns]


def _narrow(heading: str, cells: Sequence[str]) -> str:
    width = max([8, *map(cell_len, cells)])
    return "\n".join(piece for part in heading.split("\n") for piece in _wrapped(part, width))


def _parts(widths: Sequence[int], keys: int, room: int) -> list[list[int]]:
    """The columns of each part. Each starts with the key columns."""
    parts = [list(range(min(keys, len(widths))))]
    for index in range(keys, len(widths)):
        needed = sum(widths[column] + 2 for column in parts[-1]) + widths[index]
        if needed > room and len(parts[-1]) > keys:
            parts.append(list(range(keys)))
        parts[-1].append(index)
    return parts

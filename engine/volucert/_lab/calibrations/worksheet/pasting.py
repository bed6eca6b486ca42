"""A block from a spreadsheet, down and to the right of a cell."""

import re

from ...._ground.errors import InputError
from ...._ground.messages import say
from .cell_text import is_reading
from .logbook import IncomingReading
from .readings import enter_reading
from .worksheet import MAX_CELLS, Worksheet, WorksheetSeries


def paste_block(worksheet: Worksheet, first: WorksheetSeries, row: int, text: str) -> None:
    """All of it or none, and never over a reading."""
    block = [line.split("\t") for line in text.rstrip("\r\n").splitlines()]
    if len(block) > 2 and _is_heading(block[0]):
        block = block[1:]
    table = next(table for table in worksheet.tables() if first in table)
    width = max((index + 1 for cells in block for index, cell in enumerate(cells) if cell.strip()), default=0)
    columns = table[table.index(first) :][:width]
    if len(columns) < width or row + len(block) > MAX_CELLS or any(series.fixed for series in columns):
        raise InputError(
            say(
                "the block, {rows} by {columns}, does not fit from this cell, so nothing was pasted; start further left, or add a setting",
                rows=len(block),
                columns=width,
            )
        )
    targets = [
        (series, row + offset, cells[index])
        for index, series in enumerate(columns)
        for offset, cells in enumerate(block)
        if index < len(cells) and cells[index].strip()
    ]
    if any(is_reading(series.reading(cell)) for series, cell, _ in targets):
        raise InputError(say("the block would cover readings, so nothing was pasted; start at an empty cell"))
    for series, cell, value in targets:
        enter_reading(worksheet, series, cell, IncomingReading(value, "pasted"))


def _is_heading(cells: list[str]) -> bool:
    """A cell with decimals is a reading, even a spoilt one; "100 µL" or "1st" names a column."""
    return not any(re.search(r"\d[.,]\d|^\W*\d+\s*[µum]?g?\s*$", cell) for cell in cells)

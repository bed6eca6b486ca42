"""What stands around a range of readings. A profile holds the next file to it."""

import re
from collections.abc import Iterable, Mapping

from . import thresholds
from .cell_ranges import CellRange, Position
from .cells.grid import Sheet, is_numeric, letter, text_of

# Readings, dates and times differ from file to file.
_CHANGES = re.compile(r"[-+]?\d*[.,]\d+(?: ?[µμmk]?g)?|.*\d[-/.:]\d+[-/.:]\d.*|\d\d?:\d\d")


def labels_beside(named: CellRange, sheet: Sheet) -> dict[str, str]:
    """By cell. An empty one shows where the table ends, so a further row or column is noticed too."""
    texts = {
        (row.number, column): text_of(cell) for row in sheet.rows for column, cell in enumerate(row.cells)
    }
    block = [*named.before, *named.cells]
    (top, left), (bottom, right) = min(block), max(block)
    guards = []
    for column in (left, right):
        above = [(number, column) for number in range(top - 1, 0, -1)]
        if found := _first_lasting((one for one in above if texts.get(one)), texts):
            guards += [found, (found[0], column + 1)]
    for number in (top, bottom, bottom + 1):
        before = [(number, column) for column in range(left - 1, -1, -1)]
        guards += filter(None, [_first_lasting(before, texts)])
    is_a_row = top == bottom and not named.before
    further = range(1, thresholds.SAMPLE)
    following = [(top, right + step) if is_a_row else (bottom + step, right) for step in further]
    end = next((one for one in following if not is_numeric(texts.get(one, ""))), None)
    prefix = f"{named.sheet}!" if named.sheet else ""
    return {
        f"{prefix}{letter(column)}{number}": texts.get((number, column), "")[: thresholds.LONGEST_LABEL]
        for number, column in filter(None, [*guards, end])
        if not _CHANGES.fullmatch(texts.get((number, column), ""))
    }


def _first_lasting(line: Iterable[Position], texts: Mapping[Position, str]) -> Position | None:
    return next((one for one in line if not _CHANGES.fullmatch(texts.get(one, ""))), None)

"""A sheet as rows of cells, whatever file it came from."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ..._errors import InputError
from ..._messages import Message, say

MAX_ROWS = 250_000
MAX_COLUMNS = 1000
MAX_CELLS = 3_000_000

Cell = str | float
_NUMERIC = re.compile(
    r"[-+]?\s?[.,]?\d[\d.,' ]*(?:[eE][-+]?\d+)?\s*(?:[µμumk]?g|[µμum]m)?", re.IGNORECASE | re.ASCII
)


class Row(NamedTuple):
    number: int
    cells: list[Cell]

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]


@dataclass
class Sheet:
    """Only rows that hold something. `set_aside` lists the rows left out so far, by reason."""

    name: str
    rows: list[Row]
    decimal_comma: bool = False
    set_aside: dict[str, tuple[Message, list[int]]] = field(default_factory=dict)

    def put_aside(self, number: int, reason: Message) -> None:
        self.set_aside.setdefault(str(reason.template), (reason, []))[1].append(number)


def is_numeric(cell: Cell) -> bool:
    return isinstance(cell, float) or (len(cell) < 60 and _NUMERIC.fullmatch(cell) is not None)


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def letter(column: int) -> str:
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def place(row: Row, column: int) -> str:
    return f"{letter(column)}{row.number} (line {row.number})"


def too_large() -> InputError:
    return InputError(
        say(
            "more than {rows} rows, {columns} columns or {cells} cells; split the file, or delete stray cells far from the table",
            rows=MAX_ROWS,
            columns=MAX_COLUMNS,
            cells=MAX_CELLS,
        )
    )

"""A sheet as rows of cells, whatever file it came from."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..._ground.errors import InputError, excerpt
from ..._ground.messages import say

MAX_ROWS = 250_000
MAX_COLUMNS = 1000
MAX_CELLS = 3_000_000

Cell = str | float
_NUMERIC = re.compile(
    r"'?[-+]?\s?[.,]?\d[\d.,' ]*(?:[eE][-+]?\d+)?\s*(?:[µμumk]?g|[µμum]m|毫?克)?", re.IGNORECASE | re.ASCII
)
_NUMBER = r"[0-9]+(?:[.,][0-9]+)?"
_PLUS_MINUS = re.compile(
    rf"\((?P<bare>{_NUMBER}) ?(?:±|\+/-) ?{_NUMBER}\)"
    rf"|(?P<value>[0-9](?P<unit> ?(?:[µμumk]?g|°C|%))?) ?(?:±|\+/-) ?(?:0,[0-9]+|[0-9]+(?:\.[0-9]+)?)(?(unit)(?:(?P=unit)| ?%)?|(?: ?%)?)"
)
_ERROR = re.compile(r"#[A-ZÀ-Ý¡¿/0_.]{3,14}[!?]?|(?:Err|Fehler) ?: ?\d{3}|=…")


class Row(NamedTuple):
    number: int
    cells: list[Cell]
    turned: bool = False
    """A column of the sheet, read as a row: `number` counts columns, and `cells` run down the rows."""
    partial: bool = False
    """Only some of its row's cells, as of a note beside a table."""

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    def filled_columns(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell != ""]

    def text(self) -> str:
        return " ".join(map(text_of, self.filled()))


@dataclass
class Sheet:
    """Only rows that hold something."""

    name: str
    rows: list[Row]
    decimal_comma: bool = False
    is_log: bool = False
    written: list[Row] | None = None
    """The rows as the file has them, where a balance's lines have been reduced to their weights."""
    no_readings: dict[int, str] = field(default_factory=dict)
    """The reason for each line that the balance itself marks as no reading."""
    times: dict[int, str] = field(default_factory=dict)
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    has_plus_minus: bool = False

    def place_in(self, file_name: str) -> str:
        return f"{file_name} [{excerpt(self.name)}]" if self.name else file_name

    def as_written(self) -> list[Row]:
        return self.rows if self.written is None else self.written


def is_numeric(cell: Cell) -> bool:
    return isinstance(cell, float) or (len(cell) < 60 and _NUMERIC.fullmatch(cell) is not None)


def is_error(cell: Cell) -> bool:
    """A spreadsheet's error value, in any language."""
    return isinstance(cell, str) and _ERROR.fullmatch(cell) is not None


def is_text(cell: Cell) -> bool:
    return cell != "" and not is_numeric(cell)


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def letter(column: int) -> str:
    leading = letter(column // 26 - 1) if column >= 26 else ""
    return leading + chr(65 + column % 26)


def position(row: Row, column: int | None) -> tuple[int | None, int | None]:
    """The row's number and the column's index in the sheet itself."""
    if not row.turned:
        return row.number, column
    return (None if column is None else column + 1), row.number - 1


def address(row: Row, column: int) -> str:
    number, index = position(row, column)
    return f"{letter(index or 0)}{number}"


def without_plus_minus(text: str) -> str:
    """9.98 g, for 9.98 ± 0.01 g."""
    return (
        _PLUS_MINUS.sub(lambda found: found["bare"] or found["value"], text)
        if "±" in text or "+/-" in text
        else text
    )


def place(row: Row, column: int | None = None) -> str:
    number, index = position(row, column)
    if index is None:
        return f"line {number}"
    if number is None:
        return letter(index)
    return f"{letter(index)}{number} (line {number})"


def too_large() -> InputError:
    return InputError(
        say(
            "more than {rows} rows, {columns} columns or {cells} cells; split the file, or delete stray cells far from the table",
            rows=MAX_ROWS,
            columns=MAX_COLUMNS,
            cells=MAX_CELLS,
        )
    )


def counts_up(cells: Sequence[Cell]) -> bool:
    """1, 2, 3, …, perhaps starting again."""
    texts = [text_of(cell).rstrip(".") for cell in cells]
    if len(texts) < 2 or not all(text.isascii() and text.isdigit() and len(text) < 9 for text in texts):
        return False
    numbers = list(map(int, texts))
    steps_fit = all(
        later <= 1 or later - earlier in (0, 1, 2) for earlier, later in itertools.pairwise(numbers)
    )
    if numbers[0] <= 1:
        return max(numbers) > numbers[0] and steps_fit
    # A second block numbers on from the first.
    return len(numbers) > 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))

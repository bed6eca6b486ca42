"""A weighing file as a grid, with the role of each cell and the choices that can change it."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..._ground.messages import Message, say
from ..._weighings.account import column_meaning
from ..._weighings.accounting import column_account
from ..._weighings.cells.grid import Row, letter, text_of
from ..._weighings.layout.sheet_table import SheetTable
from ..._weighings.ledger import Ledger
from ..._weighings.roles import ALL_ROLES, COLUMN_ROLES, FAMILIES

__all__ = ["FAMILIES", "FileGrid", "file_grid"]

_FIRST_ROWS, _LAST_ROWS, _AROUND = 120, 15, 5
_MOST_COLUMNS = 60
_OWN_WORDS = {"series": say("a setting, channel or stage…")}
COLUMN_CHOICES = {
    name: role.words for name, role in COLUMN_ROLES.items() if name != "observation"
} | _OWN_WORDS
ROW_CHOICES = {
    "delivery": say("a delivery"),
    "ignore": say("left out"),
    "heading": say("heading"),
    "start": say("the start of running readings"),
} | _OWN_WORDS
_DELIVERY_CHOICES = {name: ROW_CHOICES[name] for name in ("delivery", "ignore")}
Position = tuple[int | None, int | None]


@dataclass(frozen=True)
class GridCell:
    text: str
    family: str
    role: Message | str
    in_question: bool


@dataclass(frozen=True)
class GridLine:
    """A column or a row. `found` is what the reader takes it for."""

    kind: str
    name: str
    found: object
    family: str
    choices: Mapping[str, Message]
    in_question: bool


@dataclass(frozen=True)
class GridRow:
    line: GridLine
    cells: list[GridCell]
    not_shown_before: int


@dataclass(frozen=True)
class FileGrid:
    sheet: str
    columns: list[GridLine]
    rows: list[GridRow]
    columns_not_shown: int


def file_grid(ledger: Ledger, question: Position = (None, None)) -> FileGrid:
    """A long file shows its start, its end, and the rows around the `question`."""
    rows = ledger.sheet.as_written()
    indices = _shown(rows, question[0])
    used = sorted({column for index in indices for column in rows[index].filled_columns()})
    columns = [
        column
        for column in range(max(used, default=-1) + 1)
        if column < _MOST_COLUMNS or column == question[1]
    ]
    shown = []
    for previous, index in zip([-1, *indices], indices, strict=False):
        cells = [_cell(ledger, rows[index], column, question) for column in columns]
        shown.append(GridRow(_row_line(ledger, rows[index], question), cells, index - previous - 1))
    lines = [_column_line(ledger, column, question) for column in columns]
    return FileGrid(ledger.sheet.name, lines, shown, len(set(used) - set(columns)))


def _shown(rows: list[Row], asked: int | None) -> list[int]:
    wanted = {*range(_FIRST_ROWS), *range(len(rows) - _LAST_ROWS, len(rows))}
    for index, row in enumerate(rows if asked else ()):
        if row.number == asked:
            wanted.update(range(index - _AROUND, index + _AROUND + 1))
    return sorted(index for index in wanted if 0 <= index < len(rows))


def _family(role: str) -> str:
    return ALL_ROLES[role].family if role in ALL_ROLES else ""


def _words(role: str) -> Message | str:
    return ALL_ROLES[role].words if role in ALL_ROLES else "?"


def _cell(ledger: Ledger, row: Row, column: int, question: Position) -> GridCell:
    text = text_of(row.at(column))
    role = ledger.role_at(row.number, column) if text else ""
    return GridCell(text[:200], _family(role), _words(role) if text else "", question == (row.number, column))


def _is_turned(ledger: Ledger) -> bool:
    return any(table.turned for table in ledger.tables)


def _meaning(table: SheetTable, column: int) -> object:
    return column_meaning(column_account(table, column)) if table.role_of(column) in ALL_ROLES else "?"


def _column_line(ledger: Ledger, column: int, question: Position) -> GridLine:
    in_question = question == (None, column)
    if _is_turned(ledger):
        roles = [role for (_, index), role in ledger.cells.items() if index == column]
        found = _words(roles[0]) if roles else ROW_CHOICES["delivery"]
        return GridLine("column", letter(column), found, "", _DELIVERY_CHOICES, in_question)
    for table in ledger.tables:
        if column in table.columns:
            family = _family(table.role_of(column))
            return GridLine(
                "column", letter(column), _meaning(table, column), family, COLUMN_CHOICES, in_question
            )
    return GridLine("column", letter(column), "–", "", {}, in_question)


def _row_line(ledger: Ledger, row: Row, question: Position) -> GridLine:
    name, in_question = str(row.number), question[0] == row.number
    if _is_turned(ledger) and row.number - 1 in ledger.tables[0].columns:
        table = ledger.tables[0]
        family = _family(table.role_of(row.number - 1))
        return GridLine("row", name, _meaning(table, row.number - 1), family, COLUMN_CHOICES, in_question)
    roles = [ledger.role_at(row.number, column) for column in row.filled_columns()]
    if "reading" in map(_family, roles):
        # The reading stopped at the question, and did not come to the rows after it.
        is_judged = question == (None, None) or row.number < (question[0] or 0)
        found = ROW_CHOICES["delivery"] if is_judged else "?"
        return GridLine("row", name, found, "", ROW_CHOICES, in_question)
    # What the balance itself marked as no reading cannot be made one.
    choices = {} if row.number in ledger.sheet.no_readings else ROW_CHOICES
    return GridLine("row", name, _words(roles[0]), "", choices, in_question)

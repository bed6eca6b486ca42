"""The role of every cell of a sheet, filled in as the sheet is read."""

from dataclasses import dataclass, field

from .cells.grid import Row, Sheet, position
from .layout.sheet_table import SheetTable, Source
from .roles import WEIGHED


@dataclass
class Ledger:
    """A cell's own mark comes before its row's, and its row's before its column's."""

    sheet: Sheet
    tables: list[SheetTable] = field(default_factory=list)
    rows: dict[int, str] = field(default_factory=dict)
    cells: dict[tuple[int, int], str] = field(default_factory=dict)
    values: dict[str, None] = field(default_factory=dict)
    notes: dict[tuple[str, str], None] = field(default_factory=dict)
    stated: dict[int, str] = field(default_factory=dict)
    """What the user said of single rows. A column that is read as a row has its number negated."""
    unexplained: list[Row] = field(default_factory=list)

    def is_stated_delivery(self, row: Row) -> bool:
        return self.stated.get(-row.number if row.turned else row.number) == "delivery"

    def mark_row(self, row: Row, role: str) -> None:
        if not row.turned and not row.partial:
            self.rows[row.number] = role
            return
        for column in row.filled_columns():
            self.mark_cell(row, column, role)

    def mark_cell(self, row: Row, column: int, role: str) -> None:
        number, index = position(row, column)
        self.cells[number or 0, index or 0] = role

    def mark_weighing(self, row: Row, source: Source, table: SheetTable, role: str) -> None:
        """Its whole row, unless that holds other weighings."""
        if len(table.having(*WEIGHED)) == len(source):
            self.mark_row(row, role)
            return
        for column in source:
            self.mark_cell(row, column, role)

    def unmark(self, row: Row) -> None:
        """Its cells have their columns' roles again."""
        self.rows.pop(0 if row.turned else row.number, None)
        for column in row.filled_columns():
            number, index = position(row, column)
            self.cells.pop((number or 0, index or 0), None)

    def note(self, name: str, value: str = "") -> None:
        self.notes[name, value] = None

    def role_at(self, number: int, column: int) -> str:
        """Empty where the reading stopped before it came to this cell."""
        marked = self.cells.get((number, column)) or self.rows.get(number)
        if marked:
            return marked
        for table in reversed(self.tables):
            if table.first_row <= number:
                return table.role_of(number - 1 if table.turned else column)
        return ""

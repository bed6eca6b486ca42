"""What a row's own cells say of the series to which it belongs."""

import re
from decimal import Decimal

from ..._ground.messages import say
from ..._ground.quantities import Quantity, known_unit
from ..._ground.validation import fold
from ..cells.grid import Row, is_numeric, text_of
from ..cells.numbers import Numbers
from ..layout.column_roles.label_columns import INTERVAL
from ..layout.heading.headings import heading
from ..layout.heading.sizes_in_text import likeliest
from ..layout.sheet_table import SheetTable, Source
from ..questions import about_row, quoted
from ..roles import KEYS
from ..vocabulary import stage_in
from .entries import Key


class RowKeys:
    """For one column of readings. An empty cell repeats the one above it, as merged cells do."""

    def __init__(self, table: SheetTable, source: Source, numbers: Numbers, nominal: Quantity | None) -> None:
        self.table = table
        self.numbers = numbers
        self.nominal = nominal
        found = {role: table.companion(role, source) for role in KEYS}
        self.columns = {role: column for role, column in found.items() if column is not None}
        self.key = Key()
        self._cells: list[object] = []
        self._scale_reading = Decimal(0)

    def forget(self, changed: Key) -> None:
        """A section's word holds until a cell says otherwise."""
        self.key = self.key.without(changed)
        self._cells = []

    def of(self, row: Row) -> Key:
        cells: list[object] = [row.at(column) for column in self.columns.values()]
        if cells == self._cells:
            return self.key
        self._cells = cells
        for role, column in self.columns.items():
            if row.at(column) != "":
                self.key = self._said(role, row, column).over(self.key)
        return self.key

    def _said(self, role: str, row: Row, column: int) -> Key:
        text = text_of(row.at(column))
        match role:
            case "serial":
                return Key(serial=text)
            case "nominal":
                return Key(nominal=self._quantity(row, column))
            case "setting":
                return self._setting(row, column)
            case "setting_to":
                return Key(setting=self._travel(row, column))
            case "channel":
                return Key(channel=_channel(row, column))
            case "stage":
                return Key(stage=stage_in(text) or _refuse(row, column, "as_found, as_left"))
            case "direction":
                return Key(direction=fold(text))
        return Key()

    def _quantity(self, row: Row, column: int) -> Quantity:
        return self.numbers.quantity(row, column, self.table.columns[column].unit)

    def _setting(self, row: Row, column: int) -> Key:
        """The cell may be a label such as "P200 at 100 µL, as left"."""
        cell = row.at(column)
        if interval := INTERVAL.fullmatch(text_of(cell)):
            start, end = (Decimal(number.replace(",", ".")) for number in interval.groups())
            return Key(setting=Quantity(abs(end - start), self.table.columns[column].unit or ""))
        plain = self.numbers.glance(cell)
        if is_numeric(cell) or (plain and known_unit(plain.unit)):
            return Key(setting=self._quantity(row, column))
        said = heading(text_of(cell))
        sizes = said.sure_sizes
        if not sizes:
            return Key(setting=self._quantity(row, column))
        setting = likeliest(sizes, 0.0, None, self.nominal)
        return Key(instrument=said.instrument, setting=setting, channel=said.channel, stage=said.stage)

    def _travel(self, row: Row, column: int) -> Quantity:
        """The difference of a burette's readings."""
        end = self._quantity(row, column)
        start = self.columns.get("setting_from")
        if start is not None and row.at(start) != "":
            self._scale_reading = self._quantity(row, start).number
        travel = abs(end.number - self._scale_reading)
        if start is None:
            self._scale_reading = end.number
        return Quantity(travel, end.unit)


def _channel(row: Row, column: int) -> int:
    digits = re.fullmatch(r"\D*(\d{1,4})(?:[.,]0+)?\D*", text_of(row.at(column)), re.ASCII)
    return int(digits[1] if digits else _refuse(row, column, "1, 2, 3, …"))


def _refuse(row: Row, column: int, choices: str) -> str:
    finding = say('"{value}" is not one of: {choices}', value=quoted(row.at(column)), choices=choices)
    raise about_row(finding, row, column=column)

"""Enough of a table's rows to tell what its columns are."""

import statistics
from functools import cached_property
from typing import TypeVar

from ...._ground.quantities import Quantity, known_unit
from ... import thresholds
from ...cells.grid import Cell, Row, is_numeric, is_text, text_of
from ...cells.numbers import lenient_numbers
from ...hints import Hints
from ...sizes import could_deliver, in_base, is_mass, is_most, is_near, last_digit, weighs
from ...vocabulary import is_summary, non_delivery
from ..heading.heading_rows import is_data
from ..sheet_table import SheetTable, Source

_T = TypeVar("_T")
Values = list[float | None]


class Sample:
    """The first rows of deliveries, and then some from all over the table."""

    def __init__(self, table: SheetTable, hints: Hints) -> None:
        self.table = table
        self.hints = hints
        later = table.body[thresholds.SAMPLE :]
        picked = [*table.body[: thresholds.SAMPLE], *later[:: len(later) // thresholds.SAMPLE + 1]]
        self.all_rows = [row for row in picked if is_data(row)] or picked
        self.rows = _numbered([row for row in self.all_rows if not _is_no_delivery(row)]) or self.all_rows
        self._numbers = lenient_numbers(hints.options.decimal)
        self._quantities: dict[int, list[Quantity | None]] = {}

    def cells(self, column: int) -> list[Cell]:
        return [row.at(column) for row in self.rows if row.at(column) != ""]

    def quantities(self, column: int) -> list[Quantity | None]:
        if column not in self._quantities:
            self._quantities[column] = [self._numbers.glance(row.at(column)) for row in self.rows]
        return self._quantities[column]

    def values(self, column: int) -> Values:
        return [float(one.number) if one else None for one in self.quantities(column)]

    def numbers(self, column: int) -> list[float]:
        return [value for value in self.values(column) if value is not None]

    def is_numeric(self, column: int) -> bool:
        return any(map(is_numeric, self.cells(column)))

    def typical(self, column: int) -> float:
        """The size of the first few numbers."""
        return abs(statistics.median(self.numbers(column)[: thresholds.FIRST_FEW] or [0.0]))

    def step(self, column: int) -> float:
        """The last digit shown."""
        return last_digit(self.numbers(column))

    def own_unit(self, column: int) -> str | None:
        in_cells = next((one.unit for one in self.quantities(column) if one and one.unit), None)
        return in_cells or self.table.columns[column].unit

    def unit(self, column: int) -> str | None:
        """As readings in this column would be read."""
        in_cells = next((one.unit for one in self.quantities(column) if one and one.unit), None)
        return in_cells or self._row_unit or self.hints.options.unit or self.table.columns[column].unit

    @cached_property
    def _row_unit(self) -> str | None:
        cells = [cell for column in self.table.having("unit") for cell in self.cells(column)]
        return known_unit(text_of(cells[0])) if cells else None

    def deliveries(self, source: Source) -> Values:
        if len(source) == 1:
            return self.values(source[0])
        return differences(filled_down(self.values(source[0])), self.values(source[1]))

    def expected(self, column: int) -> list[Quantity | None]:
        """The volume that each row of this column should weigh, as far as is known yet."""
        for role in ("setting", "nominal"):
            # Tables side by side each have a column of their own.
            columns = self.table.having(role)
            for other in ([one for one in columns if one < column] or columns[:1])[-1:]:
                unit = self.table.columns[other].unit or ""
                known = [one and Quantity(one.number, one.unit or unit) for one in self.quantities(other)]
                return filled_down(known)
        stated = self.table.columns[column].setting or self.hints.options.setting or self.hints.nominal
        return [stated] * len(self.rows)

    def fits(self, source: Source) -> bool:
        """Whether most of its deliveries weigh about what their settings should."""
        return self._weigh_as_expected(self.deliveries(source), source[-1])

    def runs_on(self, column: int) -> bool:
        """Whether the steps from one reading to the next do."""
        values = self.values(column)
        return self._weigh_as_expected([None, *differences(values[:-1], values[1:])], column)

    def _weigh_as_expected(self, masses: Values, column: int) -> bool:
        pairs = [
            (mass, volume)
            for mass, volume in zip(masses, self.expected(column), strict=True)
            if mass and volume
        ]
        return is_most(sum(weighs(mass, self.unit(column), volume) for mass, volume in pairs), len(pairs))

    def could_be_deliveries(self, column: int, like: int | None = None) -> bool:
        """At some setting: steady, and within the instrument's range. With `like`, from that column's balance."""
        numbers = self.numbers(column)[: thresholds.FIRST_FEW]
        if like is not None and is_near(self.typical(column), self.typical(like)):
            return True
        if not numbers or not is_near(min(numbers), max(numbers), thresholds.STEADY):
            return False
        if like is not None and not (self.hints.capacity and self._has_the_digits_of(column, like)):
            return False
        unit = self.unit(column) or (self.unit(like) if like is not None else None)
        return (
            not is_mass(unit)
            or not self.hints.capacity
            or could_deliver(in_base(numbers[0], unit or ""), self.hints.capacity)
        )

    def _has_the_digits_of(self, column: int, like: int) -> bool:
        """A few readings may all end in a zero that is not shown."""
        is_by_chance = len(self.rows) < thresholds.LEAST_BLOCK and self.step(column) < 1
        return self.step(column) == self.step(like) or is_by_chance

    def varies(self, column: int) -> bool:
        return len(set(self.numbers(column))) > 1 or len(self.rows) <= 2

    def is_dense(self, column: int) -> bool:
        return is_most(len(self.cells(column)), len(self.rows))

    def is_measured(self, column: int) -> bool:
        """Unlike a number that names something."""
        return is_mass(self.own_unit(column)) or (self.is_numeric(column) and self.step(column) < 1)

    def exceeds_capacity(self, column: int) -> bool:
        unit, capacity = self.unit(column), self.hints.capacity
        if not capacity or not unit or not is_mass(unit):
            return False
        return in_base(min(self.numbers(column), default=0), unit) > thresholds.OTHER_SIZE * capacity


def _is_no_delivery(row: Row) -> bool:
    labels = [text_of(cell) for cell in row.cells[:2] if is_text(cell)]
    return any(len(label) > 1 and (is_summary(label) or non_delivery(label)) for label in labels)


def _numbered(rows: list[Row]) -> list[Row]:
    """Where most rows start with a number, one that starts with a word is of another sort."""
    numbered = [row for row in rows if not is_text(row.at(0))]
    starting = sum(is_numeric(row.at(0)) for row in rows)
    return numbered if 2 * starting > len(rows) else rows


def filled_down(values: list[_T | None]) -> list[_T | None]:
    filled: list[_T | None] = []
    for value in values:
        filled.append(filled[-1] if value is None and filled else value)
    return filled


def differences(first: Values, second: Values) -> Values:
    return [
        None if earlier is None or later is None else later - earlier
        for earlier, later in zip(first, second, strict=True)
    ]

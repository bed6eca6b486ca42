"""Tell a table's rows of deliveries from its other rows."""

import itertools
import re
import statistics

from ... import thresholds
from ...cells.grid import Row, is_error, is_numeric, is_text, text_of
from ...cells.numbers import lenient_numbers
from ...layout.heading.heading_rows import has_numbers
from ...layout.heading.sizes_in_text import without_sizes
from ...layout.sheet_table import SheetTable
from ...roles import KEYS, WEIGHED
from ...sizes import decimals, is_near
from ...vocabulary import is_summary, mentions, non_delivery

_NUMBER = re.compile(r"\d{1,9}", re.ASCII)


def _running_number(label: str) -> int | None:
    """The one number that it has besides any volume."""
    numbers = _NUMBER.findall(without_sizes(label))
    return int(numbers[0]) if len(numbers) == 1 else None


def _names_a_result(label: str) -> bool:
    """As "Mean" does, and "Calculated mass"."""
    return is_summary(label) or (mentions(label, "reading", "roles") and mentions(label, "expected"))


class Screen:
    def __init__(self, table: SheetTable) -> None:
        self.table = table
        self.weighed = table.having(*WEIGHED)
        self.keys = table.having(*KEYS)
        self.weighing_rows = [row for row in table.body[: thresholds.SAMPLE] if self.has_readings(row)]
        self.counter = self._find_counter()

    def has_readings(self, row: Row) -> bool:
        return any(is_numeric(row.at(column)) for column in self.weighed)

    def _find_counter(self) -> tuple[int, str] | None:
        """The column that numbers the readings, with what stands around the number: "", "Weighing ", "第次"."""
        for column in self.table.having("index", "label", "note", "setting"):
            texts = [text_of(row.at(column)) for row in self.weighing_rows]
            texts = [text for text in texts if not non_delivery(text) and not _names_a_result(text)]
            if self.table.role_of(column) == "setting" and any(map(is_numeric, texts)):
                continue
            texts = (texts[1:] if len(texts) > 3 and not _NUMBER.search(texts[0]) else texts)[:3]
            numbers = [_running_number(text) for text in texts]
            stems = {_NUMBER.sub("", text) for text in texts}
            if len(stems) != 1 or None in numbers:
                continue
            first, last = numbers[0] or 0, numbers[-1] or 0
            is_index = self.table.role_of(column) == "index" and stems == {""}
            rises = 0 < last - first <= 2 and (first <= 1 or is_index)
            # With no column of settings to explain it, a number that stays names something else.
            rises = rises and (bool(self.keys) or len(set(numbers)) == len(numbers))
            if rises or (is_index and first == last <= 1 and self.keys):
                return column, stems.pop()
        return None

    def running_number(self, row: Row) -> int | None:
        if not self.counter:
            return None
        column, stem = self.counter
        text = text_of(row.at(column))
        if not stem and text.isascii() and text.isdigit() and len(text) < 10:
            return int(text)
        return _running_number(text) if _NUMBER.sub("", text) == stem else None

    def is_text_only(self, row: Row) -> bool:
        """A title or a remark. A word where a reading should be is a fault, unless the row is labelled otherwise."""
        readings = [row.at(column) for column in self.weighed if row.at(column) != ""]
        if str(row.filled()[0]).startswith("# "):
            return True
        if not readings:
            belongs_to_a_reading = set(row.filled_columns()) <= set(
                self.table.having("stable", "unstable", "unit")
            )
            return not has_numbers(row) and not belongs_to_a_reading
        if any(is_numeric(cell) or is_error(cell) for cell in readings):
            return False
        return self.counter is not None and row.at(self.counter[0]) != ""

    def is_summary(self, index: int) -> bool:
        """A word such as "Max" or "SD" may also be a level or a person, who has more than one row."""
        body, row = self.table.body, self.table.body[index]
        for column, cell in enumerate(row.cells):
            if isinstance(cell, float) or not is_text(cell) or not _names_a_result(cell):
                continue
            role = self.table.role_of(column)
            if role in WEIGHED and cell[0].isdigit():
                continue
            if role in ("exclude", "unit", "stable", "unstable", "liquid", "observation") or self._is_exempt(
                column, cell
            ):
                continue
            # To the right of the readings it is a remark, or labels a figure of its own.
            if column > self.weighed[-1] and (
                any(map(is_numeric, row.cells[column:])) or not self._sums_up(index, role)
            ):
                continue
            neighbours = body[max(0, index - 1) : index] + body[index + 1 : index + 2]
            if not any(
                all(other.at(key) == row.at(key) for key in (column, *self.keys)) for other in neighbours
            ):
                return True
        return False

    def _sums_up(self, index: int, role: str) -> bool:
        """Whether the row's figure is a statistic of the readings above it."""
        glance, column = lenient_numbers(None).glance, self.weighed[-1]
        found = [
            glance(row.at(column)) for row in self.table.body[max(0, index - thresholds.SAMPLE) : index + 1]
        ]
        if not found[-1]:
            return True
        *above, value = [float(one.number) for one in found if one]
        alike = list(itertools.takewhile(lambda other: is_near(other, value), reversed(above)))
        if len(above) < 2 or not alike:
            return len(above) > 1 and not is_near(value, statistics.median(above), thresholds.VERY_FAR)
        is_mean = abs(value - statistics.fmean(alike)) <= thresholds.HALF_DIGIT * 10.0 ** -decimals(value)
        return is_mean or (role != "note" and value in (min(alike), max(alike), statistics.median(alike)))

    def _is_exempt(self, column: int, cell: str) -> bool:
        role = self.table.role_of(column)
        if column in self.table.stated:
            return role in ("ignore", "serial", "direction")
        return role == "serial" and not cell.isalpha()

"""Read a table's numbers by the decimal sign that the table itself shows."""

import re
from collections.abc import Iterable

from ..._ground.errors import InputError
from ..._ground.messages import say
from ..._ground.quantities import Quantity, is_ambiguous, parse_quantity
from ..questions import Question, about_row, not_a_number
from .grid import Cell, Row

_PLAIN = re.compile(r"[-+]?\d{1,12}(?:\.\d{1,20})?", re.ASCII)
_DIGITS = re.compile(r"[-+]?\d[\d.,' ]*\d")
_GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}(?:(,)\d{3}(?:,\d{3})*\.\d+|(\.)\d{3}(?:\.\d{3})*,\d+|([ '])\d{3}(?:[ ']\d{3})*(?:[.,]\d+)?)"
)


def decimal_signs(cells: Iterable[Cell]) -> set[str]:
    """The signs that cannot be marking thousands."""
    signs = set()
    for cell in set(cells):
        found = _DIGITS.match(cell) if isinstance(cell, str) else None
        if found and not is_ambiguous(found[0].replace(".", ",")):
            signs.add(re.sub(r"[^.,]", "", found[0])[-1:])
    return signs


class Numbers:
    def __init__(self, signs: set[str], stated: str | None, *, comma_likely: bool) -> None:
        self.stated = stated
        self.commas_seen = "," in signs and "." not in signs
        if stated:
            self.comma = stated == "comma"
        else:
            self.comma = "." not in signs and ("," in signs or comma_likely)
        self._points_are_decimal = not self.commas_seen and stated != "comma"
        self._known: dict[Cell, Quantity] = {}

    def reading(self, row: Row, column: int) -> tuple[float, str]:
        """The number and the cell's own unit; quicker than `quantity`, for the many cells of readings."""
        cell = row.at(column)
        if isinstance(cell, str) and self._points_are_decimal and _PLAIN.fullmatch(cell):
            return float(cell), ""
        quantity = self.quantity(row, column)
        return float(quantity.number), quantity.unit

    def quantity(self, row: Row, column: int, unit: str | None = None) -> Quantity:
        """`unit` is for a cell that has none."""
        cell = row.at(column)
        if cell not in self._known:
            self._known[cell] = self._parsed(row, column)
        found = self._known[cell]
        return found if found.unit or not unit else Quantity(found.number, unit)

    def glance(self, cell: Cell) -> Quantity | None:
        """What the cell seems to hold. It asks nothing, so it serves only to find a layout."""
        try:
            return self.quantity(Row(0, [cell]), 0)
        except InputError:
            return None

    def _parsed(self, row: Row, column: int) -> Quantity:
        cell = row.at(column)
        if cell == "=…":
            finding = say(
                "this formula has no stored result; open the workbook in a spreadsheet program and save it"
            )
            raise about_row(finding, row, column=column)
        plain = cell if isinstance(cell, float) else self._without_grouping(cell, row, column)
        try:
            return parse_quantity(plain, decimal_comma=self.comma)
        except InputError:
            raise not_a_number(row, column) from None

    def _without_grouping(self, text: str, row: Row, column: int) -> str:
        text = text.removeprefix("'")
        found = _DIGITS.match(text)
        if not found:
            return text
        digits, rest = found[0], text[found.end() :]
        if grouped := _GROUPED.fullmatch(digits):
            return digits.replace(grouped[1] or grouped[2] or grouped[3], "").replace(",", ".") + rest
        if not is_ambiguous(digits.replace(".", ",")):
            return text
        sign = "," if "," in digits else "."
        if self.stated:
            is_decimal = (sign == ",") == self.comma
            return text if is_decimal else digits.replace(sign, "") + rest
        in_doubt = not self.comma if sign == "," else self.commas_seen
        if in_doubt:
            finding = say('in "{value}" the "{sign}" may mark decimals or thousands', value=digits, sign=sign)
            raise Question(
                finding, "--decimal comma", "--decimal point", row=row, column=column, option="decimal"
            )
        return text


def lenient_numbers(stated: str | None) -> Numbers:
    return Numbers(set(), stated, comma_likely=True)

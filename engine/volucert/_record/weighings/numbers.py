"""Read a table's numbers by the decimal sign that the table itself shows."""

import re
from collections.abc import Iterable

from ..._errors import InputError, excerpt
from ..._messages import say
from ..._quantities import Quantity, is_ambiguous, parse_quantity
from .grid import Cell, Row, place

_DIGITS = re.compile(r"[-+]?\d[\d.,' ]*\d")
_GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}(?:(,)\d{3}(?:,\d{3})*\.\d+|(\.)\d{3}(?:\.\d{3})*,\d+|([ '])\d{3}(?:[ ']\d{3})*(?:[.,]\d+)?)"
)


class Numbers:
    def __init__(self, cells: Iterable[Cell], stated: str | None, *, comma_likely: bool) -> None:
        signs = set()
        for cell in cells:
            if (
                isinstance(cell, str)
                and (found := _DIGITS.match(cell))
                and not is_ambiguous(found[0].replace(".", ","))
            ):
                signs.add(re.sub(r"[^.,]", "", found[0])[-1:])
        self.stated = stated
        self.commas_seen = "," in signs and "." not in signs
        self.comma = stated == "comma" or (not stated and "." not in signs and ("," in signs or comma_likely))

    def quantity(self, row: Row, column: int) -> Quantity:
        cell = row.at(column)
        try:
            return parse_quantity(
                cell if isinstance(cell, float) else self._plain(cell), decimal_comma=self.comma
            )
        except InputError as error:
            if cell == "=…":
                message = say(
                    "this formula has no stored result; open the workbook in a spreadsheet program and save it"
                )
            elif error.problems[0].field == "--decimal":
                message = error.problems[0].message  # type: ignore[assignment]
            else:
                message = say(
                    '"{value}" is not a number; correct it, or leave the row out with --skip-rows {row}',
                    value=excerpt(cell),
                    row=row.number,
                )
            raise InputError(message, place(row, column)) from None

    def _plain(self, text: str) -> str:
        text = text.removeprefix("'")
        if not (found := _DIGITS.match(text)):
            return text
        digits, rest = found[0], text[found.end() :]
        if grouped := _GROUPED.fullmatch(digits):
            return digits.replace(grouped[1] or grouped[2] or grouped[3], "").replace(",", ".") + rest
        if is_ambiguous(digits.replace(".", ",")):
            sign = "," if "," in digits else "."
            if self.stated:
                return (digits if (sign == ",") == self.comma else digits.replace(sign, "")) + rest
            if (not self.comma) if sign == "," else self.commas_seen:
                raise InputError(
                    say(
                        'in "{value}" the "{sign}" may mark decimals or thousands; settle it with --decimal comma or --decimal point',
                        value=digits,
                        sign=sign,
                    ),
                    "--decimal",
                )
        return text

"""Read a list from CSV or a workbook: a row of headings, and a row for each entry."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..._ground.errors import InputError, Problems, excerpt
from ..._ground.files import MEGABYTE, check_size
from ..._ground.messages import Message, say
from ..._ground.quantities import Quantity, parse_quantity
from ..._weighings.cells.grid import Cell, Row, letter, text_of
from .list_headings import Headings, ListColumn, plain, spellings
from .list_rows import filled_rows

LIST_LIMIT = 5 * MEGABYTE
MAX_LIST_ROWS = 20_000
_TITLE_ROWS = 20
# A cell shown as 0.6 % holds 0.006. No limit that a maker states is as small as this.
_LEAST_PERCENT = 0.05
_TOTALS = ("total", "sum", "合计", "总计", "合計")
_DECIMAL_COMMA = re.compile(r"(0,\d+|\d+,\d\d?)\D*")
_THOUSANDS_POINT = re.compile(r"[1-9]\d{0,2}\.\d{3}\D*")


@dataclass(frozen=True)
class ListRow:
    number: int
    values: dict[str, str]


@dataclass(frozen=True)
class ListedRows:
    """`unknown` has the headings of filled columns that mean nothing to us."""

    rows: list[ListRow]
    unknown: list[str]
    remarks: list[Message]

    @property
    def account(self) -> list[Message]:
        """All that the file holds besides its entries."""
        if not self.unknown:
            return self.remarks
        return [*self.remarks, say("These columns are not used: {columns}.", columns=self.unknown)]


def read_list(content: bytes, columns: Sequence[ListColumn]) -> ListedRows:
    check_size(len(content), LIST_LIMIT)
    remarks: list[Message] = []
    rows, may_have_commas = filled_rows(content, remarks)
    if len(rows) > MAX_LIST_ROWS:
        raise InputError(say("too many entries; the limit is {count}", count=MAX_LIST_ROWS))
    headings = Headings(columns)
    top = _heading_row(rows, headings, columns)
    if top:
        remarks.append(
            say("Rows above the headings are not used: {rows}.", rows=[row.number for row in rows[:top]])
        )
    meanings = [headings.meaning(text_of(cell)) for cell in rows[top].cells]
    if len(rows) > top + 1 and plain(text_of(rows[-1].filled()[0])) in _TOTALS:
        remarks.append(say("Row {row} holds totals, and is not used.", row=rows.pop().number))
    texts = (cell for row in rows for cell in row.cells if isinstance(cell, str))
    table = _Table(meanings, may_have_commas and any(map(_DECIMAL_COMMA.fullmatch, texts)))
    entries = [table.entry(row) for row in rows[top + 1 :] if row.cells != rows[top].cells]
    table.problems.raise_any()
    unknown = [excerpt(text_of(rows[top].at(index)) or letter(index)) for index in sorted(table.unknown)]
    return ListedRows([entry for entry in entries if entry.values], unknown, remarks)


def _heading_row(rows: list[Row], headings: Headings, columns: Sequence[ListColumn]) -> int:
    counts = [sum(bool(headings.meaning(text_of(cell))) for cell in row.cells) for row in rows[:_TITLE_ROWS]]
    if not any(counts):
        example = [column.key for column in columns[:6]]
        raise InputError(
            say("no row of headings was found; start with one such as: {headings}", headings=example)
        )
    return counts.index(max(counts))


class _Table:
    def __init__(self, meanings: list[tuple[ListColumn, str] | None], decimal_comma: bool) -> None:
        self.meanings = meanings
        self.decimal_comma = decimal_comma
        self.problems = Problems()
        self.unknown: set[int] = set()
        self._choices = {meaning[0].key: _choice_spellings(meaning[0]) for meaning in meanings if meaning}

    def entry(self, row: Row) -> ListRow:
        values: dict[str, str] = {}
        for index, cell in enumerate(row.cells):
            if cell in ("", "-", "–", "—"):
                continue
            with self.problems.at(f"{letter(index)}{row.number}"):
                self._take(values, index, cell)
        return ListRow(row.number, values)

    def _take(self, values: dict[str, str], index: int, cell: Cell) -> None:
        if index >= len(self.meanings):
            raise InputError(
                say("this row has more cells than there are headings; put a text with a comma in quotes")
            )
        meaning = self.meanings[index]
        if not meaning:
            self.unknown.add(index)
            return
        column, unit = meaning
        if column.key in values:
            raise InputError(say("a second column gives {key}; keep one of the two", key=column.key))
        if column.unit:
            values[column.key] = self._quantity(cell, unit, column)
        else:
            values[column.key] = self._choices[column.key].get(plain(text_of(cell)), text_of(cell))

    def _quantity(self, cell: Cell, unit: str, column: ListColumn) -> str:
        if self.decimal_comma and _THOUSANDS_POINT.fullmatch(text_of(cell)):
            raise InputError(
                say(
                    'this list has decimal commas, so the point in "{value}" may mark thousands; write it without',
                    value=text_of(cell),
                )
            )
        quantity = parse_quantity(text_of(cell), decimal_comma=self.decimal_comma)
        if quantity.unit:
            return str(quantity)
        if not unit and not column.unit_is_optional:
            raise InputError(
                say(
                    'has no unit; put it in the heading, as in "{heading}", or type it with the number as text',
                    heading=f"{column.key} ({column.unit})",
                )
            )
        if unit == "%" and isinstance(cell, float) and 0 < cell < _LEAST_PERCENT:
            raise InputError(
                say(
                    'holds {number}, which a cell formatted as a percentage shows as {shown} %; format the column as plain numbers, or as text such as "0.6 %"',
                    number=text_of(cell),
                    shown=text_of(cell * 100),
                )
            )
        return str(Quantity(quantity.number, unit))


def _choice_spellings(column: ListColumn) -> dict[str, str]:
    by_title = {name: choice for choice, title in column.choices.items() for name in spellings(choice, title)}
    return {**by_title, **{plain(choice): choice for choice in column.choices}}

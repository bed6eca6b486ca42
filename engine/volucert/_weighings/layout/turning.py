"""Turn a table that has a row for each quantity, and a column for each delivery."""

import re

from .. import thresholds
from ..cells.grid import Row, is_numeric, is_text, text_of
from ..hints import Hints
from ..roles import CONDITIONS, WEIGHED
from .heading.heading_rows import has_numbers, is_counted, is_data
from .heading.headings import Heading, heading
from .heading.stacked_headings import column_headings
from .sheet_table import SheetTable

_MOST_ROWS = 200


def turned_table(rows: list[Row], hints: Hints) -> tuple[list[Row], SheetTable] | None:
    """The rows outside the table, and the table; None if the sheet is not of this kind."""
    by_column = {meaning.lower() for meaning in hints.options.columns.values()} - {"ignore", "delivery"}
    if hints.options.across or by_column or not rows or rows[-1].number > _MOST_ROWS:
        return None
    wide = [row for row in rows if sum(map(is_numeric, row.cells)) >= thresholds.LEAST_BLOCK]
    if not wide or not _rows_are_quantities(wide, rows):
        return None
    width = max(len(row.filled()) for row in wide)
    lines = [row for row in rows if row in wide or _belongs_among(row, wide, width)]
    outside = [row for row in rows if row not in lines]
    turned = _turned(lines)
    has_labels = all(is_text(cell) for cell in turned[0].filled())
    columns = column_headings(turned[:1]) if has_labels else {}
    heading_rows, body = (turned[:1], turned[1:]) if has_labels else ([], turned)
    return outside, SheetTable(heading_rows, body, columns, lines[0].number, turned=True)


def _rows_are_quantities(wide: list[Row], rows: list[Row]) -> bool:
    labels = [heading(text_of(row.filled()[0])) for row in wide if is_text(row.filled()[0])]
    if not labels:
        is_alone = sum(map(is_data, rows)) == 1
        return is_alone and not any(len(row.filled()) > 2 for row in rows if row is not wide[0])
    data = [row for row in rows if is_data(row) and row not in wide and is_numeric(row.filled()[0])]
    if len(labels) < len(wide) or data:
        return False
    weighed = [one for one in labels if one.role in (*WEIGHED, "vessel")]
    if not weighed:
        return _are_unknown_quantities(wide, labels)
    # "Mass 1", "Mass 2" and so on number the rows of an ordinary table.
    stems = {re.sub(r"\d+", "", one.text) for one in weighed if not one.names_series}
    if len(stems) < sum(not one.names_series for one in weighed) and len(weighed) > 2:
        return False
    has_quantity = any(one.role in CONDITIONS or (one.unit and not one.names_series) for one in labels)
    is_plain = any(not one.names_series for one in weighed)
    keyed = [one for one in weighed if one.names_series]
    if keyed and len(keyed) == len(weighed):
        return any(
            one.role in (*CONDITIONS, "derived", "volume") or one.unit
            for one in labels
            if one.role != "setting"
        )
    return bool(weighed) and (has_quantity or is_plain)


def _are_unknown_quantities(wide: list[Row], labels: list[Heading]) -> bool:
    """A few long rows, each with a name of its own, and the first with numbers or settings that repeat."""
    first = wide[0].filled()[1:]
    stems = {re.sub(r"\d+", "", one.text) for one in labels}
    if not 1 < len(stems) == len(wide) < len(first) or any(one.names_series for one in labels):
        return False
    is_numbered = is_counted(wide[0]) and labels[0].role not in ("channel", "setting", "tip")
    return is_numbered or 2 * len(set(first)) <= len(first)


def _belongs_among(row: Row, wide: list[Row], width: int) -> bool:
    """A row of names, marks or merged settings, within the table or directly above it."""
    if not wide[0].number - 1 <= row.number <= wide[-1].number + 1:
        return False
    return 2 * len(row.filled()) > width + 1 or (len(row.filled()) > 2 and has_numbers(row))


def _turned(lines: list[Row]) -> list[Row]:
    by_number = {row.number: row for row in lines}
    nothing = Row(0, [])
    turned = []
    for column in range(max(len(row.cells) for row in lines)):
        cells = [by_number.get(number, nothing).at(column) for number in range(1, lines[-1].number + 1)]
        turned.append(Row(column + 1, cells, turned=True))
    return [row for row in turned if row.filled()]

"""Divide a sheet into its tables, and the notes above and beside them."""

import re
from dataclasses import dataclass, field

from .. import thresholds
from ..cells.grid import Cell, Row, Sheet, counts_up, is_numeric, is_text, letter, text_of
from ..hints import Hints
from ..questions import no_readings, not_a_number
from .heading.heading_rows import (
    continues_heading,
    first_heading,
    has_numbers,
    heads_another_table,
    is_counted,
    is_data,
    is_row_of_settings,
)
from .heading.headings import Heading, heading
from .heading.stacked_headings import column_headings, group_rows
from .sheet_table import SheetTable
from .side_notes import split_side_notes
from .stated import stated_rows
from .turning import turned_table


@dataclass
class Blocks:
    above: list[Row] = field(default_factory=list)
    beside: list[Row] = field(default_factory=list)
    tables: list[SheetTable] = field(default_factory=list)
    repeated_headings: list[Row] = field(default_factory=list)
    stated: dict[int, str] = field(default_factory=dict)
    """What the user said of single rows."""


def find_blocks(sheet: Sheet, hints: Hints) -> Blocks:
    stated = stated_rows(sheet, hints)
    rows = [row for row in sheet.rows if stated.get(row.number) != "ignore"]
    blocks = Blocks(stated=stated)
    if sheet.is_log:
        _take_log(rows, blocks)
    elif turned := turned_table(rows, hints):
        blocks.above, table = turned
        blocks.tables.append(table)
    else:
        rows, blocks.beside = _split_unless_named(rows, hints)
        _take_tables(rows, blocks, hints)
    for table in blocks.tables:
        _add_unheaded_columns(table)
    return blocks


def _split_unless_named(rows: list[Row], hints: Hints) -> tuple[list[Row], list[Row]]:
    """Columns to which the user gives a role are part of the table."""
    kept, notes = split_side_notes(rows)
    named = {name.upper() for name in hints.options.columns}
    if any(letter(column) in named for row in notes for column in row.filled_columns()):
        return rows, []
    return kept, notes


def _take_log(rows: list[Row], blocks: Blocks) -> None:
    start = next((index for index, row in enumerate(rows) if _is_weight(row.cells[0])), None)
    if start is None:
        raise no_readings()
    blocks.above = rows[:start]
    blocks.tables = [SheetTable([], rows[start:], {0: Heading(role="reading")}, rows[start].number)]


def _is_weight(cell: Cell) -> bool:
    return is_numeric(cell) and text_of(cell).endswith("g")


def _take_tables(rows: list[Row], blocks: Blocks, hints: Hints) -> None:
    index = _first_heading(rows, blocks, hints)
    if index is None:
        start = next((at for at, row in enumerate(rows) if is_data(row)), None)
        if start is None:
            raise no_readings()
        blocks.above = rows[:start]
        blocks.tables.append(SheetTable([], [], {}, rows[start].number))
        index = start
    else:
        blocks.above = rows[:index]
        index = _start_table(rows, index, blocks.above, blocks, hints)
    while index < len(rows):
        table = blocks.tables[-1]
        if _is_further_heading(rows, index, table, blocks):
            index = _start_table(rows, index, table.body, blocks, hints)
        else:
            table.body.append(rows[index])
            index += 1


def _first_heading(rows: list[Row], blocks: Blocks, hints: Hints) -> int | None:
    index, _ = first_heading(rows)
    for at, row in enumerate(rows[: len(rows) if blocks.stated else 0]):
        if blocks.stated.get(row.number) == "heading" and (index is None or at <= index + 1):
            return at
    if index is not None and blocks.stated.get(rows[index].number) == "delivery":
        return None
    start = next((at for at, row in enumerate(rows) if is_data(row)), None)
    if start is None or (index is not None and index <= start):
        if index is not None and index + 1 == start and len(rows[index].filled()) == 1:
            return (
                start
                if is_row_of_settings(rows[start], rows[start + 1 : start + 1 + thresholds.SHORT_SAMPLE])
                else index
            )
        return index
    first = rows[start]
    if blocks.stated.get(first.number) == "delivery":
        return None
    numbered = counts_up(first.filled()) and is_counted(first)
    if (
        (hints.options.across == "settings" and not any(map(_is_weighed, first.filled())))
        or numbered
        or is_row_of_settings(first, rows[start + 1 : start + 1 + thresholds.SHORT_SAMPLE])
    ):
        return start
    return index


def _is_weighed(cell: Cell) -> bool:
    """It has more digits than a setting."""
    return re.fullmatch(r"[1-9]\d+[.,]\d[1-9]\d*|0[.,]0*[1-9]\d\d[1-9]\d*", text_of(cell)) is not None


def _is_further_heading(rows: list[Row], index: int, table: SheetTable, blocks: Blocks) -> bool:
    row = rows[index]
    if row.number in blocks.stated:
        return blocks.stated[row.number] == "heading"
    if is_numeric(row.cells[0]) or not table.body:
        return False
    previous = table.heading_rows[-1] if table.heading_rows else None
    if has_numbers(row) and not (previous and has_numbers(previous)):
        return False
    return heads_another_table(row, rows[index + 1 : index + 3], previous)


def _start_table(rows: list[Row], index: int, above: list[Row], blocks: Blocks, hints: Hints) -> int:
    """Takes the table's group rows out of `above`, and gives the index of its first row."""
    stack = [rows[index]]
    index += 1
    while (
        len(stack) < thresholds.MOST_HEADING_ROWS
        and index < len(rows)
        and continues_heading(rows[index], rows[index + 1 : index + 2])
    ):
        stack.append(rows[index])
        index += 1
    groups = group_rows(above, stack)
    del above[len(above) - len(groups) :]
    stack = [*groups, *stack]
    columns = column_headings(stack)
    if blocks.tables and blocks.tables[-1].columns == columns:
        blocks.repeated_headings += stack
        return index
    if hints.options.across != "settings" and stack[-1].number not in blocks.stated:
        _refuse_mistyped_reading(stack[-1])
    blocks.tables.append(SheetTable(stack, [], columns, stack[0].number))
    return index


def _refuse_mistyped_reading(row: Row) -> None:
    """A first reading such as "97.71*" is no heading."""
    for column, cell in enumerate(row.cells):
        if is_text(cell) and re.match(r"[-+]?\d+[.,]\d", text_of(cell)) and not heading(text_of(cell)).role:
            raise not_a_number(row, column)


def _add_unheaded_columns(table: SheetTable) -> None:
    widest = max((len(row.cells) for row in table.body), default=0)
    for column in range(widest):
        if column not in table.columns and any(row.at(column) != "" for row in table.body):
            table.columns[column] = Heading()
    table.columns = dict(sorted(table.columns.items()))

"""The filled rows of a list's file."""

import csv
import io

from ..._ground.encoding import decode
from ..._ground.errors import InputError
from ..._ground.messages import Message, say
from ..._weighings.cells.grid import Cell, Row
from ..._weighings.cells.workbook import is_workbook, workbook_sheets


def filled_rows(content: bytes, remarks: list[Message]) -> tuple[list[Row], bool]:
    """The filled rows, and whether they are from text whose numbers may have decimal commas."""
    if is_workbook(content):
        sheets = [sheet for sheet in workbook_sheets(content) if sheet.rows]
        if len(sheets) > 1:
            remarks.append(
                say("Only the first sheet is read, not: {sheets}.", sheets=[one.name for one in sheets[1:]])
            )
        return (sheets[0].rows if sheets else []), False
    decoded = decode(content)
    if decoded.guessed:
        remarks.append(
            say(
                "The file is not UTF-8, and was read as {encoding}; check the names in it.",
                encoding=decoded.encoding,
            )
        )
    delimiter = _delimiter(decoded.text)
    reader = csv.reader(io.StringIO(decoded.text, newline=""), delimiter=delimiter, strict=True)
    rows = []
    try:
        for fields in reader:
            cells: list[Cell] = [field.strip() for field in fields]
            if any(cells):
                rows.append(Row(reader.line_num, cells))
    except csv.Error:
        line = rows[-1].number + 1 if rows else 1
        raise InputError(
            say("a quotation mark is not closed, or a cell is far too long; correct it"), f"line {line}"
        ) from None
    return rows, delimiter != ","


def _delimiter(text: str) -> str:
    lines = [line for line in text[:20_000].splitlines() if line.strip()]
    for delimiter in "\t;":
        if 2 * sum(delimiter in line for line in lines) > len(lines):
            return delimiter
    return ","

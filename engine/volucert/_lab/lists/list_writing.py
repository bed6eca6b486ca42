"""Write rows as a workbook in which text stays text."""

import datetime
import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..._presentation.spreadsheet import new_workbook

_WIDEST_PIXELS = 420


@dataclass(frozen=True)
class WorkbookSheet:
    """`preface` stands above the headings. `as_text` keeps what is typed later from becoming a number."""

    name: str
    headings: Sequence[str]
    rows: Sequence[Sequence[object]]
    preface: Sequence[Sequence[object]] = ()
    as_text: bool = False


def workbook_of(sheets: Sequence[WorkbookSheet]) -> bytes:
    stream = io.BytesIO()
    with new_workbook(stream) as workbook:
        for sheet in sheets:
            _add(workbook, sheet)
    return stream.getvalue()


def _add(workbook: Any, given: WorkbookSheet) -> None:
    sheet = workbook.add_worksheet(given.name.translate(dict.fromkeys(map(ord, "[]:*?/\\'")))[:31])
    dates = workbook.add_format({"num_format": "yyyy-mm-dd", "align": "left"})
    above = [*given.preface, ()] if given.preface else []
    for number, row in enumerate([*above, given.headings, *given.rows]):
        for column, cell in enumerate(row):
            if isinstance(cell, datetime.date):
                sheet.write_datetime(number, column, cell, dates)
            elif isinstance(cell, int | float):
                sheet.write_number(number, column, cell)
            elif cell:
                sheet.write_string(number, column, str(cell))
    sheet.set_row(len(above), None, workbook.add_format({"bold": True}))
    if not above:
        sheet.freeze_panes(1, 0)
    if given.as_text:
        sheet.set_column(0, len(given.headings) - 1, 22, workbook.add_format({"num_format": "@"}))
    else:
        sheet.autofit(_WIDEST_PIXELS)

"""Choose the sheets of a workbook that hold the weighings."""

from .._ground.errors import InputError, excerpt, not_known
from .._ground.messages import say
from .._ground.validation import fold
from .cell_ranges import CellRange
from .cells.grid import Sheet
from .layout.heading.heading_rows import first_heading, has_numbers
from .layout.heading.headings import heading
from .questions import Question, flag
from .table_options import TableOptions


def chosen_sheets(sheets: list[Sheet], options: TableOptions) -> list[Sheet]:
    if options.sheet:
        return sheets_named(sheets, options.sheet)
    numeric = [sheet for sheet in sheets if any(map(has_numbers, sheet.rows))]
    chosen = list(filter(_holds_readings, numeric)) or numeric or sheets[:1] or [Sheet("", [])]
    names = [heading(sheet.name) for sheet in chosen]
    if len(chosen) > max(1, len({name.series for name in names if name.names_series})):
        raise _which_sheet(chosen)
    return chosen


def _holds_readings(sheet: Sheet) -> bool:
    name = heading(sheet.name)
    return sheet.is_log or first_heading(sheet.rows)[1] or bool(name.stage or name.setting)


def sheets_named(sheets: list[Sheet], name: str) -> list[Sheet]:
    by_name = [sheet for sheet in sheets if fold(sheet.name) == fold(name)]
    by_number = [sheet for number, sheet in enumerate(sheets, 1) if str(number) == name]
    if not by_name and not by_number:
        raise InputError(not_known(name, [excerpt(sheet.name) for sheet in sheets]), "--sheet")
    return by_name or by_number


def _sheet_label(sheet: Sheet) -> object:
    name = excerpt(sheet.name)
    return (
        say("{title} ({details})", title=name, details=say("hidden in the workbook"))
        if sheet.is_hidden
        else name
    )


def sheet_of(named: CellRange, sheets: list[Sheet], options: TableOptions) -> Sheet:
    """The one that the cells or the options name, or else the only one with numbers."""
    if name := named.sheet or options.sheet:
        return sheets_named(sheets, name)[0]
    numeric = (
        [sheet for sheet in sheets if any(map(has_numbers, sheet.rows))] or sheets[:1] or [Sheet("", [])]
    )
    if len(numeric) > 1:
        raise _which_sheet(numeric)
    return numeric[0]


def _which_sheet(sheets: list[Sheet]) -> Question:
    finding = say("several sheets hold numbers: {sheets}", sheets=list(map(_sheet_label, sheets)))
    return Question(finding, *(flag("sheet", sheet.name) for sheet in sheets), option="sheet")

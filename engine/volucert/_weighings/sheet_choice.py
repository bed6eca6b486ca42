"""Choose the sheets of a workbook that hold the weighings."""

from .._ground.errors import InputError, excerpt, not_known
from .._ground.messages import say
from .._ground.validation import fold
from .cells.grid import Sheet
from .layout.heading.heading_rows import first_heading, has_numbers
from .layout.heading.headings import heading
from .questions import Question, settle_with
from .table_options import TableOptions


def chosen_sheets(sheets: list[Sheet], options: TableOptions) -> list[Sheet]:
    if options.sheet:
        return _named(sheets, options.sheet)
    numeric = [sheet for sheet in sheets if any(map(has_numbers, sheet.rows))]
    chosen = list(filter(_holds_readings, numeric)) or numeric or sheets[:1] or [Sheet("", [])]
    names = [heading(sheet.name) for sheet in chosen]
    if len(chosen) > max(1, len({name.series for name in names if name.names_series})):
        finding = say(
            "several sheets hold numbers: {sheets}", sheets=[excerpt(sheet.name) for sheet in chosen]
        )
        raise Question(finding, settle_with(f'--sheet "{excerpt(chosen[0].name)}"'), option="sheet")
    return chosen


def _holds_readings(sheet: Sheet) -> bool:
    name = heading(sheet.name)
    return sheet.is_log or first_heading(sheet.rows)[1] or bool(name.stage or name.setting)


def _named(sheets: list[Sheet], name: str) -> list[Sheet]:
    by_name = [sheet for sheet in sheets if fold(sheet.name) == fold(name)]
    by_number = [sheet for number, sheet in enumerate(sheets, 1) if str(number) == name]
    if not by_name and not by_number:
        raise InputError(not_known(name, [excerpt(sheet.name) for sheet in sheets]), "--sheet")
    return by_name or by_number

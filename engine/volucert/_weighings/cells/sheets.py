"""Open a weighing file of any type."""

from dataclasses import dataclass, replace

from ..._ground.encoding import UnknownEncodingError, decode
from ..._ground.files import check_size
from ..._ground.messages import say
from ..._ground.quantities import narrow
from ..questions import Question
from ..table_options import SIZE_LIMIT, LayoutOptions
from .balance_log import balance_log, with_lines_read
from .delimited import delimited_sheet
from .grid import MAX_ROWS, Row, Sheet, too_large, without_plus_minus
from .workbook import is_workbook, workbook_sheets


@dataclass(frozen=True)
class OpenedFile:
    sheets: list[Sheet]
    guessed_encoding: str = ""


def open_file(data: bytes, options: LayoutOptions) -> OpenedFile:
    check_size(len(data), SIZE_LIMIT)
    if is_workbook(data):
        return OpenedFile([with_lines_read(sheet) for sheet in workbook_sheets(data)])
    try:
        text, encoding, guessed = decode(data, options.encoding)
    except UnknownEncodingError:
        remedy = say("save the file as UTF-8, or name its encoding, as in --encoding big5")
        raise Question(
            say("the text's encoding cannot be detected"), remedy=remedy, option="encoding"
        ) from None
    if text.count("\n") > MAX_ROWS:
        raise too_large()
    text = narrow(text)
    plain = without_plus_minus(text)
    lines = plain.split("\n")
    sheet = balance_log(lines) or with_lines_read(delimited_sheet(lines, options.decimal))
    sheet.has_plus_minus = plain != text
    return OpenedFile([sheet], encoding if guessed else "")


def without_hidden(sheet: Sheet) -> Sheet:
    """As one sees it in a spreadsheet program. The rest stays in the account."""
    rows = [
        Row(
            row.number,
            ["" if column in sheet.hidden_columns else cell for column, cell in enumerate(row.cells)],
        )
        for row in sheet.rows
        if row.number not in sheet.hidden_rows and not sheet.is_hidden
    ]
    return replace(sheet, rows=[row for row in rows if row.filled()], written=sheet.as_written())

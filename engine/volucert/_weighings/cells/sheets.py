"""Open a weighing file of any type."""

from dataclasses import dataclass

from ..._ground.encoding import UnknownEncodingError, decode
from ..._ground.files import check_size
from ..._ground.messages import say
from ..._ground.quantities import narrow
from ..questions import Question
from ..table_options import SIZE_LIMIT, LayoutOptions
from .balance_log import balance_log, with_lines_read
from .delimited import delimited_sheet
from .grid import MAX_ROWS, Sheet, too_large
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
        raise Question(say("the text's encoding cannot be told"), remedy, option="encoding") from None
    if text.count("\n") > MAX_ROWS:
        raise too_large()
    lines = narrow(text).split("\n")
    sheet = balance_log(lines) or with_lines_read(delimited_sheet(lines, options.decimal))
    return OpenedFile([sheet], encoding if guessed else "")

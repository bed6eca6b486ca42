"""Split CSV, TSV and plain text into cells."""

import csv
import io
import re

from ..._errors import InputError
from ..._messages import say
from ..._quantities import known_unit, narrow
from .balance_log import balance_log
from .grid import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, Cell, Row, Sheet, is_numeric, too_large
from .options import TableOptions

_SAMPLE = 300
_DECIMAL_COMMA = re.compile(r"[-+]?\d+(,\d+)?(\.\d+)?\s*[µμumk]?g?", re.IGNORECASE)


def text_sheet(text: str, options: TableOptions) -> Sheet:
    if text.count("\n") > MAX_ROWS:
        raise too_large()
    skipped = set(options.skip_rows)
    lines = narrow(text).split("\n")
    if log := balance_log(["" if number in skipped else line for number, line in enumerate(lines, 1)]):
        return log
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0]):
        lines[0] = ""
    sample = [line for line in lines[:_SAMPLE] if line.strip() and not line.startswith("#")]
    delimiter = declared[1] if declared and declared[1] != '"' else _delimiter(sample, options)
    if delimiter and sum(line.count(delimiter) for line in lines) > MAX_CELLS:
        raise too_large()
    rows = []
    reader = csv.reader(
        io.StringIO("\n".join(lines)),
        delimiter=delimiter or "\x1f",
        skipinitialspace=delimiter != "\t",
        strict=False,
    )
    try:
        for fields in reader:
            cells: list[Cell] = [
                field.strip()
                for field in (_split_at_spaces(fields[0]) if delimiter is None and fields else fields)
            ]
            if any(cells[MAX_COLUMNS:]):
                raise too_large()
            # An unclosed quote would swallow the rows below it.
            if any(re.search(r"\n[^\n]*\d[.,;\t]\d", field) for field in fields if "\n" in field):
                raise csv.Error
            if any(cells):
                rows.append(Row(reader.line_num, cells))
    except csv.Error:
        raise InputError(
            say("a quotation mark is not closed, or a cell is far too long; correct it"),
            f"line {rows[-1].number + 1 if rows else 1}",
        ) from None
    # Semicolons separate the columns where the comma is taken by the decimals.
    return Sheet("", rows, decimal_comma=delimiter == ";")


def _delimiter(sample: list[str], options: TableOptions) -> str | None:
    """None is white space, and "" is a single column."""
    unquoted = [re.sub(r'"[^"]*"', "0", line).strip(" ") for line in sample]
    data = [
        line
        for line in unquoted
        if any(is_numeric(cell.strip()) for cell in re.split(r"[\t;|, ]", line[:2000]) if cell)
    ] or unquoted
    for delimiter in "\t;|":
        if 2 * sum(delimiter in line for line in data) >= max(1, len(data)):
            return delimiter
    numbers = [line for line in data if re.match(r"[-+]?\d", line)]
    if numbers and 2 * sum(
        bool(re.search(r"[\dLlg] +[-+]?\d", line[:2000]))
        and not re.search(r", |[^\d],|\.\d+,|,\d+\.", line[:2000])
        for line in numbers
    ) > len(numbers):
        return None
    if numbers and all(_DECIMAL_COMMA.fullmatch(line) for line in numbers):
        above = unquoted[: unquoted.index(numbers[0])][-1:]
        names = above[0].split(",") if above else [""]
        if (len(names) == 1 or known_unit(names[-1].strip())) and not any(
            re.search(r",\d{1,2}\.|,\d{4,}\.", line) for line in numbers
        ):
            return "" if len(names) > 1 or any("," in line for line in numbers) else ","
    return "" if options.decimal == "comma" and not any('"' in line for line in sample) else ","


def _split_at_spaces(line: str) -> list[str]:
    if len(line) > 50 * MAX_COLUMNS:
        raise too_large()
    if re.search(r"\S {2,}\S", line) and not re.search(r"\d \d", line):
        return re.split(r" {2,}", line.strip())
    cells: list[str] = []
    for word in line.split():
        if cells and known_unit(word.strip("()[]")):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells

"""Split CSV, TSV and plain text into cells."""

import csv
import io
import re

from ..._ground.errors import InputError
from ..._ground.messages import say
from ..._ground.quantities import known_unit
from .. import thresholds
from .grid import MAX_CELLS, MAX_COLUMNS, Cell, Row, Sheet, counts_up, is_numeric, too_large

_SAMPLE = 300
_WHITE_SPACE, _ONE_COLUMN = " ", "\x1f"
_DECIMAL_COMMA = re.compile(r"[-+]?\d+(,\d+)?(\.\d+)?\s*[µμumk]?g?", re.IGNORECASE)
_SIZE_ALONE = re.compile(r"[\d.,]+\s*-?(?:[µμumn]?l|微升|毫升)[^\d,]*", re.IGNORECASE)
_SWALLOWED_ROW = re.compile(r"\n[^\n]*\d[.,;\t]\d")


def delimited_sheet(lines: list[str], decimal: str | None) -> Sheet:
    declared = re.fullmatch(r'"?sep=([^"])"?\s*', lines[0])
    if declared:
        lines = ["", *lines[1:]]
    sample = [line for line in lines[:_SAMPLE] if line.strip() and not line.startswith("#")]
    delimiter = declared[1] if declared else _delimiter(sample, decimal)
    text = "\n".join(lines)
    if delimiter != _WHITE_SPACE and text.count(delimiter) > MAX_CELLS:
        raise too_large()
    # Semicolons separate the columns where the comma is taken by the decimals.
    return Sheet("", _rows(text, delimiter), decimal_comma=delimiter == ";")


def _rows(text: str, delimiter: str) -> list[Row]:
    at_spaces = delimiter == _WHITE_SPACE
    reader = csv.reader(
        io.StringIO(text),
        delimiter=_ONE_COLUMN if at_spaces else delimiter,
        skipinitialspace=delimiter != "\t",
    )
    has_quotes = '"' in text
    rows: list[Row] = []
    try:
        for fields in reader:
            # An unclosed quote would swallow the rows below it.
            if has_quotes and any(_SWALLOWED_ROW.search(field) for field in fields):
                raise csv.Error
            parts = _split_at_spaces(" ".join(fields)) if at_spaces else fields
            cells: list[Cell] = [part.strip() for part in parts]
            if any(cells[MAX_COLUMNS:]):
                raise too_large()
            if any(cells):
                rows.append(Row(reader.line_num, cells))
    except csv.Error:
        raise InputError(
            say("a quotation mark is not closed, or a cell is far too long; correct it"),
            f"line {rows[-1].number + 1 if rows else 1}",
        ) from None
    return rows


def _delimiter(sample: list[str], decimal: str | None) -> str:
    unquoted = [re.sub(r'"[^"]*"', "0", line[: thresholds.LONGEST_LINE]).strip(" ") for line in sample]
    data = [line for line in unquoted if _has_a_number(line)] or unquoted
    for delimiter in "\t;|":
        if 2 * sum(delimiter in line for line in data) >= max(1, len(data)):
            return delimiter
    if any(
        '","' in line or re.search(r'\d,"', line)
        for line in sample
        if line.count('"') > 1 and _is_a_row(line)
    ):
        return ","
    numbers = [line for line in data if re.match(r"[-+]?\d", line) and not _SIZE_ALONE.fullmatch(line)]
    # Beside one column, only the rows with a note have a separator.
    for delimiter in "\t;|":
        firsts = [line.partition(delimiter)[0] for line in numbers]
        if firsts != numbers and all(map(_DECIMAL_COMMA.fullmatch, firsts)):
            return delimiter
    if 2 * sum(map(_is_spaced, numbers)) > len(numbers):
        return _WHITE_SPACE
    if _is_one_column(numbers, unquoted):
        return _ONE_COLUMN
    if decimal == "comma" and not any('"' in line for line in sample):
        return _ONE_COLUMN
    return ","


def _is_a_row(line: str) -> bool:
    return re.search(r'(?:^|[",])[-+]?\d', line[: thresholds.LONGEST_LINE]) is not None


def _has_a_number(line: str) -> bool:
    return any(is_numeric(cell.strip()) for cell in re.split(r"[\t;|, ]", line) if cell)


def _is_spaced(line: str) -> bool:
    has_gap = re.search(r"[\dLlg] +[-+]?\d", line)
    has_separating_comma = re.search(r", |[^\d],|,[^\d]|\.\d+,|,\d+\.|:\d\d,", line)
    return bool(has_gap) and not has_separating_comma


def _is_one_column(numbers: list[str], lines: list[str]) -> bool:
    """Whether the commas are all decimal signs, or part of the one heading."""
    if not numbers or not all(_DECIMAL_COMMA.fullmatch(line) for line in numbers):
        return False
    if any(re.search(r",\d{1,2}\.|,\d{4,}\.", line) for line in numbers):
        return False
    above = lines[: lines.index(numbers[0])]
    names = re.split(r"(?<!\d),|,(?!\d)", above[-1]) if above else [""]
    if counts_up([line.partition(",")[0] for line in numbers]) and all("." in line for line in numbers):
        return False
    if len(names) > 1:
        # "mass, mg" is one heading. A row of units has a unit, or no word, in each column.
        has_a_name = re.search(r"[^\W\d]", names[0]) is not None and not known_unit(names[0].strip("()[] "))
        is_alone = len(above) == 1 or above[-2].count(",") != above[-1].count(",")
        return has_a_name and is_alone and known_unit(names[-1].strip()) is not None
    return any("," in line for line in numbers)


def _split_at_spaces(line: str) -> list[str]:
    if len(line) > 50 * MAX_COLUMNS:
        raise too_large()
    if re.search(r"\S {2,}\S", line) and not re.search(r"\d \d", line):
        words = re.split(r" {2,}", line.strip())
    else:
        words = line.split()
    cells: list[str] = []
    for word in words:
        if cells and known_unit(word.strip("()[]")) and not known_unit(cells[-1].strip("()[]")):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells

"""Find the rows that head a table."""

import re

from ...._ground.quantities import known_unit
from ... import thresholds
from ...cells.grid import Cell, Row, is_error, is_numeric, is_text, text_of
from ...roles import WEIGHED
from ...sizes import is_round, thousands_between
from ...vocabulary import is_summary, non_delivery
from ..labelled_values import is_labelled
from .headings import Heading, heading

_SEARCHED = 200
_NO_UNIT = re.compile(r"[-–—#/]*|n/a|s|hh?:mm(?::ss)?", re.IGNORECASE)
_CORNERS = ("index", "repeat", "setting", "channel", "volume", "nominal")


def is_counted(row: Row) -> bool:
    """As in "Setting, 1, 2, 3, Mean"."""
    numbers = [text_of(cell) for cell in row.filled() if is_numeric(cell)]
    return len(numbers) > 1 and numbers == [str(number) for number in range(1, len(numbers) + 1)]


def is_units(row: Row) -> bool:
    """A column with no unit may have a dash or the like."""
    texts = [text_of(cell).strip("()[] ") for cell in row.filled()]
    return all(known_unit(text) or _NO_UNIT.fullmatch(text) for text in texts) and not has_numbers(row)


def has_numbers(row: Row) -> bool:
    return any(map(is_numeric, row.cells))


def is_data(row: Row) -> bool:
    return has_numbers(row) and not is_labelled(row)


def first_heading(rows: list[Row]) -> tuple[int | None, bool]:
    """The index of the first table's heading row, and whether it names a column of readings."""
    best = (False, 0)
    found = None
    for index, row in enumerate(rows[:_SEARCHED]):
        if found is not None and _table_has_begun(rows[found + 1 : index], names_readings=best[0]):
            break
        follows_heading = found == index - 1 and is_units(row)
        below = [other for other in rows[index + 1 : index + 3] if not is_units(other)]
        if follows_heading or not below or not _could_head(row, below[0]):
            continue
        score = _score(row, below[0])
        if score > best:
            best, found = score, index
    return found, best[0]


def _table_has_begun(rows: list[Row], *, names_readings: bool) -> bool:
    numbered = sum(is_numeric(row.filled()[0]) for row in rows)
    if names_readings:
        return numbered > 0 or sum(map(is_data, rows)) > 2
    return numbered > 2


def _could_head(row: Row, below: Row) -> bool:
    if is_labelled(below) and not is_counted(row):
        return False
    if not has_numbers(row):
        return not is_labelled(row) and not any(map(is_error, row.cells))
    corner = row.filled()[0]
    if not is_text(corner):
        return False
    if is_counted(row):
        return True
    said = heading(text_of(corner))
    is_a_name = bool(re.search(r"\d", said.text)) or non_delivery(said.text) is not None
    whole = all(is_round(_rough(cell)) for cell in row.filled() if is_numeric(cell))
    return said.role in _CORNERS and not is_a_name and whole and not is_labelled(row)


def _score(row: Row, below: Row) -> tuple[bool, int]:
    headings = {column: heading(text_of(row.at(column))) for column in row.filled_columns()}
    names_readings = any(
        one.role in WEIGHED and (is_numeric(below.at(column)) or bool(one.unit))
        for column, one in headings.items()
    )
    covers = all(column in headings for column, cell in enumerate(below.cells) if column and is_numeric(cell))
    is_wide = len(headings) > 1 and 2 * len(headings) > len(below.filled())
    fits_numbers = has_numbers(below) and (names_readings or covers or is_wide)
    if not fits_numbers and not (names_readings and covers):
        return False, 0
    known = sum(bool(one.role) for one in headings.values())
    return names_readings, 2 * has_numbers(below) + len(headings) + known


def _rough(cell: Cell) -> float:
    found = re.match(r"[-+]?\d+(?:\.\d+)?", text_of(cell).replace(",", "."), re.ASCII)
    return float(found[0]) if found else 0.0


def is_row_of_settings(row: Row, below: list[Row]) -> bool:
    """Round numbers, each over masses of about its size."""
    columns = row.filled_columns()
    below = [other for other in below[: thresholds.SHORT_SAMPLE] if is_data(other)]
    if (
        len(columns) < 2
        or len(below) < thresholds.LEAST_BLOCK
        or not all(is_numeric(row.at(column)) for column in columns)
    ):
        return False
    for column in columns:
        size = _rough(row.at(column))
        masses = [_rough(other.at(column)) for other in below]
        if not is_round(size) or not thousands_between(masses[0], size):
            return False
        if sum(map(is_round, masses)) > thresholds.A_FEW * len(masses):
            return False
    return True


def continues_heading(row: Row, below: list[Row]) -> bool:
    """A row of units or of sub-headings, between a heading and its numbers."""
    if is_units(row):
        return True
    if len(row.filled()) < 2 or not below or not has_numbers(below[0]):
        return False
    if has_numbers(row):
        return is_counted(row) and row.at(0) == "" and not is_counted(below[0])
    texts = [text_of(cell) for cell in row.filled()]
    if any(is_error(text) or re.match(r"[-+]?\d+[.,]\d+\D?$", text) for text in texts):
        return False
    return all(heading(text).role for text in texts) and not is_labelled(row)


def heads_another_table(row: Row, below: list[Row], previous: Row | None) -> bool:
    """Whether a row in a table's body is a further heading. A lone "50 µL" is only a section's."""
    if not any(map(has_numbers, below)) or is_labelled(row):
        return False
    cells = row.filled()
    if previous and cells == previous.filled():
        return True
    if has_numbers(row):
        same_corner = previous is not None and has_numbers(previous) and cells[0] == previous.filled()[0]
        return same_corner and _could_head(row, below[0])
    if is_summary(text_of(cells[0])) or any(map(is_error, cells)):
        return False
    headings = [heading(text_of(cell)) for cell in cells]
    if len(cells) == 1:
        is_one_column = len(below[0].filled()) == 1
        return is_one_column and headings[0].role in WEIGHED and bool(headings[0].unit)
    shared = previous is not None and bool(set(cells) & set(previous.filled()))
    return any(map(_is_telling, headings)) or (shared and len(cells) == len(below[0].filled()))


def _is_telling(one: Heading) -> bool:
    return one.role in WEIGHED and bool(one.unit or one.names_series)

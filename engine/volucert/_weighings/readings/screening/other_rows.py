"""Rows within a table that hold figures, but no deliveries."""

import statistics

from ...._ground.messages import say
from ... import thresholds
from ...cells.grid import Row, is_numeric, is_text
from ...cells.numbers import Numbers
from ...layout.sheet_table import SheetTable, Source
from ...questions import Question, row_flag
from ...sizes import is_near, is_round
from ..entries import Key, SeriesRows


def refuse_summary_of_nothing(row: Row, table: SheetTable, numbers: Numbers, keys: list[Key]) -> None:
    """ "Max" and "Min" may also name the settings at which a row was weighed."""
    column = table.companion("setting", table.sources()[0])
    if column is None or not is_numeric(row.at(column)):
        return
    setting = numbers.quantity(row, column, table.columns[column].unit)
    if setting.number and is_round(float(setting.number)) and all(key.setting != setting for key in keys):
        finding = say("this row is labelled like a summary, but no readings of its setting come before it")
        label = next(column for column in row.filled_columns() if is_text(row.at(column)))
        raise Question(finding, table.flag(label, "ignore"), row_flag(row, "ignore"), row=row)


def is_a_footnote(row: Row, source: Source, series_rows: SeriesRows | None) -> bool:
    """Whether a figure that is labelled in unknown words is the mean of the readings, or far from their size."""
    cell = row.at(source[-1])
    if cell == "" or (len(source) == 2 and row.at(source[0]) == ""):
        return True
    found = series_rows.numbers.glance(cell) if series_rows else None
    if not found or not series_rows:
        return False
    readings = [entry.weighed[-1][0] for entry in series_rows.entries if entry.source == source]
    value, mean = float(found.number), statistics.fmean(readings or [0.0])
    last_digit = 10.0 ** min(0, int(found.number.as_tuple().exponent))
    return abs(value - mean) <= thresholds.HALF_DIGIT * last_digit or not is_near(value, mean, thresholds.FAR)

"""Nothing was dropped, added or merged without a question of its own."""

import bisect
import collections
import itertools
import math
import statistics
from collections.abc import Sequence

from ..._ground.messages import say
from .. import thresholds
from ..cells.grid import is_numeric, text_of
from ..cells.numbers import lenient_numbers
from ..hints import Hints
from ..questions import Question, about_row, row_flag
from ..readings.entries import Weighing
from ..readings.outcome import ReadSeries
from ..readings.points import new_series
from ..readings.screening.zeros import about_a_zero
from ..roles import ALL_ROLES
from ..sizes import decimals, in_base, is_most, is_near, is_round, likely_setting, thousands_between
from ..vocabulary import mentions


def check_hidden(series: ReadSeries, hints: Hints) -> None:
    """Only what was used is asked about."""
    ledger, sheet = series.ledger, series.ledger.sheet
    if hints.options.hidden or not (sheet.is_hidden or sheet.hidden_rows or sheet.hidden_columns):
        return
    for row in sheet.rows:
        for column in row.filled_columns():
            is_hidden = sheet.is_hidden or row.number in sheet.hidden_rows or column in sheet.hidden_columns
            if is_hidden and ALL_ROLES[ledger.role_at(row.number, column) or "text"].family in (
                "reading",
                "setting",
                "condition",
            ):
                finding = say("this cell is hidden in the workbook, with its row, its column or its sheet")
                raise Question(
                    finding, "--hidden skip", "--hidden read", row=row, column=column, option="hidden"
                )


def check_dropped(series: ReadSeries, of_instrument: Sequence[ReadSeries]) -> None:
    series_rows, first = series.series_rows, series.entries[0]
    # A balance is tared before every series, or before none. And a tare has no delivery's number.
    if series_rows.zero and not series.is_running:
        is_numbered = series_rows.counter.get(series_rows.zero.row.number, 0) > 0
        if is_numbered or not all(other.series_rows.start for other in of_instrument):
            raise about_a_zero(series_rows.zero)
    if series.is_running and first not in (series_rows.start, series_rows.previous) and first.row.cells:
        start = abs(in_base(series.keys["readings"][0], series.keys["unit"]))
        if (
            series.is_weighed
            and thresholds.ZERO_SHARE * series.typical < start < (1 + thresholds.NEAR) * series.typical
        ):
            finding = say(
                "the first of these running readings may be a delivery into a tared vessel, or only the start"
            )
            raise Question(
                finding, row_flag(first.row, "delivery"), row_flag(first.row, "start"), row=first.row
            )
    if series is of_instrument[0]:
        _check_no_lost_readings(series, [abs(other.entries[0].net) for other in of_instrument])
    _check_no_mean(series)
    _check_none_calculated(series)


def _check_no_lost_readings(series: ReadSeries, sizes: Sequence[float]) -> None:
    """Several numbers of a delivery's size, outside any table."""
    glance, found = lenient_numbers(None).glance, []
    for row in series.ledger.unexplained[: thresholds.LONG_SAMPLE]:
        numbers = [(glance(cell), column) for column, cell in enumerate(row.cells) if is_numeric(cell)]
        values = [(float(one.number), column) for one, column in numbers if one]
        found += [
            (value, row, column) for value, column in values if value != int(value) and not is_round(value)
        ]
    for value, row, column in found[: thresholds.SAMPLE]:
        near = {other for other, _, _ in found if is_near(other, value, thresholds.SOUND)}
        is_of_their_order = any(
            1 / thresholds.RANGE_OF_SETTINGS < size / value < thresholds.RANGE_OF_SETTINGS
            or thousands_between(value, size)
            for size in sizes
        )
        if len(near) > thresholds.LEAST_BLOCK and is_of_their_order:
            raise about_row(say("these numbers stand outside the table"), row, column=column)


def _check_no_mean(series: ReadSeries) -> None:
    """An AVERAGE cell with no label has more digits than a balance shows, and equals the mean above it."""
    entries = series.series_rows.entries
    values = [entry.weighed[-1][0] for entry in entries]
    for count in range(max(thresholds.LEAST_BLOCK, len(entries) - thresholds.LEAST_BLOCK), len(entries)):
        above, value, suspect = values[:count], values[count], entries[count]
        is_mean = abs(value - statistics.fmean(above)) <= thresholds.HALF_DIGIT * 10.0 ** -decimals(value)
        if (
            not is_mean
            or series.ledger.is_stated_delivery(suspect.row)
            or len(set(above)) < thresholds.LEAST_BLOCK
        ):
            continue
        has_more_digits = decimals(value) > max(map(decimals, set(above)))
        is_exact = math.isclose(value, statistics.fmean(above)) or count >= thresholds.ENOUGH
        precedes_sd = any(
            is_near(one, statistics.stdev(above), thresholds.STEADY) for one in values[count + 1 : count + 2]
        )
        if (has_more_digits and is_exact) or precedes_sd:
            finding = say("this equals the mean of the readings before it")
            if series.series_rows.table.row_by_row:
                raise series.series_rows.table.question(finding, suspect.source[0], "ignore")
            raise about_row(finding, suspect.row, "delivery", column=suspect.source[0])


def _check_none_calculated(series: ReadSeries) -> None:
    """A few of its readings are called calculated or theoretical, and the others are not."""
    table, entries = series.series_rows.table, series.series_rows.entries
    finding = say("this is called a calculated value, so it may not be a reading")
    columns = {entry.source[0] for entry in entries} - set(table.stated) if table.row_by_row else set()
    called = [column for column in sorted(columns) if mentions(table.columns[column].text, "expected")]
    if called and not is_most(len(called), len(columns)):
        raise table.question(finding, called[0], "ignore", "reading")
    is_all_numbered = len(series.series_rows.counter) == len(entries)
    for column in table.having("label", "note", "index"):
        if is_all_numbered and column == series.series_rows.counter_column:
            continue
        texts = collections.Counter(text_of(entry.row.at(column)) for entry in entries)
        marks = {text for text in texts if not text.isdigit() and mentions(text, "expected")}
        # Before the readings, a label on only the first row heads them all.
        if is_most(sum(texts[mark] for mark in marks), len(entries)) or (
            texts[""] and column < entries[0].source[0]
        ):
            continue
        for entry in entries if marks else ():
            if text_of(entry.row.at(column)) in marks and not series.ledger.is_stated_delivery(entry.row):
                raise about_row(finding, entry.row, "delivery", column=column)


def check_merged(series: ReadSeries, hints: Hints) -> None:
    """Numbering that runs on carries a series over a remark; but not over a title, if the table opens with one."""
    series_rows, marks = series.series_rows, series.ledger.rows
    if hints.options.across == "tips" or hints.options.readings or series_rows.table.having("tip"):
        return
    titles = [number for number in series_rows.breaks if marks.get(number) == "text"]
    opens_with_a_title = series_rows.table.body[0].number in titles
    breaks = sorted(
        [
            *series_rows.breaks,
            *(number for number, mark in marks.items() if mark == "repeated_heading"),
            *_empty_lines(series),
        ]
    )
    for index, (earlier, later) in enumerate(itertools.pairwise(series_rows.entries), 1):
        if earlier.source != later.source or earlier.row is later.row or earlier is series_rows.previous:
            continue
        first, second = series_rows.counter.get(earlier.row.number), series_rows.counter.get(later.row.number)
        if first is not None and second is not None and second > first:
            is_new = opens_with_a_title and _lies_between(titles, earlier, later)
        else:
            is_new = first is not None or _lies_between(breaks, earlier, later)
        if is_new and later is not series.deliveries[0]:
            raise new_series(later, likely_setting(series.readings[index - series.is_running], "mg", None))


def _empty_lines(series: ReadSeries) -> list[int]:
    """Those that part the readings into blocks of equal length."""
    sheet, numbers = series.ledger.sheet, sorted({entry.row.number for entry in series.series_rows.entries})
    gaps = [index for index in range(1, len(numbers)) if numbers[index] - numbers[index - 1] > 1]
    lengths = {later - earlier for earlier, later in itertools.pairwise([0, *gaps, len(numbers)])}
    if (
        not gaps
        or len(lengths) > 1
        or min(lengths) < thresholds.LEAST_BLOCK
        or sheet.is_log
        or series.series_rows.table.turned
    ):
        return []
    filled = {row.number for row in sheet.as_written()}
    return [numbers[index] - 1 for index in gaps if numbers[index] - 1 not in filled]


def _lies_between(rows: Sequence[int], earlier: Weighing, later: Weighing) -> bool:
    return bool(rows) and bisect.bisect(rows, earlier.row.number) != bisect.bisect(rows, later.row.number)

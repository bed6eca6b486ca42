"""Go through one table's rows, and sort their weighings into series."""

from ..._ground.messages import say
from .. import thresholds
from ..cells.grid import Row, is_numeric, is_text
from ..cells.numbers import Numbers
from ..layout.heading.heading_rows import has_numbers
from ..layout.labelled_values import is_labelled
from ..layout.sheet_table import SheetTable
from ..questions import about_row, quoted
from .entries import Key, SeriesRows
from .notes import Notes
from .reading_column import Gaps, ReadingColumn
from .screening.marks import Marks
from .screening.other_rows import is_a_footnote, refuse_summary_of_nothing
from .screening.printouts import is_a_damaged_weight, is_a_statistic, not_a_balances_line
from .screening.row_screen import Screen
from .screening.stability import Stability


class RowReader:
    def __init__(self, table: SheetTable, numbers: Numbers, notes: Notes, stated: dict[int, str]) -> None:
        self.table = table
        self.numbers = numbers
        self.notes = notes
        self.stated = stated
        self.ledger = notes.ledger
        self.screen = Screen(table)
        self.found_series: dict[Key, SeriesRows] = {}
        self.breaks: list[int] = []
        """The rows of summaries and remarks, after which another series may start."""
        self._marks = Marks(table, self.screen, notes.hints)
        self._stability = Stability(table)
        shared: Gaps = {}
        self._reading_columns = [
            ReadingColumn(table, source, numbers, notes, shared if table.row_by_row else {})
            for source in table.sources()
        ]

    def run(self) -> list[SeriesRows]:
        for index, row in enumerate(self.table.body):
            meaning = self.stated.get(-row.number if row.turned else row.number)
            if meaning is None:
                self._screen_row(index, row)
            elif meaning == "ignore":
                self.ledger.mark_row(row, "requested")
            elif meaning == "start":
                self._pass_over(row, "tare")
            elif meaning == "delivery":
                self._take_row(row, self.screen.running_number(row), is_stated=True)
            else:
                self._take_stated_section(row, meaning)
        if not self.table.row_by_row and len(self._reading_columns) > 1:
            for series_rows in self.found_series.values():
                series_rows.entries.sort(key=lambda entry: entry.source)
        return list(self.found_series.values())

    def _screen_row(self, index: int, row: Row) -> None:
        reason = self._marks.marked_as(index)
        if reason:
            self._pass_over(row, reason)
            return
        number = self.screen.running_number(row)
        if number is not None:
            self._take_row(row, number)
        elif any(map(is_text, row.cells)) and self._took_as_other(index, row):
            return
        elif self.screen.counter and self._marks.is_a_leading_zero(index):
            self._pass_over(row, "tare")
        else:
            self._refuse_unnumbered(row)
            self._take_row(row, None)

    def _pass_over(self, row: Row, reason: str) -> None:
        self.ledger.mark_row(row, reason)
        for reading_column in self._reading_columns:
            reading_column.pass_over(row, reason)

    def _refuse_unnumbered(self, row: Row) -> None:
        if self.screen.counter and any(row.at(column) != "" for column in self.screen.weighed):
            finding = say(
                "“{text}” has no running number, so it may not be a reading", text=quoted(row.text())
            )
            raise about_row(finding, row, "delivery", column=self.screen.counter[0])

    def _took_as_other(self, index: int, row: Row) -> bool:
        if self._took_as_note(row):
            return True
        if self.ledger.sheet.is_log:
            self._take_printed_text(row)
            return True
        if self.screen.is_summary(index):
            self.ledger.mark_row(row, "summary")
            refuse_summary_of_nothing(row, self.table, self.numbers, list(self.found_series))
        elif self.screen.is_text_only(row) or self._is_a_footnote(index, row):
            self.notes.set_aside(row)
        else:
            return False
        self.breaks.append(row.number)
        return True

    def _took_as_note(self, row: Row) -> bool:
        earlier = self.notes.said_so_far()
        if is_labelled(row):
            taken = self.notes.take_values(row)
        else:
            taken = self._could_be_a_section(row) and self.notes.take_section(row, row.text())
        if taken:
            self._enter_section(earlier)
        return taken

    def _could_be_a_section(self, row: Row) -> bool:
        if (
            has_numbers(row)
            or len(row.filled()) > thresholds.FEW_CELLS
            or len(row.text()) > thresholds.LONGEST_LABEL
        ):
            return False
        return len(row.filled()) == 1 or not set(row.filled_columns()) & set(self.screen.keys)

    def _take_stated_section(self, row: Row, meaning: str) -> None:
        earlier = self.notes.said_so_far()
        self.notes.take_section(row, meaning)
        self._enter_section(earlier)
        if self.screen.has_readings(row):
            self.ledger.unmark(row)
            self._take_row(row, self.screen.running_number(row))

    def _enter_section(self, earlier: Key) -> None:
        changed = self.notes.said_so_far().changes_since(earlier)
        for reading_column in self._reading_columns:
            reading_column.enter_section(changed)

    def _take_printed_text(self, row: Row) -> None:
        if is_a_damaged_weight(row, self._reading_columns[0].latest):
            raise not_a_balances_line(row)
        self.notes.set_aside(row)
        # A printer repeats the date or a rule between weights, but prints statistics only after a series.
        if is_a_statistic(row):
            self.ledger.mark_row(row, "summary")
            self.breaks.append(row.number)

    def _is_a_footnote(self, index: int, row: Row) -> bool:
        counter = self.screen.counter
        if not counter or not is_text(row.at(counter[0])) or not self.found_series:
            return False
        following = [self.screen.running_number(other) for other in self.table.body[index + 1 : index + 2]]
        if any(number and number > 1 for number in following):
            return False
        return all(
            is_a_footnote(row, reading_column.source, self.found_series.get(reading_column.key))
            for reading_column in self._reading_columns
        )

    def _take_row(self, row: Row, number: int | None, *, is_stated: bool = False) -> None:
        taken = False
        for reading_column in self._reading_columns:
            reading_column.follow_keys(row)
            if reading_column.has_weighing(row) and (
                is_stated or not self._set_aside_as_unstable(row, reading_column)
            ):
                self._take(row, reading_column, number)
                taken = True
        if taken:
            self._marks.check_liquids(row)
        elif all(row.at(column) == "" for column in self.screen.weighed):
            self.ledger.mark_row(row, "empty")

    def _take(self, row: Row, reading_column: ReadingColumn, number: int | None) -> None:
        reading_column.refuse_a_gap(row)
        series_rows = self.found_series.get(reading_column.key)
        if series_rows is None:
            series_rows = SeriesRows(
                reading_column.key,
                self.table,
                self.numbers,
                start=reading_column.start,
                vessel=self.notes.vessel,
            )
            series_rows.previous, series_rows.breaks = reading_column.latest, self.breaks
            series_rows.counter_column = self.screen.counter[0] if self.screen.counter else None
            self.found_series[reading_column.key], reading_column.start = series_rows, None
        reading_column.latest = reading_column.entry(row)
        series_rows.entries.append(reading_column.latest)
        if number is not None:
            series_rows.counter[row.number] = number

    def _set_aside_as_unstable(self, row: Row, reading_column: ReadingColumn) -> bool:
        cell = row.at(reading_column.source[-1])
        is_queried = isinstance(cell, str) and "?" in cell and is_numeric(cell.strip("? "))
        if not is_queried and not self._stability.is_unstable(row, reading_column.stability_column):
            return False
        self.ledger.mark_weighing(row, reading_column.source, self.table, "unstable_reading")
        return True

"""One column of readings, or one pair, as the row reader goes down it."""

from ..._ground.messages import say
from ..._ground.quantities import known_unit
from ..cells.grid import Row, is_numeric, text_of
from ..cells.numbers import Numbers
from ..layout.heading.sizes_in_text import likeliest
from ..layout.sheet_table import SheetTable, Source
from ..questions import about_row
from ..vocabulary import non_delivery
from .entries import Key, Weighing
from .notes import Notes
from .row_keys import RowKeys

Gaps = dict[object, tuple[Row, int]]
"""The first empty cell of each run of readings."""


class ReadingColumn:
    def __init__(self, table: SheetTable, source: Source, numbers: Numbers, notes: Notes, gaps: Gaps) -> None:
        self.table = table
        self.source = source
        self.numbers = numbers
        self.notes = notes
        self.gaps = gaps
        self.start: Weighing | None = None
        self.latest: Weighing | None = None
        self.key = Key()
        stable = table.companion("stable", source)
        self.stability_column = table.companion("unstable", source) if stable is None else stable
        self._unit_column = table.companion("unit", source)
        self._row_keys = RowKeys(table, source, numbers, notes.hints.nominal)
        self._own: Key | None = None
        first = table.columns[source[0]]
        self._from_heading = Key(
            instrument=first.instrument, setting=first.setting, channel=first.channel, stage=first.stage
        )

    def enter_section(self, changed: Key) -> None:
        self._own = None
        self._row_keys.forget(changed)
        if len(self.table.sources()) == 1:
            # A lone column's heading is only the first of its sections.
            self._from_heading = self._from_heading.without(changed)

    def pass_over(self, row: Row, reason: str) -> None:
        """A row that does not count may still hold a merged setting, or the start of running readings."""
        if not any(non_delivery(text_of(row.at(column))) for column in self._row_keys.columns.values()):
            self._row_keys.of(row)
        if reason == "tare" and len(self.source) == 1 and is_numeric(row.at(self.source[0])):
            self.start = self.entry(row)

    def follow_keys(self, row: Row) -> None:
        own = self._row_keys.of(row)
        if own is not self._own:
            self._own = own
            self.key = self._from_heading.over(own).over(self._from_notes(row))

    def _from_notes(self, row: Row) -> Key:
        notes = self.notes
        if not notes.sizes or not notes.titles_count:
            return notes.key
        found = [self.numbers.glance(row.at(column)) for column in self.source]
        masses = [float(mass.number) for mass in found if mass] or [0.0]
        net = masses[1] - masses[0] if len(masses) == 2 else masses[0]
        return notes.key._replace(setting=likeliest(list(notes.sizes), net, None, notes.hints.nominal))

    def has_weighing(self, row: Row) -> bool:
        """An empty cell is noted, since no reading may follow it."""
        if self.table.chained and not self.latest and row.at(self.source[0]) != "":
            self.latest = self.entry(row)
            return False
        if row.at(self.source[-1]) != "":
            return True
        if row.at(self.source[0]) == "":
            if not self._is_the_start(row):
                self.gaps.setdefault(self._run(row), (row, self.source[0]))
            return False
        if self.table.sparse_before:
            vessel = self.numbers.reading(row, self.source[0])
            self.latest = Weighing(row, self.source, (vessel, vessel))
            return False
        return True

    def _is_the_start(self, row: Row) -> bool:
        """Running totals have a first row with no delivery."""
        if row is not self.table.body[0] or self.table.having("setting_from"):
            return False
        return any(
            is_numeric(row.at(column)) for column in (*self.table.having("setting_to"), *self.table.totals)
        )

    def refuse_a_gap(self, row: Row) -> None:
        if self.gaps and self._run(row) in self.gaps:
            empty, column = self.gaps[self._run(row)]
            raise about_row(say("empty, with readings after it"), empty, column=column)

    def _run(self, row: Row) -> object:
        return self.key, row.number if self.table.row_by_row else 0

    def entry(self, row: Row) -> Weighing:
        weighed = self._weighed(row)
        if self._unit_column is not None:
            text = text_of(row.at(self._unit_column))
            weighed = tuple((value, unit or known_unit(text) or text) for value, unit in weighed)
        return Weighing(row, self.source, weighed)

    def _weighed(self, row: Row) -> tuple[tuple[float, str], ...]:
        latest = self.latest
        if len(self.source) == 1:
            reading = self.numbers.reading(row, self.source[0])
            return (latest.weighed[-1], reading) if self.table.chained and latest else (reading,)
        if not (self.table.sparse_before and row.at(self.source[0]) == "" and latest):
            return tuple(self.numbers.reading(row, column) for column in self.source)
        after = self.numbers.reading(row, self.source[1])
        self.notes.ledger.note("vessel_once")
        # The same empty vessel, or the one that the last delivery left: whichever gives a delivery like the last.
        before = min(latest.weighed, key=lambda vessel: abs(after[0] - vessel[0] - latest.net))
        return before, after

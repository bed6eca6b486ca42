"""Words in a row that say it is no delivery, or that its liquid is not water."""

import re

from ...._ground.messages import say
from ... import thresholds
from ...cells.grid import Row, text_of
from ...cells.numbers import lenient_numbers
from ...hints import Hints
from ...layout.sheet_table import SheetTable
from ...questions import Question, about_row, quoted
from ...sizes import is_near
from ...vocabulary import mentions, non_delivery
from .liquids import check_cell, check_liquid
from .row_screen import Screen

_REASONS = {"unstable": "unstable_reading", "prewet": "prewet", "blank": "blank", "tare": "tare"}
_MAY_NAME_A_ROW = (
    "index",
    "label",
    "note",
    "tip",
    "time",
    "stable",
    "unstable",
    "setting",
    "channel",
    "stage",
    "derived",
)


def _has_words(table: SheetTable, column: int) -> bool:
    """Most columns hold only numbers or times, and need no second look in each row."""
    texts = "".join(cell for cell in {row.at(column) for row in table.body} if isinstance(cell, str))
    return re.search(r"[^\W\d]", texts) is not None


def _may_not_count(row: Row, column: int) -> Question:
    finding = say("this row is marked “{mark}”, so it may not be a delivery", mark=quoted(row.at(column)))
    return about_row(finding, row, "delivery", column=column)


class Marks:
    def __init__(self, table: SheetTable, screen: Screen, hints: Hints) -> None:
        self.table = table
        self.screen = screen
        self.hints = hints
        self._liquids = table.having("liquid")
        marking = [column for column in table.having(*_MAY_NAME_A_ROW) if not self._marks_every_row(column)]
        self._worded = [column for column in marking if _has_words(table, column)]

    def _marks_every_row(self, column: int) -> bool:
        """A tip that was "pre-wetted" for every delivery is a circumstance, not a kind of row."""
        found = [non_delivery(text_of(row.at(column))) for row in self.screen.weighing_rows]
        return len(found) > 1 and all(one and one[0] != "unstable" for one in found)

    def marked_as(self, index: int) -> str | None:
        """The reason that one of the row's own cells gives for not counting it."""
        row = self.table.body[index]
        for column in self._worded:
            found = non_delivery(text_of(row.at(column)))
            if found and self.screen.has_readings(row) and self._is_meant(index, column, *found):
                return _REASONS[found[0]]
        return None

    def _is_meant(self, index: int, column: int, name: str, says_only_that: bool) -> bool:
        """A remark may also tell what was done before a true delivery: "tared", "new tip, pre-wetted"."""
        row, number = self.table.body[index], self.screen.running_number(self.table.body[index])
        is_remark = self.table.role_of(column) == "note" or column > self.screen.weighed[0]
        if name == "doubtful":
            raise _may_not_count(row, column)
        if not is_remark and number is None:
            return True
        if name in ("tare", "blank"):
            return (says_only_that or not is_remark) and not self._weighs_like_its_neighbour(index)
        if name == "unstable" and not says_only_that:
            raise _may_not_count(row, column)
        if name == "unstable":
            return True
        is_a_circumstance = mentions(text_of(row.at(column)), "done_before") or not says_only_that
        if not is_a_circumstance and self._follows_a_delivery(index, column):
            raise _may_not_count(row, column)
        return not is_a_circumstance

    def _weighs_like_its_neighbour(self, index: int) -> bool:
        body, column = self.table.body, self.screen.weighed[-1]
        others = [row for row in body[max(0, index - 3) : index + 4] if not non_delivery(row.text())]
        own, *found = (lenient_numbers(None).glance(row.at(column)) for row in (body[index], *others))
        sizes = [float(one.number) for one in found if one]
        return (
            own is not None
            and len(self.screen.weighed) == 1
            and any(is_near(float(own.number), size) for size in sizes)
        )

    def _follows_a_delivery(self, index: int, column: int) -> bool:
        """In the middle of a numbered series."""
        above = self.table.body[index - 1] if index else Row(0, [])
        earlier, own = self.screen.running_number(above), self.screen.running_number(self.table.body[index])
        if earlier is None or own is None or non_delivery(text_of(above.at(column))):
            return False
        return earlier < own and all(
            above.at(key) == self.table.body[index].at(key) for key in self.screen.keys
        )

    def is_a_leading_zero(self, index: int) -> bool:
        """Directly above the first of a numbered series."""
        row, *following = self.table.body[index : index + 2]
        if not following or self.screen.running_number(following[0]) != 1:
            return False
        glance = lenient_numbers(None).glance
        pairs = [(glance(row.at(column)), glance(following[0].at(column))) for column in self.screen.weighed]
        return all(
            own and first and abs(float(own.number)) < thresholds.ZERO_SHARE * abs(float(first.number))
            for own, first in pairs
        )

    def check_liquids(self, row: Row) -> None:
        for column in self._liquids:
            check_liquid(row, column, self.hints)
        for column in self._worded:
            check_cell(row, column, self.hints)

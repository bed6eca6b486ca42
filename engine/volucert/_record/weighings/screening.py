"""Tell a table's rows of readings from its other rows."""

import re
from functools import cached_property

from ..._errors import InputError
from ..._messages import Message, say
from .grid import Row, is_numeric, place, text_of
from .headers import KEYS, WEIGHED, Heading, heading, is_summary
from .preamble import labelled
from .table import Layout

SUMMARY, NO_READING = say("worked out from the readings"), say("no reading")
_NUMBER = re.compile(r"\d{1,9}", re.ASCII)


class Screen:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.weighed = layout.having(*WEIGHED)
        self.keys = layout.having(*KEYS)

    @cached_property
    def counter(self) -> tuple[int, str] | None:
        """The column that numbers the readings, with what stands around the number: "", "Weighing ", "第次"."""
        rows = [
            row for row in self.layout.body[:50] if any(is_numeric(row.at(column)) for column in self.weighed)
        ][:3]
        for column in self.layout.having("index", "repeat", "", "ignore"):
            texts = [text_of(row.at(column)) for row in rows]
            numbers = [_NUMBER.findall(text) for text in texts]
            stems = {_NUMBER.sub("", text) for text in texts}
            if (
                column not in self.layout.stated
                and len(stems) == 1
                and all(len(found) == 1 for found in numbers)
            ):
                first, last = int(numbers[0][0]), int(numbers[-1][0])
                if first <= 1 and (
                    0 < last - first <= 2
                    or (
                        self.layout.columns[column].role == "index"
                        and stems == {""}
                        and first == last
                        and self.keys
                    )
                ):
                    return column, stems.pop()
        return None

    def running_number(self, row: Row) -> int | None:
        if self.counter:
            text = text_of(row.at(self.counter[0]))
            if (found := _NUMBER.search(text)) and text.replace(found[0], "", 1) == self.counter[1]:
                return int(found[0])
        return None

    def section(self, row: Row) -> Heading | None:
        """A line of its own, such as "50 µL", "As left" or "Test volume, 50 µL", that heads the rows below it."""
        cells = row.filled()
        if len(cells) > 3 or is_numeric(cells[0]) or str(cells[0]).startswith("#"):
            return None
        if (pair := labelled(row)) and pair[0].role == "setting":
            found = heading(" ".join([*map(text_of, pair[1].cells), pair[0].unit or ""]))
            return found if found.setting else None
        if len(cells) > 1 or len(str(cells[0])) > 30 or row.cells.index(cells[0]) in self.keys:
            return None
        found = heading(text_of(cells[0]))
        return (
            found if (found.setting or found.stage or found.channel) and not is_summary(found.text) else None
        )

    def reason_to_set_aside(self, index: int) -> Message | None:
        row, header = self.layout.body[index], self.layout.header
        if self.running_number(row) is not None:
            return None
        if header and row.filled() == header.filled():
            return say("repeated heading")
        if str(row.filled()[0]).startswith("# "):
            return say("comment")
        if self._is_summary(index):
            return SUMMARY
        readings = [row.at(column) for column in self.weighed if row.at(column) != ""]
        labelled_text = self.counter and row.at(self.counter[0]) != "" and not any(map(is_numeric, readings))
        if labelled_text or (not readings and not any(map(is_numeric, row.cells))):
            return NO_READING
        if self.counter and readings:
            raise InputError(
                say(
                    "this row has no running number, so it may not be a reading; number it, or leave it out with --skip-rows {row}",
                    row=row.number,
                ),
                place(row, self.counter[0]),
            )
        return None

    def _is_summary(self, index: int) -> bool:
        """A word such as "Max" or "SD" may also be a level or a person, who has more than one row."""
        body, row = self.layout.body, self.layout.body[index]
        for column, cell in enumerate(row.cells):
            if (
                isinstance(cell, float)
                or not cell
                or is_numeric(cell)
                or column in self.layout.stated
                or not is_summary(cell)
            ):
                continue
            role = self.layout.columns[column].role
            if role in ("exclude", "unit") or (role == "serial" and not cell.isalpha()):
                continue
            # To the right of the readings it is a remark, or labels a figure of its own.
            if column > max(self.weighed) and (role == "ignore" or any(map(is_numeric, row.cells[column:]))):
                continue
            neighbours = body[max(0, index - 1) : index] + body[index + 1 : index + 2]
            if not any(
                all(other.at(key) == row.at(key) for key in (column, *self.keys)) for other in neighbours
            ):
                return True
        return False

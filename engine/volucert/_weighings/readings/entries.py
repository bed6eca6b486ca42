"""Weighings as the row reader finds them, and the series to which each belongs."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..._ground.quantities import Quantity
from ..cells.grid import Row
from ..cells.numbers import Numbers
from ..layout.sheet_table import SheetTable, Source


class Key(NamedTuple):
    serial: str | None = None
    instrument: str | None = None
    """As a title or a heading calls it. It counts only where a file names several."""
    nominal: Quantity | None = None
    setting: Quantity | None = None
    channel: int | None = None
    stage: str | None = None
    direction: str | None = None

    def over(self, other: "Key") -> "Key":
        """With what this one lacks taken from the other."""
        return Key._make(own or theirs for own, theirs in zip(self, other, strict=True))

    def without(self, other: "Key") -> "Key":
        """Only what the other does not say."""
        return Key._make(None if theirs else own for own, theirs in zip(self, other, strict=True))

    def changes_since(self, earlier: "Key") -> "Key":
        return Key._make(None if own == old else own for own, old in zip(self, earlier, strict=True))


class Weighing(NamedTuple):
    """One weighing: a reading, or a pair of them, each with the unit of its own cell or row."""

    row: Row
    source: Source
    weighed: tuple[tuple[float, str], ...]

    @property
    def net(self) -> float:
        return self.weighed[-1][0] - (self.weighed[0][0] if len(self.weighed) == 2 else 0)


@dataclass
class SeriesRows:
    """The weighings of one series in one table."""

    key: Key
    table: SheetTable
    numbers: Numbers
    entries: list[Weighing] = field(default_factory=list)
    start: Weighing | None = None
    """A tare row above them, which running readings start from."""
    vessel: tuple[Row, Quantity] | None = None
    """The empty vessel, as a line outside the table gives it."""
    previous: Weighing | None = None
    """The weighing above its first, in another series."""
    zero: Weighing | None = None
    """A first weight that was taken for the tared balance by its size alone."""
    breaks: list[int] = field(default_factory=list)
    """The rows of its table that hold summaries and remarks, after which another series may start."""
    counter_column: int | None = None
    counter: dict[int, int] = field(default_factory=dict)
    """The running number of each row that has one."""

"""The weighings of one series, and signs that they are not all readings, or not all of one series."""

import bisect
import collections
import itertools
import re
import statistics
from typing import NamedTuple

from ..._errors import InputError
from ..._messages import say
from ..._quantities import Quantity
from .grid import Row, letter, place, text_of
from .screening import Screen


class Entry(NamedTuple):
    """One weighing: a reading, or a pair of them."""

    row: Row
    column: int
    weighed: tuple[Quantity, ...]
    beside: dict[str, Quantity]
    excluded: str


def refuse_unlabelled_mean(entries: list[Entry]) -> None:
    """An AVERAGE cell with no label has more digits than a balance shows, and equals the mean above it."""
    for count in range(max(3, len(entries) - 3), len(entries)):
        above, suspect = (
            [entry.weighed[-1].number for entry in entries[:count]],
            entries[count].weighed[-1].number,
        )
        digits = max(-int(number.as_tuple().exponent) for number in above)
        if (
            -int(suspect.as_tuple().exponent) > digits
            and abs(float(suspect) - statistics.fmean(map(float, above))) < 1e-9 * abs(float(suspect))
            and len(set(above)) > 2
        ):
            row = entries[count].row
            raise InputError(
                say(
                    "this equals the mean of the readings before it; label its row or its column “mean”, or delete it"
                ),
                place(row, entries[count].column),
            )


def refuse_mixed(entries: list[Entry], screen: Screen, breaks: list[int]) -> None:
    """Two series taken for one would give a mean that belongs to neither."""
    layout = screen.layout
    for column in layout.having("", "index", "date"):
        cells = collections.Counter(
            text_of(entry.row.at(column)) for entry in entries if entry.column == entries[0].column
        )
        if (
            column not in layout.stated
            and len(cells) > 1
            and min(cells.values()) >= 3
            and not any(re.fullmatch(r"|-?\d*[.,]\d+", cell) for cell in cells)
            and column != (screen.counter or (None,))[0]
        ):
            raise InputError(
                say(
                    "column {column} divides the readings into groups; say what it is, as in --column {column}=serial, =stage, =channel or =ignore",
                    column=letter(column),
                )
            )
    for earlier, later in itertools.pairwise(entries):
        if earlier.column != later.column or earlier.row is later.row:
            continue
        first, second = screen.running_number(earlier.row), screen.running_number(later.row)
        counts_on = first is not None and second is not None and second > first
        interrupted = bisect.bisect(breaks, earlier.row.number) != bisect.bisect(breaks, later.row.number)
        if not counts_on and (interrupted or first is not None) and not layout.having("tip"):
            raise InputError(
                say(
                    "a new series seems to start here, but nothing says what differs. Head it with a line such as “50 µL” or “As left”, or add a column for that; if it is all one series, give --across tips"
                ),
                f"line {later.row.number}",
            )

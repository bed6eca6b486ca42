"""Set aside the tared balance, shown before the first delivery or before each.

Anywhere else a zero may be a delivery that failed, and stays.
"""

import itertools

from ...._ground.messages import say
from ...._ground.quantities import dimension
from ... import thresholds
from ...ledger import Ledger
from ...questions import Question, about_row
from ...sizes import in_base
from ..entries import SeriesRows, Weighing
from .repeats import set_aside, was_logged


def drop_zeros(series_rows: SeriesRows, ledger: Ledger) -> None:
    entries = series_rows.entries
    sizes = [abs(entry.net) for entry in entries]
    if len({entry.weighed[0][1] for entry in entries}) > 1:
        sizes = [abs(in_base(entry.net, entry.weighed[0][1])) for entry in entries]
    floor = _floor(sizes) if _may_be_water(series_rows) else -1.0
    is_zero = [
        size <= floor and not ledger.is_stated_delivery(entry.row)
        for size, entry in zip(sizes, entries, strict=True)
    ]
    if not any(is_zero) or all(is_zero):
        return
    leading = is_zero.index(False)
    if _come_regularly(is_zero) or (
        was_logged(series_rows, ledger) and sum(is_zero) >= thresholds.SPARSE * len(entries)
    ):
        tares = list(itertools.compress(entries, is_zero))
    elif ledger.sheet.is_log:
        for entry in itertools.compress(entries[leading:-1], is_zero[leading:-1]):
            raise about_a_zero(entry)
        tares = list(itertools.compress(entries, is_zero))
    else:
        tares = entries[:1] if leading == 1 else []
        series_rows.zero = next(iter(tares), None)
    if leading and tares:
        series_rows.start = entries[leading - 1]
    set_aside(series_rows, ledger, tares, "tare")


def _floor(sizes: list[float]) -> float:
    """Running readings grow, so the first that is clearly something gives a delivery's size."""
    least = max(sizes) / max(1 / thresholds.TARED, 2 * len(sizes))
    return thresholds.ZERO_SHARE * next(size for size in sizes if size >= least)


def _come_regularly(is_zero: list[bool]) -> bool:
    return len(is_zero) >= thresholds.LEAST_RUNNING and all(
        one != other for one, other in itertools.pairwise(is_zero)
    )


def about_a_zero(entry: Weighing) -> Question:
    finding = say("this weight is about zero: the tared balance, or a delivery that failed")
    return about_row(finding, entry.row, "delivery", column=entry.source[0])


def _may_be_water(series_rows: SeriesRows) -> bool:
    """A pump at its home position delivers nothing, and rightly so."""
    first, setting = series_rows.entries[0], series_rows.key.setting
    if setting is not None and (setting.unit == "steps" or not setting.number):
        return False
    unit = first.weighed[0][1] or series_rows.table.columns[first.source[0]].unit
    return dimension(unit or "mg") == "mass"

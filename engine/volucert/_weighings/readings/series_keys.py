"""The weighings of one series, as the keys of a series in a record."""

import itertools
import statistics
from decimal import Decimal
from typing import Any

from ..._ground.errors import located
from ..._ground.messages import say
from ..._ground.quantities import Quantity, check_unit, dimension, known_unit, size_of
from .. import thresholds
from ..cells.grid import is_text, place, text_of
from ..questions import Question, not_a_number
from ..sizes import in_base, is_mass
from ..vocabulary import is_answer
from .entries import SeriesRows, Weighing
from .notes import Notes
from .observed_columns import observations
from .screening.running import settle_start


def weighed_keys(series_rows: SeriesRows, notes: Notes, expected: float | None) -> dict[str, Any]:
    """`expected` is a delivery's volume in µL, if that is known."""
    unit = lane_unit(series_rows)
    mode: str = notes.hints.options.mode
    if len(series_rows.entries[0].source) == 1:
        delivery = expected / in_base(1, unit) if expected and is_mass(unit) else None
        mode = settle_start(series_rows, unit, delivery, notes)
    sides = len(series_rows.entries[0].weighed)
    columns = [_converted(series_rows, side, unit, notes) for side in range(sides)]
    deliveries = series_rows.entries[1:] if sides == 1 and mode != "net" else series_rows.entries
    keys = _readings(columns, mode, notes) if is_mass(unit) else _as_given(columns, mode)
    return {"unit": unit, **keys, **_beside(series_rows, deliveries, unit, notes)}


def lane_unit(series_rows: SeriesRows) -> str:
    first = series_rows.entries[0]
    return first.weighed[0][1] or series_rows.table.units[first.source[0]]


def _converted(series_rows: SeriesRows, side: int, unit: str, notes: Notes) -> list[float]:
    values = []
    # A unit that we do not know may be a standard's own, but in a cell it is more likely a slip.
    checked = {unit} if dimension(unit) != unit or not series_rows.entries[0].weighed[0][1] else set()
    for entry in series_rows.entries:
        value, own = entry.weighed[side]
        column = entry.source[-1] if side else entry.source[0]
        own = own or series_rows.table.units[column]
        if own not in checked:
            if not known_unit(own) and is_text(entry.row.at(column)):
                raise not_a_number(entry.row, column)
            with located(place(entry.row, column)):
                check_unit(own, unit if own != unit else notes.hints.options.unit or "mg")
            checked.add(own)
        values.append(value if own == unit else float(Decimal(repr(value)) * size_of(own) / size_of(unit)))
    return values


def _as_given(columns: list[list[float]], mode: str) -> dict[str, Any]:
    names = ("readings",) if len(columns) == 1 else ("before", "after")
    keys: dict[str, Any] = {} if mode == "net" else {"mode": mode}
    return keys | dict(zip(names, columns, strict=True))


def _readings(columns: list[list[float]], mode: str, notes: Notes) -> dict[str, Any]:
    """Water that is drawn from the vessel makes its mass fall."""
    if len(columns) == 1 and mode != "cumulative" and max(columns[0]) < 0 and _are_alike(columns[0], mode):
        notes.ledger.note("tared_withdrawal")
        return _as_given([[0.0] * len(columns[0]), columns[0]], "withdrawal")
    if (
        len(columns) == 2
        and mode == "net"
        and all(after < before for before, after in zip(*columns, strict=True))
    ):
        notes.ledger.note("withdrawal")
        return _as_given(columns, "withdrawal")
    return _as_given(columns, mode)


def _are_alike(readings: list[float], mode: str) -> bool:
    """Running readings from a tared vessel are negative too, and keep falling."""
    falling = len(readings) > 1 and all(
        later < (1 + thresholds.STEADY) * earlier
        for earlier, later in itertools.pairwise(readings[: thresholds.LEAST_RUNNING])
    )
    return not (mode == "withdrawal" and falling)


def _beside(series_rows: SeriesRows, deliveries: list[Weighing], unit: str, notes: Notes) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    temperatures = companions(series_rows, deliveries, "water_temperature")
    if deliveries and len(temperatures) == len(deliveries):
        keys["water_temperatures"] = list(map(temperature_key, temperatures))
    losses = companions(series_rows, deliveries, "evaporation")
    if losses:
        mean = statistics.fmean(loss.to(unit) for loss in losses)
        keys["evaporation"] = f"{Decimal(repr(mean)):f} {unit}"
    reasons = (
        [_reason_to_exclude(series_rows, entry) for entry in deliveries]
        if series_rows.table.having("exclude")
        else []
    )
    if observed := observations(series_rows):
        keys["observations"] = observed
    if any(reasons):
        keys["exclude"] = [
            {"delivery": number, "reason": reason} for number, reason in enumerate(reasons, 1) if reason
        ]
    return keys


def companions(series_rows: SeriesRows, entries: list[Weighing], role: str) -> list[Quantity]:
    """The values in the column of this role, for those entries that have one."""
    table = series_rows.table
    if not table.having(role):
        return []
    columns = {source: table.companion(role, source) or 0 for source in table.sources()}
    found = []
    for entry in entries:
        column = columns[entry.source]
        if entry.row.at(column) != "":
            found.append(series_rows.numbers.quantity(entry.row, column, table.columns[column].unit))
    return found


def temperature_key(quantity: Quantity) -> str | float:
    return float(quantity.number) if quantity.unit in ("", "°C") else str(quantity)


def _reason_to_exclude(series_rows: SeriesRows, entry: Weighing) -> str:
    table = series_rows.table
    column = table.companion("exclude", entry.source) or 0
    reason = text_of(entry.row.at(column))
    if not reason or is_answer(reason, "nothing"):
        return ""
    is_shared = len(table.having("exclude")) < len(table.sources())
    if is_shared or is_answer(reason, "yes"):
        finding = say("to exclude a reading, write the reason here")
        remedy = say("this needs a table with one reading per row")
        raise Question(finding, remedy=remedy, row=entry.row, column=column)
    return reason

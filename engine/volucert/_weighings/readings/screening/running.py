"""One column may hold the vessel's running mass, or its mass when filled, and not the deliveries."""

import itertools

from ... import thresholds
from ...sizes import is_mass, is_near
from ..entries import SeriesRows, Weighing
from ..notes import Notes


def settle_start(series_rows: SeriesRows, unit: str, delivery: float | None, notes: Notes) -> str:
    """The series' mode. Its entries gain the empty vessel that they start from. `delivery` is in `unit`."""
    mode: str = notes.hints.options.mode
    first = series_rows.entries[0]
    start = series_rows.start or _noted_vessel(series_rows, unit, delivery)
    if start and start.weighed == first.weighed:
        start = None
    if mode == "net" and delivery:
        mode = _running_mode([start, *series_rows.entries] if start else series_rows.entries, delivery)
        if mode != "net":
            notes.ledger.note(mode)
    if not start and mode != "net":
        start = _unwritten_start(series_rows, delivery, notes)
    if start and mode != "net":
        series_rows.entries.insert(0, start)
        _mark_as_used(start, series_rows, notes)
    elif start and delivery and _is_refilled(series_rows, start, delivery):
        series_rows.entries = [
            entry._replace(weighed=start.weighed + entry.weighed) for entry in series_rows.entries
        ]
        notes.ledger.note("vessel_once")
        _mark_as_used(start, series_rows, notes)
    return mode


def _unwritten_start(series_rows: SeriesRows, delivery: float | None, notes: Notes) -> Weighing | None:
    """Running readings may go on from the last series, or from the tared balance."""
    first, previous = series_rows.entries[0], series_rows.previous
    if previous and delivery and is_near(abs(first.net - previous.net), delivery):
        return previous
    if not notes.ledger.is_stated_delivery(first.row):
        return None
    notes.ledger.note("tared")
    return first._replace(weighed=((0.0, first.weighed[0][1]),))


def _noted_vessel(series_rows: SeriesRows, unit: str, delivery: float | None) -> Weighing | None:
    if not series_rows.vessel or not delivery or not is_mass(series_rows.vessel[1].unit or unit):
        return None
    row, mass = series_rows.vessel
    first = series_rows.entries[0]
    if not is_near(abs(first.net - mass.to(unit)), delivery) or is_near(first.net, delivery):
        return None
    return Weighing(row._replace(cells=[]), first.source, ((mass.to(unit), unit),))


def _running_mode(entries: list[Weighing], delivery: float) -> str:
    """Readings that each move by one delivery, wherever they start."""
    if len(entries) < thresholds.LEAST_RUNNING:
        return "net"
    steps = [later.net - earlier.net for earlier, later in itertools.pairwise(entries)]
    for mode, sign in (("cumulative", 1), ("withdrawal", -1)):
        if all(is_near(sign * step, delivery) for step in steps):
            return mode
    return "net"


def _is_refilled(series_rows: SeriesRows, start: Weighing, delivery: float) -> bool:
    """The one vessel, emptied for each delivery."""
    return all(
        is_near(entry.net - start.net, delivery) and not is_near(entry.net, delivery)
        for entry in series_rows.entries
    )


def _mark_as_used(start: Weighing, series_rows: SeriesRows, notes: Notes) -> None:
    if start is series_rows.start:
        notes.ledger.unmark(start.row)
    elif series_rows.vessel and not start.row.cells:
        notes.ledger.mark_row(series_rows.vessel[0], "value")
        notes.show(series_rows.vessel[0].text())

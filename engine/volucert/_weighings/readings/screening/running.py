"""One column may hold the vessel's running mass, or its mass when filled, and not the deliveries."""

import itertools

from ... import thresholds
from ...sizes import is_mass, is_near
from ..entries import Lane, Weighing
from ..notes import Notes


def settle_start(lane: Lane, unit: str, delivery: float | None, notes: Notes) -> str:
    """The lane's mode. Its entries gain the empty vessel that they start from. `delivery` is in `unit`."""
    mode: str = notes.hints.options.mode
    first = lane.entries[0]
    start = lane.start or _noted_vessel(lane, unit, delivery)
    if start and start.weighed == first.weighed:
        start = None
    if mode == "net" and delivery:
        mode = _running_mode([start, *lane.entries] if start else lane.entries, delivery)
        if mode != "net":
            notes.ledger.note(mode)
    if not start and mode != "net":
        start = _unwritten_start(lane, delivery, notes)
    if start and mode != "net":
        lane.entries.insert(0, start)
        _mark_as_used(start, lane, notes)
    elif start and delivery and _is_refilled(lane, start, delivery):
        lane.entries = [entry._replace(weighed=start.weighed + entry.weighed) for entry in lane.entries]
        notes.ledger.note("vessel_once")
        _mark_as_used(start, lane, notes)
    return mode


def _unwritten_start(lane: Lane, delivery: float | None, notes: Notes) -> Weighing | None:
    """Running readings may go on from the last series, or from the tared balance."""
    first, previous = lane.entries[0], lane.previous
    if previous and delivery and is_near(abs(first.net - previous.net), delivery):
        return previous
    if not notes.ledger.is_stated_delivery(first.row):
        return None
    notes.ledger.note("tared")
    return first._replace(weighed=((0.0, first.weighed[0][1]),))


def _noted_vessel(lane: Lane, unit: str, delivery: float | None) -> Weighing | None:
    if not lane.vessel or not delivery or not is_mass(lane.vessel[1].unit or unit):
        return None
    row, mass = lane.vessel
    first = lane.entries[0]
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


def _is_refilled(lane: Lane, start: Weighing, delivery: float) -> bool:
    """The one vessel, emptied for each delivery."""
    return all(
        is_near(entry.net - start.net, delivery) and not is_near(entry.net, delivery)
        for entry in lane.entries
    )


def _mark_as_used(start: Weighing, lane: Lane, notes: Notes) -> None:
    if start is lane.start:
        notes.ledger.unmark(start.row)
    elif lane.vessel and not start.row.cells:
        notes.ledger.mark_row(lane.vessel[0], "value")
        notes.show(lane.vessel[0].text())

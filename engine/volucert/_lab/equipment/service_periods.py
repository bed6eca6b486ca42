"""When a piece of equipment was out of service, and whether a calibration falls into such a time."""

import datetime
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from sqlalchemy import select

from ..._evaluation import PASSED
from ..._ground.addresses import DatabaseAddress
from ..._ground.errors import InputError
from ..._ground.messages import Message, say
from ..._record.log import LogEntry
from ..._record.record import Record
from ..certificates.storage.rows import key_of
from ..database.chain import Wording
from ..database.database import read
from ..database.formats import NOT_A_REGISTER
from ..database.tables import Row
from .tables import service_changes

_CHANGES = select(service_changes).order_by(service_changes.c.id)


@dataclass(frozen=True)
class Piece:
    """`id` is the lab file's, and is empty for equipment that a record describes itself."""

    id: str
    serial: str

    def is_in(self, row: Row) -> bool:
        """The serial number decides, so neither a new id nor a new balance under the old id misleads."""
        if self.serial and row["serial"]:
            return key_of(self.serial) == key_of(row["serial"])
        return bool(self.id) and self.id == row["equipment"]


@dataclass(frozen=True)
class OutOfService:
    """`end` is None while it lasts."""

    start: datetime.datetime
    person: str
    reason: Wording
    end: datetime.datetime | None = None
    returned_by: str = ""
    return_reason: Wording = ""

    def holds(self, moment: datetime.datetime) -> bool:
        return self.start <= moment and (self.end is None or moment < self.end)

    def covers(self, day: datetime.date | None, log: Sequence[LogEntry]) -> bool:
        """For a calibration of this `day`. Only a reading from a file is believed to be older than its entry."""
        if day and self.start.date() < day and (self.end is None or day < self.end.date()):
            return True
        may_be_earlier = day is not None and day < self.start.date()
        readings = [entry for entry in log if entry.event == "reading"]
        if not readings:
            return self.end is None and not may_be_earlier
        return any(
            self.holds(datetime.datetime.fromisoformat(entry.time).astimezone())
            for entry in readings
            if entry.source != "file" or not may_be_earlier
        )

    def touches(self, day: datetime.date | None) -> bool:
        """Whether it began or ended on this day."""
        return day == self.start.date() or (self.end is not None and day == self.end.date())


def all_changes(register: DatabaseAddress) -> list[Row]:
    return read(register, _CHANGES)


def periods_of(piece: Piece, changes: Sequence[Row]) -> list[OutOfService]:
    """Oldest first."""
    periods: list[OutOfService] = []
    for row in filter(piece.is_in, changes):
        try:
            time, reason = datetime.datetime.fromisoformat(row["time"]), json.loads(row["reason"])
        except (TypeError, ValueError):
            raise InputError(NOT_A_REGISTER) from None
        is_out = bool(periods) and periods[-1].end is None
        if row["state"] == "out" and not is_out:
            periods.append(OutOfService(time, row["person"], reason))
        elif row["state"] == "in" and is_out:
            periods[-1] = replace(periods[-1], end=time, returned_by=row["person"], return_reason=reason)
    return periods


def lasting(periods: Sequence[OutOfService]) -> OutOfService | None:
    return next((one for one in periods if one.end is None), None)


def out_of_service_now(register: DatabaseAddress, piece: Piece) -> OutOfService | None:
    return lasting(periods_of(piece, all_changes(register)))


def why_out_of_service(
    piece: Piece, changes: Sequence[Row], day: datetime.date | None, log: Sequence[LogEntry]
) -> Wording:
    """Empty if it was in service for this calibration."""
    return next((one.reason for one in periods_of(piece, changes) if one.covers(day, log)), "")


def check_was_in_service(
    register: DatabaseAddress, record: Record, verdict: str, roles: Sequence[str]
) -> None:
    """Only a pass is refused. The workbench has marked its own; this finds a record that came from elsewhere."""
    if verdict not in PASSED:
        return
    for role, period in _periods_in(register, record, roles):
        if period.covers(record.date, record.log):
            message = say(
                "this was out of service at the time ({reason}), so the result cannot pass; weigh again with equipment that is in service",
                reason=period.reason,
            )
            raise InputError(message, f"equipment.{role}")


def doubts_about_service(register: DatabaseAddress, record: Record, roles: Sequence[str]) -> list[Message]:
    """Where nothing says at what time of the day it was weighed."""
    if any(entry.event == "reading" and entry.source != "file" for entry in record.log):
        return []
    return [
        say(
            "Its equipment was out of service for a part of that day ({reason}). If it was weighed then, withdraw this certificate.",
            reason=period.reason,
        )
        for _, period in _periods_in(register, record, roles)
        if period.touches(record.date)
    ]


def _periods_in(
    register: DatabaseAddress, record: Record, roles: Sequence[str]
) -> Iterator[tuple[str, OutOfService]]:
    changes = all_changes(register)
    for role, equipment in record.equipment.items():
        if changes and role in roles:
            name = next((name for name, listed in record.lab.equipment.items() if listed == equipment), "")
            yield from ((role, period) for period in periods_of(Piece(name, equipment.serial), changes))

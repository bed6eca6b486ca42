"""What falls due, as two tables."""

import datetime
from dataclasses import dataclass

from ..._ground.messages import Message, say
from .certificate_entry import DueList

INSTRUMENT_HEADINGS = (say("Due"), say("Serial no."), say("Model"), say("Customer"), say("Certificate no."))
EQUIPMENT_HEADINGS = (say("Due"), say("Equipment"), say("Serial no."))


@dataclass(frozen=True)
class DueTable:
    title: Message
    headings: tuple[Message, ...]
    rows: list[tuple[object, ...]]


def due_tables(found: DueList) -> tuple[DueTable, DueTable]:
    """The instruments, and the lab's equipment."""
    instruments: list[tuple[object, ...]] = [
        (due_day(day), entry.serial or entry.asset, entry.model, entry.customer, entry.number)
        for day, entry in found.instruments
    ]
    equipment: list[tuple[object, ...]] = [
        (due_day(one.due), one.name, one.serial) for one in found.equipment
    ]
    return (
        DueTable(say("Instruments due by {date}", date=found.by), INSTRUMENT_HEADINGS, instruments),
        DueTable(say("The lab's equipment due by {date}", date=found.by), EQUIPMENT_HEADINGS, equipment),
    )


def due_day(day: datetime.date) -> object:
    if day < datetime.date.today():
        return say("{title} ({details})", title=day.isoformat(), details=say("overdue"))
    return day.isoformat()

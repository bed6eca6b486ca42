"""Read the history: who changed what, when, and why."""

import datetime
import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import get_args

from sqlalchemy import ColumnElement, and_, or_, select

from ..._ground.addresses import DatabaseAddress
from ..._ground.messages import say
from ..._presentation.issued.history import HistoryChange, HistoryEntry
from ..calibrations.tables import calibrations
from .chain import Area, storable
from .database import read
from .tables import Row, history

__all__ = ["HistoryEntry", "HistoryFilter", "entries_after", "find_entries"]

_AT_A_TIME = 200
_SHOWN = [column for column in history.columns if column.name != "seals"]


@dataclass(frozen=True)
class HistoryFilter:
    """What is left out does not narrow the answer. A calibration and its certificate share their history.

    `text` is looked for in everything that an entry says. `before` is the entry after which a list goes on.
    """

    area: str = ""
    subject: str = ""
    person: str = ""
    text: str = ""
    first_day: datetime.date | None = None
    last_day: datetime.date | None = None
    before: int | None = None


def find_entries(register: DatabaseAddress, wanted: HistoryFilter) -> Iterator[HistoryEntry]:
    """The latest first. Each batch has a transaction of its own, so that no reading waits for a long search."""
    statement = (
        select(*_SHOWN).where(*_conditions(register, wanted)).order_by(history.c.id.desc()).limit(_AT_A_TIME)
    )
    before = wanted.before
    while rows := read(register, statement if before is None else statement.where(history.c.id < before)):
        yield from (_entry(row) for row in rows if _matches(row, wanted))
        before = rows[-1]["id"]


def _conditions(register: DatabaseAddress, wanted: HistoryFilter) -> list[ColumnElement[bool]]:
    area, subject = storable(wanted.area), storable(wanted.subject).strip()
    if not subject:
        return [history.c.area == area] if area else []
    subjects = {(one, subject) for one in ([area] if area else get_args(Area))}
    named = or_(calibrations.c.name == subject, calibrations.c.number == subject)
    for row in read(register, select(*calibrations.c["name", "number"]).where(named)):
        subjects |= {("calibration", row["name"]), ("certificate", row["number"] or "")}
    return [or_(*(and_(history.c.area == one, history.c.subject == name) for one, name in sorted(subjects)))]


def _matches(row: Row, wanted: HistoryFilter) -> bool:
    day = str(row["time"])[:10]
    if wanted.first_day and day < wanted.first_day.isoformat():
        return False
    if wanted.last_day and day > wanted.last_day.isoformat():
        return False
    if wanted.person.strip().casefold() not in str(row["person"]).casefold():
        return False
    said = " ".join(str(row[name]) for name in ("subject", "action", "changes", "reason"))
    return wanted.text.strip().casefold() in said.casefold()


def _entry(row: Row) -> HistoryEntry:
    try:
        changes = [HistoryChange(*change) for change in json.loads(row["changes"])]
        reason = json.loads(row["reason"])
    except (TypeError, ValueError, RecursionError):
        changes, reason = [], say("This entry is damaged; run `volucert audit`.")
    texts = {name: str(row[name]) for name in ("time", "person", "action", "area", "subject", "hash")}
    return HistoryEntry(number=row["id"], changes=changes, reason=reason, **texts)


def entries_after(register: DatabaseAddress, after: int, most: int, area: str = "") -> list[HistoryEntry]:
    """Oldest first. Entries are numbered in the order in which they are stored, so whoever polls misses none."""
    conditions = [history.c.id > after, *_conditions(register, HistoryFilter(area))]
    rows = read(register, select(*_SHOWN).where(*conditions).order_by(history.c.id).limit(most))
    return list(map(_entry, rows))

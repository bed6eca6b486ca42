"""Who submitted, approved, returned and issued each job, and when. Events are only ever added."""

import datetime
import sqlite3
from dataclasses import asdict

from ..._presentation.issued.certificate_entry import Event
from ..storage.rows import insert

REVIEW_ACTIONS = ("submitted", "approved", "returned")
_COLUMNS = "job, action, person, time, note, digest, number"


def now() -> datetime.datetime:
    return datetime.datetime.now().astimezone().replace(microsecond=0)


def add_event(database: sqlite3.Connection, event: Event) -> None:
    insert(database, "events", {**asdict(event), "time": event.time.isoformat()})


def events_of_job(database: sqlite3.Connection, job: str) -> list[Event]:
    rows = database.execute(f"SELECT {_COLUMNS} FROM events WHERE job = ? AND job != '' ORDER BY id", (job,))
    return [_event(row) for row in rows]


def events_of_certificate(database: sqlite3.Connection, number: str) -> list[Event]:
    rows = database.execute(
        f"""SELECT {_COLUMNS} FROM events
            WHERE number = ?1 OR job IN (SELECT job FROM events WHERE number = ?1 AND job != '') ORDER BY id""",
        (number,),
    )
    return [_event(row) for row in rows]


def _event(row: sqlite3.Row) -> Event:
    try:
        time = datetime.datetime.fromisoformat(row["time"])
    except (TypeError, ValueError):
        raise sqlite3.DatabaseError from None
    return Event(row["job"], row["action"], row["person"], time, row["note"], row["digest"], row["number"])

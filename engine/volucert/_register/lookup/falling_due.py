"""The instruments and the lab's equipment that fall due."""

import calendar
import datetime
import sqlite3
from collections.abc import Iterator
from pathlib import Path

from ..._presentation.issued.certificate_entry import CertificateEntry, DueEquipment, DueList
from ..._record import Lab
from ..storage.checked_rows import entry_of, rows_where
from ..storage.database import is_there, opened
from ..storage.rows import Row


def falling_due(path: Path, by: datetime.date, interval: int, lab: Lab | None) -> DueList:
    """An instrument with no due date of its own is due `interval` months after its calibration."""
    instruments: list[tuple[datetime.date, CertificateEntry]] = []
    # The lab file knows of renewals and retirements that no certificate has shown yet.
    equipment = list(_in_lab_file(lab)) if lab else []
    if lab is None or is_there(path):  # a lab's equipment falls due before its first certificate too
        with opened(path) as database:
            instruments = list(_instruments(database, by, interval))
            equipment = equipment or list(_on_certificates(database))
    return DueList(
        by,
        tuple(sorted(instruments, key=lambda pair: pair[0])),
        tuple(sorted((one for one in equipment if one.due <= by), key=lambda one: one.due)),
    )


def _instruments(
    database: sqlite3.Connection, by: datetime.date, interval: int
) -> Iterator[tuple[datetime.date, CertificateEntry]]:
    # Three days more, since the ends of several months can fall on one day.
    calibrated_by = _months_later(by, -interval) + datetime.timedelta(3)
    rows = rows_where(
        database,
        """id IN (SELECT certificate FROM latest WHERE due <= ?
           UNION ALL SELECT certificate FROM latest WHERE due IS NULL AND date <= ?)""",
        (by.isoformat(), calibrated_by.isoformat()),
    )
    entries = [entry_of(database, row) for row in (*rows, *_calibrations_before_checks(database))]
    for entry in entries:
        due = entry.due
        if not due and entry.activity != "check":
            due = _months_later(entry.date, interval)
        if due and due <= by:
            yield due, entry


def _calibrations_before_checks(database: sqlite3.Connection) -> Iterator[Row]:
    """A routine check is no calibration, so an instrument whose latest document is one falls due as before."""
    is_check = """instr(wording, '"activity": "check"')"""
    yield from rows_where(
        database,
        f"""id IN (SELECT (
                SELECT id FROM certificates earlier JOIN particulars USING (id)
                WHERE earlier.instrument = latest.instrument AND NOT {is_check}
                AND NOT EXISTS (SELECT 1 FROM certificates WHERE replaces = earlier.number)
                ORDER BY earlier.date DESC, id DESC LIMIT 1)
            FROM latest JOIN particulars ON particulars.id = certificate WHERE {is_check})""",
    )


def _in_lab_file(lab: Lab) -> Iterator[DueEquipment]:
    for name, one in lab.equipment.items():
        if one.valid_until:
            yield DueEquipment(one.name or one.model or name, one.serial, one.valid_until)


def _on_certificates(database: sqlite3.Connection) -> Iterator[DueEquipment]:
    for row in database.execute("SELECT name, serial, valid_until FROM equipment"):
        try:
            yield DueEquipment(row["name"], row["serial"], datetime.date.fromisoformat(row["valid_until"]))
        except (TypeError, ValueError):
            raise sqlite3.DatabaseError from None


def _months_later(day: datetime.date, months: int) -> datetime.date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    year = min(max(year, 1), 9998)
    return datetime.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))

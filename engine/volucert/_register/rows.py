"""What the register keeps about a record, and writing it."""

import hashlib
import json
import sqlite3
from collections.abc import Callable
from typing import Any

from .._evaluation import Result
from .._messages import english
from .._quantities import narrow
from .._record import Equipment, Record, resolved_data


def key_of(text: str) -> str:
    return " ".join(narrow(text).casefold().split())


def fingerprint(record: Record) -> str:
    """The same for a record whatever number, date of issue or lab file it is issued with."""
    data = resolved_data(record)
    data["certificate"] = {
        key: value for key, value in data.get("certificate", {}).items() if key not in ("number", "issued")
    }
    # A renewed certificate of the balance does not make it another calibration. An amendment is told by its
    # reason.
    data.pop("lab", None)
    data.pop("equipment", None)
    return hashlib.sha256(json.dumps(data, sort_keys=True, default=str).encode()).hexdigest()


def summary(result: Result, translate: Callable[[object], str]) -> dict[str, Any]:
    record, instrument = result.record, result.record.instrument
    points = [
        {
            name: getattr(series, name)
            for name in (
                "stage",
                "channel",
                "direction",
                "setting",
                "setting_unit",
                "unit",
                "mean",
                "error",
                "sd",
                "verdict",
            )
        }
        | {
            "expanded": series.uncertainty and series.uncertainty.expanded,
            "limit": series.limits["systematic"],
            "reported": {name: series.reported.get(name) for name in ("mean", "error", "expanded")},
        }
        for series in result.series
    ]
    return {
        "number": record.certificate.number,
        "replaces": record.certificate.replaces or None,
        "reason": translate(record.certificate.reason) or None,
        "issued": str(record.certificate.issued),
        "date": str(record.date),
        "due": record.certificate.due and str(record.certificate.due),
        "instrument": json.dumps(
            [key_of(instrument.serial or instrument.asset), key_of(instrument.model)], ensure_ascii=False
        ),
        "serial_key": key_of(instrument.serial),
        "asset_key": key_of(instrument.asset),
        "serial": instrument.serial,
        "asset": instrument.asset,
        "model": instrument.model,
        "customer": translate(record.customer.name),
        "standard": result.standard.id,
        "verdict": result.verdict,
        "points": json.dumps(points, ensure_ascii=False),
    }


def equipment_row(fallback: str, equipment: Equipment) -> dict[str, str]:
    name = english(equipment.name) or equipment.model or fallback
    key = json.dumps(
        [key_of(equipment.model), key_of(equipment.serial)] if equipment.serial else [key_of(name)],
        ensure_ascii=False,
    )
    return {"key": key, "name": name, "serial": equipment.serial, "valid_until": str(equipment.valid_until)}


def store(
    database: sqlite3.Connection,
    row: dict[str, Any],
    documents: tuple[bytes, bytes, str],
    equipment: dict[str, Equipment],
) -> None:
    row = row | {"sha256": hashlib.sha256(documents[0]).hexdigest()}
    stored = database.execute(
        f"INSERT INTO certificates ({', '.join(row)}) VALUES ({', '.join(':' + name for name in row)})", row
    )
    database.execute("INSERT INTO documents VALUES (?, ?, ?, ?)", (stored.lastrowid, *documents))
    # An amendment may correct the serial number, and so take a certificate from another instrument.
    replaced = database.execute(
        "SELECT instrument FROM certificates WHERE number = ?", (row["replaces"],)
    ).fetchall()
    for instrument in {row["instrument"], *(found[0] for found in replaced)}:
        database.execute("DELETE FROM latest WHERE instrument = ?", (instrument,))
        database.execute(
            """INSERT INTO latest SELECT instrument, id, date, due FROM certificates c WHERE instrument = ?
               AND NOT EXISTS (SELECT 1 FROM certificates WHERE replaces = c.number) ORDER BY date DESC, id DESC LIMIT 1""",
            (instrument,),
        )
    database.executemany(
        """INSERT INTO equipment VALUES (:key, :name, :serial, :valid_until)
           ON CONFLICT (key) DO UPDATE SET valid_until = max(valid_until, excluded.valid_until)""",
        [equipment_row(role, one) for role, one in equipment.items() if one.valid_until],
    )

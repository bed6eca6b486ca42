"""What the register keeps about a certificate, and writing it."""

import hashlib
import json
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..._ground.language import Language
from ..._ground.messages import english
from ..._ground.quantities import narrow
from ..._record import Equipment, Record, resolved_data

Row = dict[str, Any]

# The seal is made of these, in this order.
CERTIFICATE_COLUMNS = (
    "number", "run", "sequence", "fingerprint", "sha256", "replaces", "reason", "issued", "date", "due",
    "instrument", "serial_key", "asset_key", "serial", "asset", "model", "customer", "standard", "verdict",
    "lang", "points",
)  # fmt: skip
PARTICULARS_COLUMNS = (
    "original", "pdf_sha256", "dcc_sha256", "order_key", "order_number", "maker", "nominal", "client",
    "decision_rule", "specimen", "as_found_verdict", "used", "wording",
)  # fmt: skip
_POINT_KEYS = (
    "stage", "channel", "direction", "setting", "setting_unit", "unit", "mean", "error", "sd", "verdict",
)  # fmt: skip


@dataclass(frozen=True)
class Documents:
    pdf: bytes
    dcc: bytes
    result: str


def key_of(text: str) -> str:
    # A command line can hold bytes that are no text, which SQLite refuses.
    return " ".join(narrow(text.encode(errors="replace").decode()).casefold().split())


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def seal(row: Mapping[str, Any]) -> str:
    """Shows an edited row without opening its PDF. It is no signature: anyone can make one."""
    values = [row[name] for name in (*CERTIFICATE_COLUMNS, *PARTICULARS_COLUMNS)]
    return sha256(json.dumps(values, default=repr).encode())


def fingerprint(record: Record) -> str:
    """The same for a record whatever number, date of issue or lab file it is issued with."""
    data = resolved_data(record)
    particulars = data.get("certificate", {})
    data["certificate"] = {
        key: value for key, value in particulars.items() if key not in ("number", "issued")
    }
    # Neither a renewed certificate of the balance nor the way that the readings came in makes it another
    # calibration. An amendment is told by its reason.
    for key in ("lab", "equipment", "accounts", "log"):
        data.pop(key, None)
    return sha256(json.dumps(data, sort_keys=True, default=str).encode())


def described(record: Record, documents: Documents, language_code: str) -> Row:
    """The columns that follow from a certificate itself."""
    result = json.loads(documents.result)
    instrument, particulars = record.instrument, record.certificate
    translate = Language(language_code, {})
    due = particulars.due or result.get("document", {}).get("valid_until")
    return {
        "number": particulars.number,
        "sha256": sha256(documents.pdf),
        "pdf_sha256": sha256(documents.pdf),
        "dcc_sha256": sha256(documents.dcc),
        "replaces": particulars.replaces or None,
        "original": particulars.replaces or None,
        "reason": translate(particulars.reason) or None,
        "issued": str(particulars.issued),
        "date": str(record.date),
        "due": due and str(due),
        "instrument": _json([key_of(instrument.serial or instrument.asset), key_of(instrument.model)]),
        "serial_key": key_of(instrument.serial),
        "asset_key": key_of(instrument.asset),
        "serial": instrument.serial,
        "asset": instrument.asset,
        "maker": translate(instrument.maker),
        "model": instrument.model,
        "nominal": str(instrument.nominal),
        "customer": translate(record.customer.name),
        "client": _json(record.customer.model_dump(exclude_defaults=True)),
        "order_key": key_of(particulars.order),
        "order_number": particulars.order,
        "standard": result["standard"]["id"],
        "decision_rule": record.decision_rule,
        "specimen": int(particulars.specimen),
        "verdict": result["verdict"],
        "as_found_verdict": result["as_found_verdict"],
        "points": points(result),
        "used": _json([_used(role, one) for role, one in record.equipment.items()]),
    }


def points(result: Mapping[str, Any]) -> str:
    return _json([_point(series) for series in result["series"]])


def unreadable_particulars(certificate: Mapping[str, Any]) -> Row:
    """For a certificate whose PDF is damaged. With no seal, it is reported whenever it is read."""
    blank: Row = dict.fromkeys(("seal", *PARTICULARS_COLUMNS), "")
    return {
        **blank,
        "original": certificate["replaces"],
        "pdf_sha256": certificate["sha256"],
        "specimen": 0,
        "as_found_verdict": None,
        "client": "{}",
        "used": "[]",
        "wording": "{}",
    }


def insert(database: sqlite3.Connection, table: str, row: Mapping[str, Any]) -> int | None:
    places = ", ".join(f":{name}" for name in row)
    return database.execute(f"INSERT INTO {table} ({', '.join(row)}) VALUES ({places})", row).lastrowid


def store(
    database: sqlite3.Connection, row: Row, documents: Documents, equipment: Mapping[str, Equipment]
) -> None:
    key = insert(database, "certificates", {name: row[name] for name in CERTIFICATE_COLUMNS})
    particulars = {name: row[name] for name in PARTICULARS_COLUMNS}
    insert(database, "particulars", {"id": key, "seal": seal(row), **particulars})
    insert(database, "documents", {"id": key, **vars(documents)})
    _renew_latest(database, row)
    database.executemany(
        """INSERT INTO equipment VALUES (:key, :name, :serial, :valid_until)
           ON CONFLICT (key) DO UPDATE SET valid_until = max(valid_until, excluded.valid_until)""",
        [_equipment_row(role, one) for role, one in equipment.items() if one.valid_until],
    )


def _renew_latest(database: sqlite3.Connection, row: Row) -> None:
    # An amendment may correct the serial number, and so take a certificate from another instrument.
    replaced = database.execute(
        "SELECT instrument FROM certificates WHERE number = :replaces", row
    ).fetchall()
    for instrument in {row["instrument"], *(found[0] for found in replaced)}:
        database.execute("DELETE FROM latest WHERE instrument = ?", (instrument,))
        database.execute(
            """INSERT INTO latest SELECT instrument, id, date, due FROM certificates c WHERE instrument = ?
               AND NOT EXISTS (SELECT 1 FROM certificates WHERE replaces = c.number)
               ORDER BY date DESC, id DESC LIMIT 1""",
            (instrument,),
        )


def _point(series: Mapping[str, Any]) -> Row:
    return {
        **{name: series[name] for name in _POINT_KEYS},
        "expanded": series["uncertainty"] and series["uncertainty"]["expanded"],
        "limit": series["limits"]["systematic"],
        "reported": {name: series["reported"][name] for name in ("mean", "error", "expanded")},
    }


def _used(role: str, equipment: Equipment) -> Row:
    return {"role": role, "name": equipment.name, "model": equipment.model, "serial": equipment.serial}


def _equipment_row(role: str, equipment: Equipment) -> Row:
    name = english(equipment.name) or equipment.model or role
    key = [key_of(equipment.model), key_of(equipment.serial)] if equipment.serial else [key_of(name)]
    return {
        "key": _json(key),
        "name": name,
        "serial": equipment.serial,
        "valid_until": str(equipment.valid_until),
    }


def _json(data: object) -> str:
    return json.dumps(data, ensure_ascii=False)

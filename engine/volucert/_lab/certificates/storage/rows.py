"""What the register keeps about a certificate, and writing it."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import exists, select

from ...._ground.language import Language
from ...._ground.messages import english
from ...._ground.quantities import narrow
from ...._record import Equipment, Record, resolved_data
from ...database.chain import storable
from ...database.tables import Row
from ...database.transaction import Transaction
from ..tables import certificates, documents, equipment, last_named, latest, particulars, withdrawals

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
    return " ".join(narrow(storable(text)).casefold().split())


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def seal(row: Mapping[str, Any]) -> str:
    """Shows an edited row without opening its PDF. It is no signature: anyone can make one."""
    values = [row[name] for name in (*CERTIFICATE_COLUMNS, *PARTICULARS_COLUMNS)]
    return sha256(json.dumps(values, default=repr).encode())


def fingerprint(record: Record) -> str:
    """The same for a record whatever number, date of issue or lab file it is issued with."""
    data = resolved_data(record)
    stated = data.get("certificate", {})
    of_the_issue = ["number", "issued"]
    if record.certificate.signatures:  # another signer does not make it another calibration
        of_the_issue += ["signatures", "calibrated_by", "checked_by", "approved_by"]
    data["certificate"] = {key: value for key, value in stated.items() if key not in of_the_issue}
    # Neither a renewed certificate of the balance nor the way that the readings came in makes it another
    # calibration. An amendment is told by its reason.
    for key in ("lab", "equipment", "accounts", "log"):
        data.pop(key, None)
    return sha256(json.dumps(data, sort_keys=True, default=str).encode())


def described(record: Record, issued: Documents, language_code: str) -> Row:
    """The columns that follow from a certificate itself."""
    result = json.loads(issued.result)
    instrument, stated = record.instrument, record.certificate
    translate = Language(language_code, {})
    due = stated.due or result.get("document", {}).get("valid_until")
    return {
        "number": stated.number,
        "sha256": sha256(issued.pdf),
        "pdf_sha256": sha256(issued.pdf),
        "dcc_sha256": sha256(issued.dcc),
        "replaces": stated.replaces or None,
        "original": stated.replaces or None,
        "reason": translate(stated.reason) or None,
        "issued": str(stated.issued),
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
        "order_key": key_of(stated.order),
        "order_number": stated.order,
        "standard": result["standard"]["id"],
        "decision_rule": record.decision_rule,
        "specimen": int(stated.specimen),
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


def store(database: Transaction, row: Row, issued: Documents, used: Mapping[str, Equipment]) -> None:
    key = database.append(certificates, {name: row[name] for name in CERTIFICATE_COLUMNS})
    database.insert(
        particulars, {"id": key, "seal": seal(row), **{name: row[name] for name in PARTICULARS_COLUMNS}}
    )
    database.insert(documents, {"id": key, **vars(issued)})
    # An amendment may correct the serial number, and so take a certificate from another instrument.
    replaced = database.rows(
        select(certificates.c.instrument).where(certificates.c.number == row["replaces"])
    )
    for instrument in sorted({one["instrument"] for one in (row, *replaced)}):
        renew_latest(database, instrument)
    for named in names_on({**row, "id": key}):
        database.put(last_named, named)
    for role, piece in used.items():
        _note_validity(database, role, piece)


def renew_latest(database: Transaction, instrument: str) -> None:
    """A routine check or a service report is no calibration, so it leaves the instrument due as before."""
    later = certificates.alias()
    valid = database.rows(
        select(certificates.c.id, certificates.c.date, certificates.c.due, particulars.c.wording)
        .join(particulars, particulars.c.id == certificates.c.id)
        .where(
            certificates.c.instrument == instrument,
            ~exists().where(later.c.replaces == certificates.c.number),
            ~exists().where(withdrawals.c.number == certificates.c.number),
        )
        .order_by(certificates.c.date.desc(), certificates.c.id.desc())
    )
    calibration = next(
        (row for row in valid if not _reports(row, "check") and not _reports(row, "service")), None
    )
    check = valid[0] if valid and _reports(valid[0], "check") and valid[0]["due"] else None
    for key, row in ((instrument, calibration), (f"{instrument} check", check)):
        if row:
            database.put(
                latest, {"instrument": key, "certificate": row["id"], "date": row["date"], "due": row["due"]}
            )
        else:
            database.remove(latest, key)


def _reports(row: Row, activity: str) -> bool:
    return f'"activity": "{activity}"' in str(row["wording"])


def names_on(row: Row) -> list[Row]:
    """Its rows of `last_named`."""
    return [
        {"key": sha256(f"{what} {row[what]}".encode()), "what": what, "certificate": row["id"]}
        for what in ("client", "used")
    ]


def _note_validity(database: Transaction, role: str, piece: Equipment) -> None:
    if not piece.valid_until:
        return
    row = _equipment_row(role, piece)
    known = database.get(equipment, row["key"])
    if not known or str(known["valid_until"]) < row["valid_until"]:
        database.put(equipment, row)


def _point(series: Mapping[str, Any]) -> Row:
    return {
        **{name: series[name] for name in _POINT_KEYS},
        "expanded": series["uncertainty"] and series["uncertainty"]["expanded"],
        "limit": series["limits"]["systematic"],
        "reported": {name: series["reported"][name] for name in ("mean", "error", "expanded")},
    }


def _used(role: str, piece: Equipment) -> Row:
    return {"role": role, "name": piece.name, "model": piece.model, "serial": piece.serial}


def _equipment_row(role: str, piece: Equipment) -> Row:
    name = english(piece.name) or piece.model or role
    key = [key_of(piece.model), key_of(piece.serial)] if piece.serial else [key_of(name)]
    return {
        "key": _json(key),
        "name": name,
        "serial": piece.serial,
        "valid_until": str(piece.valid_until),
    }


def _json(data: object) -> str:
    return json.dumps(data, ensure_ascii=False)

"""Read certificates' rows, and trust none that is not as it was written."""

import datetime
import json

from sqlalchemy import ColumnElement, exists, or_, select, union

from ...._evaluation import FAILED, term_labels
from ...._ground.errors import InputError, excerpt
from ...._ground.messages import Label, Message, Text, say
from ...._presentation.issued.certificate_entry import (
    CertificateEntry,
    SeriesSummary,
    UsedEquipment,
    Withdrawal,
)
from ...database.chain import storable
from ...database.tables import Row
from ...database.transaction import Transaction
from ...refusals import NotFound
from ..tables import certificates, particulars, withdrawals
from .rows import PARTICULARS_COLUMNS, seal, unreadable_particulars
from .true_row import row_from_certificate

_LATER, _LATER_PARTICULARS = certificates.alias(), particulars.alias()
_MAY_BE_REPLACED = or_(
    exists().where(_LATER.c.replaces == certificates.c.number),
    exists().where(_LATER_PARTICULARS.c.original == certificates.c.number),
)
_ROWS = select(
    certificates,
    *(particulars.c[name] for name in ("seal", *PARTICULARS_COLUMNS)),
    _MAY_BE_REPLACED.label("may_be_replaced"),
    *(withdrawals.c[name].label(f"withdrawal_{name}") for name in ("time", "person", "reason")),
).select_from(
    certificates.outerjoin(particulars, particulars.c.id == certificates.c.id).outerjoin(
        withdrawals, withdrawals.c.number == certificates.c.number
    )
)


def rows_where(
    database: Transaction,
    *conditions: ColumnElement[bool],
    latest_first: bool = False,
    most: int | None = None,
) -> list[Row]:
    """In the order of issue. Each has a `fault`, which is None where the row is as it was written."""
    order = certificates.c.id.desc() if latest_first else certificates.c.id
    found = database.rows(_ROWS.where(*conditions).order_by(order).limit(most))
    return [_checked(database, row) for row in found]


def row_of(database: Transaction, number: str) -> Row | None:
    return next(iter(rows_where(database, certificates.c.number == storable(number).strip())), None)


def existing_row(database: Transaction, number: str) -> Row:
    row = row_of(database, number)
    if row is None:
        raise NotFound(
            say("the register has no certificate {number}; check the number", number=excerpt(number))
        )
    return row


def replacement_of(database: Transaction, number: str) -> Row | None:
    claims = union(
        select(certificates.c.id).where(certificates.c.replaces == number),
        select(particulars.c.id).where(particulars.c.original == number),
    )
    claimants = rows_where(database, certificates.c.id.in_(claims))
    return next((row for row in claimants if row["replaces"] == number), None)


def withdrawal_of(row: Row) -> Withdrawal | None:
    if row["withdrawal_time"] is None:
        return None
    return Withdrawal(*(str(row[f"withdrawal_{name}"]) for name in ("time", "person", "reason")))


def failed_as_found(row: Row) -> bool:
    """As issued, or by the rules that were corrected since."""
    return row["as_found_verdict"] in FAILED or json.loads(row["wording"]).get("as_found_today") in FAILED


def entry_of(database: Transaction, row: Row) -> CertificateEntry:
    replacement = replacement_of(database, row["number"]) if row["may_be_replaced"] else None
    return _entry(row, replacement["number"] if replacement else None)


def _checked(database: Transaction, row: Row) -> Row:
    if row["seal"] == seal(row):
        return {**row, "fault": None}
    try:
        true = row_from_certificate(database, row)
    except InputError as error:
        return _unconfirmed(row, error)
    fault = say(
        "The register's row for {number} was edited, and does not match the stored certificate. The certificate's own values are used; restore the register from a backup.",
        number=row["number"],
    )
    return {**row, **true, "fault": fault}


def _unconfirmed(row: Row, error: InputError) -> Row:
    """With the PDF damaged too, the row is all that there is, if it can be read at all."""
    kept = {"pdf_sha256": row["pdf_sha256"], "fault": error.problems[0].message}
    row = {**row, **unreadable_particulars(row), **kept}
    try:
        _entry(row, None)
    except (LookupError, TypeError, ValueError):
        raise error from None
    return row


def _verdict_label(verdict: str, wording: Row) -> Message | Text:
    """With the class that was assigned, since a flask marked A may pass only as B."""
    label = Label(wording["label"]) if wording.get("label") else term_labels.VERDICTS[verdict]
    if not wording.get("assigned_class"):
        return label
    awarded = say("{label}: {value}", label=say("Class assigned"), value=Label(wording["assigned_class"]))
    return say("{title} ({details})", title=label, details=awarded)


def _entry(row: Row, replaced_by: str | None) -> CertificateEntry:
    wording = json.loads(row["wording"])
    qualifications = wording.get("qualifications", [])
    return CertificateEntry(
        number=row["number"],
        issued=datetime.date.fromisoformat(row["issued"]),
        date=datetime.date.fromisoformat(row["date"]),
        due=datetime.date.fromisoformat(row["due"]) if row["due"] else None,
        serial=row["serial"],
        asset=row["asset"],
        maker=row["maker"],
        model=row["model"],
        nominal=row["nominal"],
        customer=row["customer"],
        order=row["order_number"],
        standard=row["standard"],
        standard_code=wording.get("standard_code", row["standard"]),
        decision_rule=row["decision_rule"],
        lang=row["lang"],
        specimen=bool(row["specimen"]),
        activity=wording.get("activity", "calibration"),
        makes_decision=wording.get("makes_decision", True),
        verdict=row["verdict"],
        verdict_label=_verdict_label(row["verdict"], wording),
        as_found_verdict=row["as_found_verdict"],
        failed_as_found=failed_as_found(row),
        qualifications=tuple(Label(one["text"]) for one in qualifications),
        qualification_ids=tuple(one["id"] for one in qualifications),
        replaces=row["replaces"],
        reason=row["reason"],
        replaced_by=replaced_by,
        series=tuple(SeriesSummary(**point) for point in json.loads(row["points"])),
        equipment=tuple(UsedEquipment(**one) for one in json.loads(row["used"])),
        fault=row["fault"],
        withdrawal=withdrawal_of(row),
    )

"""Hand out a stored certificate, and vouch for a file."""

import json
from dataclasses import dataclass, field

from sqlalchemy import select, union

from ...._certificate.embedded import read_contents
from ...._certificate.verification import Evidence
from ...._ground.errors import InputError
from ...._ground.messages import Label, Message, say
from ...._presentation.issued.certificate_entry import CORRECTED
from ...database.tables import Row
from ...database.transaction import Transaction
from ..storage.checked_rows import replacement_of, row_of, rows_where, withdrawal_of
from ..storage.rows import sha256
from ..storage.true_row import whole_pdf
from ..tables import certificates, documents, particulars


@dataclass(frozen=True)
class Issued:
    """`new` is false where the record had been issued before, and this is the stored certificate.

    `replaced_by` is the number of its replacement, if it has one. `remarks` are for whoever asked for it.
    """

    number: str
    verdict: str
    new: bool
    pdf: bytes = field(repr=False)
    dcc: bytes = field(repr=False)
    replaced_by: str | None = None
    remarks: tuple[Message, ...] = field(default=(), repr=False)
    withdrawn: bool = False


def stored_certificate(database: Transaction, row: Row) -> Issued:
    pdf = whole_pdf(database, row)
    remarks = [row["fault"]] if row["fault"] else []
    dcc = database.value(select(documents.c.dcc).where(documents.c.id == row["id"]))
    if not isinstance(dcc, bytes) or sha256(dcc) != row["dcc_sha256"]:
        dcc = _embedded_dcc(pdf)
        remarks.append(
            say(
                "The stored DCC of {number} is damaged, so the one in its PDF is given; restore the register from a backup.",
                number=row["number"],
            )
        )
    remarks += _corrections(row)
    replacement = replacement_of(database, row["number"])
    if replacement:
        remarks.append(_replaced(replacement))
    replaced_by = replacement["number"] if replacement else None
    withdrawal = withdrawal_of(row)
    if withdrawal:
        remarks.append(withdrawal.sentence)
    return Issued(
        row["number"], row["verdict"], False, pdf, dcc, replaced_by, tuple(remarks), bool(withdrawal)
    )


def row_holding(database: Transaction, content: bytes) -> Row | None:
    """The certificate whose PDF or DCC this is, byte for byte."""
    digest = sha256(content)
    holders = union(
        select(certificates.c.id).where(certificates.c.sha256 == digest),
        select(particulars.c.id).where(particulars.c.dcc_sha256 == digest),
    )
    candidates = rows_where(database, certificates.c.id.in_(holders))
    return next((row for row in candidates if digest in (row["pdf_sha256"], row["dcc_sha256"])), None)


def vouch(database: Transaction, content: bytes, evidence: Evidence) -> None:
    row = row_holding(database, content)
    evidence.answer_origin(row is not None)
    if row is None:
        evidence.problems.append(_not_held(database, evidence.number))
        return
    evidence.established.append(
        say("The register holds exactly this file as {number}.", number=row["number"])
    )
    if row["fault"]:
        evidence.not_established.append(row["fault"])
    replacement = replacement_of(database, row["number"])
    evidence.weigh([_replaced(replacement)] if replacement else [], say("It has not been replaced."))
    withdrawal = withdrawal_of(row)
    evidence.weigh([withdrawal.sentence] if withdrawal else [], say("It has not been withdrawn."))


def _not_held(database: Transaction, number: str) -> Message:
    if row_of(database, number):
        return say(
            "The file is not, byte for byte, the one that the register holds as {number}.", number=number
        )
    return say("The register holds no such certificate.")


def _embedded_dcc(pdf: bytes) -> bytes:
    files = read_contents(pdf).files
    if "dcc.xml" not in files:
        raise InputError(say("missing or damaged"), "dcc.xml")
    return files["dcc.xml"]


def _corrections(row: Row) -> list[Message]:
    qualifications = json.loads(row["wording"]).get("qualifications", [])
    return [
        say("{label}: {value}", label=row["number"], value=Label(one["text"]))
        for one in qualifications
        if one["id"] == CORRECTED
    ]


def _replaced(replacement: Row) -> Message:
    return say(
        "This certificate was replaced by {number} on {issued}. Reason: {reason}",
        number=replacement["number"],
        issued=replacement["issued"],
        reason=replacement["reason"],
    )

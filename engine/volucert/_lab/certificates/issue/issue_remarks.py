"""What whoever issues a certificate should know, though it stops nothing."""

import datetime
from collections.abc import Iterator

from sqlalchemy import select

from ...._certificate.signing import is_signed
from ...._evaluation import term_labels
from ...._ground.messages import Message, say
from ...database.tables import Row
from ...database.transaction import Transaction
from ..tables import certificates, documents, withdrawals
from .request import IssueRequest


def on_new(database: Transaction, request: IssueRequest, row: Row) -> Iterator[Message]:
    yield from request.remarks
    own_number = request.record.certificate.number
    replaced = select(certificates.c.id).where(certificates.c.number == (row["replaces"] or ""))
    original = database.value(select(documents.c.pdf).where(documents.c.id.in_(replaced)))
    if isinstance(original, bytes) and is_signed(original) and not request.signer:
        yield say("The original was signed, and this replacement is not.")
    if withdrawal := database.get(withdrawals, row["replaces"] or ""):
        yield say("The original had been withdrawn. Reason: {reason}", reason=withdrawal["reason"])
    if own_number not in ("", row["number"]):
        yield say(
            "The register gives the number {number}; the record's own, {own}, is not used.",
            number=row["number"],
            own=own_number,
        )
    if request.day > datetime.date.today():
        yield say("The date of issue, {day}, is in the future.", day=request.day.isoformat())
    alike = [certificates.c[name] == row[name] for name in ("instrument", "date", "standard")]
    alike.append(certificates.c.number.not_in(select(withdrawals.c.number)))
    same_day = database.rows(select(certificates.c.number).where(*alike).order_by(certificates.c.id))
    if same_day and not row["replaces"]:
        yield say(
            "{number} is for the same instrument and day, and stays valid. To correct it, amend it.",
            number=same_day[-1]["number"],
        )


def on_repeat(row: Row, verdict_today: str) -> Iterator[Message]:
    yield say(
        "Already issued as {number} ({lang}); that certificate is given again. To change it, amend it.",
        number=row["number"],
        lang=row["lang"],
    )
    if verdict_today != row["verdict"]:
        yield say(
            "That certificate says “{issued}”, but the record now gives “{today}”.",
            issued=term_labels.VERDICTS[row["verdict"]],
            today=term_labels.VERDICTS[verdict_today],
        )

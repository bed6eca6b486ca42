"""What whoever issues a certificate should know, though it stops nothing."""

import datetime
import sqlite3
from collections.abc import Iterator

from ..._certificate.signing import is_signed
from ..._evaluation import term_labels
from ..._ground.messages import Message, say
from ..storage.rows import Row
from .request import IssueRequest


def on_new(database: sqlite3.Connection, request: IssueRequest, row: Row) -> Iterator[Message]:
    own_number = request.record.certificate.number
    original = database.execute(
        "SELECT pdf FROM certificates JOIN documents USING (id) WHERE number = :replaces", row
    ).fetchone()
    if original and isinstance(original[0], bytes) and is_signed(original[0]) and not request.signer:
        yield say("The original was signed, and this replacement is not.")
    if own_number not in ("", row["number"]):
        yield say(
            "The register gives the number {number}; the record's own, {own}, is not used.",
            number=row["number"],
            own=own_number,
        )
    if request.day > datetime.date.today():
        yield say("The date of issue, {day}, is in the future.", day=request.day.isoformat())
    same_day = database.execute(
        "SELECT number FROM certificates WHERE instrument = :instrument AND date = :date AND standard = :standard",
        row,
    ).fetchall()
    if same_day and not row["replaces"]:
        yield say(
            "{number} is for the same instrument and day, and stays valid. To correct it, amend it.",
            number=same_day[-1][0],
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

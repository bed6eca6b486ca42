"""A record on its way to being issued."""

import datetime
from dataclasses import dataclass, replace

from ...._certificate.signing import Signer
from ...._ground.errors import located
from ...._ground.messages import Message
from ...._ground.validation import parse_text
from ...._record import Record
from ...._standard import Standard
from .destination import Destination


@dataclass(frozen=True)
class IssueRequest:
    """`job` is the name of the calibration that it comes from."""

    record: Record
    standard: Standard
    lang: str | None = None
    signer: Signer | None = None
    form: str | None = None
    destination: Destination | None = None
    job: str = ""
    issued_by: str = ""
    remarks: tuple[Message, ...] = ()

    @property
    def day(self) -> datetime.date:
        return self.record.certificate.issued or datetime.date.today()

    def numbered(self, number: str) -> "IssueRequest":
        return replace(self, record=self.record.with_particulars(number=number, issued=self.day))


def amended(record: Record, amends: str | None, reason: str | None) -> Record:
    """An amendment is issued on its own day, not on the original's."""
    if amends:
        with located("--amends"):
            record = record.with_particulars(replaces=parse_text(amends), issued=None)
    if reason:
        with located("--reason"):
            record = record.with_particulars(reason=parse_text(reason))
    return record

"""A record on its way to being issued."""

import datetime
from dataclasses import dataclass, replace

from .._certificate.signing import Signer
from .._errors import located
from .._record import Record
from .._standard import Standard
from .._validation import parse_text
from .destination import Destination


@dataclass(frozen=True)
class IssueRequest:
    """`job` ties the certificate to the events of its review."""

    record: Record
    standard: Standard
    lang: str | None = None
    signer: Signer | None = None
    form: str | None = None
    destination: Destination | None = None
    job: str = ""
    issued_by: str = ""

    @property
    def day(self) -> datetime.date:
        return self.record.certificate.issued or datetime.date.today()

    def numbered(self, number: str) -> "IssueRequest":
        return replace(self, record=with_particulars(self.record, number=number, issued=self.day))


def with_particulars(record: Record, **changes: object) -> Record:
    return record.model_copy(update={"certificate": record.certificate.model_copy(update=changes)})


def amended(record: Record, amends: str | None, reason: str | None) -> Record:
    """An amendment is issued on its own day, not on the original's."""
    if amends:
        with located("--amends"):
            record = with_particulars(record, replaces=parse_text(amends), issued=None)
    if reason:
        with located("--reason"):
            record = with_particulars(record, reason=parse_text(reason))
    return record

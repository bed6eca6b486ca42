"""The register, as programs see it."""

import datetime
from typing import Any

from ..._certificate.signing import Signer
from ..._evaluation import Result
from ..._ground.addresses import GivenAddress, database_address
from ..._ground.errors import InputError
from ..database.database import opened
from .issue.direct_issue import as_issued_by, issuer_of
from .issue.issue_transaction import Mapper, WhenStored, issue
from .issue.request import IssueRequest, amended
from .lookup.falling_due import falling_due
from .lookup.queries import history_of
from .lookup.stored import Issued, stored_certificate
from .storage.checked_rows import existing_row


class Register:
    """An SQLite file, or a postgresql:// address. The first `issue` makes it. Several processes may use it at once."""

    def __init__(self, path: GivenAddress) -> None:
        self.path = database_address(path)

    def issue(
        self,
        result: Result,
        *,
        lang: str | None = None,
        signer: Signer | None = None,
        amends: str | None = None,
        reason: str | None = None,
        form: str | None = None,
        token: str | None = None,
    ) -> Issued:
        """Give the result the next number, and store its certificate.

        A record issued before gives the stored one. A lab with users needs a `token`, or one in VOLUCERT_TOKEN.
        """
        record = amended(result.record, amends, reason)
        request = IssueRequest(record, result.standard, lang, signer, form)
        return issue_one(self, as_issued_by(issuer_of(self.path, token), request))

    def get(self, number: str) -> Issued:
        """A stored certificate, byte for byte. See its `replaced_by` before passing it on."""
        with opened(self.path) as database:
            return stored_certificate(database, existing_row(database, number))

    def history(self, serial: str) -> list[dict[str, Any]]:
        """The certificates of the instruments with this serial or asset number, oldest first."""
        with opened(self.path) as database:
            return [entry.to_dict() for entry in history_of(database, serial)]

    def due(self, by: datetime.date, *, interval: int = 12) -> dict[str, list[dict[str, Any]]]:
        """What falls due up to a day.

        An instrument with no due date of its own is due `interval` months after its calibration.
        """
        return falling_due(self.path, by, interval, None).to_dict()


def issue_one(
    register: Register, request: IssueRequest, mapper: Mapper = map, when_stored: WhenStored | None = None
) -> Issued:
    (outcome,) = issue(register.path, [request], mapper, when_stored)
    if isinstance(outcome, InputError):
        raise outcome
    return outcome.issued

"""The certificates that today's rules contradict, or that can no longer be checked (ISO/IEC 17025 7.10)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from sqlalchemy import select

from ...._certificate.embedded import read_contents
from ...._certificate.verification import reassess
from ...._ground.addresses import DatabaseAddress
from ...._ground.errors import InputError
from ...._ground.messages import Message, english, say
from ...._presentation.issued.certificate_entry import CertificateEntry
from ...._standard import Catalogue
from ...database.database import opened, read
from ..storage.checked_rows import entry_of, rows_where
from ..storage.true_row import whole_pdf
from ..tables import certificates

_AT_A_TIME = 25  # so that nobody's issuing waits for the whole register to be read


@dataclass(frozen=True)
class Recall:
    """`verdict` is today's, and None where there is none. `too_kind` means that the issued one is more favourable."""

    entry: CertificateEntry
    verdict: str | None
    too_kind: bool
    reasons: tuple[Message | str, ...]

    def to_dict(self) -> dict[str, Any]:
        """As the command's `--json` prints it, with texts in English."""
        return self.in_words(english)

    def in_words(self, translate: Callable[[object], str]) -> dict[str, Any]:
        """`to_dict()`, with each text passed through `translate`."""
        entry = self.entry
        return {
            "number": entry.number,
            "issued_verdict": entry.verdict,
            "verdict": self.verdict,
            "too_kind": self.too_kind,
            "reasons": [translate(reason) for reason in self.reasons],
            "date": entry.date.isoformat(),
            "serial": entry.serial,
            "asset": entry.asset,
            "customer": entry.customer,
        }


def recalls(path: DatabaseAddress, catalogue: Catalogue) -> Iterator[Recall]:
    for entry, pdf in _valid_certificates(path):
        if found := _recall(entry, pdf, catalogue):
            yield found


def standards_used(path: DatabaseAddress) -> set[str]:
    return {row["standard"] for row in read(path, select(certificates.c.standard).distinct())}


def _valid_certificates(path: DatabaseAddress) -> Iterator[tuple[CertificateEntry, bytes | InputError]]:
    last = 0
    while True:
        batch: list[tuple[CertificateEntry, bytes | InputError]] = []
        with opened(path) as database:
            for row in rows_where(database, certificates.c.id > last, most=_AT_A_TIME):
                last = row["id"]
                entry = entry_of(database, row)
                try:
                    batch.append((entry, whole_pdf(database, row)))
                except InputError as error:
                    batch.append((entry, error))
        if not batch:
            return
        yield from ((entry, pdf) for entry, pdf in batch if entry.is_valid)


def _recall(entry: CertificateEntry, pdf: bytes | InputError, catalogue: Catalogue) -> Recall | None:
    if isinstance(pdf, InputError):
        return _unreadable(entry, pdf)
    try:
        today = reassess(read_contents(pdf), catalogue)
    except InputError as error:
        return _unreadable(entry, error)
    faults = (entry.fault,) if entry.fault else ()
    if today and today.reasons:
        return Recall(entry, today.verdict, today.is_more_favourable, (*today.reasons, *faults))
    return Recall(entry, entry.verdict, False, faults) if faults else None


def _unreadable(entry: CertificateEntry, error: InputError) -> Recall:
    reason = say("Cannot be recomputed: {reason}.", reason=error.problems[0].message)
    return Recall(entry, None, False, (reason,))

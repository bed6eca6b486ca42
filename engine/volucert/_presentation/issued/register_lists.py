"""Lists of issued certificates, and of the steps that led to one."""

from collections.abc import Sequence

from ..._ground.messages import Message, say
from .certificate_entry import CertificateEntry, Event

EVENT_HEADINGS = (say("Time"), say("Action"), say("Person"), say("Note"))
_ACTIONS = {
    "submitted": say("Submitted for review"),
    "checked": say("Checked"),
    "approved": say("Approved"),
    "returned": say("Returned"),
    "issued": say("Issued"),
    "withdrawn": say("Withdrawn"),
}


def reservations(entry: CertificateEntry) -> list[object]:
    """All that must stand with this certificate's verdict."""
    found: list[object] = [entry.fault] if entry.fault else []
    if entry.withdrawal:
        found.append(entry.withdrawal.sentence)
    if entry.replaced_by:
        found.append(say("replaced by {number}", number=entry.replaced_by))
    if entry.specimen:
        found.append(say("Specimen"))
    return [*found, *entry.qualifications]


def marked_verdict(entry: CertificateEntry) -> object:
    """With a star that points to its reservations."""
    return (
        Message("{verdict} *", {"verdict": entry.verdict_label})
        if reservations(entry)
        else entry.verdict_label
    )


def event_rows(events: Sequence[Event]) -> list[tuple[object, ...]]:
    return [
        (one.time.isoformat(" ", "minutes"), _ACTIONS.get(one.action, one.action), one.person, one.note)
        for one in events
    ]

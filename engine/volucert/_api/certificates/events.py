"""Who did what to a job, and when. Names are as they were typed: nobody is authenticated."""

from ..._ground.errors import InputError, located, not_known
from ..._ground.messages import say
from ..._ground.validation import parse_text
from ..._presentation.issued.certificate_entry import Event
from ..._register import Register
from ..._register.lookup import trail
from ..._register.storage.checked_rows import existing_row
from ..._register.storage.database import is_there, opened

__all__ = ["Event", "certificate_events", "job_events", "log_event"]


def log_event(
    register: Register, job: str, action: str, person: str, note: str = "", digest: str = ""
) -> Event:
    """`action` is submitted, approved or returned; issuing writes its own event."""
    if action not in trail.REVIEW_ACTIONS:
        raise InputError(not_known(action, trail.REVIEW_ACTIONS), "action")
    with located("person"):
        person = parse_text(person)
    with located("note"):
        note = parse_text(note)
    for field, value in (("job", job), ("person", person)):
        if not value:
            raise InputError(say("missing; add it"), field)
    event = Event(job, action, person, trail.now(), note, digest)
    with opened(register.path, write=True) as database:
        trail.add_event(database, event)
    return event


def job_events(register: Register, job: str) -> list[Event]:
    """Oldest first."""
    if not is_there(register.path):
        return []
    with opened(register.path) as database:
        return trail.events_of_job(database, job)


def certificate_events(register: Register, number: str) -> list[Event]:
    """Its review and its issue, oldest first."""
    with opened(register.path) as database:
        return trail.events_of_certificate(database, existing_row(database, number)["number"])

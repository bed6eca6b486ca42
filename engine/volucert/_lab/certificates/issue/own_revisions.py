"""A revision of a lab's own standard has one content, so that a certificate's "revision 2" means one thing."""

from ...._ground.errors import InputError
from ...._ground.messages import say
from ...._standard import Standard
from ...database.transaction import Transaction
from ..tables import issued_revisions


def revision_key(standard: Standard) -> str:
    return f"{standard.id} {standard.revision}"


def check_revision(database: Transaction, standard: Standard) -> None:
    issued = database.get(issued_revisions, revision_key(standard)) if standard.own_content else None
    if issued and issued["content"] != standard.own_content:
        message = say(
            "{standard} has changed since {number} was issued under its revision {revision}; raise the revision in its file, or undo the change",
            standard=standard.id,
            number=issued["number"],
            revision=standard.revision,
        )
        raise InputError(message, "standard")


def note_revision(database: Transaction, standard: Standard, number: str) -> None:
    if standard.own_content and not database.get(issued_revisions, revision_key(standard)):
        row = {"key": revision_key(standard), "content": standard.own_content, "number": number}
        database.insert(issued_revisions, row)

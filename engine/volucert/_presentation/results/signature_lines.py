"""Each electronic signature in words: its meaning, the name and the time."""

import datetime

from ..._ground.messages import Message, say
from ..._record import Record

_MEANINGS = {
    "submitted": say("Signed as author: {name}, {time}."),
    "checked": say("Signed as checker: {name}, {time}."),
    "approved": say("Signed as approver: {name}, {time}."),
    "issued": say("Signed as issuer, with no review: {name}, {time}."),
}


def signature_lines(record: Record) -> list[Message]:
    lines = []
    for signature in record.certificate.signatures:
        time = datetime.datetime.fromisoformat(signature.time)
        shown = f"{time:%Y-%m-%d %H:%M} UTC{time.isoformat(timespec='seconds')[19:]}"
        lines.append(Message(_MEANINGS[signature.meaning].template, {"name": signature.name, "time": shown}))
    return lines


def is_issued_without_review(record: Record) -> bool:
    """Whoever issued it then stands in the approver's place, and is not called one."""
    return any(signature.meaning == "issued" for signature in record.certificate.signatures)

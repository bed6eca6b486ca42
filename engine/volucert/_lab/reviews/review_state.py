"""Where a calibration stands in its review, from the register's trail."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ..._evaluation import Evaluation
from ..._ground.errors import InputError
from ..._ground.messages import say
from ..._presentation.issued.certificate_entry import Event
from ..._record import Record, resolved_data
from ..instrument_identity import same_name

State = Literal["not_sent", "waiting", "changed", "returned", "approved"]
STATE_LABELS = {
    "waiting": say("Waiting for review"),
    "changed": say("Changed since it was sent for review"),
    "returned": say("Returned by the reviewer"),
    "approved": say("Approved, and not yet issued"),
}


@dataclass(frozen=True)
class Review:
    """`digest` is of the calibration as it is now. `edited` means that it was edited after the last event."""

    events: Sequence[Event]
    digest: str
    edited: bool = False

    @property
    def state(self) -> State:
        if not self.events:
            return "not_sent"
        last = self.events[-1]
        if last.action == "returned":
            return "returned"
        if self.edited or last.digest != self.digest:
            return "changed"
        return "waiting" if last.action == "submitted" else "approved"

    @property
    def label(self) -> object:
        return STATE_LABELS.get(self.state, "")


def digest_of(result: Evaluation, lang: str) -> str:
    """Of all that a reviewer answers for: the record, what the standard makes of it, and the language and form."""
    lab = result.record.lab
    return _digest(result, result.standard.sha256, [lang, lab.form, lab.annex, lab.chart])


def earlier_digest(result: Evaluation, standard_sha256: str) -> str:
    """As format 2 made it."""
    return _digest(result, standard_sha256)


def _digest(result: Evaluation, standard_sha256: str, *further: object) -> str:
    judged = [result.verdict, standard_sha256, [dict(series.limits) for series in result.series]]
    text = json.dumps([resolved_data(result.record), judged, *further], sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()


def check_second_person(person: str, review: Review, record: Record) -> None:
    involved = [
        record.certificate.calibrated_by,
        review.events[-1].person,
        *{entry.by for entry in record.log if entry.event == "reading"},
    ]
    if any(same_name(person, other) for other in involved):
        raise InputError(
            say("{person} did this calibration; a second person must approve it", person=person), "person"
        )


def check_may_issue(review: Review, *, required: bool) -> None:
    if review.state == "waiting":
        raise InputError(say("this calibration is waiting for review; it is issued when it is approved"))
    if required and review.state != "approved":
        raise InputError(
            say("this laboratory issues only what a second person has approved; send it for review")
        )

"""Where a calibration stands in its review, from the register's trail."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ..._evaluation import Evaluation
from ..._ground.messages import say
from ..._presentation.issued.certificate_entry import Event
from ..._record import resolved_data
from ..refusals import Conflict

State = Literal["not_sent", "waiting", "changed", "returned", "approved"]
NEEDS_REVIEW = say("this laboratory issues only what a second person has approved; send it for review")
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
        return "waiting" if last.action in ("submitted", "checked") else "approved"

    @property
    def since_submitted(self) -> Sequence[Event]:
        """The last submission, and what has followed. Earlier signatures were of something else."""
        starts = [index for index, event in enumerate(self.events) if event.action == "submitted"]
        return self.events[starts[-1] :] if starts else ()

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


def check_may_issue(review: Review, *, required: bool) -> None:
    if review.state == "waiting":
        raise Conflict(say("this calibration is waiting for review; it is issued when it is approved"))
    if required and review.state != "approved":
        raise Conflict(NEEDS_REVIEW)

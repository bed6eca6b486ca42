"""The entries of a lab's history, as rows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ..._ground.messages import say

AREAS = {
    "calibration": say("Calibration"),
    "certificate": say("Certificate"),
    "order": say("Order"),
    "lab": say("Laboratory"),
    "user": say("User"),
    "equipment": say("Equipment"),
}
ACTIONS = {
    "started": say("Started"),
    "opened": say("Opened from a record"),
    "amendment_started": say("Amendment started"),
    "described": say("Described"),
    "weighed": say("Weighed"),
    "completed": say("Details added"),
    "corrected": say("Changed after weighing"),
    "discarded": say("Discarded"),
    "reopened": say("Taken up again"),
    "submitted": say("Sent for review."),
    "returned": say("Returned by the reviewer"),
    "read_for_review": say("Opened for review"),
    "checked": say("Checked"),
    "approved": say("Approved"),
    "issued": say("Issued"),
    "withdrawn": say("Withdrawn"),
    "check_passed": say("Check passed"),
    "check_failed": say("Check failed"),
    "check_refused": say("Check not counted"),
    "taken_out_of_service": say("Taken out of service"),
    "returned_to_service": say("Returned to service"),
    "order_entered": say("Order entered"),
    "order_changed": say("Order changed"),
    "order_removed": say("Order removed"),
    "file_changed": say("File changed in the workbench"),
    "file_seen": say("File first seen in this version"),
    "taken_over": say("Taken over from an earlier release"),
    "review_taken_over": say("Review taken over from an earlier release"),
    "set_aside": say("File set aside"),
    "backed_up": say("Backup made"),
    "restored": say("Restored from a backup"),
    "numbers_confirmed": say("Numbers confirmed"),
    "user_added": say("User added"),
    "user_changed": say("User changed"),
    "password_changed": say("Password changed"),
    "password_reset": say("Password set by someone else"),
    "token_made": say("Token made"),
    "token_revoked": say("Token revoked"),
    "logged_in": say("Logged in"),
    "logged_out": say("Logged out"),
    "login_failed": say("Wrong login or password"),
}
CHANGE_HEADINGS = [say("What"), say("Old value"), say("New value")]
HISTORY_HEADINGS = [
    say("No."),
    say("Time"),
    say("By"),
    say("Concerns"),
    say("Step"),
    *CHANGE_HEADINGS,
    say("Reason"),
]


@dataclass(frozen=True)
class HistoryChange:
    key: str
    before: str
    after: str
    label: object
    reason: object


@dataclass(frozen=True)
class HistoryEntry:
    number: int
    time: str
    person: str
    action: str
    area: str
    subject: str
    changes: Sequence[HistoryChange]
    reason: object
    hash: str

    @property
    def shown_time(self) -> str:
        return self.time.replace("T", " ")

    @property
    def step(self) -> object:
        return ACTIONS.get(self.action, self.action)

    @property
    def concerns(self) -> object:
        return say("{label}: {value}", label=AREAS.get(self.area, self.area), value=self.subject)

    def to_dict(self, translate: Callable[[object], str]) -> dict[str, Any]:
        changes = [
            {
                "key": one.key,
                "label": translate(one.label),
                "before": one.before,
                "after": one.after,
                "reason": translate(one.reason),
            }
            for one in self.changes
        ]
        return {**vars(self), "changes": changes, "reason": translate(self.reason)}


def history_rows(entry: HistoryEntry) -> list[list[object]]:
    """One for each change, each complete in itself, so that a spreadsheet can sort them."""
    head = [entry.number, entry.shown_time, entry.person, entry.concerns, entry.step]
    changes = entry.changes or [HistoryChange("", "", "", "", "")]
    return [
        [*head, one.label or one.key, one.before, one.after, one.reason or entry.reason] for one in changes
    ]

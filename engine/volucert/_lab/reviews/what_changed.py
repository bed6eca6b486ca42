"""What a reviewer must see besides the result: the changes since weighing, and what an amendment changes."""

from dataclasses import dataclass, replace

from ..._certificate.embedded import read_contents
from ..._presentation.issued.certificate_entry import Withdrawal
from ..calibrations.changes import READING, STEP, field_labels, labelled
from ..calibrations.record_changes import record_changes
from ..certificates.lookups import certificate_entry
from ..database.chain import Change
from ..database.history import HistoryEntry, HistoryFilter, find_entries
from ..workspace import Workspace
from .queue import UnderReview

_SHOWN = ("corrected", "completed", "taken_over")


@dataclass(frozen=True)
class Amendment:
    replaces: str
    reason: object
    changes: list[Change]
    withdrawal: Withdrawal | None


def changes_since_weighing(workspace: Workspace, name: str) -> list[HistoryEntry]:
    """Oldest first, without the readings themselves."""
    entries = find_entries(workspace.database, HistoryFilter(area="calibration", subject=name))
    found = []
    for entry in reversed(list(entries)):
        changes = [] if entry.action == "taken_over" else entry.changes
        if entry.action in _SHOWN:
            found.append(replace(entry, changes=[one for one in changes if one.key not in (READING, STEP)]))
    return found


def amendment_of(workspace: Workspace, one: UnderReview) -> Amendment | None:
    """Against the record that the replaced certificate embeds."""
    if not one.result or not one.result.record.certificate.replaces:
        return None
    record = one.result.record
    original = read_contents(workspace.register.get(record.certificate.replaces).pdf)
    changes = record_changes(original.record, original.lang, record, one.worksheet.language)
    labels = field_labels(workspace.form(one.worksheet))
    return Amendment(
        record.certificate.replaces,
        record.certificate.reason,
        [labelled(change, labels) for change in changes],
        certificate_entry(workspace.register, record.certificate.replaces).withdrawal,
    )

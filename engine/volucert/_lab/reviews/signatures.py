"""Who may sign a calibration, and which signatures it has."""

from collections.abc import Iterator

from sqlalchemy import select

from ..._evaluation import Evaluation
from ..._ground.errors import located
from ..._ground.messages import Message, english, say
from ..._ground.validation import parse_text, required_text
from ..._presentation.issued.certificate_entry import Event
from ..._record import Record
from ..calibrations.tables import readings
from ..certificates.issue.signed_record import APPROVER, CHECKER, wants_checker
from ..database.chain import now
from ..database.database import read
from ..database.history import HistoryFilter, find_entries
from ..instrument_identity import same_name
from ..people.accounts import NAMES_APART
from ..people.api_tokens import CHANGE_PASSWORD
from ..people.authenticate import confirm_identity
from ..people.roles import Permission
from ..refusals import NotAllowed
from ..workspace import Workspace
from .review_state import Review

_CONDITIONS = ("conditions.", "as_left_conditions.")
_NO_PART_OF_THE_RESULT = ("certificate.", "customer.", "lang", "instrument.serial", "instrument.asset")
REVIEWER_ROLES = {APPROVER: say("Approved by"), CHECKER: say("Checked by")}


def step_now(
    workspace: Workspace, name: str, action: str, person: str, note: str = "", digest: str = ""
) -> Event:
    """In a lab with users it is the user's, whatever `person` was typed."""
    person = workspace.user_name or required_text(person, "person")
    with located("note"):
        note = parse_text(note)
    return Event(
        name, action, person, now(), note, digest, login=workspace.user.login if workspace.user else None
    )


def counted_steps(workspace: Workspace, review: Review) -> list[Event]:
    """A name that was typed before logins were turned on is no signature."""
    return [event for event in review.since_submitted if event.login or not workspace.user]


def checker_of(workspace: Workspace, review: Review) -> str:
    return next((event.person for event in counted_steps(workspace, review) if event.action == "checked"), "")


def awaits_check(workspace: Workspace, review: Review, result: Evaluation) -> bool:
    """The standard wants a checker, and none has signed. With no users, a typed name will do."""
    if not wants_checker(result.standard):
        return False
    is_typed = not workspace.user and result.record.certificate.checked_by
    return not is_typed and not checker_of(workspace, review)


def why_not_signer(
    workspace: Workspace, name: str, person: str, review: Review, record: Record
) -> Message | None:
    if same_name(person, checker_of(workspace, review)):
        return say("{person} has checked this calibration; another person must approve it", person=person)
    changed_a_cell = select(readings.c.person).where(readings.c.calibration == name).distinct()
    involved = [
        record.certificate.calibrated_by,
        *english(record.certificate.calibrated_by).split(NAMES_APART),
        *(event.person for event in review.since_submitted[:1]),
        *{entry.by for entry in record.log},
        *(row["person"] for row in read(workspace.database, changed_a_cell)),
        *(_who_moved_the_result(workspace, name) if workspace.user else ()),
    ]
    if any(same_name(person, other) for other in involved):
        return say("{person} did this calibration; a second person must approve it", person=person)
    return None


def _who_moved_the_result(workspace: Workspace, name: str) -> Iterator[str]:
    """A room's conditions are readings too; and new limits or equipment after weighing can turn a verdict."""
    for entry in find_entries(workspace.database, HistoryFilter("calibration", name)):
        is_later = entry.action in ("corrected", "completed")
        if not is_later and entry.action not in ("described", "weighed"):
            continue
        for key in (change.key for change in entry.changes):
            if key.startswith(_CONDITIONS) or (is_later and not key.startswith(_NO_PART_OF_THE_RESULT)):
                yield entry.person


def confirm_signer(workspace: Workspace, password: str) -> None:
    """The role, and in a lab with users the password again."""
    workspace.require(Permission.SIGN)
    if not workspace.user:
        return
    confirm_identity(workspace.database, workspace.user, password, say("At signing"))
    if workspace.user.must_change_password(workspace.lab().password_days):
        raise NotAllowed(CHANGE_PASSWORD)

"""Submit a calibration for review, or return it."""

from dataclasses import replace

from ..._ground.errors import InputError, Problem, gathered
from ..._ground.messages import english, say
from ..._presentation.issued.certificate_entry import Event
from ..calibrations.assess import assess_worksheet, worksheet_result
from ..calibrations.issue import check_seen
from ..calibrations.worksheet.people_named import REVIEWERS
from ..database.audit import check_calibration
from ..database.chain import Entry
from ..people.roles import Permission
from ..refusals import Conflict
from ..workspace import Workspace
from .queue import review_of, under_review
from .review_state import digest_of
from .signatures import step_now
from .trail import add_event

_STATE_AFTER = {"submitted": "waiting", "checked": "waiting", "returned": "returned", "approved": "approved"}
NOT_WAITING = say("this calibration is not waiting for review, or has changed since it was sent")


def submit_for_review(workspace: Workspace, name: str, note: str = "", seen: int | None = None) -> None:
    """It must lack nothing but the reviewers' names. With no users, it is sent in the name of whoever calibrated it.

    `seen` is the revision that the person saw.
    """
    workspace.require(Permission.CALIBRATE)
    with workspace.transaction() as database:
        worksheet = workspace.worksheets.get(name)
        check_seen(worksheet, seen)
        standing = assess_worksheet(workspace, worksheet)
        result = standing.result or worksheet_result(workspace, worksheet)
        problems = [problem for problem in standing.missing if problem.field not in REVIEWERS]
        person = workspace.user_name or english(result.record.certificate.calibrated_by)
        if not person:
            problems.append(Problem(say("missing; add it"), "certificate.calibrated_by"))
        if problems:
            raise gathered(problems)
        check_calibration(database, name)
        if review_of(workspace, name, worksheet, result).state != "waiting":
            digest = digest_of(result, worksheet.language)
            take_step(workspace, step_now(workspace, name, "submitted", person, note, digest))


def return_to_technician(
    workspace: Workspace, name: str, person: str, note: str, seen: int | None = None
) -> None:
    """Whoever sent it may take it back in this way too."""
    workspace.require(Permission.RETURN)
    step = step_now(workspace, name, "returned", person, note)
    if not step.note:
        raise InputError(say("say what must be corrected"), "note")
    with workspace.transaction():
        waiting = under_review(workspace, name)
        check_seen(waiting.worksheet, seen)
        review = waiting.review
        if review.state in ("not_sent", "returned"):
            raise Conflict(NOT_WAITING)
        take_step(workspace, replace(step, digest=review.digest))


def take_step(workspace: Workspace, step: Event) -> None:
    with workspace.transaction() as database:
        add_event(database, step)
        entry = Entry(step.action, "calibration", step.job, step.person, reason=step.note)
        workspace.worksheets.set_state(entry, review=_STATE_AFTER[step.action])

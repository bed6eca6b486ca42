"""Check or approve a calibration. The last signature that it needs issues it."""

from dataclasses import dataclass, replace

from ..._evaluation import Evaluation
from ..._ground.messages import say
from ..._ground.validation import choose
from ..._presentation.issued.certificate_entry import Event
from ..calibrations.issue import certificate_of, check_seen, check_unchanged, issue_as_seen
from ..calibrations.worksheet.worksheet import OUT_OF_DATE
from ..certificates.issue.signed_record import APPROVER, CHECKER, signed_record
from ..certificates.lookup.stored import Issued
from ..refusals import Conflict, NotAllowed
from ..workspace import Workspace
from .queue import UnderReview, under_review
from .signatures import (
    REVIEWER_ROLES,
    awaits_check,
    checker_of,
    confirm_signer,
    counted_steps,
    step_now,
    why_not_signer,
)
from .steps import NOT_WAITING, take_step
from .trail import calibration_events

CHECKED = say("Checked. It now waits for an approver.")


@dataclass(frozen=True)
class Signing:
    """`person` counts only in a lab with no users. With no `role`, it is the signature that is due.

    `seen` is the review's digest, or `seen_revision` the worksheet's revision, when the person read it.
    """

    person: str = ""
    role: str | None = None
    note: str = ""
    seen: str | None = None
    seen_revision: int | None = None


def sign_calibration(workspace: Workspace, name: str, signing: Signing, password: str = "") -> Issued | None:
    """None after a check: an approver must still sign."""
    confirm_signer(workspace, password)
    return sign_as_confirmed(workspace, name, signing)


def sign_as_confirmed(workspace: Workspace, name: str, signing: Signing) -> Issued | None:
    """Only after `confirm_signer`."""
    step = step_now(workspace, name, "approved", signing.person, signing.note)
    role = None if signing.role is None else choose(signing.role, REVIEWER_ROLES)
    if issued := _issued_before(workspace, step):
        return issued
    waiting = under_review(workspace, name)
    result = _as_seen(waiting, signing)
    review = waiting.review
    if objection := why_not_signer(workspace, name, step.person, review, result.record):
        raise NotAllowed(objection, "" if workspace.user else "person")
    needs_check = awaits_check(workspace, review, result)
    if role == APPROVER and needs_check:
        raise Conflict(say("this standard requires a checker's signature first, and then an approver's"))
    is_check = role == CHECKER or needs_check
    step = replace(step, action="checked" if is_check else "approved", digest=review.digest)
    # With no users, the approver's name may have been typed, and then the check is all that is lacking.
    if is_check and (workspace.user or not result.record.certificate.approved_by):
        _check(workspace, waiting, step)
        return None
    record = signed_record(result.record, [*counted_steps(workspace, review), step])
    signed = replace(result, record=record)
    return issue_as_seen(
        workspace, waiting.worksheet, signed, review, step, lambda: _approve(workspace, step)
    )


def _as_seen(waiting: UnderReview, signing: Signing) -> Evaluation:
    check_seen(waiting.worksheet, signing.seen_revision)
    if waiting.review.state != "waiting" or not waiting.result:
        raise Conflict(NOT_WAITING)
    if signing.seen not in (None, waiting.review.digest):
        raise Conflict(OUT_OF_DATE)
    return waiting.result


def _check(workspace: Workspace, waiting: UnderReview, step: Event) -> None:
    with workspace.transaction() as database:
        check_unchanged(workspace, database, step.job, waiting.worksheet, waiting.review)
        if checker := checker_of(workspace, waiting.review):
            raise Conflict(
                say("{person} has checked this calibration already; approve it, or return it", person=checker)
            )
        take_step(workspace, step)


def _approve(workspace: Workspace, step: Event) -> None:
    take_step(workspace, replace(step, action="approved"))


def _issued_before(workspace: Workspace, step: Event) -> Issued | None:
    """Asking again gives the same certificate. With no users, only to the same name: nothing else shows that it is a repeat."""
    events = calibration_events(workspace.database, step.job)
    is_theirs = any(event.action == "approved" and event.person == step.person for event in events)
    return certificate_of(workspace, step.job) if is_theirs or workspace.user else None

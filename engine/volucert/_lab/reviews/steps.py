"""Submit a calibration for review, return it, or approve and issue it."""

from dataclasses import replace

from ..._ground.errors import InputError, Problem, gathered, located
from ..._ground.messages import english, say
from ..._ground.validation import choose, parse_text, required_text
from ..calibrations.assess import assess_worksheet, issuable_result, worksheet_result
from ..calibrations.issue import certificate_of, issue_as_seen
from ..calibrations.worksheet.worksheet import Worksheet
from ..certificates.lookup.stored import Issued
from ..database.audit import check_calibration
from ..database.chain import Entry, now
from ..workspace import Workspace
from .queue import review_of, under_review
from .review_state import check_second_person, digest_of
from .trail import Event, add_event, calibration_events

REVIEWER_ROLES = {"approved_by": say("Approved by"), "checked_by": say("Checked by")}
_FILLED_BY_THE_REVIEWER = [f"certificate.{role}" for role in REVIEWER_ROLES]
_STATE_AFTER = {"submitted": "waiting", "returned": "returned", "approved": "approved"}
_NOT_WAITING = say("this calibration is not waiting for review, or has changed since it was sent")


def submit_for_review(workspace: Workspace, name: str, note: str = "") -> None:
    """In the name of whoever calibrated it. It must lack nothing but the reviewer's name."""
    with workspace.transaction() as database:
        worksheet = workspace.worksheets.get(name)
        standing = assess_worksheet(workspace, worksheet)
        result = standing.result or worksheet_result(workspace, worksheet)
        problems = [problem for problem in standing.missing if problem.field not in _FILLED_BY_THE_REVIEWER]
        person = english(result.record.certificate.calibrated_by)
        if not person:
            problems.append(Problem(say("missing; add it"), "certificate.calibrated_by"))
        if problems:
            raise gathered(problems)
        check_calibration(database, name)
        if review_of(workspace, name, worksheet, result).state != "waiting":
            _take_step(
                workspace, name, "submitted", person, _note(note), digest_of(result, worksheet.language)
            )


def return_to_technician(workspace: Workspace, name: str, person: str, note: str) -> None:
    """Whoever sent it may take it back in this way too."""
    person, note = required_text(person, "person"), _note(note)
    if not note:
        raise InputError(say("say what is to be put right"), "note")
    with workspace.transaction():
        review = under_review(workspace, name).review
        if review.state in ("not_sent", "returned"):
            raise InputError(_NOT_WAITING)
        _take_step(workspace, name, "returned", person, note, review.digest)


def approve_and_issue(
    workspace: Workspace,
    name: str,
    person: str,
    *,
    role: str = "approved_by",
    note: str = "",
    seen: str | None = None,
) -> Issued:
    """The reviewer's name is printed in `role`. `seen` is the review's digest when they read it."""
    person, note = required_text(person, "person"), _note(note)
    role = choose(role, REVIEWER_ROLES)
    key = f"certificate.{role}"
    if issued := _approved_before(workspace, name, person):
        return issued
    waiting = under_review(workspace, name)
    if waiting.review.state != "waiting" or not waiting.result:
        raise InputError(_NOT_WAITING)
    if seen not in (None, waiting.review.digest):
        raise InputError(say("this page is out of date; reload it"))
    check_second_person(person, waiting.review, waiting.result.record)
    signed = _signed(waiting.worksheet.working_copy(), key, person)
    if missing := assess_worksheet(workspace, signed).missing:
        raise gathered(missing)
    result = issuable_result(workspace, signed)
    # The lab file or the standard may have changed between the two evaluations.
    unsigned = result.record.with_particulars(**{role: getattr(waiting.result.record.certificate, role)})
    if digest_of(replace(result, record=unsigned), signed.language) != waiting.review.digest:
        raise InputError(_NOT_WAITING)

    def approve() -> None:
        with workspace.worksheets.editing(name, say("Approved"), person=person) as worksheet:
            _signed(worksheet, key, person)
        _take_step(workspace, name, "approved", person, note, digest_of(result, signed.language))

    return issue_as_seen(workspace, name, signed, result, waiting.review, person, approve)


def _approved_before(workspace: Workspace, name: str, person: str) -> Issued | None:
    """Someone whose answer was lost asks again. Anyone else is told that it has been issued."""
    events = calibration_events(workspace.database, name)
    if any(event.action == "approved" and event.person == person for event in events):
        return certificate_of(workspace, name)
    return None


def _signed(worksheet: Worksheet, key: str, person: str) -> Worksheet:
    worksheet.kept.pop(key, None)
    worksheet.fields[key] = person
    return worksheet


def _take_step(workspace: Workspace, name: str, action: str, person: str, note: str, digest: str) -> None:
    with workspace.transaction() as database:
        add_event(database, Event(name, action, person, now(), note, digest))
        workspace.worksheets.set_state(
            Entry(action, "calibration", name, person, reason=note), review=_STATE_AFTER[action]
        )


def _note(typed: str) -> str:
    with located("note"):
        return parse_text(typed)

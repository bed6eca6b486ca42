"""A second person's review of a finished calibration. Names are as people type them: not authenticated."""

from dataclasses import dataclass

from ..._evaluation import Evaluation
from ..._ground.errors import InputError, Problem, gathered, located
from ..._ground.messages import english, say
from ..._ground.validation import choose, parse_text
from ..._office.review_state import Review, check_second_person, digest_of
from ..._register import Issued
from ..._worksheet.store import LAST
from ..certificates.events import job_events, log_event
from ..worksheets.issue_steps import review_of
from ..worksheets.starting_points import Worksheet
from ..worksheets.worksheet_results import assess_worksheet, issue_worksheet, worksheet_result
from ..worksheets.workspace import Workspace

__all__ = ["Review", "review_of"]

REVIEWER_ROLES = {"approved_by": say("Approved by"), "checked_by": say("Checked by")}
_FILLED_BY_THE_REVIEWER = [f"certificate.{role}" for role in REVIEWER_ROLES]


@dataclass(frozen=True)
class UnderReview:
    """An unfinished calibration that has been sent for review. `result` is None if it has been spoilt since."""

    name: str
    worksheet: Worksheet
    result: Evaluation | None
    review: Review


def under_review(workspace: Workspace, name: str) -> UnderReview:
    worksheet = workspace.worksheets.get(name)
    result = assess_worksheet(workspace, worksheet).result
    return UnderReview(name, worksheet, result, review_of(workspace, name, result))


def review_of_worksheet(workspace: Workspace, name: str, worksheet: Worksheet) -> Review:
    """Quick for one that was never sent, since that need not be evaluated."""
    if not job_events(workspace.register, name):
        return Review([], "")
    return review_of(workspace, name, assess_worksheet(workspace, worksheet).result)


def review_queue(workspace: Workspace) -> list[UnderReview]:
    """The longest wait first."""
    names = [name for name in workspace.worksheets.all() if job_events(workspace.register, name)]
    queue = [under_review(workspace, name) for name in names]
    return sorted(queue, key=lambda one: one.review.events[-1].time)


def submit_for_review(workspace: Workspace, name: str, note: str = "") -> None:
    """In the name of whoever calibrated it. It must lack nothing but the reviewer's name."""
    with workspace.lock:
        worksheet = workspace.worksheets.get(name)
        result = worksheet_result(workspace, worksheet)
        missing = assess_worksheet(workspace, worksheet).missing
        problems = [problem for problem in missing if problem.field not in _FILLED_BY_THE_REVIEWER]
        person = english(result.record.certificate.calibrated_by)
        if not person:
            problems.append(Problem(say("missing; add it"), "certificate.calibrated_by"))
        if problems:
            raise gathered(problems)
        if review_of(workspace, name, result).state != "waiting":
            log_event(workspace.register, name, "submitted", person, _note(note), digest=digest_of(result))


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
    person, note = _person(person), _note(note)
    key = f"certificate.{choose(role, REVIEWER_ROLES)}"
    with workspace.lock:
        waiting = under_review(workspace, name)
        if waiting.review.state != "waiting" or not waiting.result:
            raise InputError(
                say("this calibration is not waiting for review, or has changed since it was sent")
            )
        if seen not in (None, waiting.review.digest):
            raise InputError(say("this page is out of date; reload it"))
        check_second_person(person, waiting.review, waiting.result.record)
        with workspace.worksheets.editing(name) as worksheet:
            worksheet.kept.pop(key, None)
            worksheet.fields[key] = person
            if missing := assess_worksheet(workspace, worksheet).missing:
                raise gathered(missing)
            signed = worksheet_result(workspace, worksheet)
        log_event(workspace.register, name, "approved", person, note, digest=digest_of(signed))
        issued = issue_worksheet(workspace, name)
        # The next worksheet starts with the last one's names, and this reviewer has not seen it.
        with workspace.worksheets.editing(LAST) as last:
            last.fields[key] = waiting.worksheet.fields.get(key, "")
    return issued


def return_to_technician(workspace: Workspace, name: str, person: str, note: str) -> None:
    """Whoever sent it may take it back in this way too."""
    person, note = _person(person), _note(note)
    if not note:
        raise InputError(say("say what is to be put right"), "note")
    with workspace.lock:
        review = under_review(workspace, name).review
        if review.state in ("not_sent", "returned"):
            raise InputError(
                say("this calibration is not waiting for review, or has changed since it was sent")
            )
        log_event(workspace.register, name, "returned", person, note, digest=review.digest)


def _person(typed: str) -> str:
    with located("person"):
        if not (person := parse_text(typed)):
            raise InputError(say("missing; add it"))
    return person


def _note(typed: str) -> str:
    with located("note"):
        return parse_text(typed)

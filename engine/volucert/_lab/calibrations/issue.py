"""Issue a calibration. One transaction stores the certificate and closes the calibration, so it is safe to repeat."""

from collections.abc import Callable
from dataclasses import replace

from ..._certificate.embedded import read_contents
from ..._evaluation import Evaluation
from ..._ground.errors import InputError
from ..._ground.messages import say
from ..._presentation.issued.certificate_entry import Event
from ..._record import Record
from ..._standard.standard import Standard
from ..certificates.issue.request import IssueRequest
from ..certificates.issue.signed_record import check_needs_no_checker, signed_record
from ..certificates.lookup.stored import Issued
from ..certificates.register import issue_one
from ..database.audit import check_calibration
from ..database.chain import Change, Entry
from ..database.transaction import Transaction
from ..people.roles import Permission
from ..refusals import Conflict
from ..reviews.queue import review_of
from ..reviews.review_state import NEEDS_REVIEW, Review, check_may_issue
from ..reviews.signatures import step_now
from ..reviews.trail import calibration_events
from ..workspace import Workspace
from .assess import issuable_result
from .key_labels import key_label
from .record_changes import record_changes
from .worksheet.logbook import operator
from .worksheet.worksheet import Worksheet

_CHANGED = say(
    "this calibration was changed in the meantime, so nothing was issued; check it, and issue it again"
)


def issue_worksheet(workspace: Workspace, name: str, seen: int | None = None) -> Issued:
    """`seen` is the revision that the user saw: nobody issues what they have not seen."""
    workspace.require(Permission.ISSUE)
    if issued := certificate_of(workspace, name):
        return issued
    worksheet = workspace.worksheets.get(name)
    check_seen(worksheet, seen)
    if workspace.user and workspace.lab().review:
        raise Conflict(NEEDS_REVIEW)
    result = issuable_result(workspace, worksheet)
    review = review_of(workspace, name, worksheet, result)

    def check_review() -> None:
        check_may_issue(review, required=workspace.lab().review)

    check_review()
    step = step_now(workspace, name, "issued", operator(worksheet) or "?")
    if workspace.user:
        check_needs_no_checker(result.standard)
    result = replace(result, record=signed_record(result.record, [step] if workspace.user else []))
    return issue_as_seen(workspace, worksheet, result, review, step, check_review)


def check_seen(worksheet: Worksheet, seen: int | None) -> None:
    if seen not in (None, worksheet.revision):
        raise Conflict(say("this calibration has changed since you saw it; look at it again first"))


def check_unchanged(
    workspace: Workspace, database: Transaction, name: str, worksheet: Worksheet, review: Review
) -> None:
    """Since they were read, in Volucert or outside it."""
    if workspace.worksheets.get(name).revision != worksheet.revision:
        raise Conflict(_CHANGED)
    if len(calibration_events(workspace.database, name)) != len(review.events):
        raise Conflict(_CHANGED)
    check_calibration(database, name)


def certificate_of(workspace: Workspace, name: str) -> Issued | None:
    found = workspace.worksheets.find(name)
    return workspace.register.get(found.number) if found and found.number else None


def issue_as_seen(
    workspace: Workspace,
    worksheet: Worksheet,
    result: Evaluation,
    review: Review,
    step: Event,
    before_closing: Callable[[], None],
) -> Issued:
    """Only if the worksheet and its review are still these when the PDF is ready. Until then nothing is locked."""
    store, lang = workspace.worksheets, worksheet.language
    name, person = step.job, step.person

    def close(database: Transaction, number: str) -> None:
        check_unchanged(workspace, database, name, worksheet, review)
        before_closing()
        change = Change("number", "", number, say("Certificate no."))
        store.set_state(Entry("issued", "calibration", name, person, [change]), state="issued", number=number)

    request = IssueRequest(result.record, result.standard, lang, workspace.signer, job=name, issued_by=person)
    issued = _issued_earlier(workspace, review, result.record) or issue_one(
        workspace.register, request, workspace.map_slow, close
    )
    if issued.new:
        return issued
    with workspace.transaction() as database:
        if certificate_of(workspace, name) is None:
            _check_same(issued, result.record, result.standard, lang)
            close(database, issued.number)
    return issued


def _issued_earlier(workspace: Workspace, review: Review, record: Record) -> Issued | None:
    """An earlier release could be stopped between storing a certificate and closing its calibration."""
    numbers = [event.number for event in review.events if event.number]
    if not numbers or record.certificate.replaces in numbers:
        return None
    return workspace.register.get(numbers[-1])


def _check_same(issued: Issued, record: Record, standard: Standard, lang: str) -> None:
    contents = read_contents(issued.pdf)
    changes = record_changes(contents.record, contents.lang, record, lang)
    changes = [change for change in changes if not change.key.startswith("lab.")]
    if changes:
        raise InputError(
            say(
                "these readings were issued as {number}, and this calibration differs from that certificate in: {keys}. It is kept; amend the certificate, or discard this calibration",
                number=issued.number,
                keys=[key_label(change.key, [standard]) or change.key for change in changes[:10]],
            )
        )

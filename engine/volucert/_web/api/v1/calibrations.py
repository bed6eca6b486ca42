"""Start, weigh, change, review and issue a calibration."""

import json

from ...._api.setup.serving import result_json
from ...._ground.errors import gathered
from ...._ground.validation import validated
from ...._lab.calibrations.as_record import State, calibration_state, calibrations_changed_after, listed_state
from ...._lab.calibrations.issue import check_seen, issue_worksheet
from ...._lab.calibrations.sent_readings import append_reading
from ...._lab.calibrations.sent_records import change_by_data, start_from_data
from ...._lab.calibrations.store import ListedCalibration
from ...._lab.certificates.lookup.stored import Issued
from ...._lab.certificates.lookups import certificate_entry
from ...._lab.reviews.sign import CHECKED, Signing, sign_calibration
from ...._lab.reviews.steps import return_to_technician, submit_for_review
from ...page import Page, Visit
from ..bodies import UNFINISHED_RECORD_BODY, ProblemAnswer, body_of, sent_record
from .calibration_schemas import (
    Approval,
    AtVersion,
    CalibrationAnswer,
    CalibrationItem,
    CalibrationStep,
    Changes,
    Discarding,
    NewVersion,
    ReviewStep,
    SentReading,
    Signed,
    Started,
    Submission,
)
from .paging import After, Listing, PageSize, page_of, router_of

router = router_of("calibrations")


@router.post("", status_code=201, openapi_extra=UNFINISHED_RECORD_BODY)
def start_calibration(page: Visit, lang: str | None = None) -> Started:
    """`lang` is the certificate's: by default that of its order, or English."""
    # In a query, the + of zh+en arrives as a space.
    name, remarks = start_from_data(page.workspace, sent_record(page), lang and lang.replace(" ", "+"))
    return Started(id=name, version=_version(page, name), remarks=list(map(page.t, remarks)))


@router.get("")
def list_calibrations(
    page: Visit, state: State | None = None, order: str = "", after: After = 0, limit: PageSize = 100
) -> Listing[CalibrationItem]:
    """The one that was changed last comes last."""
    found = calibrations_changed_after(page.workspace, after, limit + 1, state, order)
    return page_of(page, list(map(_item, found)), limit, lambda last: {"after": last.changed})


def _item(listed: ListedCalibration) -> CalibrationItem:
    return CalibrationItem(
        id=listed.name,
        state=listed_state(listed),
        description=listed.summary.description,
        number=listed.number,
        changed=listed.changed,
    )


@router.get("/{id}")
def get_calibration(page: Visit, id: str) -> CalibrationAnswer:
    found = calibration_state(page.workspace, id)
    return CalibrationAnswer(
        id=id,
        version=found.revision,
        state=found.state,
        number=found.number,
        certificate_status=found.number and certificate_entry(page.workspace.register, found.number).status,
        record=found.record,
        result=json.loads(result_json(found.result, page.t.code)) if found.result else None,
        problems=[ProblemAnswer(**one) for one in page.problems(gathered(found.problems))],
        steps=[CalibrationStep(**step.to_dict()) for step in found.steps],
    )


@router.post("/{id}/readings", openapi_extra=body_of(SentReading))
def add_reading(page: Visit, id: str) -> NewVersion:
    sent = validated(SentReading, page.json())
    version, remarks = append_reading(page.workspace, id, sent.key, sent.series, sent.value)
    return NewVersion(version=version, remarks=list(map(page.t, remarks)))


@router.patch("/{id}", openapi_extra=body_of(Changes))
def change_calibration(page: Visit, id: str) -> NewVersion:
    sent = validated(Changes, page.json())
    version, remarks = change_by_data(page.workspace, id, sent.changes, sent.reason, sent.version)
    return NewVersion(version=version, remarks=list(map(page.t, remarks)))


@router.post("/{id}/submit", openapi_extra=body_of(Submission))
def submit_calibration(page: Visit, id: str) -> NewVersion:
    sent = validated(Submission, page.json())
    submit_for_review(page.workspace, id, sent.note, sent.version)
    return NewVersion(version=sent.version)


@router.post("/{id}/return", openapi_extra=body_of(ReviewStep))
def return_calibration(page: Visit, id: str) -> NewVersion:
    """`note` says what is to be put right."""
    sent = validated(ReviewStep, page.json())
    return_to_technician(page.workspace, id, sent.person, sent.note, sent.version)
    return NewVersion(version=sent.version)


@router.post("/{id}/approve", openapi_extra=body_of(Approval))
def approve_calibration(page: Visit, id: str) -> Signed:
    """The last signature that it needs issues it. Asking again gives the same number."""
    sent = validated(Approval, page.json())
    signing = Signing(sent.person, sent.role, sent.note, seen_revision=sent.version)
    return _signed(page, id, sign_calibration(page.workspace, id, signing, sent.password))


@router.post("/{id}/issue", openapi_extra=body_of(AtVersion))
def issue_calibration(page: Visit, id: str) -> Signed:
    """Where the lab needs no review. Asking again gives the same number."""
    return _signed(page, id, issue_worksheet(page.workspace, id, validated(AtVersion, page.json()).version))


@router.post("/{id}/discard", openapi_extra=body_of(Discarding))
def discard_calibration(page: Visit, id: str) -> NewVersion:
    """It stays in the history."""
    sent, workspace = validated(Discarding, page.json()), page.workspace
    with workspace.transaction():
        check_seen(workspace.worksheets.get(id), sent.version)
        workspace.worksheets.discard(id, sent.reason)
    return NewVersion(version=sent.version)


def _signed(page: Page, name: str, issued: Issued | None) -> Signed:
    remarks = issued.remarks if issued else [CHECKED]
    number = issued.number if issued else None
    return Signed(version=_version(page, name), number=number, remarks=list(map(page.t, remarks)))


def _version(page: Page, name: str) -> int:
    return page.workspace.worksheets.get(name, closed_too=True).revision

"""The pages on which a second person approves or returns a calibration."""

from dataclasses import replace
from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from ...._api import Evaluation
from ...._ground.messages import Message, say
from ...._lab.equipment.equipment_state import alarms_for
from ...._lab.equipment.fixed_equipment import equipment_of_its_own
from ...._lab.orders.order_terms import agreed_terms, departures, order_of, worksheet_terms
from ...._lab.reviews import steps
from ...._lab.reviews.queue import UnderReview, review_queue, under_review
from ...._lab.reviews.sign import CHECKED, Signing, sign_calibration
from ...._lab.reviews.sign_together import note_opened
from ...._lab.reviews.signatures import REVIEWER_ROLES, awaits_check, why_not_signer
from ...._lab.reviews.what_changed import amendment_of, changes_since_weighing
from ...._lab.workspace import Workspace
from ...._presentation.drawing.charts import charts
from ...._presentation.issued.history import CHANGE_HEADINGS
from ...._presentation.readings.reading_log import log_table
from ...._presentation.results import findings
from ...._presentation.results.further_rows import further_rows
from ...._presentation.results.particulars import (
    accuracy,
    condition_rows,
    identity_rows,
    service_rows,
    used_equipment,
)
from ...._presentation.results.result_tables import screen_tables
from ...page import Skip, Visit
from .answers import go_to, link
from .form_fields import stripped

router = APIRouter()
_LISTED = 25  # each is evaluated
_INSPECTED = {True: say("Pass"), False: say("Fail"), None: say("not recorded")}


@router.get("/review")
def queue(page: Visit, older: Skip = 0) -> Response:
    waiting, unreadable = review_queue(page.workspace, _LISTED, older)
    is_full = len(waiting) + len(unreadable) == _LISTED
    return page.html(
        "office/review_queue.html",
        queue=waiting,
        unreadable=unreadable,
        further=older + _LISTED if is_full else None,
    )


@router.get("/review/{name}")
def show(page: Visit, name: str) -> Response:
    workspace = page.workspace
    one = under_review(workspace, name)
    note_opened(workspace, one)
    order = order_of(workspace, one.worksheet)
    terms = worksheet_terms(workspace, one.worksheet)
    shown: dict[str, Any] = {}
    if result := one.result:
        log = log_table(result.record.log)
        entries = zip(log.rows, result.record.log, strict=True)
        amended = [row for row, entry in entries if entry.event not in ("reading", "condition")]
        shown = {
            "tables": screen_tables(result),
            "further": further_rows(result),
            "specification": findings.specification(result),
            "charts": charts(result, page.t),
            "open_findings": [found for found in findings.findings(result) if found.check.status != "met"],
            "particulars": _particulars(result),
            "log": log,
            "amended": replace(log, rows=amended),
        }
    return page.html(
        "office/review.html",
        one=one,
        terms=terms,
        departed=departures(terms, agreed_terms(workspace, order)) if order else {},
        order=order,
        equipment_remarks=[
            *alarms_for(workspace, one.worksheet),
            *equipment_of_its_own(one.worksheet, workspace.lab()),
        ],
        roles=REVIEWER_ROLES,
        awaits_check=bool(one.result and awaits_check(workspace, one.review, one.result)),
        objection=_objection(workspace, one),
        issue_directly=not workspace.lab().review,
        values={},
        amendment=amendment_of(workspace, one),
        changed=changes_since_weighing(workspace, name),
        change_headings=CHANGE_HEADINGS,
        **shown,
    )


def _objection(workspace: Workspace, one: UnderReview) -> Message | None:
    if not workspace.user or not one.result:
        return None
    return why_not_signer(workspace, one.name, workspace.user.name, one.review, one.result.record)


def _particulars(result: Evaluation) -> list[tuple[object, object]]:
    certificate = result.record.certificate
    equipment = [
        (
            title,
            [*filter(None, (one.serial or one.model, one.certificate, one.valid_until)), accuracy(one, unit)],
        )
        for title, one, unit in used_equipment(result)
    ]
    rows: list[tuple[object, object]] = [
        *identity_rows(result),
        (say("Date"), result.record.date),
        *((one.title, _INSPECTED[one.passed]) for one in result.inspections),
        (say("Class assigned"), result.assigned_class),
        *service_rows(result).values(),
        *condition_rows(result),
        *equipment,
        (say("Calibrated by"), certificate.calibrated_by),
        (say("Checked by"), certificate.checked_by),
        (say("Approved by"), certificate.approved_by),
        (say("Notes"), certificate.notes),
    ]
    return [(label, value) for label, value in rows if value]


@router.post("/review/{name}/submit")
def submit(page: Visit, name: str) -> dict[str, Any]:
    workspace = page.workspace
    steps.submit_for_review(workspace, name)
    order = order_of(workspace, workspace.worksheets.get(name))
    return go_to(page, link("/order", number=order.number) if order else "/", [say("Sent for review.")])


@router.post("/review/{name}/approve")
def approve(page: Visit, name: str, seen: str) -> dict[str, Any]:
    password, typed = page.typed().get("password", ""), stripped(page.typed())
    signing = Signing(typed.get("person", ""), typed.get("role") or None, typed.get("note", ""), seen)
    issued = sign_calibration(page.workspace, name, signing, password)
    if issued is None:
        return go_to(page, "/review", [CHECKED])
    return go_to(page, link("/certificate", number=issued.number), issued.remarks)


@router.post("/review/{name}/return")
def send_back(page: Visit, name: str) -> dict[str, Any]:
    typed = stripped(page.typed())
    steps.return_to_technician(page.workspace, name, typed.get("person", ""), typed.get("note", ""))
    return go_to(page, "/review", [say("Returned by the reviewer")])

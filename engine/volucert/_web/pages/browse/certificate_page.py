"""One issued certificate: its page, its files, and amending it."""

from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from ...._api import Evaluation, InputError
from ...._api.certificates.issuing import stored_raw_record
from ...._ground.messages import say
from ...._lab.calibrations.start import amend_certificate
from ...._lab.certificates import lookups
from ...._lab.certificates.withdraw import withdraw_certificate
from ...._lab.reviews.trail import certificate_events
from ...._presentation.drawing.charts import charts
from ...._presentation.issued.register_lists import EVENT_HEADINGS, event_rows
from ...._presentation.results.basis import specification
from ...._presentation.results.further_rows import further_rows
from ...._presentation.results.particulars import identity_rows, service_rows
from ...._presentation.results.result_tables import screen_tables
from ...page import Page, Visit, download, download_name
from ..lab_work.answers import go_to, link

router = APIRouter()


@router.get("/certificate")
def certificate(page: Visit, number: str) -> Response:
    register = page.workspace.register
    entry = lookups.certificate_entry(register, number)
    result, correction, problems = None, None, []
    try:
        correction = lookups.todays_correction(register, number)
        result = lookups.stored_result(register, number)
    except InputError as error:
        problems = [problem.message for problem in error.problems]
    return page.html(
        "certificate.html",
        entry=entry,
        correction=correction,
        problems=problems,
        event_headings=EVENT_HEADINGS,
        events=event_rows(certificate_events(register.path, number)),
        **_results(page, result),
    )


def _results(page: Page, result: Evaluation | None) -> dict[str, Any]:
    if result is None:
        return {
            "identity": [],
            "tables": [],
            "charts": [],
            "reasons": [],
            "specification": [],
            "inspections": [],
        }
    return {
        "identity": [*identity_rows(result), *service_rows(result).values()],
        "tables": screen_tables(result),
        "further": further_rows(result),
        "charts": charts(result, page.t),
        "reasons": result.reasons,
        "specification": specification(result),
        "inspections": result.inspections,
    }


@router.get("/certificate/{document}")
def document(page: Visit, number: str, document: str) -> Response:
    register = page.workspace.register
    issued = register.get(number)
    name = download_name(issued)
    match document:
        case "raw.pdf":
            return download(stored_raw_record(issued, page.workspace.lab()), name, "raw.pdf")
        case "record.toml":
            return download(lookups.stored_record(register, number), name, "toml")
        case "dcc.xml":
            return download(issued.dcc, name, "xml")
    return download(issued.pdf, name, "pdf")


@router.post("/certificate/amend")
def amend(page: Visit, number: str) -> dict[str, Any]:
    name = amend_certificate(page.workspace, number)
    said = say(
        "The equipment is as on the original. To take the laboratory's present details, choose it again."
    )
    return {"go": f"/jobs/{name}", "said": [page.t(said)]}


@router.post("/certificate/withdraw")
def withdraw(page: Visit, number: str) -> dict[str, Any]:
    withdraw_certificate(page.workspace.database, number, page.reason(), page.workspace.user)
    said = say("{number} is withdrawn. Tell the customer, and have its label taken off.", number=number)
    return go_to(page, link("/certificate", number=number), [said])

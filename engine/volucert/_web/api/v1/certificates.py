"""The register's entries, and their files."""

import datetime
from typing import Any

from fastapi.responses import Response
from pydantic import BaseModel, Field

from ...._ground.validation import Model, String, validated
from ...._lab.calibrations.start import amend_certificate
from ...._lab.certificates import lookups
from ...._lab.certificates.register import Register
from ...._lab.certificates.withdraw import withdraw_certificate
from ...._lab.database.database import NO_REGISTER
from ...._lab.refusals import NotFound
from ...page import Page, Visit, download, download_name
from ..bodies import body_of
from .calibration_schemas import Started
from .paging import Listing, PageSize, page_of, router_of

router = router_of("certificates")


class Qualification(BaseModel):
    id: str
    text: str


class CertificateAnswer(BaseModel):
    number: str
    status: str = Field(description="valid, replaced or withdrawn. Treat any other as not valid.")
    issued: datetime.date
    date: datetime.date
    due: datetime.date | None
    serial: str
    asset: str
    maker: str
    model: str
    customer: str
    order: str
    standard: str
    verdict: str
    as_found_verdict: str | None
    qualifications: list[Qualification] = Field(description="Show them wherever you show the verdict.")
    replaces: str | None
    reason: str | None
    replaced_by: str | None
    withdrawn: dict[str, str] | None = Field(description="Its time, person and reason.")
    fault: str | None = Field(description="Set where the stored entry is not as it was written.")
    equipment: list[dict[str, str]]
    series: list[dict[str, Any]]


def _answer(page: Page, entry: lookups.CertificateEntry) -> CertificateAnswer:
    return CertificateAnswer(**entry.to_dict(page.t))


@router.get("")
def list_certificates(
    page: Visit, search: str = "", before: str = "", limit: PageSize = 100
) -> Listing[CertificateAnswer]:
    """The latest first. `search` is as on the Register page."""
    register, found = page.workspace.register, []
    if lookups.has_register(register):
        found = lookups.find_certificates(register, lookups.Query(search), before=before, most=limit + 1)
    return page_of(
        page, [_answer(page, entry) for entry in found], limit, lambda last: {"before": last.number}
    )


# A number may hold slashes, so the longer paths come first.
@router.get(
    "/{number:path}/pdf", response_class=Response, responses={200: {"content": {"application/pdf": {}}}}
)
def get_pdf(page: Visit, number: str) -> Response:
    issued = _register(page).get(number)
    return download(issued.pdf, download_name(issued), "pdf")


@router.get(
    "/{number:path}/dcc", response_class=Response, responses={200: {"content": {"application/xml": {}}}}
)
def get_dcc(page: Visit, number: str) -> Response:
    issued = _register(page).get(number)
    return download(issued.dcc, download_name(issued), "xml")


@router.get("/{number:path}")
def get_certificate(page: Visit, number: str) -> CertificateAnswer:
    return _answer(page, lookups.certificate_entry(_register(page), number))


@router.post("/{number:path}/amend", status_code=201)
def amend(page: Visit, number: str) -> Started:
    """Starts a calibration with all that the certificate holds. Change it, and give `certificate.reason`."""
    _register(page)
    name = amend_certificate(page.workspace, number)
    return Started(id=name, version=page.workspace.worksheets.get(name).revision)


class Withdrawing(Model):
    reason: String


@router.post("/{number:path}/withdraw", openapi_extra=body_of(Withdrawing))
def withdraw(page: Visit, number: str) -> CertificateAnswer:
    """It cannot be undone."""
    reason = validated(Withdrawing, page.json()).reason
    withdraw_certificate(_register(page).path, number, reason, page.workspace.user)
    return get_certificate(page, number)


def _register(page: Page) -> Register:
    if not lookups.has_register(page.workspace.register):
        raise NotFound(NO_REGISTER)
    return page.workspace.register

"""Verify one file, or recheck the whole register."""

from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from ...._api.certificates import verifying
from ...._lab.certificates.lookups import has_register
from ...._presentation.issued.verification_report import answers, headline, recall_summary, sections
from ...page import Visit

router = APIRouter()


@router.get("/verify")
def verify_page(page: Visit) -> Response:
    return page.html("verify.html")


@router.put("/verify")
def verify(page: Visit) -> dict[str, Any]:
    register = page.workspace.register
    found = verifying.verify(page.body, register=register if has_register(register) else None)
    report = found.in_words(page.t)
    part = page.part(
        "report.html",
        ok=found.ok,
        headline=headline(report),
        answers=answers(report),
        sections=sections(report),
    )
    return {"parts": {"report": part}}


@router.get("/recheck")
def recheck(page: Visit) -> Response:
    register = page.workspace.register
    own_standards = page.workspace.catalogue().folders
    recalls = verifying.recheck(register, standards_dirs=own_standards) if has_register(register) else []
    summary = recall_summary([recall.too_kind for recall in recalls])
    return page.html(
        "recheck.html",
        recalls=recalls,
        summary=summary,
        remarks=verifying.not_rechecked(register, own_standards),
    )

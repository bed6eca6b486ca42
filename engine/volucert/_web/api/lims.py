"""The routes for a LIMS. A record sent here can name no file."""

from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from ... import _api as api
from ..._api.setup.serving import result_json
from ..._ground.messages import say
from ..._lab.equipment.service_periods import check_was_in_service
from ..._lab.refusals import NotAllowed
from ..page import Page, Visit, download
from .bodies import RECORD_BODY, REFUSALS, sent_record

router = APIRouter(prefix="/api")


def _result(page: Page, own_lab: bool, **options: Any) -> api.Evaluation:
    data = sent_record(page)
    if own_lab:
        data["lab"] = page.workspace.lab()
    if page.workspace.specimen and isinstance(data.setdefault("certificate", {}), dict):
        data["certificate"]["specimen"] = True
    record = api.parse_record(data).unsigned()
    result = api.evaluate(record, standards_dirs=page.workspace.folders(), **options)
    if own_lab:
        check_was_in_service(page.workspace.database, result.record, result.verdict, result.used_equipment)
    return result


@router.post("/evaluate", openapi_extra=RECORD_BODY, responses=REFUSALS)
def evaluate(page: Visit, lang: str = "en", monte_carlo: bool = False, own_lab: bool = False) -> Response:
    """The result, as `volucert evaluate --json` prints it.

    With `own_lab`, the workbench's lab file is the record's.
    """
    result = _result(page, own_lab, monte_carlo=monte_carlo)
    return Response(result_json(result, lang), media_type="application/json")


@router.post(
    "/certify",
    openapi_extra=RECORD_BODY,
    response_class=Response,
    responses={200: {"content": {"application/pdf": {}}}, **REFUSALS},
)
def certify(page: Visit, lang: str = "en", draft: bool = False, own_lab: bool = False) -> Response:
    """The certificate, as `volucert certify` writes it. It is neither signed nor entered in the register."""
    if own_lab and page.workspace.user and not draft:
        message = say(
            "in a laboratory with users, only a draft is printed in its name here; issue through /api/v1"
        )
        raise NotAllowed(message, "own_lab")
    result = _result(page, own_lab)
    # In a query, the + of zh+en arrives as a space.
    return download(
        api.certify(result, lang.replace(" ", "+"), draft=draft),
        result.record.certificate.number or "draft",
        "pdf",
    )

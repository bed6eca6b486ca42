"""The routes for a LIMS. A record sent here can name no file."""

from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from ... import _api as api
from ..._api.computer.serving import result_json
from ..._ground.encoding import decode
from ..._ground.toml_text import parse_toml
from ..page import Page, Visit, download

router = APIRouter(prefix="/api")
_REFERENCE = {"schema": {"$ref": "#/components/schemas/Record"}}
_BODY = {
    "requestBody": {
        "required": True,
        "content": {"application/json": _REFERENCE, "application/toml": {"schema": {"type": "string"}}},
    }
}
_PROBLEM = {
    "type": "object",
    "properties": {name: {"type": "string"} for name in ("field", "file", "message")},
}
_REFUSED: dict[int | str, dict[str, Any]] = {
    422: {
        "description": "Bad input",
        "content": {
            "application/json": {
                "schema": {"type": "object", "properties": {"detail": {"type": "array", "items": _PROBLEM}}}
            }
        },
    },
    413: {"description": "The request is too large"},
    403: {"description": "A foreign Host or Origin"},
}


def _result(page: Page, own_lab: bool, **options: Any) -> api.Evaluation:
    media = page.request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if media not in ("application/json", "application/toml"):
        raise api.InputError("send the record as application/json or application/toml", "Content-Type")
    data = page.json() if media == "application/json" else parse_toml(decode(page.body).text)
    if own_lab:
        data["lab"] = page.workspace.lab()
    if page.workspace.specimen and isinstance(data.setdefault("certificate", {}), dict):
        data["certificate"]["specimen"] = True
    record = api.parse_record(data)
    return api.evaluate(record, standards_dirs=page.workspace.folders(), **options)


@router.post("/evaluate", openapi_extra=_BODY, responses=_REFUSED)
def evaluate(page: Visit, lang: str = "en", monte_carlo: bool = False, own_lab: bool = False) -> Response:
    """The result, as `volucert evaluate --json` prints it.

    With `own_lab`, the workbench's lab file is the record's.
    """
    result = _result(page, own_lab, monte_carlo=monte_carlo)
    return Response(result_json(result, lang), media_type="application/json")


@router.post(
    "/certify",
    openapi_extra=_BODY,
    response_class=Response,
    responses={200: {"content": {"application/pdf": {}}}, **_REFUSED},
)
def certify(page: Visit, lang: str = "en", draft: bool = False, own_lab: bool = False) -> Response:
    """The certificate, as `volucert certify` writes it. It is neither signed nor entered in the register."""
    result = _result(page, own_lab)
    # In a query, the + of zh+en arrives as a space.
    return download(
        api.certify(result, lang.replace(" ", "+"), draft=draft),
        result.record.certificate.number or "draft",
        "pdf",
    )

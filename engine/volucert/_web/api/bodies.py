"""Read a request's body, and describe it for OpenAPI. The guard has read its bytes, so FastAPI does neither."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from ..._api.setup.serving import record_schemas
from ..._ground.encoding import decode
from ..._ground.errors import InputError
from ..._ground.toml_text import parse_toml
from ..page import Page

_COMPONENT = "#/components/schemas/{model}"
_described_models: list[type[BaseModel]] = []


class ProblemAnswer(BaseModel):
    field: str = ""
    file: str = ""
    message: str


class Refusal(BaseModel):
    detail: list[ProblemAnswer]


def _refusals(descriptions: Mapping[int, str]) -> dict[int | str, dict[str, Any]]:
    return {status: {"description": text, "model": Refusal} for status, text in descriptions.items()}


REFUSALS = _refusals(
    {
        401: "Not logged in",
        403: "Not allowed, or a foreign Host or Origin",
        413: "The request is too large",
        422: "Bad input",
    }
)
STATE_REFUSALS = _refusals({404: "There is none", 409: "A stale version, or the wrong state"})


def _body(name: str, **other_forms: object) -> dict[str, Any]:
    content = {"application/json": {"schema": {"$ref": _COMPONENT.format(model=name)}}, **other_forms}
    return {"requestBody": {"required": True, "content": content}}


RECORD_BODY = _body("Record", **{"application/toml": {"schema": {"type": "string"}}})
UNFINISHED_RECORD_BODY = _body("UnfinishedRecord", **{"application/toml": {"schema": {"type": "string"}}})


def body_of(model: type[BaseModel]) -> dict[str, Any]:
    _described_models.append(model)
    return _body(model.__name__)


def sent_record(page: Page) -> dict[str, Any]:
    media = page.request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if media not in ("application/json", "application/toml"):
        raise InputError("send the record as application/json or application/toml", "Content-Type")
    return page.json() if media == "application/json" else parse_toml(decode(page.body).text)


def with_bodies(openapi: Mapping[str, Any]) -> dict[str, Any]:
    """With the schemas of the bodies, and with the token."""
    models = [(model, "validation") for model in _described_models]
    bodies = models_json_schema(models, ref_template=_COMPONENT)[1]["$defs"]  # type: ignore[arg-type]
    schemas = {**bodies, **openapi["components"]["schemas"], **record_schemas()}
    schemas["UnfinishedRecord"] = {
        **schemas["Record"],
        "title": "UnfinishedRecord",
        "description": "A record that may still lack its conditions, its series, or their readings.",
        "required": ["standard", "instrument"],
    }
    token = {"type": "http", "scheme": "bearer", "description": "Needed once the lab has users."}
    components = {"schemas": schemas, "securitySchemes": {"token": token}}
    return {**openapi, "components": components, "security": [{"token": []}, {}]}

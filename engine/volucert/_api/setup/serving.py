"""What a server needs besides a workspace: the JSON that it exchanges, and the font of its pages."""

import json
from typing import Any

from ..._authoring.schema import schema
from ..._certificate.fonts import font_file
from ..._certificate.pages.html import html_language
from ..._evaluation import Evaluation
from ..._ground.language import language
from ..evaluating.side_by_side import as_dict, as_json

__all__ = ["font_file", "html_language", "record_schemas", "result_json"]


def result_json(result: Evaluation, lang: str) -> str:
    return as_json(as_dict(result, language(lang, result.record.lab.locales_dir)))


def record_schemas() -> dict[str, Any]:
    """As the components of an OpenAPI description."""
    record = json.loads(json.dumps(schema("record")).replace("#/$defs/", "#/components/schemas/"))
    del record["$schema"]
    return {**record.pop("$defs"), "Record": record}

"""JSON Schemas of the files that users write, for their editors."""

from typing import Any

from .._record import Lab, Record
from .._standard import Standard
from .._weighings import TableOptions

KINDS = ("standard", "record", "lab")
_TEXT = {"type": "string"}


def schema(kind: str) -> dict[str, Any]:
    models: dict[str, type[Standard | Record | Lab]] = {"standard": Standard, "record": Record, "lab": Lab}
    found = models[kind].model_json_schema()
    properties, parts = found["properties"], found["$defs"]
    if kind == "standard":
        # An overlay gives only what it changes, so no entry's keys are required of one file.
        properties |= {key: {"type": ["string", "array"], "items": _TEXT} for key in ("extends", "remove")}
        found["required"] = ["format", "id", "revision", "code", "title"]
        for name, part in parts.items():
            if name not in ("Source", "Example", "Expectation"):
                part.pop("required", None)
    elif kind == "record":
        properties["lab"] = {"anyOf": [_TEXT, properties["lab"]]}
        properties["equipment"]["additionalProperties"] = {
            "anyOf": [_TEXT, properties["equipment"]["additionalProperties"]]
        }
        outcome = properties["inspections"]["additionalProperties"]
        properties["inspections"]["additionalProperties"] = {"anyOf": [{"enum": ["pass", "fail"]}, outcome]}
        parts["Instrument"].pop("required")  # its model may give them
        parts["Series"]["properties"] = (
            TableOptions.model_json_schema()["properties"] | {"file": _TEXT} | parts["Series"]["properties"]
        )
        del parts["Series"]["required"]
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | found

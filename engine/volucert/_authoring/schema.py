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
    if kind == "standard":
        _allow_overlays(found)
    elif kind == "record":
        _allow_shorthands(found)
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **found}


def _allow_overlays(standard: dict[str, Any]) -> None:
    """An overlay gives only what it changes, so no entry's keys are required of one file."""
    for key in ("extends", "remove"):
        standard["properties"][key] = {"type": ["string", "array"], "items": _TEXT}
    standard["required"] = ["format", "id", "revision", "code", "title"]
    for name, part in standard["$defs"].items():
        if name not in ("Source", "Example", "Expectation"):
            part.pop("required", None)


def _allow_shorthands(record: dict[str, Any]) -> None:
    """A record's file may name what the loaded record holds: a lab file, equipment, a model, a weighing file."""
    properties, parts = record["properties"], record["$defs"]
    properties["lab"] = {"anyOf": [_TEXT, properties["lab"]]}
    for table, shorthand in (("equipment", _TEXT), ("inspections", {"enum": ["pass", "fail"]})):
        properties[table]["additionalProperties"] = {
            "anyOf": [shorthand, properties[table]["additionalProperties"]]
        }
    of_a_file = TableOptions.model_json_schema()["properties"]
    parts["Series"]["properties"] = {**of_a_file, "file": _TEXT, **parts["Series"]["properties"]}
    del parts["Instrument"]["required"], parts["Series"]["required"]

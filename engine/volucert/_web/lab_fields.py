"""The fields of the lab form, from the lab file's keys and back."""

from typing import Any

from .._authoring.form import Field
from .._messages import say
from .._record import Lab
from .._record.equipment import Uncertainty
from .._validation import choose, parse_date

_OTHER_LANGUAGES = {"zh": "中文", "ja": "日本語"}
IDENTITY = [
    Field("name", say("Name"), required=True),
    Field("address", say("Address")),
    Field("contact", say("Contact")),
    Field("country", say("Country code")),
    Field(
        "number_pattern",
        say("Pattern of certificate numbers"),
        default=Lab.model_fields["number_pattern"].default,
    ),
    Field("paper", say("Paper"), "choice", required=True, choices={"A4": "A4", "Letter": "Letter"}),
    Field("traceability", say("Traceability statement")),
    Field("accreditation", say("Accreditation statement")),
]
TRANSLATED = [
    Field(f"{one.key}:{code}", say("{title} ({details})", title=one.label, details=name))
    for one in IDENTITY[:2]
    for code, name in _OTHER_LANGUAGES.items()
]
OF_EQUIPMENT = [
    Field("name", say("Name")),
    Field("model", say("Model")),
    Field("serial", say("Serial no.")),
    Field("certificate", say("Certificate no.")),
    Field("valid_until", say("Valid until"), "date"),
    Field("resolution", say("Resolution"), "quantity"),
]
FORMS = {
    "expanded": say("expanded, with k"),
    "half_width": say("± half-width, rectangular"),
    "standard": say("standard uncertainty"),
}


def shown(value: object, code: str = "en") -> str:
    return str(
        value.get(code, "") if isinstance(value, dict) else "" if value is None or code != "en" else value
    )


def set_wording(table: dict[str, Any], key: str, text: str, code: str = "en") -> None:
    """Changes one language's wording, and leaves the others."""
    if text == shown(table.get(key), code):
        return
    old = table.get(key, "")
    wordings = {
        language: words
        for language, words in ((old if isinstance(old, dict) else {"en": old}) | {code: text}).items()
        if words
    }
    table.pop(key, None)
    table |= {key: wordings["en"] if list(wordings) == ["en"] else wordings} if wordings else {}


def accuracy_fields(key: str, stated: Uncertainty | None) -> dict[str, str]:
    if not stated:
        return {}
    return {
        key: str(stated.size),
        f"{key}:form": next(name for name in FORMS if getattr(stated, name)),
        f"{key}.k": f"{stated.k:g}" if stated.k else "",
    }


def merged_equipment(stored: dict[str, Any], typed: dict[str, str], prefix: str) -> dict[str, Any]:
    one = dict(stored)
    for field in OF_EQUIPMENT:
        if (text := typed.get(f"{prefix}.{field.key}")) is not None:
            set_wording(one, field.key, text)
    if isinstance(one.get("valid_until"), str):
        one["valid_until"] = parse_date(one["valid_until"])
    if (size := typed.get(f"{prefix}.accuracy")) is not None:
        old, shape = one.pop("accuracy", {}), choose(typed.get(f"{prefix}.accuracy:form", "expanded"), FORMS)
        others = {key: old[key] for key in ("dof", "distribution") if key in old and shape in old}
        one |= (
            {
                "accuracy": {shape: size}
                | ({"k": typed.get(f"{prefix}.accuracy.k") or 2} if shape == "expanded" else {})
                | others
            }
            if size
            else {}
        )
    return one

"""Elements of the DCC and D-SI schemas, with their texts in each language."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement

from ..._evaluation import Result
from ..._language import Language

_SI = {
    "nL": r"\nano\litre", "µL": r"\micro\litre", "mL": r"\milli\litre", "L": r"\litre", "mm": r"\milli\metre", "mg": r"\milli\gram",
    "°C": r"\degreecelsius", "K": r"\kelvin", "hPa": r"\hecto\pascal", "%": r"\percent", "h": r"\hour", "steps": r"\one", "": r"\one",
    "µL/mg": r"\micro\litre\milli\gram\tothe{-1}", "kg/m³": r"\kilogram\metre\tothe{-3}",
}  # fmt: skip
CONFORMITY = {
    "pass": "pass",
    "fail": "fail",
    "conditional_pass": "conditionalPass",
    "conditional_fail": "conditionalFail",
}


def add(parent: Element, path: str, text: object = None, **attributes: str) -> Element:
    for name in path.split("/"):
        parent = SubElement(parent, name if ":" in name else f"dcc:{name}")
    parent.attrib.update(attributes)
    parent.text = None if text is None else " ".join(str(text).split())
    return parent


class Writer:
    def __init__(self, result: Result, languages: Sequence[Language]) -> None:
        self.result, self.record, self.languages = result, result.record, languages
        self.codes = [language.code[:2] for language in languages]

    def text(self, parent: Element, path: str, *contents: object) -> None:
        holder = add(parent, path)
        for content in contents:
            for code, language in zip(self.codes, self.languages, strict=True):
                add(holder, "content", language(content), lang=code)

    def named(self, parent: Element, path: str, name: object, **attributes: str) -> Element:
        self.text(element := add(parent, path, **attributes), "name", name)
        return element

    def contact(self, parent: Element, path: str, name: object, address: object) -> None:
        self.text(self.named(parent, path, name), "location/further", address)

    def quantity(self, parent: Element, name: object, value: object, unit: str, kind: str = "") -> Element:
        quantity = self.named(parent, "quantity", name, **({"refType": kind} if kind else {}))
        real = add(quantity, "si:real")
        add(real, "si:value", value)
        add(real, "si:unit", _SI.get(unit, f"|{unit}"))
        return quantity

    def identified(self, parent: Element, model: str, numbers: dict[str, str]) -> None:
        if model:
            add(parent, "model", model)
        holder = add(parent, "identifications") if any(numbers.values()) else parent
        for issuer, number in numbers.items():
            if number:
                add(identification := add(holder, "identification"), "issuer", issuer)
                add(identification, "value", number)

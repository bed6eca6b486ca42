"""Elements of the DCC and D-SI schemas, with their texts in each language."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement

from ..._evaluation import Evaluation
from ..._ground.language import Language
from ..._ground.version import __version__

_SI = {
    "nL": r"\nano\litre", "µL": r"\micro\litre", "mL": r"\milli\litre", "L": r"\litre", "mm": r"\milli\metre",
    "m": r"\metre", "µg": r"\micro\gram", "kg": r"\kilogram", "mg": r"\milli\gram", "g": r"\gram", "°C": r"\degreecelsius", "K": r"\kelvin", "hPa": r"\hecto\pascal",
    "%": r"\percent", "s": r"\second", "min": r"\minute", "h": r"\hour", "steps": r"\one", "": r"\one",
    "µL/mg": r"\micro\litre\milli\gram\tothe{-1}", "kg/m³": r"\kilogram\metre\tothe{-3}",
}  # fmt: skip
# A refType is a list. The first name is the one that other tools read, and the second the one that we wrote before.
SERIAL_NUMBER = "basic_serialNumber basic_serialNo"
ORDER_NUMBER = "basic_orderNumber basic_orderNo"
# The schema has no word for "inconclusive" or "not assessed"; the declaration beside it has.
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


def si_unit(unit: str) -> str:
    """D-SI marks a unit that it does not know with a bar."""
    return _SI.get(unit, "|" + unit.replace(" ", "_"))


class Writer:
    def __init__(self, result: Evaluation, languages: Sequence[Language]) -> None:
        self.result, self.record = result, result.record
        # PTB's rules want each language once, and one text in each.
        self.languages: dict[str, Language] = {}
        for language in languages:
            self.languages.setdefault(language.code[:2], language)

    def text(self, parent: Element, path: str, *sentences: object, between: str = " ") -> None:
        holder = add(parent, path)
        for code, language in self.languages.items():
            add(holder, "content", between.join(map(language, sentences)), lang=code)

    def named(self, parent: Element, path: str, name: object, **attributes: str) -> Element:
        element = add(parent, path, **attributes)
        self.text(element, "name", name)
        return element

    def software(self, parent: Element, path: str) -> None:
        add(self.named(parent, f"{path}/software", "Volucert"), "release", f"v{__version__}")

    def contact(self, parent: Element, path: str, name: object, address: object, **ways: str) -> None:
        contact = self.named(parent, path, name)
        for way, value in ways.items():
            if value:
                add(contact, way, value)
        self.text(contact, "location/further", address)

    def quantity(self, parent: Element, name: object, value: object, unit: str, kind: str) -> Element:
        quantity = self.named(parent, "quantity", name, refType=kind)
        real = add(quantity, "si:real")
        add(real, "si:value", value)
        add(real, "si:unit", si_unit(unit))
        return quantity

    def conformity(self, parent: Element, verdict: str, label: object) -> Element:
        meta = add(parent, "metaData", refType="basic_conformity")
        self.text(meta, "declaration", label)
        if verdict in CONFORMITY:
            add(meta, "conformity", CONFORMITY[verdict])
        return meta

    def identified(self, parent: Element, model: str, numbers: Sequence[tuple[str, str, str]]) -> None:
        """Each number comes with its issuer and its refType."""
        if model:
            add(parent, "model", model)
        given = [entry for entry in numbers if entry[0]]
        holder = add(parent, "identifications") if given else parent
        for number, issuer, kind in given:
            identification = add(holder, "identification", refType=kind)
            add(identification, "issuer", issuer)
            add(identification, "value", number)

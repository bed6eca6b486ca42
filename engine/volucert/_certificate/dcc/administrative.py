"""Who calibrated what for whom."""

from xml.etree.ElementTree import Element

from ..._ground.formula.values import squeezed
from ..._ground.messages import Text, say
from ..._presentation.results import particulars
from ..._presentation.results.signature_lines import is_issued_without_review
from ..._presentation.wording import labelled
from ..._record import Record
from .statement_elements import statements
from .writer import ORDER_NUMBER, SERIAL_NUMBER, Writer, add

UNKNOWN_COUNTRY = "ZZ"
_NAMESPACES = {
    "basic": (
        say("The DKD's names for all quantities"),
        "https://digilab.ptb.de/dkd/refType/vocab/index.php?tema=2",
    ),
    "volucert": (say("Volucert's own names, which its manual lists"), "urn:volucert:ref-types"),
}


def administrative(xml: Writer, root: Element) -> None:
    record = xml.record
    data = add(root, "administrativeData")
    xml.software(data, "dccSoftware")
    _namespaces(xml, add(data, "refTypeDefinitions"))
    _core(xml, add(data, "coreData"))
    _item(xml, xml.named(data, "items/item", particulars.item_name(xml.result)))
    lab = record.lab
    xml.contact(
        data, "calibrationLaboratory/contact", lab.name, lab.address, eMail=lab.email, phone=lab.telephone
    )
    _people(xml, add(data, "respPersons"))
    xml.contact(data, "customer", record.customer.name, record.customer.address)
    statements(xml, add(data, "statements"))


def _namespaces(xml: Writer, holder: Element) -> None:
    for namespace, (name, link) in _NAMESPACES.items():
        definition = xml.named(holder, "refTypeDefinition", name)
        add(definition, "namespace", namespace)
        add(definition, "link", link)


def _location(record: Record) -> str:
    """A place is one of the lab's own rooms, unless it names the customer or the lab lists others."""
    place, lab = _spellings(record.certificate.place), record.lab

    def names(*texts: str | Text) -> bool:
        return any(name in own for text in texts for name in _spellings(text) for own in place)

    if not place or names(lab.name, lab.address, *lab.rooms):
        return "laboratory"
    if names(record.customer.name, record.customer.address):
        return "customer"
    return "other" if lab.rooms else "laboratory"


def _spellings(text: str | Text) -> list[str]:
    return [squeezed(one) for one in ([text] if isinstance(text, str) else text.values()) if one]


def _core(xml: Writer, core: Element) -> None:
    record, given = xml.record, xml.record.certificate
    add(core, "countryCodeISO3166_1", record.lab.country or UNKNOWN_COUNTRY)
    for code in xml.languages:
        add(core, "usedLangCodeISO639_1", code)
    add(core, "mandatoryLangCodeISO639_1", next(iter(xml.languages)))
    add(core, "uniqueIdentifier", given.number)
    xml.identified(core, "", [(given.order, "other", ORDER_NUMBER)])
    fields = {
        "receiptDate": given.received,
        "beginPerformanceDate": record.date,
        "endPerformanceDate": record.date,
        "performanceLocation": _location(record),  # the place itself is among the statements
        "issueDate": given.issued,
    }
    for name, value in fields.items():
        if value:
            add(core, name, value)
    if given.replaces:
        change = add(core, "reportAmendedSubstituted")
        add(change, "typeOfChange", "substituted")
        add(change, "replacedUniqueIdentifier", given.replaces)


def _item(xml: Writer, item: Element) -> None:
    instrument = xml.record.instrument
    attributes = [labelled(*row) for row in particulars.attribute_rows(xml.result).values()]
    xml.text(item, "description", *attributes, between="; ")
    if instrument.maker:
        xml.named(item, "manufacturer", instrument.maker)
    numbers = [
        (instrument.serial, "manufacturer", SERIAL_NUMBER),
        (instrument.asset, "owner", "volucert_assetNo"),
    ]
    xml.identified(item, instrument.model, numbers)


def _people(xml: Writer, people: Element) -> None:
    for role in ("calibrated_by", "checked_by", "approved_by"):
        name = getattr(xml.record.certificate, role)
        if name:
            person = add(people, "respPerson")
            xml.named(person, "person", name)
            is_issuer = role == "approved_by" and is_issued_without_review(xml.record)
            add(person, "role", "issued_by" if is_issuer else role)
            add(person, "mainSigner", str(role == "approved_by").lower())

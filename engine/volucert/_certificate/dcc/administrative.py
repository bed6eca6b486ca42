"""Who calibrated what for whom."""

from xml.etree.ElementTree import Element

from ..._presentation.results import particulars
from ..._presentation.wording import labelled
from .statement_elements import statements
from .writer import Writer, add

UNKNOWN_COUNTRY = "ZZ"


def administrative(xml: Writer, root: Element) -> None:
    record = xml.record
    data = add(root, "administrativeData")
    xml.software(data, "dccSoftware")
    _core(xml, add(data, "coreData"))
    _item(xml, xml.named(data, "items/item", particulars.item_name(xml.result)))
    xml.contact(data, "calibrationLaboratory/contact", record.lab.name, record.lab.address)
    _people(xml, add(data, "respPersons"))
    xml.contact(data, "customer", record.customer.name, record.customer.address)
    statements(xml, add(data, "statements"))


def _core(xml: Writer, core: Element) -> None:
    record, given = xml.record, xml.record.certificate
    add(core, "countryCodeISO3166_1", record.lab.country or UNKNOWN_COUNTRY)
    for code in xml.languages:
        add(core, "usedLangCodeISO639_1", code)
    add(core, "mandatoryLangCodeISO639_1", next(iter(xml.languages)))
    add(core, "uniqueIdentifier", given.number)
    xml.identified(core, "", [(given.order, "other", "basic_orderNo")])
    fields = {
        "receiptDate": given.received,
        "beginPerformanceDate": record.date,
        "endPerformanceDate": record.date,
        "performanceLocation": "other" if given.place else "laboratory",  # the place is among the statements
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
        (instrument.serial, "manufacturer", "basic_serialNo"),
        (instrument.asset, "owner", "volucert_assetNo"),
    ]
    xml.identified(item, instrument.model, numbers)


def _people(xml: Writer, people: Element) -> None:
    for role in ("calibrated_by", "checked_by", "approved_by"):
        name = getattr(xml.record.certificate, role)
        if name:
            person = add(people, "respPerson")
            xml.named(person, "person", name)
            add(person, "role", role)
            add(person, "mainSigner", str(role == "approved_by").lower())

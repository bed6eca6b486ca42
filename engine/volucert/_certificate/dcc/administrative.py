"""Who calibrated what for whom, and the statements made."""

from xml.etree.ElementTree import Element

from ..._evaluation import words
from ..._messages import say
from ..._presentation import findings, particulars
from ..._version import __version__
from .writer import CONFORMITY, Writer, add

UNKNOWN_COUNTRY = "ZZ"


def administrative(xml: Writer, root: Element) -> None:
    record, given = xml.record, xml.record.certificate
    data = add(root, "administrativeData")
    add(xml.named(data, "dccSoftware/software", "Volucert"), "release", __version__)
    core = add(data, "coreData")
    add(core, "countryCodeISO3166_1", record.lab.country or UNKNOWN_COUNTRY)
    for code in xml.codes:
        add(core, "usedLangCodeISO639_1", code)
    place = "other" if given.place else "laboratory"  # the place itself is among the statements
    fields = {
        "mandatoryLangCodeISO639_1": xml.codes[0],
        "uniqueIdentifier": given.number,
        "receiptDate": given.received,
        "beginPerformanceDate": record.date,
        "endPerformanceDate": record.date,
        "performanceLocation": place,
        "issueDate": given.issued,
    }
    for name, value in fields.items():
        if value:
            add(core, name, value)
    if given.replaces:
        change = add(core, "reportAmendedSubstituted")
        add(change, "typeOfChange", "substituted")
        add(change, "replacedUniqueIdentifier", given.replaces)
    item = xml.named(data, "items/item", particulars.item_name(xml.result))
    xml.text(
        item,
        "description",
        *(
            say("{label}: {value}", label=name, value=value)
            for name, value in particulars.attribute_rows(xml.result).values()
        ),
    )
    if record.instrument.maker:
        xml.named(item, "manufacturer", record.instrument.maker)
    xml.identified(
        item,
        record.instrument.model,
        {"manufacturer": record.instrument.serial, "owner": record.instrument.asset},
    )
    xml.contact(data, "calibrationLaboratory/contact", record.lab.name, record.lab.address)
    people = add(data, "respPersons")
    for role in ("calibrated_by", "checked_by", "approved_by"):
        if name := getattr(given, role):
            xml.named(person := add(people, "respPerson"), "person", name)
            add(person, "role", role)
            add(person, "mainSigner", str(role == "approved_by").lower())
    xml.contact(data, "customer", record.customer.name, record.customer.address)
    _statements(xml, add(data, "statements"))


def _statements(xml: Writer, parent: Element) -> None:
    result, given = xml.result, xml.record.certificate
    conformity = add(parent, "statement", refType="basic_conformity")
    xml.text(
        conformity,
        "declaration",
        words.VERDICTS[result.verdict],
        *result.reasons,
        *findings.specification(result),
        *([findings.decision_rule(result)] if result.verdict != "not_assessed" else []),
    )
    if result.verdict in CONFORMITY:
        add(conformity, "conformity", CONFORMITY[result.verdict])
    said: list[object] = [
        findings.coverage(result),
        *(notice.message for notice in result.notices if notice.on_certificate),
        *given.notes,
    ]
    said += [
        say("{label}: {value}", label=name, value=value)
        for name, value in ((say("Place of calibration"), given.place), (say("Reason"), given.reason))
        if value
    ]
    said += [
        say(
            "{label}: {value}",
            label=one.check.title,
            value=[
                words.STATUSES[one.check.status],
                *one.standing,
                *one.details,
                *filter(None, [one.check.deviation]),
            ],
        )
        for one in findings.findings(result)
        if one.check.status != "met"
    ]
    for statement in said:
        xml.text(parent, "statement/declaration", statement)

"""What the document says in words, each statement with a refType by which a program can find it."""

from xml.etree.ElementTree import Element

from ..._ground.messages import say
from ..._presentation.results import basis, conformity, particulars
from ..._presentation.results.verdict_box import verdict_box
from ..._presentation.wording import SPECIMEN, labelled, wording
from .writer import CONFORMITY, Writer, add


def statements(xml: Writer, parent: Element) -> None:
    result = xml.result

    def state(kind: str, *sentences: object) -> Element:
        statement = add(parent, "statement", refType=kind)
        xml.text(statement, "declaration", *sentences)
        return statement

    if xml.record.certificate.specimen:
        state("volucert_specimen", SPECIMEN)
    state(f"volucert_document volucert_{result.document.activity}", wording(result).title)
    if result.document.attestation:
        state("volucert_attestation", result.document.attestation)
    _conformity(xml, parent)
    for one in result.qualifications:
        state(f"volucert_qualification volucert_{one.id}", one.message)
    if result.assigned_class:
        state("volucert_assignedClass", result.assigned_class)
    if result.document.valid_until:
        validity = state("volucert_validUntil", labelled(say("Valid until"), result.document.valid_until))
        add(validity, "date", result.document.valid_until)
    due = xml.record.certificate.due
    if due:
        add(state("basic_recalibration", labelled(wording(result).due, due)), "date", due)
    _traceability(xml, parent)
    for shortfall in conformity.shortfalls(result):
        state("volucert_shortfall", shortfall)
    for kind, text in _remarks(xml):
        if text:
            state(kind, text)


def _conformity(xml: Writer, parent: Element) -> None:
    """The qualifications stand here too, for a reader who shows this statement alone."""
    result, box = xml.result, verdict_box(xml.result)
    if not box:
        return
    verdicts = [say("{text}.", text=line) for line in (box.headline, *(stage.line for stage in box.stages))]
    grounds = basis.distinct([*(one.message for one in box.qualifications), *result.reasons, *box.basis])
    statement = add(parent, "statement", refType="basic_conformity")
    xml.text(statement, "declaration", *verdicts, *grounds)
    if result.verdict in CONFORMITY:
        add(statement, "conformity", CONFORMITY[result.verdict])


def _traceability(xml: Writer, parent: Element) -> None:
    sentence = particulars.traceability(xml.result)
    if sentence:
        statement = add(parent, "statement", refType="basic_metrologicallyTraceableToSI")
        add(statement, "traceable", "true")
        xml.text(statement, "declaration", sentence)


def _remarks(xml: Writer) -> list[tuple[str, object]]:
    result, given, lab = xml.result, xml.record.certificate, xml.record.lab
    has_budget = any(series.uncertainty for series in result.series)
    return [
        ("volucert_coverage", has_budget and basis.coverage(result)),
        ("volucert_authority", result.document.activity == "verification" and lab.authority),
        ("volucert_accreditation", result.accredited and lab.accreditation),
        ("volucert_place", given.place and labelled(wording(result).place, given.place)),
        ("volucert_amendment", given.reason and labelled(say("Reason"), given.reason)),
        *(("volucert_service", labelled(*row)) for row in particulars.service_rows(result).values()),
        ("volucert_scope", wording(result).scope),
        *(("volucert_instrumentCheck", line) for line in conformity.instrument_checks(result)),
        *(("volucert_note", notice.message) for notice in result.notices if notice.on_certificate),
        *(("volucert_note", note) for note in given.notes),
    ]

"""For each stage: the method, the equipment, the conditions and the results."""

from xml.etree.ElementTree import Element

from ..._evaluation import term_labels
from ..._ground.messages import say
from ..._ground.rounding import brief
from ..._presentation.results import particulars
from ..._presentation.wording import verdict_label
from .result_elements import stage_results
from .writer import SERIAL_NUMBER, Writer, add

_STATUS = {"as_found": "beforeAdjustment", "as_left": "afterAdjustment"}


def measurements(xml: Writer, root: Element) -> None:
    holder = add(root, "measurementResults")
    stages = sorted({series.stage for series in xml.result.series}) or ["as_found"]
    for stage in stages:
        _measurement(xml, holder, stage, is_first=stage == stages[0])


def _measurement(xml: Writer, holder: Element, stage: str, *, is_first: bool) -> None:
    result, standard = xml.result, xml.result.standard
    name = [standard.measurement.title, term_labels.STAGES[stage]]
    measurement = xml.named(holder, "measurementResult", name, refType=f"volucert_{_STATUS[stage]}")
    method = xml.named(measurement, "usedMethods/usedMethod", standard.title)
    if result.statements:
        xml.text(method, "description", *result.statements)
    add(method, "norm", standard.code or standard.id)
    xml.software(measurement, "usedSoftware")
    _equipment(xml, measurement)
    _conditions(xml, add(measurement, "influenceConditions"), stage)
    stage_results(xml, add(measurement, "results"), stage, with_inspections=is_first)
    verdict = result.stage_verdicts.get(stage)
    if verdict and result.makes_decision:
        xml.conformity(add(measurement, "measurementMetaData"), verdict, verdict_label(result, verdict))


def _equipment(xml: Writer, measurement: Element) -> None:
    used = particulars.used_equipment(xml.result)
    holder = add(measurement, "measuringEquipments") if used else measurement
    for name, equipment, unit in used:
        piece = xml.named(holder, "measuringEquipment", name)
        xml.text(piece, "description", particulars.accuracy(equipment, unit))
        numbers = [
            (equipment.serial, "manufacturer", SERIAL_NUMBER),
            (equipment.certificate, "other", "volucert_certificateNo"),
        ]
        xml.identified(piece, equipment.model, numbers)


def _conditions(xml: Writer, holder: Element, stage: str) -> None:
    adjustment = xml.named(holder, "influenceCondition", term_labels.STAGES[stage], refType="volucert_stage")
    add(adjustment, "status", _STATUS[stage])
    xml.text(adjustment, "data/text", term_labels.STAGES[stage])
    for name, condition in xml.result.standard.conditions.items():
        values = particulars.as_corrected(xml.result, name, xml.record.conditions_at(stage).get(name, ()))
        if not values:
            continue
        kind = f"volucert_{name}"
        names = f"{condition.ref_type} {kind}".strip()
        data = add(xml.named(holder, "influenceCondition", condition.title, refType=names), "data")
        moments: list[tuple[object, str]] = [(condition.title, kind)]
        if len(values) > 1:
            moments = [(say("Start"), f"{kind} volucert_start"), (say("End"), f"{kind} volucert_end")]
        for (title, kinds), value in zip(moments, values, strict=True):
            number = value.to(condition.unit, absolute=condition.unit == "°C")
            xml.quantity(data, title, brief(number, 9), condition.unit, kinds)

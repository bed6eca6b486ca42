"""A record's keys in words, for the pages, which show no raw key."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from ..._authoring import record_form
from ..._ground.messages import say
from ..._presentation.wording import labelled
from ..._standard.standard import Standard

EQUIPMENT_LABELS = {
    "name": say("Name"), "model": say("Model"), "serial": say("Serial no."), "certificate": say("Certificate no."),
    "valid_until": say("Valid until"), "range": say("Range"), "resolution": say("Resolution"), "accuracy": say("Accuracy"),
    "linearity": say("Linearity"), "repeatability": say("Repeatability"), "drift": say("Drift"), "role": say("Serves as"),
    "corrections": say("Corrections"), "out_of_service": say("Out of service"), "port": say("Port"),
}  # fmt: skip
_OF_THE_LAB = {
    "name": say("Name"),
    "address": say("Address"),
    "number_pattern": say("Pattern of certificate numbers"),
}
_LABELS: dict[str, object] = {
    **{field.key: field.label for field in (*record_form.IDENTITY, *record_form.PARTICULARS, *record_form.SERVICE)},
    **{f"lab.{key}": labelled(say("Laboratory"), label) for key, label in _OF_THE_LAB.items()},
    "certificate.number": say("Certificate no."), "certificate.issued": say("Date of issue"),
    "certificate.order": say("Order no."), "certificate.due": say("Recalibration, as requested"),
    "certificate.replaces": say("Replaces certificate no."), "certificate.reason": say("Reason"),
    "certificate.signatures": say("Signatures"), "standard": say("Standard"), "series": say("Readings"),
    "instrument.kind": say("Item"), "limits": say("Own limits"), "decision_rule": say("Decision rule"),
    "uncertainty": say("Further uncertainty terms"), "lab": say("Laboratory"), "reason": say("Reason"),
    "instrument": say("Instrument"), "equipment": say("Equipment"), "conditions": say("Conditions"),
    "as_left_conditions": say("Conditions"), "inspections": say("Inspections"), "certificate": say("Certificate"),
    "customer": say("Customer"), "deviations": say("Deviations from the procedure, with their reasons"),
}  # fmt: skip


def key_label(key: str, standards: Iterable[Standard]) -> object:
    """Empty for what is no key of a record. A key with no words of its own gets those of its table."""
    if key in _LABELS:
        return _LABELS[key]
    table, name, part = [*re.sub(r"\[.*?\]|:.*", "", key).split("."), "", ""][:3]
    for standard in standards:
        declared: Mapping[str, Mapping[str, Any]] = {
            "instrument": standard.attributes,
            "conditions": standard.conditions,
            "as_left_conditions": standard.conditions,
            "inspections": standard.inspections,
            "equipment": standard.equipment,
        }
        if entry := declared.get(table, {}).get(name):
            return labelled(entry.title, EQUIPMENT_LABELS[part]) if part in EQUIPMENT_LABELS else entry.title
    if table == "equipment" and part in EQUIPMENT_LABELS:
        return labelled(name, EQUIPMENT_LABELS[part])
    return _LABELS.get(table, "")

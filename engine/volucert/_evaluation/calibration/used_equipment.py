"""The equipment of a calibration: its figures, and which of it was used."""

from collections.abc import Mapping

from ..._ground.errors import Problems
from ..._ground.formula import Value
from ..._record import Record, Uncertainty
from ..._record.measuring_range import upper_end
from ..._standard import Standard
from ..._standard.provided import EQUIPMENT_TERMS


def equipment_values(record: Record, standard: Standard, problems: Problems) -> dict[str, float]:
    """Resolutions and ranges, and the other terms as standard uncertainties."""
    values = {}
    for role, declared in standard.equipment.items():
        equipment = record.equipment.get(role)
        if not equipment:
            continue
        if equipment.resolution:
            with problems.at(f"equipment.{role}.resolution"):
                values[f"{role}.resolution"] = equipment.resolution.to(declared.unit)
        if largest := upper_end(equipment.range, declared.unit):
            values[f"{role}.range"] = largest
        for name in EQUIPMENT_TERMS:
            if term := getattr(equipment, name):
                with problems.at(f"equipment.{role}.{name}"):
                    values[f"{role}.{name}"] = term.size.to(declared.unit) / term.divisor
    return values


def stated_uncertainties(record: Record, standard: Standard) -> dict[str, Uncertainty]:
    """By the name that a budget term's `stated_in` gives."""
    stated = {f"uncertainty.{name}": term for name, term in record.uncertainty.items()}
    for role in standard.equipment:
        for name in EQUIPMENT_TERMS:
            if term := getattr(record.equipment.get(role), name, None):
                stated[f"{role}.{name}"] = term
    return stated


def used_roles(record: Record, standard: Standard, names: Mapping[str, Value]) -> tuple[str, ...]:
    """A recorded value was measured with something, whether the record names it or not."""
    recorded = set(names)
    for series in record.series:
        recorded.update(["reading", *series.observations])

    def is_used(role: str) -> bool:
        measures = standard.equipment[role].measures
        if measures == "reading" or measures in standard.declared:
            return measures in recorded
        return role in record.equipment

    listed_first = dict.fromkeys([*record.equipment, *standard.equipment])
    return tuple(role for role in listed_first if role in standard.equipment and is_used(role))

"""Faults of a lab file that would otherwise show only in the middle of a calibration."""

from collections.abc import Collection

from ...._ground.errors import InputError, Problems, not_known
from ...._ground.language import available, language
from ...._ground.messages import say
from ...._ground.quantities import Quantity, check_unit
from ...._ground.validation import fold
from ...._record import Lab
from ...._standard import Catalogue, Standard

UNCERTAINTY_TERMS = ("accuracy", "linearity", "repeatability", "drift")


def standards_of(catalogue: Catalogue) -> list[Standard]:
    return [catalogue.get(name) for name in catalogue.files]


def role_of(lab: Lab, name: str) -> str:
    """A piece of equipment's own role, or that in which it is the default."""
    by_default = (role for role, used in lab.default_equipment.items() if fold(used) == fold(name))
    return lab.equipment[name].role or next(by_default, "")


def require_unit(quantity: Quantity, example: str) -> None:
    if not quantity.unit:
        raise InputError(say('give the unit too, as in "{example}"', example=f"{quantity} {example}"))


def check_changed(lab: Lab, changed: Collection[str]) -> None:
    """`changed` holds top-level keys. A fault elsewhere in the file does not hold up this change."""
    problems = Problems()
    if "standards_dir" in changed:
        standards_of(Catalogue(filter(None, [lab.standards_dir])))
    if "locales_dir" in changed:
        for code in available(lab.locales_dir):
            language(code, lab.locales_dir)
    if "equipment" in changed:
        _check_equipment(lab, problems)
    if "default_equipment" in changed:
        _check_defaults(lab, problems)
    if "cmc" in changed:
        _check_capabilities(lab, problems)
    problems.raise_any()


def _check_equipment(lab: Lab, problems: Problems) -> None:
    standards = standards_of(Catalogue(shipped_only=True))
    units = {role: one.unit for standard in standards for role, one in standard.equipment.items()}
    for name, equipment in lab.equipment.items():
        unit = units.get(role_of(lab, name))
        sizes = {
            term: getattr(equipment, term).size for term in UNCERTAINTY_TERMS if getattr(equipment, term)
        }
        sizes["resolution"] = equipment.resolution
        sizes["check.reference"] = equipment.check.reference if equipment.check else None
        for number, point in enumerate(equipment.corrections, 1):
            given = {f"corrections[{number}].{key}": size for key, size in point if size}
            sizes.update(given)
            for term, size in given.items():
                with problems.at(f"equipment.{name}.{term}"):
                    require_unit(size, "°C" if unit == "K" and term.endswith(".at") else unit or "")
        for term, size in sizes.items():
            if unit and size and size.unit:
                with problems.at(f"equipment.{name}.{term}"):
                    check_unit(size.unit, unit)


def _check_defaults(lab: Lab, problems: Problems) -> None:
    listed = {fold(name) for name in lab.equipment}
    for role, name in lab.default_equipment.items():
        if fold(name) not in listed:
            problems.add(not_known(name, lab.equipment), f"default_equipment.{role}")


def _check_capabilities(lab: Lab, problems: Problems) -> None:
    for number, line in enumerate(lab.cmc, 1):
        with problems.at(f"cmc[{number}].up_to"):
            require_unit(line.up_to, "µL")
        with problems.at(f"cmc[{number}].expanded"):
            require_unit(line.expanded, "µL")
            if line.up_to.unit and line.expanded.unit != "%":
                check_unit(line.expanded.unit, line.up_to.unit)

"""The first reading fixes a calibration's equipment, as the lab file has it then."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ..._ground.errors import InputError
from ..._ground.messages import Message, say
from ..._ground.validation import fold, parse_date, validated
from ..._record import Lab
from ..._record.equipment import Equipment
from ..calibrations.worksheet.worksheet import FixedEquipment, Worksheet
from ..certificates.storage.rows import key_of
from ..database.chain import Change
from ..database.differences import differences
from ..database.tables import Row
from .service_periods import Piece, why_out_of_service

_PREFIX = "equipment."


def fix_equipment(worksheet: Worksheet, lab: Lab) -> None:
    """After each edit. Equipment that is chosen later, as a correction, is fixed as it stands then."""
    if not worksheet.has_readings:
        return
    if worksheet.equipment is None:
        worksheet.equipment = {}
        _choose_defaults(worksheet, lab)
    chosen = {
        key.removeprefix(_PREFIX): name
        for key, name in worksheet.fields.items()
        if key.startswith(_PREFIX) and name
    }
    fixed = {role: one for role, one in worksheet.equipment.items() if chosen.get(role) == one.name}
    for role in dict.fromkeys([*lab.default_equipment, *chosen]):
        if role not in fixed and chosen.get(role) in lab.equipment:
            fixed[role] = _as_it_stands(lab, chosen[role])
    worksheet.equipment = fixed


def note_out_of_service(worksheet: Worksheet, changes: Sequence[Row]) -> None:
    """After each edit, from the times of the readings. `changes` are the lab's changes of service."""
    if not changes or not any(series.used for series in worksheet.series):
        return
    day = None
    with suppress(InputError):
        day = parse_date(worksheet.fields.get("date", ""))
    for fixed in (worksheet.equipment or {}).values():
        piece = Piece(fixed.name, fixed.entry.get("serial", ""))
        fixed.out_of_service = (
            fixed.out_of_service or why_out_of_service(piece, changes, day, worksheet.log) or None
        )


def _choose_defaults(worksheet: Worksheet, lab: Lab) -> None:
    if "lab" in worksheet.kept:  # the record brought its own
        return
    names = {fold(name): name for name in lab.equipment}
    for role, default in lab.default_equipment.items():
        key = _PREFIX + role
        if worksheet.fields.get(key) not in lab.equipment and key not in worksheet.kept:
            worksheet.fields[key] = names.get(fold(default), "")


def _as_it_stands(lab: Lab, name: str) -> FixedEquipment:
    return FixedEquipment(name=name, entry=lab.equipment[name].model_dump(mode="json", exclude_defaults=True))


def renewed(worksheet: Worksheet, lab: Lab) -> dict[str, FixedEquipment]:
    """The fixed equipment, with each entry as the lab file has it now."""
    fixed = worksheet.equipment or {}
    return {
        role: one.model_copy(update={"entry": _as_it_stands(lab, one.name).entry})
        if one.name in lab.equipment
        else one
        for role, one in fixed.items()
    }


def equipment_of_its_own(worksheet: Worksheet, lab: Lab) -> list[Message]:
    """Where a record describes equipment itself, though the lab file has its serial number with other details."""
    found = []
    for key, described in worksheet.kept.items():
        if not key.startswith(_PREFIX) or not isinstance(described, dict) or worksheet.fields.get(key):
            continue
        with suppress(InputError):  # its fault is shown at its field
            own = validated(Equipment, described)
            namesakes = [
                one
                for one in lab.equipment.values()
                if own.serial and key_of(one.serial) == key_of(own.serial)
            ]
            if namesakes and not any(_details(one) == _details(own) for one in namesakes):
                changes = differences(_details(namesakes[0]), _details(own))
                details = [f"{one.before or '–'} → {one.after or '–'}" for one in changes]
                found.append(
                    say(
                        "This calibration and the lab file describe the equipment {serial} differently: {details}.",
                        serial=own.serial,
                        details=details,
                    )
                )
    return found


def _details(equipment: Equipment) -> dict[str, Any]:
    return equipment.model_dump(
        mode="json", exclude_defaults=True, exclude={"role", "name", "out_of_service"}
    )


def changes_in_lab_file(worksheet: Worksheet, lab: Lab) -> list[Change]:
    """Since the equipment was fixed. They do not reach this calibration unless someone takes them, with a reason."""
    return equipment_changes(worksheet.equipment, renewed(worksheet, lab))


def equipment_changes(
    before: dict[str, FixedEquipment] | None, after: dict[str, FixedEquipment] | None
) -> list[Change]:
    return differences(_entries(before), _entries(after))


def _entries(fixed: dict[str, FixedEquipment] | None) -> dict[str, Any]:
    return {_PREFIX + role: one.as_used for role, one in (fixed or {}).items()}

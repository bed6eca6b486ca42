"""How each piece of the lab's equipment stands, and its certificates over time."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..._ground.messages import Message, say
from ..._ground.validation import fold_keys
from ..._record.equipment import Equipment
from ..calibrations.worksheet.worksheet import Worksheet
from ..settings.file_versions import versions_of
from ..settings.lab_file.editing import value_at
from ..workspace import Workspace
from .change_service import listed_equipment
from .chosen_balance import chosen_equipment
from .routine_checks import next_check_day
from .service_periods import OutOfService, Piece, all_changes, lasting, periods_of


@dataclass(frozen=True)
class EquipmentState:
    piece: Piece
    equipment: Equipment
    periods: Sequence[OutOfService]
    next_check: datetime.date | None

    @property
    def out_of_service(self) -> OutOfService | None:
        return lasting(self.periods)

    @property
    def is_check_due(self) -> bool:
        return self.next_check is not None and self.next_check <= datetime.date.today()

    @property
    def alarm(self) -> Message | None:
        if self.out_of_service is None:
            return None
        return say(
            "{name} is out of service, so nothing measured with it can pass. A manager can return it to service. Reason: {reason}",
            name=self.piece.id,
            reason=self.out_of_service.reason,
        )

    @property
    def label(self) -> Message:
        if self.out_of_service or self.equipment.out_of_service:
            return say("Out of service")
        if self.equipment.valid_until and self.equipment.valid_until < datetime.date.today():
            return say("Its calibration has expired")
        return say("A check is due") if self.is_check_due else say("In service")


@dataclass(frozen=True)
class EquipmentCertificate:
    """As the lab file had it from the day `entered`."""

    entered: str
    number: str
    valid_until: str
    accuracy: str


def equipment_state(workspace: Workspace, name: str) -> EquipmentState:
    piece, equipment = listed_equipment(workspace, name)
    periods = periods_of(piece, all_changes(workspace.database))
    return EquipmentState(piece, equipment, periods, next_check_day(workspace.database, piece, equipment))


def all_equipment(workspace: Workspace) -> list[EquipmentState]:
    return [equipment_state(workspace, name) for name in workspace.lab_as_filed().equipment]


def alarms_for(workspace: Workspace, worksheet: Worksheet) -> list[Message]:
    """Of the equipment that this calibration has, or will take with its first reading."""
    if not all_changes(workspace.database):
        return []
    lab = workspace.lab()
    names = {chosen_equipment(worksheet, lab, role) for role in workspace.form(worksheet).standard.roles}
    return [
        alarm for name in lab.equipment if name in names and (alarm := equipment_state(workspace, name).alarm)
    ]


def certificates_over_time(workspace: Workspace, name: str) -> list[EquipmentCertificate]:
    """The latest first, from the stored versions of the lab file."""
    found: list[EquipmentCertificate] = []
    for time, keys in versions_of(workspace.database, workspace.lab_file):
        entry = fold_keys(value_at(keys, ("equipment", name)))
        if not isinstance(entry, dict):
            continue
        number, valid_until = (str(entry.get(key, "")) for key in ("certificate", "valid_until"))
        held = EquipmentCertificate(time[:10], number, valid_until, _accuracy(entry.get("accuracy")))
        if (number or valid_until) and not (found and replace(held, entered=found[-1].entered) == found[-1]):
            found.append(held)
    return found[::-1]


def _accuracy(stated: object) -> str:
    parts = stated.items() if isinstance(stated, dict) else ()
    return ", ".join(f"k = {value}" if key == "k" else str(value) for key, value in parts if key != "dof")

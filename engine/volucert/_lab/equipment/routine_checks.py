"""Check a piece of equipment against the lab's reference. A failure takes it out of service."""

import datetime
from dataclasses import dataclass
from decimal import Decimal

from sqlalchemy import bindparam, or_, select

from ..._ground.addresses import DatabaseAddress
from ..._ground.errors import InputError, Problem
from ..._ground.messages import Message, say
from ..._ground.quantities import Quantity, check_unit, parse_quantity, size_of
from ..._record.equipment import Equipment, RoutineCheck
from ..calibrations.worksheet.cell_text import cell_quantity
from ..database.chain import Change, Entry, computer_user, storable
from ..database.database import read
from ..database.formats import NOT_A_REGISTER
from ..database.tables import Row
from ..people.roles import Permission
from ..workspace import Workspace
from .change_service import listed_equipment, note_service_change, row_about
from .service_periods import Piece, out_of_service_now
from .tables import equipment_checks

_OF_A_PIECE = (
    select(equipment_checks)
    .where(
        or_(equipment_checks.c.equipment == bindparam("id"), equipment_checks.c.serial == bindparam("serial"))
    )
    .order_by(equipment_checks.c.id.desc())
)
_TOLERANCES_OFF = 100
_LATEST = _OF_A_PIECE.limit(20)


@dataclass(frozen=True)
class EquipmentCheck:
    """`value` is in the reference's unit. `line` is the balance's own, and empty where the value was typed."""

    time: datetime.datetime
    person: str
    reference: Quantity
    tolerance: Quantity
    value: Quantity
    line: str
    passed: bool

    @property
    def deviation(self) -> Quantity:
        return _in_unit(
            Quantity(self.value.number - self.reference.number, self.reference.unit), self.tolerance.unit
        )

    @property
    def sentence(self) -> Message:
        facts = {"value": str(self.value), "reference": str(self.reference), "tolerance": str(self.tolerance)}
        if self.passed:
            return say("The check passed: {value}, for {reference} ± {tolerance}.", **facts)
        return say("The check failed: {value}, for {reference} ± {tolerance}.", **facts)


def _in_unit(quantity: Quantity, unit: str) -> Quantity:
    """Exactly, so that a value on the tolerance passes."""
    check_unit(quantity.unit, unit)
    return Quantity(Decimal(f"{quantity.number * size_of(quantity.unit) / size_of(unit):f}"), unit)


def checks_of(register: DatabaseAddress, piece: Piece, *, only_latest: bool = False) -> list[EquipmentCheck]:
    """Oldest first."""
    rows = read(register, _LATEST if only_latest else _OF_A_PIECE, id=piece.id, serial=piece.serial or None)
    return [_check(row) for row in reversed(rows) if piece.is_in(row)]


def _check(row: Row) -> EquipmentCheck:
    try:
        time = datetime.datetime.fromisoformat(row["time"])
        reference, tolerance, value = (
            parse_quantity(row[name]) for name in ("reference", "tolerance", "value")
        )
    except (TypeError, ValueError):
        raise InputError(NOT_A_REGISTER) from None
    return EquipmentCheck(
        time, row["person"], reference, tolerance, value, row["line"], row["outcome"] == "pass"
    )


def next_check_day(register: DatabaseAddress, piece: Piece, equipment: Equipment) -> datetime.date | None:
    """None where the lab has set no check. After a failure, it is due at once."""
    if equipment.check is None:
        return None
    checks = checks_of(register, piece, only_latest=True)
    if not checks or not checks[-1].passed:
        return datetime.date.today()
    return checks[-1].time.date() + datetime.timedelta(equipment.check.every_days)


def record_check(
    workspace: Workspace, name: str, typed: str | Quantity, line: str = "", person: str = ""
) -> EquipmentCheck | Problem:
    """A value that cannot be the reference's is no check. It goes into the history, and the Problem says why."""
    workspace.require(Permission.CALIBRATE)
    piece, equipment = listed_equipment(workspace, name)
    if equipment.check is None:
        raise InputError(say("no check is set for this equipment; a manager can set one under Laboratory"))
    wanted, person = equipment.check, workspace.user_name or person or computer_user()
    with workspace.transaction() as database:
        try:
            value = _plausible(typed, wanted)
        except InputError as error:
            change = Change("value", "", storable(line or str(typed))[:200], say("Reading"))
            database.record(
                Entry("check_refused", "equipment", piece.id, person, [change], error.problems[0].message)
            )
            return Problem(error.problems[0].message, "value")
        passed = abs(value.number - wanted.reference.number) <= _in_unit(wanted.tolerance, value.unit).number
        figures = {
            "reference": str(wanted.reference),
            "tolerance": str(wanted.tolerance),
            "value": str(value),
        }
        row = {
            **row_about(piece, person),
            **figures,
            "line": storable(line),
            "outcome": "pass" if passed else "fail",
        }
        database.append(equipment_checks, row)
        check, change = _check(row), Change("value", "", str(value), say("Reading"))
        database.record(
            Entry(
                "check_passed" if passed else "check_failed",
                "equipment",
                piece.id,
                person,
                [change],
                check.sentence,
            )
        )
        if not passed and not out_of_service_now(workspace.database, piece):
            note_service_change(database, piece, "out", person, check.sentence)
    return check


def _plausible(typed: str | Quantity, wanted: RoutineCheck) -> Quantity:
    reference = wanted.reference
    reach = _TOLERANCES_OFF * wanted.tolerance.number if wanted.is_of_temperature else reference.number / 2
    given = cell_quantity(typed) if isinstance(typed, str) else typed
    value = _in_unit(Quantity(given.number, given.unit or reference.unit), reference.unit)
    if abs(value.number - reference.number) > reach:
        raise InputError(
            say(
                "{value} is far from the reference, {reference}; check the weight, the tare and the unit, and try again",
                value=str(value),
                reference=str(reference),
            )
        )
    return value

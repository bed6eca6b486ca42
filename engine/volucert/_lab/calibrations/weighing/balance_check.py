"""The check of the balance, as the first step of the weighing screen on a day when it is due."""

from ...._ground.errors import InputError, Problem
from ...._record.equipment import RoutineCheck
from ...._record.lab import Lab
from ...equipment.chosen_balance import chosen_equipment
from ...equipment.equipment_state import equipment_state
from ...equipment.routine_checks import record_check
from ...workspace import Workspace
from ..worksheet.logbook import IncomingReading, LogPlace, operator, set_aside
from ..worksheet.worksheet import Worksheet

_SKIPPED = "no_check"
PASSED_CHECK = "check_passed"


def due_check(workspace: Workspace, worksheet: Worksheet, lab: Lab) -> RoutineCheck | None:
    """None also for a balance that is out of service, which a check does not bring back."""
    name = chosen_equipment(worksheet, lab)
    if name not in lab.equipment or lab.equipment[name].check is None or _SKIPPED in worksheet.steps_done:
        return None
    state = equipment_state(workspace, name)
    return state.equipment.check if state.is_check_due and not state.out_of_service else None


def skip_check(worksheet: Worksheet) -> None:
    worksheet.steps_done.append(_SKIPPED)
    worksheet.tared = False


def take_check(workspace: Workspace, worksheet: Worksheet, incoming: IncomingReading) -> list[Problem]:
    """Gives the reason, if it is refused or has failed. Either way, the equipment's history has it."""
    name = chosen_equipment(worksheet, workspace.lab())
    line = incoming.text if incoming.source == "balance" else ""
    worksheet.tared = False
    try:
        outcome = record_check(workspace, name, incoming.weight or incoming.text, line, operator(worksheet))
    except InputError as error:  # another balance has been chosen, or its check removed
        set_aside(worksheet, LogPlace(), incoming, error.problems[0].message)
        return [Problem(error.problems[0].message)]
    if isinstance(outcome, Problem):
        return [Problem(outcome.message)]
    if not outcome.passed:
        return [Problem(outcome.sentence)]
    worksheet.steps_done.append(PASSED_CHECK)
    return []

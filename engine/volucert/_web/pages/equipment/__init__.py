"""The pages of the lab's equipment: its state, its checks, and the work that a failure affects."""

from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from ...._ground.errors import Problem, gathered
from ...._lab.equipment import affected_work as affected
from ...._lab.equipment import check_chart
from ...._lab.equipment.change_service import return_to_service, take_out_of_service
from ...._lab.equipment.equipment_state import all_equipment, certificates_over_time, equipment_state
from ...._lab.equipment.routine_checks import record_check
from ...._presentation.issued.register_lists import reservations
from ...page import Visit
from ..lab_work.answers import file_answer, go_to, link, saved

router = APIRouter(include_in_schema=False)
_CHECKS_SHOWN = 100


@router.get("/equipment")
def listing(page: Visit) -> Response:
    return page.html("equipment/list.html", states=all_equipment(page.workspace))


@router.get("/equipment/piece")
def show(page: Visit, id: str, with_work: bool = False) -> Response:
    workspace = page.workspace
    state = equipment_state(workspace, id)
    checks = check_chart.check_history(workspace, id, page.t)
    return page.html(
        "equipment/piece.html",
        state=state,
        certificates=certificates_over_time(workspace, state.piece.id),
        checks=checks,
        check_headings=check_chart.HEADINGS,
        check_rows=checks.rows[:_CHECKS_SHOWN],
        # It reads the whole register.
        affected=affected.affected_work(workspace, id) if with_work or state.out_of_service else None,
        reservations=reservations,
    )


@router.get("/equipment/work.xlsx")
def export(page: Visit, id: str) -> Response:
    return file_answer(affected.affected_work(page.workspace, id).workbook(id, page.t), f"{id}.work", "xlsx")


@router.post("/equipment/check")
def enter_check(page: Visit, id: str) -> dict[str, Any]:
    typed = page.typed()
    check = record_check(page.workspace, id, typed.get("value", ""), person=typed.get("person", "").strip())
    if isinstance(check, Problem):
        raise gathered([check])
    return go_to(page, link("/equipment/piece", id=id), [check.sentence])


@router.post("/equipment/service")
def change_service(page: Visit, id: str, in_service: bool) -> dict[str, Any]:
    change = return_to_service if in_service else take_out_of_service
    change(page.workspace, id, page.reason())
    return saved(page, link("/equipment/piece", id=id))

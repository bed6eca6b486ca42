"""The routes of the weighing screen. A request names a calibration, and never a port."""

from typing import Annotated, Any

from fastapi import APIRouter, Query
from fastapi.responses import Response

from ...._ground.errors import gathered
from ...._lab.calibrations.edit import CHECK_CELL, DUE_CELL, Edit, change_grid, edit_worksheet
from ...._lab.calibrations.weighing import browser_port, key_presses
from ...._lab.calibrations.weighing.key_presses import KeyOutcome
from ...page import Page, Visit
from ..calibration.sent_edits import sent_edits, unexplained
from .screen_view import WeighingScreen

router = APIRouter(include_in_schema=False)


@router.get("/jobs/{name}/weigh")
def show(page: Visit, name: str) -> Response:
    return page.html("weighing.html", **WeighingScreen(page, name).context)


@router.post("/jobs/{name}/weigh")
def work(page: Visit, name: str, action: str = "", target: str = "") -> dict[str, Any]:
    """`target` is the key of the step on show. With no action, it saves what was typed."""
    outcome = _saved(page, name, sent_edits(page.json()))
    if action and not outcome.problems:
        outcome = _acted(page, name, action, target)
    if action == "listen" and outcome.signal:
        page.note_activity()
    answer = WeighingScreen(page, name).update()
    return {
        **answer,
        "signal": outcome.signal,
        "in_use": outcome.in_use,
        "refused": page.problems(gathered(outcome.problems)),
        "unexplained": unexplained(outcome.problems),
    }


def _saved(page: Page, name: str, edits: list[Edit]) -> KeyOutcome:
    refused = edit_worksheet(page.workspace, name, edits) if edits else []
    if refused:
        return KeyOutcome("refused", tuple(refused))
    return KeyOutcome("taken" if any(edit.name in (DUE_CELL, CHECK_CELL) for edit in edits) else None)


def _acted(page: Page, name: str, action: str, target: str) -> KeyOutcome:
    workspace = page.workspace
    match action:
        case "connect":
            return key_presses.open_screen(workspace, name)
        case "take_over":
            return key_presses.open_screen(workspace, name, "any")
        case "press":
            return key_presses.press_key(workspace, name, target)
        case "listen":
            return key_presses.await_print_key(workspace, name, resumed=target == "resumed")
        case "skip":
            return key_presses.skip_step(workspace, name, target)
    change_grid(workspace, name, action, target)
    return KeyOutcome("done")


@router.post("/jobs/{name}/relay")
def open_relay(page: Visit, name: str) -> dict[str, str]:
    return {"relay": browser_port.open_relay(page.workspace, name)}


@router.put("/relays/{relay}")
def from_balance(page: Visit, relay: str, offset: Annotated[int, Query(ge=0)]) -> dict[str, str]:
    browser_port.bytes_from_balance(page.workspace, relay, offset, page.body)
    return {}


@router.post("/relays/{relay}")
def for_balance(page: Visit, relay: str) -> dict[str, list[int]]:
    return {"bytes": list(browser_port.bytes_for_balance(page.workspace, relay))}


@router.delete("/relays/{relay}")
def close_relay(page: Visit, relay: str) -> dict[str, str]:
    browser_port.close_relay(page.workspace, relay)
    return {}

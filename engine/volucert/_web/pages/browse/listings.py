"""Lists from the register: what was issued, one instrument's history, and what is due."""

from typing import Annotated

from fastapi import APIRouter, Query
from fastapi.responses import Response

from ...._api import InputError
from ...._lab.certificates import lookups
from ...._presentation.drawing import drift
from ...._presentation.issued.due import due_tables
from ...._presentation.issued.register_lists import reservations
from ...page import Page, Visit

router = APIRouter()
_PAGE = 50


@router.get("/register")
def listing(
    page: Visit,
    search: str = "",
    failed: bool = False,
    equipment: str = "",
    first: str = "",
    last: str = "",
    before: str = "",
) -> Response:
    asked = {"search": search, "failed": failed, "equipment": equipment, "first": first, "last": last}
    entries, problems = [], []
    try:
        days = lookups.typed_day(first, "first"), lookups.typed_day(last, "last")
        entries = _found(page, lookups.Query(search, failed, equipment.strip(), *days), before)
    except InputError as error:
        problems = [problem.message for problem in error.problems]
    return page.html(
        "register.html",
        400 if problems else 200,
        asked=asked,
        problems=problems,
        entries=entries[:_PAGE],
        reservations=reservations,
        known_equipment=lookups.known_equipment(page.workspace.register),
        older=entries[_PAGE - 1].number if len(entries) > _PAGE else None,
    )


def _found(page: Page, question: lookups.Query, before: str) -> list[lookups.CertificateEntry]:
    register = page.workspace.register
    if not lookups.has_register(register):
        return []
    return lookups.find_certificates(register, question, before=before, most=_PAGE + 1)


@router.get("/history")
def history(page: Visit, serial: str) -> Response:
    register = page.workspace.register
    entries = lookups.instrument_history(register, serial) if lookups.has_register(register) else []
    return page.html(
        "history.html",
        serial=serial,
        entries=entries,
        reservations=reservations,
        charts=[drift.drift_chart(name, points, page.t) for name, points in drift.tracks(entries)],
    )


@router.get("/due")
def due(
    page: Visit,
    within: Annotated[int, Query(ge=0, le=36500)] = 30,
    interval: Annotated[int, Query(ge=1, le=1200)] = 12,
    most: Annotated[int, Query(ge=1, le=10**7)] = 200,
) -> Response:
    found = lookups.due_list(page.workspace.register, within, interval, page.workspace.lab(), most=most)
    instruments, equipment = due_tables(found)
    return page.html(
        "due.html",
        within=within,
        more=10 * most if len(found.instruments) == most else None,
        interval=interval,
        entries=[entry for _, entry in found.instruments],
        instruments=instruments,
        equipment=equipment,
    )

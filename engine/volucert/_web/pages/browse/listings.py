"""Lists from the register: what was issued, one instrument's history, and what is due."""

from typing import Annotated

from fastapi import APIRouter, Query
from fastapi.responses import Response

from ...._api import InputError
from ...._ground.validation import choose
from ...._lab.certificates import lookups
from ...._lab.certificates.due_letter import due_letter
from ...._presentation.drawing import drift
from ...._presentation.drawing.control_plot import instrument_chart
from ...._presentation.issued.due import due_tables
from ...._presentation.issued.register_lists import reservations
from ...page import Page, Visit
from ..lab_work.answers import file_answer

router = APIRouter()
_PAGE = 50
Days = Annotated[int, Query(ge=0, le=36500)]
Months = Annotated[int, Query(ge=1, le=1200)]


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
    within: Days = 30,
    interval: Months = 12,
    customer: str = "",
    most: Annotated[int, Query(ge=1, le=10**7)] = 200,
) -> Response:
    found = lookups.due_list(
        page.workspace.register, within, interval, page.workspace.lab(), most=most, customer=customer
    )
    instruments, equipment = due_tables(found)
    return page.html(
        "due.html",
        within=within,
        customer=customer,
        customers=lookups.known_customers(page.workspace.register),
        more=10 * most if len(found.instruments) == most else None,
        interval=interval,
        entries=[entry for _, entry in found.instruments],
        instruments=instruments,
        equipment=equipment,
    )


@router.get("/due.{ending}")
def due_list_to_send(
    page: Visit, ending: str, customer: str, within: Days = 30, interval: Months = 12, lang: str = ""
) -> Response:
    lab, ending = page.workspace.lab(), choose(ending, ("pdf", "xlsx"))
    found = lookups.due_list(page.workspace.register, within, interval, lab, customer=customer)
    return file_answer(due_letter(found, lab, lang or page.t.code, f".{ending}"), f"{customer}.due", ending)


@router.get("/control-chart")
def instrument_control_chart(page: Visit, serial: str) -> Response:
    """For a reference instrument, which is calibrated or checked again and again."""
    tracks = drift.tracks(lookups.instrument_history(page.workspace.register, serial))
    charted = [instrument_chart(name, points, page.t) for name, points in tracks]
    return page.html("equipment/instrument_chart.html", serial=serial, charted=charted)

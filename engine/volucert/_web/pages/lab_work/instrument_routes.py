"""The page of a returning instrument, and the routes that fill a worksheet in."""

from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from ...._lab.calibrations import prefill as prefilling
from ...._lab.calibrations import returning_instruments as returning
from ...._lab.calibrations.start import start_worksheet
from ...._lab.certificates.lookups import find_instruments
from ...._lab.orders import order_lines
from ...._lab.orders.order_terms import last_terms, restore_order_terms
from ...._lab.settings.lab_settings import standards_of
from ...._presentation.drawing import drift
from ...page import Visit
from .answers import go_to

router = APIRouter()
_MOST_CHARTS = 12


@router.get("/instrument")
def show(page: Visit, code: str = "") -> Response:
    workspace = page.workspace
    code = code.strip()[:200]
    found = []
    for known in find_instruments(workspace.register, code):
        tracks = drift.tracks(known.history)[:_MOST_CHARTS]
        charts = [drift.drift_chart(name, points, page.t) for name, points in tracks]
        found.append((known, last_terms(workspace, known), charts))
    numbers = {code, *(known.latest.serial or known.latest.asset for known, _, _ in found)}
    return page.html(
        "office/instrument.html",
        scanned=code,
        found=found,
        standards=standards_of(workspace.catalogue()),
        ordered=order_lines.open_lines(workspace, numbers),
        unfinished=returning.worksheets_of(workspace, numbers),
    )


@router.post("/instrument/again")
def calibrate_again(page: Visit, number: str) -> dict[str, Any]:
    return go_to(page, f"/jobs/{returning.calibrate_again(page.workspace, number)}")


@router.post("/instrument/new")
def calibrate_new(page: Visit, serial: str, standard: str) -> dict[str, Any]:
    keys = {"standard": standard, "instrument.serial": serial}
    return go_to(page, f"/jobs/{start_worksheet(page.workspace, keys, default_lang=page.t.code)}")


@router.post("/fill/{name}/model")
def use_model(page: Visit, name: str, maker: str, model: str) -> dict[str, Any]:
    return go_to(page, f"/jobs/{name}", prefilling.use_model(page.workspace, name, maker, model))


@router.post("/fill/{name}/known")
def use_known(page: Visit, name: str, number: str) -> dict[str, Any]:
    returning.use_known(page.workspace, name, number)
    return go_to(page, f"/jobs/{name}")


@router.post("/fill/{name}/customer")
def use_customer(page: Visit, name: str) -> dict[str, Any]:
    returning.use_known_customer(page.workspace, name)
    return go_to(page, f"/jobs/{name}")


@router.post("/fill/{name}/conditions")
def use_conditions(page: Visit, name: str) -> dict[str, Any]:
    prefilling.use_recent_conditions(page.workspace, name)
    return go_to(page, f"/jobs/{name}")


@router.post("/fill/{name}/order")
def use_order_terms(page: Visit, name: str) -> dict[str, Any]:
    restore_order_terms(page.workspace, name)
    return go_to(page, f"/jobs/{name}")

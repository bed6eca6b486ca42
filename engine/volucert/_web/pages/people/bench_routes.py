"""The page on which a browser chooses its balance."""

from urllib.parse import quote

from fastapi import APIRouter
from fastapi.responses import Response
from starlette.responses import JSONResponse

from ...._ground.errors import InputError
from ...._lab.calibrations.worksheet.worksheet import OUT_OF_DATE
from ...._lab.equipment.bench import balances_of
from ...page import BALANCE_COOKIE, Visit
from ..lab_work.answers import saved

router = APIRouter()


@router.get("/bench")
def show(page: Visit) -> Response:
    lab = page.workspace.lab_as_filed()
    return page.html(
        "people/bench.html",
        balances=balances_of(lab),
        default=lab.default_equipment.get("balance"),
        chosen=page.workspace.bench.balance,
    )


@router.post("/bench")
def choose_balance(page: Visit) -> Response:
    chosen = page.typed().get("balance", "")
    if chosen and chosen not in balances_of(page.workspace.lab_as_filed()):
        raise InputError(OUT_OF_DATE)
    response = JSONResponse(saved(page, "/bench"))
    page.set_cookie(response, BALANCE_COOKIE, quote(chosen, safe=""))
    return response

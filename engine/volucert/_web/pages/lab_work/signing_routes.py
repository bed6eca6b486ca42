"""The page on which an approver signs an order's calibrations together."""

from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from ...._ground.errors import InputError
from ...._ground.messages import say
from ...._lab.calibrations.worksheet.worksheet import OUT_OF_DATE
from ...._lab.orders.order_book import load_order
from ...._lab.reviews.sign import CHECKED, Signing
from ...._lab.reviews.sign_together import SignedTogether, sign_together, waiting_in_order
from ...._lab.reviews.signatures import REVIEWER_ROLES
from ...page import Visit
from .answers import go_to, link

router = APIRouter()
_LISTED = 100  # each is evaluated


@router.get("/order/sign")
def show(page: Visit, number: str) -> Response:
    order = load_order(page.workspace, number)
    waiting = waiting_in_order(page.workspace, order.number, _LISTED)
    return page.html("office/order_signing.html", order=order, waiting=waiting, roles=REVIEWER_ROLES)


@router.post("/order/sign")
def sign(page: Visit, number: str) -> dict[str, Any]:
    """Each tick is named `sign NAME ROLE DIGEST`, by what the page showed."""
    typed = page.typed()
    chosen = {}
    for tick in [key.split(" ") for key, value in typed.items() if value and key.startswith("sign ")]:
        if len(tick) != 4:
            raise InputError(OUT_OF_DATE)
        _, name, role, digest = tick
        chosen[name] = Signing(role=role, note=typed.get("note", "").strip(), seen=digest)
    signed = sign_together(page.workspace, chosen, typed.get("password", ""))
    is_whole = not any(isinstance(one.outcome, InputError) for one in signed)
    said = [say("{label}: {value}", label=one.description, value=_outcome(one)) for one in signed]
    return go_to(page, link("/order" if is_whole else "/order/sign", number=number), said)


def _outcome(signed: SignedTogether) -> object:
    if signed.outcome is None:
        return CHECKED
    if isinstance(signed.outcome, InputError):
        return say("Not signed: {reason}", reason=[problem.message for problem in signed.outcome.problems])
    return [signed.outcome.number, *signed.outcome.remarks]

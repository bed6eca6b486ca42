"""The page that prints labels."""

from typing import Annotated

from fastapi import APIRouter, Query
from fastapi.responses import Response

from ...._lab.certificates.labels.print_labels import DEFAULT_SIZES, labels
from ...._lab.certificates.lookups import certificate_entry
from ...._lab.orders.order_book import order_progress
from ...page import Visit
from .answers import file_answer

router = APIRouter()
Numbers = Annotated[list[str] | None, Query()]
_REMEMBERED = ("paper", "size", "gap")


@router.get("/labels")
def show(page: Visit, number: Numbers = None, order: str = "") -> Response:
    workspace = page.workspace
    entries = [certificate_entry(workspace.register, one) for one in number or ()]
    if order:
        entries += order_progress(workspace, order).certificates
    values = {key: page.request.cookies.get(f"volucert_label_{key}", "") for key in _REMEMBERED}
    return page.html("office/labels.html", entries=entries, values=values, sizes=DEFAULT_SIZES)


@router.get("/labels.pdf")
def document(
    page: Visit, number: Numbers = None, paper: str = "roll", size: str = "", gap: str = "", skip: int = 0
) -> Response:
    workspace = page.workspace
    on_sheet = paper != "roll"
    pdf = labels(
        workspace.register,
        number or [],
        paper=paper,
        size=size,
        gap=gap if on_sheet else None,
        skip=skip if on_sheet else 0,
        lab=workspace.lab(),
    )
    answer = file_answer(pdf, "labels", "pdf")
    # The stock in this computer's printer seldom changes.
    for key, value in zip(_REMEMBERED, (paper, size, gap), strict=True):
        if value.isascii():
            page.set_cookie(answer, f"volucert_label_{key}", value)
    return answer

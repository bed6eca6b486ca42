"""The page where the lab ticks the figures that it has checked."""

from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from ...._api.office.lab_settings import standards_of
from ...._api.office.unconfirmed import confirm_figures, unconfirmed_figures
from ...page import Visit
from ..answers import link, saved

router = APIRouter()


@router.get("/lab/figures")
def show(page: Visit, standard: str = "") -> Response:
    lab, catalogue = page.workspace.lab(), page.workspace.catalogue()
    standards = [one for one in standards_of(catalogue) if one.unconfirmed]
    ticked = {one.id: len(one.unconfirmed.intersection(lab.confirmed.get(one.id, ()))) for one in standards}
    chosen = catalogue.get(standard) if standard else None
    return page.html(
        "office/figures.html",
        standards=standards,
        ticked=ticked,
        chosen=chosen,
        figures=unconfirmed_figures(lab, chosen) if chosen else [],
    )


@router.post("/lab/figures/{standard}")
def save(page: Visit, standard: str) -> dict[str, Any]:
    chosen = page.workspace.catalogue().get(standard)
    ticks = {place: bool(tick) for place, tick in page.typed().items()}
    with page.workspace.lock:
        remarks = confirm_figures(page.workspace.lab_file, chosen, ticks)
    return saved(page, link("/lab/figures", standard=chosen.id), remarks)

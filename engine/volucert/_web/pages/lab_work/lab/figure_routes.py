"""The page where the lab ticks the figures that it has checked."""

from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from ....._lab.settings.change_lab_file import SeenVersion, changing_lab, lab_version
from ....._lab.settings.lab_settings import standards_of
from ....._lab.settings.unconfirmed import confirm_figures, unconfirmed_figures
from ....page import Visit
from ..answers import link, saved

router = APIRouter()


@router.get("/lab/figures")
def show(page: Visit, standard: str = "") -> Response:
    seen = lab_version(page.workspace)
    lab, catalogue = page.workspace.lab(), page.workspace.catalogue()
    standards = [one for one in standards_of(catalogue) if one.unconfirmed]
    ticked = {one.id: len(one.unconfirmed.intersection(lab.confirmed.get(one.id, ()))) for one in standards}
    chosen = catalogue.get(standard) if standard else None
    return page.html(
        "office/figures.html",
        standards=standards,
        seen=seen,
        ticked=ticked,
        chosen=chosen,
        figures=unconfirmed_figures(lab, chosen) if chosen else [],
    )


@router.post("/lab/figures/{standard}")
def save(page: Visit, standard: str) -> dict[str, Any]:
    chosen = page.workspace.catalogue().get(standard)
    typed = page.typed()
    seen = SeenVersion(typed.pop("seen", ""), lambda key: key == f"confirmed.{chosen.id}")
    ticks = {place: bool(tick) for place, tick in typed.items()}
    with changing_lab(page.workspace, seen):
        remarks = confirm_figures(page.workspace.lab_file, chosen, ticks)
    return saved(page, link("/lab/figures", standard=chosen.id), remarks)

"""Start, change, preview, issue and discard a calibration."""

from typing import Any
from urllib.parse import quote, urlencode

from fastapi import APIRouter
from fastapi.responses import RedirectResponse, Response

from .... import _api as api
from ...._api.setup.demonstration import start_specimen
from ...._ground.errors import gathered
from ...._lab.calibrations import start as starting
from ...._lab.calibrations.assess import record_file, worksheet_result
from ...._lab.calibrations.edit import OUT_OF_DATE, change_grid, edit_worksheet
from ...._lab.calibrations.issue import issue_worksheet
from ...._lab.calibrations.preview import preview_pdf
from ...._lab.earlier_files import files_set_aside
from ...._lab.reviews.review_state import STATE_LABELS
from ...page import LISTED, Skip, Visit, download
from .calibration_view import CalibrationView
from .sent_edits import sent_edits, unexplained

router = APIRouter(include_in_schema=False)


@router.get("/")
def home(page: Visit, older: Skip = 0) -> Response:
    workspace = page.workspace
    catalogue = workspace.catalogue()
    unfinished = workspace.worksheets.listed(most=LISTED + 1, skip=older)
    return page.html(
        "home.html",
        unfinished=unfinished[:LISTED],
        older=older + LISTED if len(unfinished) > LISTED else None,
        review_labels=STATE_LABELS,
        set_aside=files_set_aside(workspace),
        standards=[catalogue.get(name) for name in catalogue.files],
        has_lab=bool(workspace.lab().name),
        demo=workspace.specimen,
    )


@router.post("/jobs")
def start(page: Visit, standard: str = "", like: str = "") -> dict[str, str]:
    if like:
        return {"go": f"/jobs/{starting.next_instrument(page.workspace, like)}"}
    name = starting.start_worksheet(page.workspace, {"standard": standard}, default_lang=page.t.code)
    return {"go": f"/jobs/{name}"}


@router.post("/specimen")
def start_demonstration(page: Visit) -> dict[str, str]:
    if not page.workspace.specimen:
        raise api.InputError(OUT_OF_DATE)
    return {"go": f"/jobs/{start_specimen(page.workspace, page.t.code)}/weigh"}


@router.put("/jobs")
def start_from_record(page: Visit, name: str = "") -> dict[str, Any]:
    started, remarks = starting.open_record(page.workspace, page.body, name[:100], page.t.code)
    return {"go": f"/jobs/{started}", "said": list(map(page.t, remarks))}


@router.get("/jobs/{name}")
def show(page: Visit, name: str) -> Response:
    if not page.may("calibrate"):
        return RedirectResponse(f"/review/{quote(name, safe='')}", 303)
    return page.html("job.html", **CalibrationView(page, name).context)


@router.post("/jobs/{name}")
def change(page: Visit, name: str, action: str = "", target: str = "") -> dict[str, Any]:
    """Save what was typed, do what was asked, and answer with how the page now stands."""
    sent = page.json()
    refused = edit_worksheet(page.workspace, name, sent_edits(sent))
    if action:
        try:
            change_grid(page.workspace, name, action, target, page.reason())
        except api.InputError as error:
            refused += error.problems
    answer = CalibrationView(page, name).update(sent.get("shapes"))
    return {**answer, "refused": page.problems(gathered(refused)), "unexplained": unexplained(refused)}


@router.delete("/jobs/{name}")
def discard(page: Visit, name: str) -> dict[str, str]:
    page.workspace.worksheets.discard(name, page.reason())
    return {"go": "/"}


@router.post("/jobs/{name}/reopen")
def reopen(page: Visit, name: str) -> dict[str, str]:
    page.workspace.worksheets.reopen(name, page.reason())
    return {"go": f"/jobs/{name}"}


@router.get("/jobs/{name}/{document}")
def preview(page: Visit, name: str, document: str) -> Response:
    worksheet = page.workspace.worksheets.get(name)
    result = worksheet_result(page.workspace, worksheet)
    title = result.record.instrument.serial or "record"
    if document == "record.toml":
        return download(record_file(result), title, "toml")
    pdf = preview_pdf(page.workspace, result, worksheet.language, raw=document == "raw.pdf")
    return download(pdf, title, "pdf", inline=True)


@router.post("/jobs/{name}/issue")
def issue(page: Visit, name: str, revision: int | None = None) -> dict[str, Any]:
    """`revision` is the one that the page shows: nobody issues what they have not seen."""
    issued = issue_worksheet(page.workspace, name, revision)
    return {
        "go": f"/certificate?{urlencode({'number': issued.number})}",
        "said": list(map(page.t, issued.remarks)),
    }

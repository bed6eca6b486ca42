"""Start, change, preview, issue and discard a calibration."""

from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter
from fastapi.responses import Response

from ... import _api as api
from ..._api.computer.demonstration import start_specimen
from ..._api.office.reviewing import review_of_worksheet
from ..._api.worksheets import starting_points
from ..._api.worksheets.worksheet_editing import OUT_OF_DATE, Worksheet, change_grid, edit_worksheet
from ..._api.worksheets.worksheet_results import record_file, worksheet_result
from ..._api.worksheets.workspace import Workspace
from ..._ground.errors import gathered
from ..._ground.messages import say
from ..page import Visit, download
from .calibration_view import CalibrationView
from .sent_edits import sent_edits

router = APIRouter(include_in_schema=False)


@router.get("/")
def home(page: Visit) -> Response:
    workspace = page.workspace
    catalogue = workspace.catalogue()
    unfinished = workspace.worksheets.all()
    return page.html(
        "home.html",
        worksheets=unfinished,
        reviews={name: _review_label(workspace, name, one) for name, one in unfinished.items()},
        standards=[catalogue.get(name) for name in catalogue.files],
        has_lab=bool(workspace.lab().name),
        demo=workspace.specimen,
    )


def _review_label(workspace: Workspace, name: str, worksheet: Worksheet) -> object:
    try:
        return review_of_worksheet(workspace, name, worksheet).label
    except api.InputError:
        return ""  # the list must open, so that a damaged one can be discarded


@router.post("/jobs")
def start(page: Visit, standard: str = "", like: str = "") -> dict[str, str]:
    if like:
        return {"go": f"/jobs/{starting_points.next_instrument(page.workspace, like)}"}
    name = starting_points.start_worksheet(page.workspace, {"standard": standard}, default_lang=page.t.code)
    return {"go": f"/jobs/{name}"}


@router.post("/specimen")
def start_demonstration(page: Visit) -> dict[str, str]:
    if not page.workspace.specimen:
        raise api.InputError(OUT_OF_DATE)
    return {"go": f"/jobs/{start_specimen(page.workspace, page.t.code)}/weigh"}


@router.put("/jobs")
def start_from_record(page: Visit, name: str = "") -> dict[str, Any]:
    started, remarks = starting_points.open_record(page.workspace, page.body, name[:100], page.t.code)
    return {"go": f"/jobs/{started}", "said": list(map(page.t, remarks))}


@router.get("/jobs/{name}")
def show(page: Visit, name: str) -> Response:
    return page.html("job.html", **CalibrationView(page, name).context)


@router.post("/jobs/{name}")
def change(page: Visit, name: str, action: str = "", target: str = "") -> dict[str, Any]:
    """Save what was typed, do what was asked, and answer with how the page now stands."""
    sent = page.json()
    refused = edit_worksheet(page.workspace, name, sent_edits(sent))
    if action:
        try:
            change_grid(page.workspace, name, action, target, str(sent.get("text") or ""))
        except api.InputError as error:
            refused += error.problems
    answer = CalibrationView(page, name).update(sent.get("shapes"))
    return {**answer, "refused": page.problems(gathered(refused))}


@router.delete("/jobs/{name}")
def discard(page: Visit, name: str) -> dict[str, str]:
    page.workspace.worksheets.discard(name)
    return {"go": "/"}


@router.get("/jobs/{name}/{document}")
def preview(page: Visit, name: str, document: str) -> Response:
    worksheet = page.workspace.worksheets.get(name)
    result = worksheet_result(page.workspace, worksheet)
    lang = worksheet.fields.get("lang") or "en"
    title = result.record.instrument.serial or "record"
    if document == "record.toml":
        return download(record_file(result), title, "toml")
    pdf = api.raw_record(result, lang) if document == "raw.pdf" else api.certify(result, lang, draft=True)
    return download(pdf, title, "pdf", inline=True)


@router.post("/jobs/{name}/issue")
def issue(page: Visit, name: str, revision: int | None = None) -> dict[str, Any]:
    """`revision` is the one that the page shows: nobody issues what they have not seen."""
    workspace = page.workspace
    with workspace.lock:
        if revision not in (None, workspace.worksheets.get(name).revision):
            raise api.InputError(say("this calibration was changed in another tab; look at it again first"))
        issued = starting_points.issue_worksheet(workspace, name)
    return {
        "go": f"/certificate?{urlencode({'number': issued.number})}",
        "said": list(map(page.t, issued.remarks)),
    }

"""The routes of the page where a calibration is entered."""

import datetime
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter
from fastapi.responses import Response

from .. import _api as api
from .._encoding import decode
from .._errors import located
from .._messages import say
from .._quantities import parse_number
from .._record import record_toml, resolved_data
from .._toml import parse_toml
from .bench_view import Bench
from .job import MAX_ROWS, Job
from .job_form import describe
from .job_upload import add_table, job_from_record
from .page import Visit, download
from .upload_form import FOR_ONE_FILE, table_options
from .workspace import LAST

router = APIRouter(include_in_schema=False)
_CARRIED_OVER = (
    "standard",
    "instrument.kind",
    "unit",
    "mode",
    "lang",
    "certificate.place",
    "certificate.calibrated_by",
    "certificate.checked_by",
    "certificate.approved_by",
)
_LAYS_OUT = (
    "standard",
    "instrument.kind",
    "instrument.nominal",
    "instrument.minimum",
    "instrument.channels",
    "mode",
)


@router.get("/")
def home(page: Visit) -> Response:
    workspace = page.workspace
    catalogue = workspace.catalogue()
    jobs = [
        (
            name,
            describe(job),
            job.fields.get("date", ""),
            sum(bool(text) for lane in job.lanes for text in lane.readings),
        )
        for name, job in workspace.jobs().items()
    ]
    return page.html(
        "home.html",
        jobs=jobs,
        standards=[catalogue.get(name) for name in catalogue.files],
        has_lab=bool(workspace.lab().name),
    )


@router.post("/jobs")
def start(page: Visit, standard: str = "", like_last: bool = False) -> dict[str, str]:
    workspace = page.workspace
    last = workspace.job(LAST).fields if workspace.has_job(LAST) else {}
    alike = (
        (
            "customer.",
            "equipment.",
            "instrument.nominal",
            "instrument.minimum",
            "instrument.channels",
            "instrument.maker",
            "instrument.model",
        )
        if like_last
        else ()
    )
    fields = {key: value for key, value in last.items() if key in _CARRIED_OVER or key.startswith(alike)}
    job = Job(
        fields={"lang": page.t.code}
        | fields
        | {"date": str(datetime.date.today())}
        | ({"standard": standard} if standard else {})
    )
    job.lay_out(Bench(page, job).standard)
    return {"go": f"/jobs/{workspace.add_job(job)}"}


@router.put("/jobs")
def start_from_record(page: Visit, name: str = "") -> dict[str, Any]:
    with located(file=name[:100]):
        job, remarks = job_from_record(
            parse_toml(decode(page.body).text), page.workspace.catalogue(), page.workspace.lab()
        )
    job.fields["lang"] = page.t.code
    return {"go": f"/jobs/{page.workspace.add_job(job)}", "said": list(map(page.t, remarks))}


@router.get("/jobs/{name}")
def show(page: Visit, name: str) -> Response:
    return page.html("job.html", **Bench(page, page.workspace.job(name)).context(name))


@router.post("/jobs/{name}")
def change(page: Visit, name: str, action: str = "", target: str = "") -> dict[str, Any]:
    """Save what was typed, do what was asked, and answer with the parts of the page that change."""
    with page.workspace.lock:
        job = page.workspace.job(name)
        before, excluded = dict(job.fields), [dict(lane.excluded) for lane in job.lanes]
        job.take(typed := page.typed())
        bench = Bench(page, job)
        regrid = bool(action) or excluded != [lane.excluded for lane in job.lanes]
        changed = {
            key
            for key in _LAYS_OUT
            if job.fields.get(key, "") != before.get(key, "net" if key == "mode" else "")
        }
        if changed:
            job.lay_out(bench.standard)
        page.workspace.save_job(name, job)
        if action:
            _act(job, action, target, str(page.json().get("text", "")), typed)
            page.workspace.save_job(name, job)
    parts = (
        ["form", "grid"]
        if changed & {"standard", "instrument.kind"} or action == "forget"
        else ["grid"]
        if changed or regrid
        else []
    )
    return bench.update(name, parts)


def _act(job: Job, action: str, target: str, text: str, typed: dict[str, str]) -> None:
    lane_id, _, row = target.removeprefix("lane.").partition(".")
    match action:
        case "add_setting":
            job.add_setting(target)
        case "as_left":
            job.add_as_left()
        case "add_row":
            job.rows = min(job.rows + 1, MAX_ROWS)
        case "remove":
            job.remove(job.lane(lane_id))
        case "paste" if row.isdecimal():
            job.paste(job.lane(lane_id), int(row), text)
        case "exclude":
            lane = job.lane(typed.get("exclusion.lane", ""))
            with located("exclusion.delivery"):
                number = int(parse_number(typed.get("exclusion.delivery", "")))
            if not (reason := typed.get("exclusion.reason", "").strip()):
                raise api.InputError(say("missing; add it"), "exclusion.reason")
            lane.excluded[number] = reason
            job.fields |= {"exclusion.delivery": "", "exclusion.reason": ""}
        case "include" if row.isdecimal():
            job.lane(lane_id).excluded.pop(int(row), None)
        case "forget":
            job.kept.pop(target, None)


@router.put("/jobs/{name}")
def upload(page: Visit, name: str, file: str = "") -> dict[str, Any]:
    workspace = page.workspace
    with workspace.lock:
        job = workspace.job(name)
        options = table_options(job.fields)
        account = add_table(
            job, page.body, file[-100:] or "upload", options, workspace.catalogue(), workspace.lab()
        )
        job.fields |= dict.fromkeys(FOR_ONE_FILE, "")
        bench = Bench(page, job)
        workspace.save_job(name, job)
    return bench.update(name, ["form", "grid"]) | {"said": list(map(page.t, account))}


@router.delete("/jobs/{name}")
def discard(page: Visit, name: str) -> dict[str, str]:
    page.workspace.remove_job(name)
    return {"go": "/"}


@router.get("/jobs/{name}/{document}")
def preview(page: Visit, name: str, document: str) -> Response:
    job = page.workspace.job(name)
    result, lang = Bench(page, job).result(), job.fields.get("lang") or "en"
    title = result.record.instrument.serial or "record"
    if document == "record.toml":
        return download(record_toml(resolved_data(result.record)).encode(), title, "toml")
    return download(
        api.raw_record(result, lang) if document == "raw.pdf" else api.certify(result, lang, draft=True),
        title,
        "pdf",
        inline=True,
    )


@router.post("/jobs/{name}/issue")
def issue(page: Visit, name: str) -> dict[str, Any]:
    workspace = page.workspace
    with workspace.lock:
        job = workspace.job(name)
        job.take(page.typed())
        workspace.save_job(name, job)
        if {lane.stage for lane in job.lanes} != {lane.stage for lane in job.lanes if lane.used}:
            raise api.InputError(say("a stage has no readings; enter them, or remove its settings"))
        issued = workspace.register.issue(
            Bench(page, job).result(), lang=job.fields.get("lang") or "en", signer=workspace.signer
        )
        workspace.save_job(LAST, Job(fields=job.fields))
        workspace.remove_job(name)
    return {
        "go": f"/certificate?{urlencode({'number': issued.number})}",
        "said": list(map(page.t, issued._remarks)),
    }

"""Show a weighing file with the role of each cell, and take its readings into a calibration."""

import itertools
from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from ...._lab.calibrations import upload as uploads
from ...._presentation.readings.upload_grid import FAMILIES, file_grid
from ...._presentation.readings.upload_summary import account_notes, asked, file_options, series_found
from ...page import Visit

router = APIRouter(include_in_schema=False)


@router.put("/uploads/{job}")
def receive(page: Visit, job: str, file: str = "") -> dict[str, str]:
    uploads.store_upload(page.workspace, job, page.body, file)
    return {"go": f"/uploads/{job}"}


@router.get("/uploads/{job}")
def show(page: Visit, job: str) -> Response:
    return page.html("upload/page.html", **_context(job, uploads.look_at_upload(page.workspace, job)))


@router.post("/uploads/{job}")
def choose(page: Visit, job: str, action: str = "", target: str = "") -> dict[str, Any]:
    choices = page.typed()
    profile_name = choices.pop("profile_name", "")
    if action == "take":
        remarks = uploads.take_upload(page.workspace, job, choices)
        return {"go": f"/jobs/{job}", "said": list(map(page.t, remarks))}
    remarks = []
    if action == "save_profile":
        remarks = uploads.save_upload_profile(page.workspace, job, choices, profile_name)
    if action == "answer":
        upload = uploads.answer_upload(page.workspace, job, choices, target)
    else:
        upload = uploads.look_at_upload(page.workspace, job, choices)
    context = _context(job, upload, profile_name)
    return {
        "parts": {"upload": page.part("upload/reading.html", **context)},
        "said": list(map(page.t, remarks)),
    }


@router.delete("/uploads/{job}")
def discard(page: Visit, job: str) -> dict[str, str]:
    uploads.discard_upload(page.workspace, job)
    return {"go": f"/jobs/{job}"}


def _context(job: str, upload: uploads.Upload, profile_name: str = "") -> dict[str, Any]:
    file = upload.file
    question = asked(upload.error) if upload.error else None
    # The sheet at which the reading stopped is the last one, and is shown first.
    ledgers = list(file.ledgers if file else ())
    grids = [file_grid(ledger) for ledger in (ledgers[:-1] if question else ledgers)]
    if question and ledgers:
        grids.insert(0, file_grid(ledgers[-1], question.cell))
    profile = file.hints.profile if file else None
    return {
        "job": job,
        "upload": upload,
        "question": question,
        "grids": grids,
        "families": FAMILIES,
        "names_sheets": file is not None and len(file.sheets) > 1,
        "next_range": next(
            key for key in map("readings.{}".format, itertools.count(1)) if key not in upload.ranges
        ),
        "options": file_options(file, upload.error, upload.choices.get("serial", "")),
        "series": series_found(upload.draft.data) if upload.draft else [],
        "notes": account_notes(file) + upload.remarks if file and upload.draft else [],
        "profile": profile.name if profile else "",
        "profile_name": profile_name,
    }

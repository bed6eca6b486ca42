"""The routes that read: the register, drift, what is due, the standards, and verifying."""

import datetime
from typing import Annotated, Any

from fastapi import APIRouter, Query
from fastapi.responses import Response

from .. import _api as api
from .._api.issuing import stored_raw_record
from .._authoring.describe import SECTIONS, entries, readable_table
from .._certificate.embedded import read_contents
from .._messages import say
from .._presentation import drift
from .._presentation.charts import charts
from .._presentation.due import due_tables
from .._presentation.particulars import identity_rows
from .._presentation.tables import result_tables
from .._presentation.verification import headline, sections
from .._toml import parse_toml
from .job_upload import job_from_record
from .page import Page, Visit, download

router = APIRouter(include_in_schema=False)
_PAGE = 50


def _register(page: Page) -> api.Register | None:
    return page.workspace.register if page.workspace.register.path.exists() else None


@router.get("/register")
def listing(
    page: Visit, search: str = "", before: Annotated[int | None, Query(ge=0, le=2**62)] = None
) -> Response:
    rows = register._latest(search, before, _PAGE + 1) if (register := _register(page)) else []
    return page.html(
        "register.html",
        rows=rows[:_PAGE],
        search=search,
        older=rows[_PAGE - 1]["id"] if len(rows) > _PAGE else None,
    )


@router.get("/certificate")
def certificate(page: Visit, number: str) -> Response:
    register = page.workspace.register
    result = read_contents(register.get(number).pdf).recomputed()
    serial = result.record.instrument.serial or result.record.instrument.asset
    entry = next(one for one in register.history(serial) if one["number"] == number.strip())
    return page.html(
        "certificate.html",
        entry=entry,
        identity=identity_rows(result),
        tables=result_tables(result, merged=True, without=("k", "probability")),
        charts=charts(result, page.t),
        reasons=result.reasons,
    )


@router.get("/certificate/{document}")
def document(page: Visit, number: str, document: str) -> Response:
    issued = page.workspace.register.get(number)
    match document:
        case "raw.pdf":
            return download(stored_raw_record(issued), number, "raw.pdf")
        case "record.toml":
            return download(read_contents(issued.pdf).files["record.toml"], number, "toml")
        case "dcc.xml":
            return download(issued.dcc, number, "xml")
    return download(issued.pdf, number, "pdf")


@router.post("/certificate/amend")
def amend(page: Visit, number: str) -> dict[str, Any]:
    workspace = page.workspace
    contents = read_contents(workspace.register.get(number).pdf)
    data = parse_toml(contents.files["record.toml"].decode())
    if workspace.lab().name:
        del data["lab"]  # the lab file has the seal, and the pattern of numbers
    data["certificate"] = {
        key: value for key, value in data["certificate"].items() if key not in ("number", "issued", "reason")
    } | {"replaces": number}
    job, _ = job_from_record(data, workspace.catalogue(), workspace.lab())
    job.fields["lang"] = "+".join(language.code for language in contents.languages())
    said = say(
        "The equipment is as on the original. To take the laboratory's present details, choose it again."
    )
    return {"go": f"/jobs/{workspace.add_job(job)}", "said": [page.t(said)]}


@router.get("/history")
def history(page: Visit, serial: str) -> Response:
    rows = register.history(serial) if (register := _register(page)) else []
    return page.html(
        "history.html",
        serial=serial,
        rows=rows,
        charts=[drift.drift_chart(name, points, page.t) for name, points in drift.tracks(rows)],
    )


@router.get("/due")
def due(
    page: Visit,
    within: Annotated[int, Query(ge=0, le=36500)] = 30,
    interval: Annotated[int, Query(ge=1, le=1200)] = 12,
) -> Response:
    by = datetime.date.today() + datetime.timedelta(within)
    found = page.workspace.register._due(by, interval, page.workspace.lab(), page.t)
    return page.html("due.html", within=within, interval=interval, tables=due_tables(found, by))


@router.get("/standards")
def standards(page: Visit, id: str = "") -> Response:
    catalogue = page.workspace.catalogue()
    chosen = catalogue.get(id or next(iter(catalogue.files)))
    parts = [
        (title, list(entries(chosen, section)))
        for section, title in SECTIONS.items()
        if section in ("tables", "limits", "rules", "formulas", "budget", "coverage", "rounding", "fit")
    ]
    return page.html(
        "standards.html",
        standards=[catalogue.get(name) for name in catalogue.files],
        chosen=chosen,
        tables={f"tables.{name}": readable_table(chosen, table) for name, table in chosen.tables.items()},
        parts=sorted(parts, key=lambda part: not any(entry.rows for entry in part[1])),
    )


@router.get("/verify")
def verify_page(page: Visit) -> Response:
    return page.html("verify.html")


@router.put("/verify")
def verify(page: Visit) -> dict[str, Any]:
    found = api.verify(page.body, register=_register(page))
    return {
        "parts": {
            "report": page.part(
                "report.html",
                ok=found.ok,
                headline=headline(found.ok, found.number),
                sections=sections(found._as_dict(page.t)),
            )
        }
    }

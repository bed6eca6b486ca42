"""The history, of one calibration or of the whole lab."""

from dataclasses import asdict, dataclass, replace
from itertools import islice
from typing import Annotated

from fastapi import APIRouter, Depends, Response

from ...._lab.certificates.lookups import typed_day
from ...._lab.database.audit import audit
from ...._lab.database.history import HistoryFilter, find_entries
from ...._lab.database.history_export import history_workbook
from ...._presentation.issued.history import AREAS
from ...page import LISTED, Skip, Visit
from ..lab_work.answers import file_answer

router = APIRouter()


@dataclass(frozen=True)
class Asked:
    area: str = ""
    subject: str = ""
    person: str = ""
    text: str = ""
    first: str = ""
    last: str = ""

    def as_filter(self) -> HistoryFilter:
        days = typed_day(self.first, "first"), typed_day(self.last, "last")
        return HistoryFilter(self.area, self.subject, self.person, self.text, *days)


@router.get("/changes")
def show(page: Visit, asked: Annotated[Asked, Depends()], before: Skip = 0) -> Response:
    workspace = page.workspace
    entries = list(
        islice(
            find_entries(workspace.database, replace(asked.as_filter(), before=before or None)), LISTED + 1
        )
    )
    names = {entry.subject for entry in entries if entry.area == "calibration"}
    return page.html(
        "changes.html",
        asked=asdict(asked),
        areas=AREAS,
        entries=entries[:LISTED],
        calibrations={name: workspace.worksheets.find(name) for name in names},
        older=entries[LISTED - 1].number if len(entries) > LISTED else None,
    )


@router.get("/changes.xlsx")
def export(page: Visit, asked: Annotated[Asked, Depends()]) -> Response:
    return file_answer(
        history_workbook(page.workspace.database, asked.as_filter(), page.t), "history", "xlsx"
    )


@router.get("/changes/audit")
def run_audit(page: Visit, expect: str = "") -> Response:
    return page.html("audit.html", found=audit(page.workspace.database, expect), expect=expect)

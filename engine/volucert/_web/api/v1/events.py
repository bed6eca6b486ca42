"""The lab's history, for a program that polls."""

from pydantic import BaseModel, Field

from ...._lab.database.chain import Area
from ...._lab.database.history import entries_after
from ...page import Visit
from .paging import After, Listing, PageSize, page_of, router_of

router = router_of("events")


class EventChange(BaseModel):
    key: str
    label: str
    before: str
    after: str
    reason: str


class EventAnswer(BaseModel):
    number: int = Field(description="Keep the last one that you saw, and give it as `after` next time.")
    time: str
    person: str
    action: str
    area: str = Field(description="calibration, certificate, order, equipment, lab or user")
    subject: str = Field(
        description="The calibration's id, the certificate's or the order's number, or the login."
    )
    changes: list[EventChange]
    reason: str
    hash: str


@router.get("")
def list_events(
    page: Visit, area: Area | None = None, after: After = 0, limit: PageSize = 100
) -> Listing[EventAnswer]:
    """The oldest first."""
    entries = entries_after(page.workspace.database, after, limit + 1, area or "")
    items = [EventAnswer(**entry.to_dict(page.t)) for entry in entries]
    return page_of(page, items, limit, lambda last: {"after": last.number})

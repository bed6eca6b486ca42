"""Enter an order, and follow it."""

from typing import Any

from pydantic import BaseModel, Field

from ...._lab.orders import order_book
from ...._lab.orders.order_rows import orders_changed_after
from ...page import Visit
from ..bodies import body_of
from .paging import After, Listing, PageSize, page_of, router_of

router = router_of("orders")


class OrderItem(BaseModel):
    number: str
    customer: str
    standard: str
    changed: int = Field(description="The event that changed its terms or its list last.")


class OrderLineAnswer(BaseModel):
    place: int | None = Field(description="In the order's list, from 1. Null for work besides that list.")
    instrument: dict[str, str]
    calibration: str | None = Field(description="The id of its unfinished calibration.")
    certificate: str | None = Field(description="The number of its valid certificate.")


class OrderAnswer(BaseModel):
    number: str
    order: dict[str, Any] = Field(description="The keys of a CustomerOrder.")
    lines: list[OrderLineAnswer]
    withdrawn: list[str] = Field(description="The numbers of its withdrawn certificates.")
    complete: bool = Field(description="Whether every line has a certificate.")


@router.post("", status_code=201, openapi_extra=body_of(order_book.CustomerOrder))
def enter_order(page: Visit) -> OrderAnswer:
    """A calibration joins it by naming its number as `certificate.order`."""
    return get_order(page, order_book.save_order(page.workspace, page.json()).number)


@router.get("")
def list_orders(page: Visit, after: After = 0, limit: PageSize = 100) -> Listing[OrderItem]:
    """The one that was changed last comes last."""
    items = [
        OrderItem(
            number=order.number, customer=page.t(order.customer.name), standard=order.standard, changed=event
        )
        for event, order in orders_changed_after(page.workspace.database, after, limit + 1)
    ]
    return page_of(page, items, limit, lambda last: {"after": last.changed})


@router.get("/{number:path}")
def get_order(page: Visit, number: str) -> OrderAnswer:
    progress = order_book.order_progress(page.workspace, number)
    return OrderAnswer(
        number=progress.order.number,
        order=progress.order.as_data(),
        lines=list(map(_line, progress.lines)),
        withdrawn=[entry.number for entry in progress.withdrawn],
        complete=progress.is_complete,
    )


def _line(line: order_book.OrderLine) -> OrderLineAnswer:
    return OrderLineAnswer(
        place=line.place,
        instrument=line.instrument.given,
        calibration=line.work.name if line.work else None,
        certificate=line.certificate.number if line.certificate else None,
    )

"""The pages of orders: the list, one order's progress, and what its customer gets."""

from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from ...._ground.errors import located
from ...._ground.validation import choose
from ...._lab.orders import order_book, order_delivery, order_lines
from ...._lab.orders.order_terms import agreed_terms
from ...page import LISTED, Skip, Visit
from .answers import file_answer, go_to, link

router = APIRouter()


@router.get("/orders")
def listing(page: Visit, older: Skip = 0) -> Response:
    found, faults = order_book.list_orders(page.workspace, LISTED, older)
    return page.html(
        "office/orders.html",
        orders=[order_book.order_progress(page.workspace, one.number) for one in found],
        older=older + LISTED if len(found) + len(faults) == LISTED else None,
        faults=[problem for fault in faults for problem in page.problems(fault)],
    )


@router.put("/orders")
def import_order(page: Visit, file: str = "") -> dict[str, Any]:
    with located(file=file[-100:]):
        order = order_book.import_order(page.workspace, page.body, file[-100:])
    return go_to(page, link("/order", number=order.number))


@router.get("/order")
def show(page: Visit, number: str) -> Response:
    workspace = page.workspace
    progress = order_book.order_progress(workspace, number)
    return page.html(
        "office/order.html",
        progress=progress,
        terms=agreed_terms(workspace, progress.order),
        outlook=order_lines.outlooks(workspace, progress),
    )


@router.put("/order")
def upload(page: Visit, number: str, file: str = "") -> dict[str, Any]:
    workspace = page.workspace
    order = order_book.load_order(workspace, number)
    with located(file=file[-100:]):
        instruments, remarks = order_book.read_instruments(
            workspace, page.body, order.standard, order.instruments
        )
    order_book.add_instruments(workspace, number, instruments)
    return go_to(page, link("/order", number=order.number), remarks)


@router.delete("/order")
def remove(page: Visit, number: str) -> dict[str, Any]:
    order_book.remove_order(page.workspace, number)
    return go_to(page, "/orders")


@router.post("/order/start")
def start(page: Visit, number: str, place: int) -> dict[str, Any]:
    return go_to(page, f"/jobs/{order_lines.start_order_line(page.workspace, number, place)}")


@router.post("/order/scan")
def scan(page: Visit, number: str, code: str) -> dict[str, Any]:
    """Take up the instrument whose number was typed or scanned."""
    line = order_lines.line_numbered(page.workspace, number, code)
    if line.work:
        return go_to(page, f"/jobs/{line.work.name}")
    if line.certificate:
        return go_to(page, link("/certificate", number=line.certificate.number))
    return start(page, number, line.place or 0)


@router.get("/order/{document}")
def document(page: Visit, document: str, number: str) -> Response:
    workspace = page.workspace
    match choose(document, ("summary.pdf", "summary.xlsx", "all.zip")):
        case "summary.pdf":
            return file_answer(
                order_delivery.order_summary(workspace, number).pdf(), f"{number}.summary", "pdf"
            )
        case "summary.xlsx":
            return file_answer(
                order_delivery.order_summary(workspace, number).workbook(), f"{number}.summary", "xlsx"
            )
    return file_answer(order_delivery.order_archive(workspace, number), number, "zip")

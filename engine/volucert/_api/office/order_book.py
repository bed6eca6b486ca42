"""Orders: enter or import one, and see how far it is."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..._ground.errors import InputError, located
from ..._ground.files import read_bytes
from ..._ground.messages import Message, english, say
from ..._ground.validation import validated
from ..._office.instrument_identity import same_name
from ..._office.lists.list_reading import LIST_LIMIT
from ..._office.orders.customer_order import CustomerOrder, OrderedInstrument
from ..._office.orders.listed_instruments import instruments_in
from ..._office.orders.order_faults import check_instruments, check_terms
from ..._office.orders.order_files import OrderFiles
from ..._office.orders.order_progress import OpenWork, OrderLine, OrderProgress, progress_of
from ..certificates.lookups import known_customers, order_certificates
from ..evaluating.one_record import FilePath
from ..worksheets.starting_points import Worksheet
from ..worksheets.workspace import Workspace
from .prefilling import typed_keys
from .reviewing import review_of_worksheet

__all__ = ["CustomerOrder", "OrderLine", "OrderProgress", "OrderedInstrument"]


def load_order(workspace: Workspace, number: str) -> CustomerOrder:
    return OrderFiles(workspace.folder).get(number)


def list_orders(workspace: Workspace) -> tuple[list[CustomerOrder], list[InputError]]:
    """The latest first; and the faults of the files that cannot be read."""
    return OrderFiles(workspace.folder).all()


def save_order(workspace: Workspace, keys: Mapping[str, Any], *, replace: bool = False) -> CustomerOrder:
    """`keys` are those of an order's file. A known customer's address is filled in where none is given."""
    order = validated(CustomerOrder, keys)
    check_terms(order, workspace.lab())
    check_instruments(order.instruments, workspace.catalogue().get(order.standard))
    files = OrderFiles(workspace.folder)
    with workspace.lock:
        if files.has(order.number) and not replace:
            raise InputError(
                say("there is an order {number} already; choose another number", number=order.number),
                "number",
            )
        if not replace:
            order = _with_known_customer(workspace, order)
        files.put(order, overwrite=replace)
    return order


def _with_known_customer(workspace: Workspace, order: CustomerOrder) -> CustomerOrder:
    """As the register has the customer, in all its languages; unless another address was given."""
    given = order.customer
    for customer in known_customers(workspace.register):
        same_address = not given.address or same_name(customer.address, given.address)
        if same_address and same_name(customer.name, given.name):
            return order.model_copy(update={"customer": customer})
    return order


def read_instruments(
    workspace: Workspace, table: bytes | FilePath, standard: str, already: Sequence[OrderedInstrument] = ()
) -> tuple[list[dict[str, str]], list[Message]]:
    """The instruments of a CSV file or a workbook, and remarks on what it holds besides."""
    chosen = workspace.catalogue().get(standard)
    with located(file="" if isinstance(table, bytes) else table):
        content = table if isinstance(table, bytes) else read_bytes(Path(table), LIST_LIMIT)
        instruments, remarks = instruments_in(content, chosen, already)
    counted = say("Instruments read: {count}.", count=len(instruments))
    return [instrument.given for instrument in instruments], [counted, *remarks]


def add_instruments(
    workspace: Workspace, number: str, instruments: Sequence[Mapping[str, str]]
) -> CustomerOrder:
    with workspace.lock:
        keys = load_order(workspace, number).as_data()
        keys["instruments"] = [*keys.get("instruments", ()), *instruments]
        return save_order(workspace, keys, replace=True)


def remove_order(workspace: Workspace, number: str) -> None:
    """Only one on which no work has been done."""
    with workspace.lock:
        if any(line.work or line.certificate for line in order_progress(workspace, number).lines):
            raise InputError(say("this order has calibrations, so it is kept"))
        OrderFiles(workspace.folder).remove(number)


def order_progress(workspace: Workspace, number: str) -> OrderProgress:
    order = load_order(workspace, number)
    works = [
        _open_work(workspace, name, worksheet)
        for name, worksheet in workspace.worksheets.all().items()
        if worksheet.fields.get("certificate.order", "").casefold() == order.number.casefold()
    ]
    return progress_of(order, works, order_certificates(workspace.register, order.number))


def _open_work(workspace: Workspace, name: str, worksheet: Worksheet) -> OpenWork:
    typed = typed_keys(worksheet)
    described = {
        key: english(typed.get(f"instrument.{key}", ""))
        for key in ("serial", "asset", "maker", "model", "nominal")
    }
    instrument = OrderedInstrument.model_construct(None, **described)
    review = review_of_worksheet(workspace, name, worksheet)
    return OpenWork(name, instrument, *worksheet.progress(), review.label, review.state == "waiting")

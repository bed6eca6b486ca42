"""Orders: enter or import one, and see how far it is."""

from collections.abc import Mapping, Sequence
from itertools import takewhile
from pathlib import Path
from typing import Any

from ..._ground.encoding import decode
from ..._ground.errors import InputError, excerpt, located
from ..._ground.files import TEXT_LIMIT, FilePath, check_size, read_bytes
from ..._ground.messages import Message, say
from ..._ground.toml_text import parse_toml
from ..._ground.validation import validated
from ..calibrations.store import ListedCalibration
from ..calibrations.tables import calibrations
from ..certificates.lookups import known_customers, order_certificates
from ..certificates.storage.rows import key_of
from ..database.chain import Change, computer_user
from ..database.history import HistoryFilter, find_entries
from ..database.location import register_of
from ..instrument_identity import same_name
from ..lists.list_reading import LIST_LIMIT
from ..refusals import Conflict, NotFound
from ..reviews.review_state import STATE_LABELS
from ..settings.change_lab_file import refuse_stale
from ..workspace import Workspace
from .customer_order import CustomerOrder, OrderedInstrument
from .listed_instruments import instruments_in
from .order_faults import check_instruments, check_terms
from .order_progress import OpenWork, OrderLine, OrderProgress, progress_of
from .order_rows import delete_order, find_order, last_change, latest_orders, put_order

__all__ = ["CustomerOrder", "OrderLine", "OrderProgress", "OrderedInstrument"]


def load_order(workspace: Workspace, number: str) -> CustomerOrder:
    order = find_order(workspace.database, number) or _from_the_folders_own(workspace, number)
    if order is None:
        raise NotFound(
            say("there is no order {number}; check the number", number=excerpt(number)),
            file=workspace.database,
        )
    return order


def _from_the_folders_own(workspace: Workspace, number: str) -> CustomerOrder | None:
    """An order that was entered with no --register is the folder's, whichever register is named later."""
    own = register_of(workspace.folder)
    order = None if own.resolve() == workspace.database.resolve() else find_order(own, number)
    if order:
        with workspace.transaction() as database:
            put_order(
                database,
                order,
                find_order(workspace.database, number),
                workspace.user.name if workspace.user else computer_user(),
                say("Read from {file}.", file=own.name),
            )
    return order


def list_orders(
    workspace: Workspace, most: int | None = None, skip: int = 0
) -> tuple[list[CustomerOrder], list[InputError]]:
    """The latest first; and the faults of those that cannot be read."""
    return latest_orders(workspace.database, most, skip)


def save_order(
    workspace: Workspace, keys: Mapping[str, Any], *, replace: bool = False, reason: object = ""
) -> CustomerOrder:
    """`keys` are those of an order's file. A known customer's address is filled in where none is given."""
    order = validated(CustomerOrder, keys)
    check_terms(order, workspace.lab(), workspace.catalogue().get(order.standard))
    check_instruments(order.instruments, workspace.catalogue().get(order.standard))
    with workspace.transaction() as database:
        earlier = find_order(workspace.database, order.number)
        if earlier and not replace:
            raise Conflict(
                say("there is an order {number} already; choose another number", number=order.number),
                "number",
            )
        if not earlier:
            order = _with_known_customer(workspace, order)
        put_order(database, order, earlier, workspace.person, reason)
    return order


def import_order(
    workspace: Workspace, content: bytes, file_name: str, *, replace: bool = False, check: bool = True
) -> CustomerOrder:
    """From an order's TOML file. One that an earlier release accepted needs no `check`."""
    check_size(len(content), TEXT_LIMIT)
    order = validated(CustomerOrder, parse_toml(decode(content).text))
    if check:
        check_terms(order, workspace.lab(), workspace.catalogue().get(order.standard))
        check_instruments(order.instruments, workspace.catalogue().get(order.standard))
    with workspace.transaction() as database:
        earlier = find_order(workspace.database, order.number)
        if earlier and earlier.as_data() != order.as_data() and not replace:
            message = say(
                "there is an order {number} already, with other contents; to replace it, use `volucert order import --force`",
                number=order.number,
            )
            raise InputError(message, "number")
        put_order(database, order, earlier, workspace.person, say("Read from {file}.", file=file_name))
    return order


def order_version(workspace: Workspace, number: str) -> str:
    """For a form: the entry of the history that changed the order last."""
    return str(last_change(workspace.database, number))


def refuse_if_changed(workspace: Workspace, number: str, seen: str) -> None:
    """Raises InputError with what has changed since the form was drawn."""
    if not seen.isdecimal():
        raise InputError(say("this page is out of date; reload it"))
    entries = find_entries(workspace.database, HistoryFilter("order", load_order(workspace, number).number))
    later = takewhile(lambda entry: entry.number > int(seen[:18]), entries)
    refuse_stale([Change(one.key, one.before, one.after) for entry in later for one in entry.changes])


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
    with workspace.transaction():
        keys = load_order(workspace, number).as_data()
        keys["instruments"] = [*keys.get("instruments", ()), *instruments]
        return save_order(workspace, keys, replace=True)


def remove_order(workspace: Workspace, number: str) -> None:
    """Only one on which no work has been done. The history keeps what it said."""
    with workspace.transaction() as database:
        progress = order_progress(workspace, number)
        if progress.withdrawn or any(line.work or line.certificate for line in progress.lines):
            raise InputError(say("this order has calibrations, so it is kept"))
        delete_order(database, progress.order, workspace.person)


def order_progress(workspace: Workspace, number: str) -> OrderProgress:
    order = load_order(workspace, number)
    # Asked for the open ones, SQLite would go through all of them in place of the order's.
    of_the_order = workspace.worksheets.listed(calibrations.c.order_key == key_of(order.number), state=None)
    works = [one for one in of_the_order if one.state == "open"]
    return progress_of(
        order, list(map(_open_work, works)), order_certificates(workspace.register, order.number)
    )


def _open_work(listed: ListedCalibration) -> OpenWork:
    summary = listed.summary
    instrument = OrderedInstrument.model_construct(None, **(summary.instrument or {}))
    label = STATE_LABELS.get(listed.review or "", "")
    return OpenWork(
        listed.name,
        instrument,
        summary.entered,
        summary.expected,
        label,
        listed.review == "waiting",
        summary.replaces,
    )

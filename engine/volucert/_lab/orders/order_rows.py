"""Orders in the database."""

from functools import lru_cache

import tomli_w
from sqlalchemy import select

from ..._ground.addresses import DatabaseAddress
from ..._ground.errors import InputError, located
from ..._ground.toml_text import parse_toml
from ..._ground.validation import validated
from ..database.chain import Entry, storable
from ..database.database import read
from ..database.differences import differences
from ..database.tables import Row
from ..database.transaction import Transaction
from .customer_order import CustomerOrder
from .tables import orders


def find_order(register: DatabaseAddress, number: str) -> CustomerOrder | None:
    rows = read(register, select(orders).where(orders.c.key == _key(number)))
    return _order(rows[0]) if rows else None


def last_change(register: DatabaseAddress, number: str) -> int:
    rows = read(register, select(orders.c.changed).where(orders.c.key == _key(number)))
    return int(rows[0]["changed"]) if rows else 0


def latest_orders(
    register: DatabaseAddress, most: int | None = None, skip: int = 0
) -> tuple[list[CustomerOrder], list[InputError]]:
    """And the faults of those that cannot be read."""
    found, faults = [], []
    for row in read(register, select(orders).order_by(orders.c.changed.desc()).limit(most).offset(skip)):
        try:
            found.append(_order(row))
        except InputError as error:
            faults.append(error)
    return found, faults


def orders_changed_after(register: DatabaseAddress, after: int, most: int) -> list[tuple[int, CustomerOrder]]:
    """The oldest change first, each with its entry of the history."""
    statement = select(orders).where(orders.c.changed > after).order_by(orders.c.changed).limit(most)
    return [(row["changed"], _order(row)) for row in read(register, statement)]


def put_order(
    database: Transaction,
    order: CustomerOrder,
    earlier: CustomerOrder | None,
    person: str,
    reason: object = "",
) -> None:
    changes = differences(earlier.as_data() if earlier else {}, order.as_data())
    if not changes:
        return
    row = {
        "key": _key(order.number),
        "content": tomli_w.dumps(order.as_data()),
        "changed": database.next_entry(),
    }
    database.put(orders, row)
    database.record(
        Entry(
            "order_changed" if earlier else "order_entered",
            "order",
            order.number,
            person,
            changes,
            reason,
        )
    )


def delete_order(database: Transaction, order: CustomerOrder, person: str) -> None:
    database.remove(orders, _key(order.number))
    database.record(Entry("order_removed", "order", order.number, person, differences(order.as_data(), {})))


def _key(number: str) -> str:
    return storable(number).strip().casefold()


def _order(row: Row) -> CustomerOrder:
    with located(file=row["key"]):
        return _parsed(str(row["content"]))


@lru_cache(maxsize=200)
def _parsed(content: str) -> CustomerOrder:
    """Each reading's page shows the order's terms, and an order may have thousands of lines."""
    return validated(CustomerOrder, parse_toml(content))

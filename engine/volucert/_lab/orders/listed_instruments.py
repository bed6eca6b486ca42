"""An order's instruments, from the customer's spreadsheet."""

from collections.abc import Sequence
from dataclasses import replace

from ..._ground.errors import InputError, Problems, gathered
from ..._ground.messages import Message, say
from ..._ground.validation import validated
from ..._standard import Standard
from ..lists import list_headings
from ..lists.list_reading import read_list
from .customer_order import OrderedInstrument
from .order_faults import check_instruments

_CONDITION = list_headings.ListColumn("condition", say("Condition on receipt"))


def instrument_columns(standard: Standard) -> list[list_headings.ListColumn]:
    numbers = [list_headings.SERIAL, list_headings.ASSET, list_headings.MAKER, list_headings.MODEL]
    return [*numbers, *list_headings.attribute_columns([standard]), list_headings.TIP, _CONDITION]


def instruments_in(
    content: bytes, standard: Standard, already: Sequence[OrderedInstrument]
) -> tuple[list[OrderedInstrument], list[Message]]:
    """Those of the file alone. A customer's list has columns of its own, so these are named, not refused."""
    listed = read_list(content, instrument_columns(standard))
    if not listed.rows:
        raise InputError(say("there are no entries under the headings"))
    problems = Problems()
    instruments = []
    for row in listed.rows:
        with problems.at(f"line {row.number}"):
            instruments.append(validated(OrderedInstrument, row.values))
    problems.raise_any()
    lines = {
        f"instruments[{place}]": f"line {row.number}"
        for place, row in enumerate(listed.rows, len(already) + 1)
    }
    try:
        check_instruments([*already, *instruments], standard)
    except InputError as error:
        raise gathered(replace(one, field=_on_line(one.field, lines)) for one in error.problems) from None
    return instruments, listed.account


def _on_line(field: str, lines: dict[str, str]) -> str:
    entry, _, key = field.partition(".")
    return f"{lines.get(entry, entry)}, {key}"

"""An order's instruments, from the customer's spreadsheet."""

from collections.abc import Sequence
from dataclasses import replace

from ..._errors import InputError, Problems, gathered
from ..._messages import Message, say
from ..._standard import Standard
from ..._validation import validated
from ..lists import columns
from ..lists.reading import read_list
from .checks import check_instruments
from .customer_order import OrderedInstrument

_CONDITION = columns.ListColumn("condition", say("Condition on receipt"))


def instrument_columns(standard: Standard) -> list[columns.ListColumn]:
    numbers = [columns.SERIAL, columns.ASSET, columns.MAKER, columns.MODEL]
    return [*numbers, *columns.attribute_columns([standard]), columns.TIP, _CONDITION]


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

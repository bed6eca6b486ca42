"""What stands above a table: titles, and labelled values such as the water's temperature."""

import re
from dataclasses import dataclass, field
from typing import Any

from ..._errors import InputError
from ..._messages import say
from ..._quantities import Quantity, known_unit
from .grid import Cell, Row, Sheet, is_numeric, text_of
from .headers import CONDITIONS, Heading, heading
from .numbers import Numbers

_RECORD_KEY = re.compile(r"\[([a-z_]+(?:\.\w+){0,3})\]")
_LABELS = (*CONDITIONS, "nominal", "setting", "serial", "unit", "evaporation")


@dataclass
class Preamble:
    """`fields` are keys of the record, dotted."""

    fields: dict[str, Any] = field(default_factory=dict)
    unit: str | None = None
    setting: Quantity | None = None
    evaporation: Quantity | None = None
    title: Heading = field(default_factory=Heading)


def record_key(row: Row) -> str | None:
    """A bench sheet names the record's key at the end of each of its labelled rows."""
    found = _RECORD_KEY.fullmatch(text_of(row.filled()[-1]))
    return found[1] if found else None


def labelled(row: Row) -> tuple[Heading, Row] | None:
    """The label and the values of a row such as "Water temperature, 21.0" or "Serial: A17"."""
    cells = row.filled()
    if len(cells) == 1 and isinstance(cells[0], str):
        cells = [part.strip() for part in re.split("[:=]", cells[0].lstrip("# "), maxsplit=1) if part.strip()]
    if (
        not 2 <= len(cells) <= 4
        or not isinstance(cells[0], str)
        or (label := heading(cells[0])).role not in _LABELS
    ):
        return None
    first = text_of(cells[1])
    fits = (
        known_unit(first)
        if label.role == "unit"
        else re.search(r"\d", first) and len(cells) == 2
        if label.role == "serial"
        else re.match(r"[-+]?\d", first)
    )
    return (label, Row(row.number, cells[1:])) if fits else None


def _split(row: Row) -> list[Row]:
    """One row may hold several labels, each with its value."""
    cells = row.filled()
    starts = [
        index
        for index, cell in enumerate(cells)
        if not index or (isinstance(cell, str) and not re.search(r"\d", cell) and not known_unit(cell))
    ]
    return [Row(row.number, cells[start:end]) for start, end in zip(starts, [*starts[1:], None], strict=True)]


def read_preamble(sheet: Sheet, rows: list[Row], numbers: Numbers) -> Preamble:
    found = Preamble()
    for row in rows:
        if key := record_key(row):
            if values := row.filled()[1:-1]:
                found.fields[key] = _typed(key, values)
        elif pairs := list(filter(None, map(labelled, _split(row)))):
            for pair in pairs:
                _take(found, *pair, numbers)
        elif is_numeric(row.filled()[0]) and sum(map(is_numeric, row.filled())) == len(row.filled()):
            raise InputError(
                say(
                    "these numbers stand above the table's heading; move them, or leave the row out with --skip-rows {row}",
                    row=row.number,
                ),
                f"line {row.number}",
            )
        else:
            sheet.put_aside(row.number, say("above the table"))
            title = heading(" ".join(map(text_of, row.filled())))
            found.title = title if title.setting or title.stage or title.channel else found.title
    return found


def _typed(key: str, values: list[Cell]) -> object:
    if key.startswith("conditions.") and len(values) > 1:
        return values
    return text_of(values[0])


def _take(found: Preamble, label: Heading, values: Row, numbers: Numbers) -> None:
    if label.role == "serial":
        found.fields["instrument.serial"] = text_of(values.at(0))
        return
    if label.role == "unit":
        found.unit = known_unit(text_of(values.at(0)))
        return
    unit = next(filter(None, (known_unit(text_of(cell)) for cell in values.cells[1:])), label.unit)
    count = 2 if label.role in CONDITIONS and is_numeric(values.at(1)) else 1
    quantities = [with_default(numbers.quantity(values, index), unit) for index in range(count)]
    if label.role == "setting":
        found.setting = quantities[0]
    elif label.role == "evaporation":
        found.evaporation = quantities[0]
    elif label.role == "nominal":
        found.fields["instrument.nominal"] = str(quantities[0])
    else:
        # A bare "temperature" above a table may be the room's, and yields to one that names the water.
        key = f"conditions.{label.role}"
        if key not in found.fields or re.search("water|水", label.text.lower()):
            found.fields[key] = list(map(str, quantities)) if count > 1 else str(quantities[0])


def with_default(quantity: Quantity, unit: str | None) -> Quantity:
    return quantity if quantity.unit or not unit else Quantity(quantity.number, unit)

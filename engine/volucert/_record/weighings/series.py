"""One series' cells, as the keys of a record."""

import statistics
from decimal import Decimal
from typing import Any

from ..._errors import InputError, located
from ..._messages import say
from ..._quantities import Quantity, check_unit, dimension, size_of
from ..._validation import write_quantity
from .entries import Entry
from .grid import place
from .headers import CONDITIONS, WEIGHED
from .options import TableOptions
from .preamble import Preamble
from .rows import Key
from .table import Layout


def series_keys(
    key: Key,
    entries: list[Entry],
    layout: Layout,
    options: TableOptions,
    preamble: Preamble,
    units: dict[int, str],
) -> dict[str, Any]:
    partner = dict(zip(layout.having("before"), layout.having("after"), strict=True))
    shared = (
        next((one.unit for column, one in layout.columns.items() if one.role in WEIGHED and one.unit), None)
        or preamble.unit
        or (preamble.title.unit if dimension(preamble.title.unit or "") == "mass" else None)
    )
    unit, table = None, []
    for entry in entries:
        values = []
        for quantity, column in zip(
            entry.weighed, (entry.column, partner.get(entry.column, 0)), strict=False
        ):
            # A cell's own unit is a fact; --unit corrects a heading.
            if not (own := quantity.unit or options.unit or layout.columns[column].unit or shared):
                raise InputError(
                    say(
                        'the readings have no unit; give it with --unit, as in --unit mg (in a record: unit = "mg")'
                    ),
                    place(entry.row, column),
                )
            units.setdefault(column, own)
            unit = unit or own
            if own != unit or dimension(own) == own:
                with located(place(entry.row, column)):
                    check_unit(own, unit if own != unit else options.unit or shared or "mg")
            values.append(
                float(quantity.number if own == unit else quantity.number * size_of(own) / size_of(unit))
            )
        table.append(values)
    _check_net_column(entries, layout)
    series: dict[str, Any] = {
        "setting": key.setting and write_quantity(key.setting),
        "channel": key.channel,
        "stage": key.stage,
        "direction": key.direction,
        "unit": unit,
    }
    series["mode"] = None if options.mode == "net" else options.mode
    series |= dict(
        zip(
            ("before", "after") if partner else ("readings",),
            map(list, zip(*table, strict=True)),
            strict=True,
        )
    )
    deliveries = entries[1:] if options.mode != "net" and not partner else entries
    if deliveries and all("water_temperature" in entry.beside for entry in deliveries):
        series["water_temperatures"] = [
            _temperature(entry.beside["water_temperature"]) for entry in deliveries
        ]
    if losses := [entry.beside["evaporation"] for entry in deliveries if "evaporation" in entry.beside]:
        series["evaporation"] = (
            f"{Decimal(repr(statistics.fmean(loss.to(str(unit)) for loss in losses))):f} {unit}"
        )
    elif preamble.evaporation:
        series["evaporation"] = write_quantity(preamble.evaporation)
    series["exclude"] = [
        {"delivery": number, "reason": entry.excluded}
        for number, entry in enumerate(deliveries, 1)
        if entry.excluded
    ] or None
    return {name: value for name, value in series.items() if value is not None}


def _temperature(quantity: Quantity) -> str | float:
    return float(quantity.number) if quantity.unit in ("", "°C") else str(quantity)


def _check_net_column(entries: list[Entry], layout: Layout) -> None:
    """Beside a pair, a net column is worked out; if it disagrees, one of the three is mistyped."""
    pair, net = layout.having("before"), layout.having("reading")
    if len(pair) == len(net) == 1 and layout.columns[pair[0]].unit == layout.columns[net[0]].unit:
        for entry in entries:
            cell = entry.row.at(net[0])
            stated = (
                cell
                if isinstance(cell, float)
                else float(cell)
                if cell.replace(".", "", 1).isdecimal()
                else 0.0
            )
            if (
                stated
                and abs(abs(float(entry.weighed[1].number - entry.weighed[0].number)) / abs(stated) - 1)
                > 0.005
            ):
                raise InputError(
                    say("this is not the difference of the readings before and after; correct the row"),
                    place(entry.row, net[0]),
                )


def condition_fields(entries: list[Entry]) -> dict[str, Any]:
    """A column of room conditions gives their start and end."""
    fields = {}
    for role in CONDITIONS:
        if values := [entry.beside[role] for entry in entries if role in entry.beside]:
            fields[f"conditions.{role}"] = (
                [write_quantity(values[0]), write_quantity(values[-1])]
                if len(values) > 1
                else write_quantity(values[0])
            )
    return fields

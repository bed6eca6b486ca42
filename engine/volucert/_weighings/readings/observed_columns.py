"""The further figures that a standard asks for, in the columns that a bench sheet heads for them."""

from typing import Any

from ..._ground.messages import say
from ..cells.grid import Cell, Row, is_numeric
from ..layout.heading.headings import observation_in
from ..questions import about_row
from .entries import SeriesRows


def observations(series_rows: SeriesRows) -> dict[str, Any]:
    """One value for the series, or a list with one for each delivery."""
    table = series_rows.table
    rows = list({entry.row.number: entry.row for entry in series_rows.entries}.values())
    cells: dict[str, list[tuple[Row, int]]] = {}
    per_delivery = set()
    for column in table.having("observation"):
        name, delivery = observation_in(table.columns[column].text) or ("", 0)
        cells.setdefault(name, []).extend((row, column) for row in rows)
        if delivery:
            per_delivery.add(name)
    found: dict[str, Any] = {}
    for name, places in cells.items():
        values = _values(series_rows, places)
        if values:
            found[name] = values if name in per_delivery or len(values) > 1 else values[0]
    return found


def _values(series_rows: SeriesRows, places: list[tuple[Row, int]]) -> list[Cell]:
    while places and places[-1][0].at(places[-1][1]) == "":
        places = places[:-1]
    values = []
    for row, column in places:
        cell = row.at(column)
        if cell == "":
            raise about_row(say("empty, with readings after it"), row, column=column)
        if is_numeric(cell):
            number, unit = series_rows.numbers.reading(row, column)
            cell = str(series_rows.numbers.quantity(row, column)) if unit else number
        values.append(cell)
    return values

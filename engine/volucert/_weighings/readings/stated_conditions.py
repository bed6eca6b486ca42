"""The conditions of one instrument's weighings, from columns and from labelled values."""

import statistics
from typing import Any

from ..._ground.quantities import Quantity
from ..._ground.validation import write_quantity
from ..roles import CONDITIONS
from .entries import SeriesRows
from .notes import Mention, Notes
from .series_keys import companions


def condition_fields(found_series: list[SeriesRows], notes: Notes, *, is_alone: bool) -> dict[str, Any]:
    """Their start and end. A column comes before a labelled value."""
    fields: dict[str, Any] = {}
    for role in CONDITIONS:
        in_columns = _in_columns(found_series, role, notes)
        mentions = _mentions(notes, role)
        labelled = [
            value
            for mention in (mentions if is_alone else _own(mentions, found_series))
            for value in mention.values
        ]
        if in_columns:
            fields[f"conditions.{role}"] = _span([write_quantity(value) for value in in_columns])
        elif labelled:
            fields[f"conditions.{role}"] = _span([str(value) for value in labelled])
    return fields


def _span(values: list[Any]) -> Any:
    return [values[0], values[-1]] if len(values) > 1 else values[0]


def _in_columns(found_series: list[SeriesRows], role: str, notes: Notes) -> list[Quantity]:
    """The first and the last in the sheet, or the only one."""
    ends = []
    for series_rows in found_series:
        columns = series_rows.table.having(role)
        column_of = {
            source: series_rows.table.companion(role, source) or 0 for source in series_rows.table.sources()
        }
        rows = (
            [entry for entry in series_rows.entries if entry.row.at(column_of[entry.source]) != ""]
            if columns
            else []
        )
        # Each different cell is read once, so that a faulty one is named.
        distinct = {entry.row.at(column_of[entry.source]): entry for entry in reversed(rows)}
        companions(series_rows, list(distinct.values())[::-1], role)
        found = companions(series_rows, rows[:1] + rows[1:][-1:], role)
        values = [notes.as_condition(role, one, rows[0].row.at(column_of[rows[0].source])) for one in found]
        if values:
            ends.append((rows[0].row.number, 0, values[0]))
        if len(values) > 1:
            ends.append((rows[-1].row.number, 1, values[-1]))
    return [value for _, _, value in sorted(ends, key=lambda end: end[:2])]


def _mentions(notes: Notes, role: str) -> list[Mention]:
    """A bare "temperature" may be the room's, and yields to one that names the water."""
    mentions = sorted(notes.conditions.get(role, []), key=lambda mention: mention.row)
    return [mention for mention in mentions if mention.names_water] or mentions


def _own(mentions: list[Mention], found_series: list[SeriesRows]) -> list[Mention]:
    """Of several instruments, each has the last value above its readings, and any among them."""
    first = min(series_rows.entries[0].row.number for series_rows in found_series)
    last = max(series_rows.entries[-1].row.number for series_rows in found_series)
    above = [mention for mention in mentions if mention.row < first]
    among = [mention for mention in mentions if first <= mention.row <= last]
    return above[-1:] + among or mentions[:1]


def block_temperature(
    series_rows: SeriesRows, found_series: list[SeriesRows], notes: Notes
) -> list[Quantity]:
    """Where each block has a water temperature of its own above it."""
    mentions = _mentions(notes, "water_temperature")
    starts = [other.entries[0].row.number for other in found_series] if len(mentions) > 1 else []
    if not starts or not mentions[0].row < min(starts) < mentions[-1].row < max(starts):
        return []
    return [mention for mention in mentions if mention.row < series_rows.entries[0].row.number][-1].values


def give_temperature(series: dict[str, Any], values: list[Quantity]) -> None:
    """Their mean, to each delivery of a series that has none of its own."""
    count = len(series.get("after") or series["readings"])
    if "mode" in series and "readings" in series:
        count -= 1
    mean = statistics.fmean(value.to("°C", absolute=True) for value in values)
    series.setdefault("water_temperatures", [round(mean, 6)] * count)

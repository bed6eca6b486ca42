"""Make one series for each point that was tested on an instrument."""

from typing import Any

from ..._ground.messages import say
from ..._ground.quantities import Quantity
from ..._ground.validation import write_quantity
from ..questions import Question, row_flag
from ..sizes import is_volume, likely_setting
from .entries import Key, SeriesRows, Weighing
from .notes import Notes
from .outcome import ReadSeries
from .series_keys import lane_unit, weighed_keys
from .stated_conditions import block_temperature, give_temperature
from .units import setting_unit, typical_delivery, whole_setting

Point = tuple[object, ...]
"""What makes two series the same test, however they are written."""


def series_by_point(
    found_series: list[SeriesRows], notes: Notes, nominal: Quantity | None
) -> dict[Point, ReadSeries]:
    unit = setting_unit(
        [(series_rows, lane_unit(series_rows)) for series_rows in found_series], notes, nominal
    )
    found: dict[Point, ReadSeries] = {}
    for series_rows in found_series:
        setting = series_rows.key.setting and whole_setting(series_rows.key.setting, unit, nominal)
        key = series_rows.key._replace(setting=setting)
        volume = _volume(setting or nominal, nominal)
        keys = _key_fields(key) | weighed_keys(series_rows, notes, volume)
        if notes.evaporation:
            keys.setdefault("evaporation", write_quantity(notes.evaporation))
        if temperatures := block_temperature(series_rows, found_series, notes):
            give_temperature(keys, temperatures)
        point = (volume or setting, key.channel or 1, key.stage or "as_found", key.direction)
        if point in found:
            _join(found[point], series_rows, keys, notes)
        else:
            found[point] = ReadSeries(key, series_rows, notes.ledger, keys, volume, list(series_rows.entries))
    return found


def _volume(setting: Quantity | None, nominal: Quantity | None) -> float | None:
    """In µL."""
    if not setting:
        return None
    unit = setting.unit or (nominal.unit if nominal else "")
    return setting.to("µL", bare=unit) if is_volume(unit) else None


def _key_fields(key: Key) -> dict[str, Any]:
    setting = key.setting and write_quantity(key.setting)
    fields = {"setting": setting, "channel": key.channel, "stage": key.stage, "direction": key.direction}
    return {name: value for name, value in fields.items() if value is not None}


def _join(series: ReadSeries, later: SeriesRows, more: dict[str, Any], notes: Notes) -> None:
    """Two blocks at one point are one series only if they are tips, or the numbering runs on."""
    earlier, keys, first = series.series_rows, series.keys, later.entries[0]
    numbers = [*list(earlier.counter.values())[-1:], *list(later.counter.values())[:1]]
    runs_on = len(numbers) == 2 and numbers[1] > numbers[0]
    is_tip = later.table.columns[first.source[0]].tip or notes.hints.options.across == "tips"
    lists = {name for name, value in more.items() if isinstance(value, list)}
    forms = (keys.keys() | more.keys()) - set(Key._fields)
    is_alike = all(name in keys if name in lists else keys.get(name) == more.get(name) for name in forms)
    if not (runs_on or is_tip) or not is_alike or "exclude" in lists or series.is_running:
        raise new_series(first, likely_setting(typical_delivery(later, "net"), more["unit"], None))
    for name in lists:
        keys[name] = keys[name] + more[name]
    earlier.counter |= later.counter
    series.entries += later.entries


def new_series(entry: Weighing, setting: str) -> Question:
    """`setting` is the one that the readings from here on suggest."""
    finding = say("a new series seems to start here, but nothing says what differs")
    meanings = () if entry.row.turned else filter(None, (setting, "as left"))
    return Question(
        finding,
        *(row_flag(entry.row, one) for one in meanings),
        "--across tips",
        row=entry.row,
        option="across",
    )

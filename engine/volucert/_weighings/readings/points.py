"""Make one series for each point that an instrument's lanes test."""

from typing import Any

from ..._ground.messages import say
from ..._ground.quantities import Quantity
from ..._ground.validation import write_quantity
from ..questions import Question, settle_with
from ..sizes import is_volume, thousands_between
from .entries import Key, Lane
from .notes import Notes
from .screening.doubts import new_series
from .series_keys import lane_unit, weighed_keys
from .stated_conditions import block_temperature, give_temperature
from .units import setting_unit, typical_delivery, whole_setting

Point = tuple[object, ...]
"""What makes two series the same test, however they are written."""


def series_by_point(lanes: list[Lane], notes: Notes, nominal: Quantity | None) -> dict[Point, dict[str, Any]]:
    unit = setting_unit([(lane, lane_unit(lane)) for lane in lanes], notes, nominal)
    found: dict[Point, dict[str, Any]] = {}
    first_lanes: dict[Point, Lane] = {}
    for lane in lanes:
        setting = lane.key.setting and whole_setting(lane.key.setting, unit, nominal)
        key = lane.key._replace(setting=setting)
        volume = _volume(setting or nominal, nominal)
        keys = _key_fields(key) | weighed_keys(lane, notes, volume)
        if notes.evaporation:
            keys.setdefault("evaporation", write_quantity(notes.evaporation))
        if temperatures := block_temperature(lane, lanes, notes):
            give_temperature(keys, temperatures)
        point = (volume or setting, key.channel or 1, key.stage or "as_found", key.direction)
        if point in found:
            _join(first_lanes[point], found[point], lane, keys, notes)
        else:
            found[point], first_lanes[point] = keys, lane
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


def _join(earlier: Lane, series: dict[str, Any], later: Lane, more: dict[str, Any], notes: Notes) -> None:
    """Two blocks at one point are one series only if they are tips, or the numbering runs on."""
    numbers = [*list(earlier.counter.values())[-1:], *list(later.counter.values())[:1]]
    is_level = (
        thousands_between(typical_delivery(earlier, "net"), typical_delivery(later, "net"), 0.05) is not None
    )
    runs_on = len(numbers) == 2 and numbers[1] > numbers[0] and is_level
    is_tip = later.table.columns[later.entries[0].source[0]].tip or notes.hints.options.across == "tips"
    if not runs_on and not is_tip:
        raise new_series(later.entries[0])
    lists = {name for name, value in more.items() if isinstance(value, list)}
    forms = (series.keys() | more.keys()) - set(Key._fields)
    is_alike = all(name in series if name in lists else series.get(name) == more.get(name) for name in forms)
    if not is_alike or "exclude" in lists or {"mode", "readings"} <= more.keys():
        first, last = later.entries[0].row, later.entries[-1].row
        finding = say("this block goes on with an earlier series, but in another unit or form")
        remedy = settle_with(f'--row "{first.number}=as left"', f"--skip-rows {first.number}-{last.number}")
        raise Question(finding, remedy, row=first)
    for name in lists:
        series[name] = series[name] + more[name]
    earlier.counter |= later.counter

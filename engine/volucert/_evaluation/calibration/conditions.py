"""The recorded conditions as numbers, refusing those that no laboratory can have."""

import statistics
from collections.abc import Mapping, Sequence

from ..._ground.errors import InputError, Problems
from ..._ground.messages import say
from ..._ground.quantities import Quantity, units_like, with_unit
from ..._ground.rounding import brief
from ..._record import Record, Series
from ..._standard import Standard
from ..._standard.sections import Condition, Input
from .equipment_corrections import Corrections, with_corrections

PER_DELIVERY = "water_temperature"


def plausible(quantity: Quantity, declared: Input, bare: str | None = None) -> float:
    value = quantity.to(declared.unit, bare=bare, absolute=declared.unit == "°C")
    low, high = declared.plausible or (value, value)
    if low <= value <= high:
        return value
    facts = {
        "value": quantity.shown(bare or declared.unit),
        "low": brief(low),
        "high": with_unit(brief(high), declared.unit),
    }
    likely = []
    for unit in units_like(declared.unit):
        other = Quantity(quantity.number, unit)
        if low <= other.to(declared.unit, absolute=declared.unit == "°C") <= high:
            likely.append(str(other))
    if declared.unit == "%" and low <= 100 * value <= high:
        likely.append(f"{brief(100 * value)} %")
    if likely:
        raise InputError(
            say(
                '{value} is not plausible (expected {low} to {high}); did you mean "{likely}"?',
                likely=likely[0],
                **facts,
            )
        )
    raise InputError(
        say("{value} is not plausible (expected {low} to {high}); check the number and its unit", **facts)
    )


def condition_values(name: str, readings: Sequence[float]) -> dict[str, float]:
    values = {name: statistics.fmean(readings), f"{name}.min": min(readings), f"{name}.max": max(readings)}
    if len(readings) > 1:
        values[f"{name}.start"] = readings[0]
        values[f"{name}.end"] = readings[-1]
        values[f"{name}.change"] = abs(readings[-1] - readings[0])
    return values


def recorded_conditions(
    record: Record, standard: Standard, problems: Problems, stage: str, corrections: Corrections
) -> dict[str, float]:
    """Those of one stage, which are the whole record's unless it has [as_left_conditions]."""
    apart = record.has_as_left_conditions
    table = "as_left_conditions" if apart and stage == "as_left" else "conditions"
    series = {number: one for number, one in enumerate(record.series, 1) if one.stage == stage or not apart}
    given, values = record.conditions_at(stage), {}
    for name, condition in standard.conditions.items():
        per_delivery = _per_delivery(series, condition, problems) if name == PER_DELIVERY else []
        with problems.at(f"{table}.{name}"):
            readings = with_corrections(
                corrections, name, [plausible(one, condition) for one in given.get(name, ())]
            )
            per_delivery = with_corrections(corrections, name, per_delivery)
            if name in corrections:
                _check_corrected(condition, readings + per_delivery)
            values.update(_recorded(readings, list(series.values()), name, condition, per_delivery))
    return values


def _per_delivery(series: Mapping[int, Series], condition: Condition, problems: Problems) -> list[float]:
    found = []
    for number, one in series.items():
        with problems.at(f"series[{number}].water_temperatures"):
            own = [plausible(quantity, condition) for quantity in one.water_temperatures or ()]
            _check_spread(condition, own)
            found += own
    return found


def _recorded(
    readings: list[float],
    series: Sequence[Series],
    name: str,
    condition: Condition,
    per_delivery: list[float],
) -> dict[str, float]:
    if readings:
        _check_change(condition, readings)
        values = condition_values(name, readings)
        values[f"{name}.min"] = min(*readings, *per_delivery, values[name])
        values[f"{name}.max"] = max(*readings, *per_delivery, values[name])
        return values
    if name == PER_DELIVERY and all(one.water_temperatures for one in series):
        return condition_values(name, per_delivery) if per_delivery else {}
    if condition.required and series:
        raise InputError(say("missing; measure it and add it, in {unit}", unit=condition.unit))
    return {}


def _check_corrected(condition: Condition, values: list[float]) -> None:
    for value in values:
        if condition.plausible and not condition.plausible[0] <= value <= condition.plausible[1]:
            shown = with_unit(brief(value), condition.unit)
            raise InputError(
                say("with its correction this is {value}; check the equipment's corrections", value=shown)
            )


def _check_spread(condition: Condition, readings: list[float]) -> None:
    if readings and condition.plausible_change and max(readings) - min(readings) > condition.plausible_change:
        low, high = brief(min(readings)), with_unit(brief(max(readings)), condition.unit)
        raise InputError(
            say("{low} and {high} are too far apart for one series; check each value", low=low, high=high)
        )


def _check_change(condition: Condition, readings: list[float]) -> None:
    if condition.plausible_change and abs(readings[-1] - readings[0]) > condition.plausible_change:
        raise InputError(
            say(
                "start and end are too far apart for one calibration; check them, and write decimals with a point"
            )
        )

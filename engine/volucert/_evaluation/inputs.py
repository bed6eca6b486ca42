"""Hold a record against what its standard declares, and give the formulas their inputs in base units."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from .._errors import InputError, Problems, excerpt, not_known
from .._formula import Value
from .._messages import say
from .._quantities import Quantity, check_unit, dimension, parse_quantity, size_of, units_like, with_unit
from .._record import Record, Uncertainty
from .._record.model import Instrument
from .._rounding import brief
from .._standard import Standard
from .._standard.names import EQUIPMENT_TERMS
from .._standard.sections import Condition, Input
from .._validation import choose
from .keys import check_deviations, unused_keys
from .parts import Notice

PER_DELIVERY = "water_temperature"


@dataclass(frozen=True)
class Job:
    """A record bound to a standard. `scale` is the size of the result's unit in base units."""

    record: Record
    standard: Standard
    values: dict[str, Value]
    stated: dict[str, Uncertainty]
    unit: str
    setting_unit: str
    scale: float
    unconfirmed: frozenset[str]
    notices: tuple[Notice, ...]

    @property
    def sets_result(self) -> bool:
        """Whether a setting is a wanted result (a volume), not a command (motor steps)."""
        return self.unit == self.setting_unit

    @cached_property
    def staged(self) -> bool:
        return len({series.stage for series in self.record.series}) > 1

    def bare(self, unit: str) -> str:
        return shown_unit(self.record.instrument, unit)


def shown_unit(instrument: Instrument, unit: str) -> str:
    """Volumes go by the nominal volume's unit, both when written bare and when shown."""
    return instrument.nominal.unit if unit and dimension(unit) == dimension(instrument.nominal.unit) else unit


def bind(record: Record, standard: Standard) -> Job:
    problems = Problems()
    values = instrument_values(record.instrument, standard)
    unused = list(unused_keys(record, standard, problems))
    values["deviations"] = float(len(record.deviations))
    if record.date:
        values["date"] = float(record.date.toordinal())
    for name, condition in standard.conditions.items():
        with problems.at(f"conditions.{name}"):
            values |= _condition(record, name, condition, problems)
    stated = _equipment(record, standard, values, problems) | {
        f"uncertainty.{name}": given for name, given in record.uncertainty.items()
    }
    used = {term.stated_in for term in standard.budget.values()}
    unused += [
        f"equipment.{name}"
        for name in stated
        if name not in used and not name.startswith("uncertainty.") and not name.endswith(".accuracy")
    ]
    # A stated term may be relative to the setting, so formulas can only ask whether it is given.
    values |= {name: True for name in stated if name.startswith("uncertainty.")}
    measurement = standard.measurement
    for name, limit in ((record.limits.model_extra or {}) if record.limits else {}).items():
        if name in standard.own_limits:
            with problems.at(f"limits.{name}"):
                unit = standard.own_limits[name].unit or measurement.result_unit
                values[f"limits.{name}"] = limit.to(unit, bare=shown_unit(record.instrument, unit))
    check_deviations(record, standard, problems)
    confirmed = record.lab.confirmed.get(standard.id, [])
    for place in confirmed:
        if place not in standard.sources:
            problems.add(not_known(place, sorted(standard.unconfirmed)), f'lab.confirmed."{standard.id}"')
    problems.raise_any()
    unit = shown_unit(record.instrument, measurement.result_unit)
    notices = (
        [
            Notice(
                "unused",
                say("Not used under {standard}: {keys}.", standard=standard.code, keys=unused),
                on_certificate=False,
            )
        ]
        if unused
        else []
    )
    setting_unit = shown_unit(record.instrument, measurement.setting_unit)
    return Job(
        record,
        standard,
        values,
        stated,
        unit,
        setting_unit,
        float(size_of(unit)),
        standard.unconfirmed - set(confirmed),
        tuple(notices),
    )


def instrument_values(
    instrument: Instrument, standard: Standard, *, complete: bool = True
) -> dict[str, Value]:
    if instrument.kind not in standard.kinds:
        raise InputError(
            say(
                '{standard} does not cover "{kind}"; choose another standard, or one of: {kinds}',
                standard=standard.id,
                kind=excerpt(instrument.kind),
                kinds=list(standard.kinds),
            ),
            "instrument.kind",
        )
    if not instrument.nominal.unit:
        raise InputError(
            say(
                'give the unit too, as in "{example}"',
                example=f"{instrument.nominal} {standard.attributes['nominal'].unit}",
            ),
            "instrument.nominal",
        )
    problems = Problems()
    values: dict[str, Value] = {"kind": instrument.kind}
    given = {name: getattr(instrument, name) for name in ("nominal", "minimum", "channels")} | (
        instrument.model_extra or {}
    )
    for name, attribute in standard.attributes_of[instrument.kind].items():
        with problems.at(f"instrument.{name}"):
            if (value := attribute.default if given.get(name) is None else given[name]) is None:
                if attribute.required and complete:
                    raise InputError(say("missing; add it"))
            elif attribute.choices:
                values[name] = choose(brief(value) if isinstance(value, float) else value, attribute.choices)
            else:
                values[name] = plausible(
                    parse_quantity(value), attribute, shown_unit(instrument, attribute.unit)
                )
    problems.raise_any()
    if values.get("minimum", 0) > values["nominal"]:
        raise InputError(
            say("larger than the nominal volume; check the number and its unit"), "instrument.minimum"
        )
    return values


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
    others = [Quantity(quantity.number, unit) for unit in units_like(declared.unit)]
    likely = [
        str(other)
        for other in others
        if low <= other.to(declared.unit, absolute=declared.unit == "°C") <= high
    ]
    if declared.unit == "%" and low <= 100 * value <= high:
        likely.append(f"{brief(100 * value)} %")
    if likely:
        raise InputError(
            say(
                'no laboratory has {value} (expected {low} to {high}); is the unit wrong, and "{likely}" meant?',
                likely=likely[0],
                **facts,
            )
        )
    raise InputError(
        say("no laboratory has {value} (expected {low} to {high}); check the number and its unit", **facts)
    )


def condition_values(name: str, readings: Sequence[float]) -> dict[str, float]:
    values = {name: statistics.fmean(readings), f"{name}.min": min(readings), f"{name}.max": max(readings)}
    if len(readings) > 1:
        values |= {
            f"{name}.start": readings[0],
            f"{name}.end": readings[-1],
            f"{name}.change": abs(readings[-1] - readings[0]),
        }
    return values


def _condition(record: Record, name: str, condition: Condition, problems: Problems) -> dict[str, float]:
    readings = [plausible(quantity, condition) for quantity in record.conditions.get(name, ())]
    if (
        condition.plausible_change
        and readings
        and abs(readings[-1] - readings[0]) > condition.plausible_change
    ):
        raise InputError(
            say(
                "start and end are too far apart for one calibration; check them, and write decimals with a point"
            )
        )
    if name == PER_DELIVERY:
        each = []
        for number, series in enumerate(record.series, 1):
            with problems.at(f"series[{number}].water_temperatures"):
                each += [plausible(quantity, condition) for quantity in series.water_temperatures or ()]
        if not readings and all(series.water_temperatures for series in record.series):
            return condition_values(name, each) if each else {}
    if not readings and condition.required:
        raise InputError(say("missing; measure it and add it, in {unit}", unit=condition.unit))
    return condition_values(name, readings) if readings else {}


def _equipment(
    record: Record, standard: Standard, values: dict[str, Value], problems: Problems
) -> dict[str, Uncertainty]:
    stated = {}
    for role, declared in standard.equipment.items():
        if equipment := record.equipment.get(role):
            if equipment.resolution:
                with problems.at(f"equipment.{role}.resolution"):
                    values[f"{role}.resolution"] = equipment.resolution.to(declared.unit)
            for name in EQUIPMENT_TERMS:
                if given := getattr(equipment, name):
                    with problems.at(f"equipment.{role}.{name}"):
                        check_unit(given.size.unit or declared.unit, declared.unit)
                        stated[f"{role}.{name}"] = given
                        values[f"{role}.{name}"] = given.size.to(declared.unit) / given.divisor
    return stated

"""The values that a series records beside its readings."""

from dataclasses import dataclass

from ..._ground.errors import InputError, Problems, excerpt, not_known
from ..._ground.messages import say
from ..._ground.quantities import Quantity
from ..._record import Series
from ..._standard.sections import Observation
from ..calibration import Calibration
from ..calibration.conditions import PER_DELIVERY, plausible
from ..calibration.equipment_corrections import with_corrections


@dataclass(frozen=True)
class Observations:
    """In base units. `per_delivery` has the water's temperatures too."""

    per_series: dict[str, float]
    per_delivery: dict[str, list[float]]


def observations_of(calibration: Calibration, series: Series, deliveries: int) -> Observations:
    declared = calibration.standard.observations_of(calibration.record.instrument.kind)
    found = Observations({}, _water_temperatures(calibration, series))
    problems = Problems()
    for name in series.observations:
        if name not in declared:
            problems.add(not_known(name, declared), f"observations.{excerpt(name)}")
    for name, observation in declared.items():
        given = series.observations.get(name)
        with problems.at(f"observations.{name}"):
            if given in (None, ()):
                _check_optional(observation)
            elif observation.per == "series":
                found.per_series[name] = _value(calibration, observation, _single(given))
            else:
                listed = _one_each(given, series, deliveries)
                found.per_delivery[name] = [_value(calibration, observation, one) for one in listed]
    problems.raise_any()
    tables = calibration.corrections
    return Observations(
        {name: with_corrections(tables, name, [value])[0] for name, value in found.per_series.items()},
        {name: with_corrections(tables, name, values) for name, values in found.per_delivery.items()},
    )


def _water_temperatures(calibration: Calibration, series: Series) -> dict[str, list[float]]:
    if not series.water_temperatures:
        return {}
    standard = calibration.standard
    if PER_DELIVERY not in standard.conditions:
        raise InputError(
            say("not used under {standard}; remove it", standard=standard.id), "water_temperatures"
        )
    condition = standard.conditions[PER_DELIVERY]
    return {PER_DELIVERY: [plausible(one, condition) for one in series.water_temperatures]}


def _check_optional(observation: Observation) -> None:
    if observation.required:
        raise InputError(say("missing; add it"))


def _single(given: object) -> Quantity:
    if not isinstance(given, Quantity):
        raise InputError(say("expected one value, not a list"))
    return given


def _one_each(given: object, series: Series, deliveries: int) -> tuple[Quantity, ...]:
    if series.summary:
        raise InputError(say("a summary has no single deliveries; give the readings, or remove this"))
    listed = given if isinstance(given, tuple) else (given,)
    if len(listed) != deliveries:
        raise InputError(
            say(
                "{found} values for {count} deliveries; give one for each",
                found=len(listed),
                count=deliveries,
            )
        )
    return listed


def _value(calibration: Calibration, observation: Observation, given: Quantity) -> float:
    return plausible(given, observation, calibration.shown_unit(observation.unit))

"""From one series' readings to its values, mean and standard deviation."""

import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..._ground.errors import InputError, located
from ..._ground.formula import Value
from ..._ground.messages import Message, say
from ..._ground.quantities import check_unit, size_of
from ..._record import Series
from ..._record.series import largest_load, net_readings
from ..._standard import Scope
from ..calibration import Calibration
from ..calibration.conditions import PER_DELIVERY, condition_values
from ..calibration.equipment_corrections import READING, with_corrections
from .evaporation import Evaporation, evaporation_of
from .model_value import model_value, outside_ranges
from .observations import Observations, observations_of
from .plausibility import check_values
from .point import Point, point_of


@dataclass(frozen=True)
class Deliveries:
    """Every delivery of a series; a summary is one. `kept` are the indices of those not excluded.

    `readings` are net, in the series' own unit. The rest is in base units.
    """

    readings: Sequence[float]
    kept: Sequence[int]
    inputs: Mapping[str, Sequence[float]]
    values: Sequence[float]
    temperatures: Sequence[float] | None
    factors: Sequence[float] | None


@dataclass(frozen=True)
class Measurement:
    """In base units. `inputs` are at their means, and `model` has the formulas worked out on them.

    `names` add the statistics to the inputs. `rests_on` are the standard's entries behind the error.
    """

    series: Series
    point: Point
    deliveries: Deliveries
    evaporation: Evaporation | None
    n: int
    mean: float
    sd: float | None
    error: float | None
    error_percent: float | None
    inputs: Mapping[str, Value]
    names: Mapping[str, Value]
    model: Scope
    rests_on: frozenset[str]
    outside_ranges: tuple[Message, ...]

    @property
    def cv_percent(self) -> float | None:
        if self.sd is None or not self.mean:
            return None
        return 100 * self.sd / abs(self.mean)


def measure(
    calibration: Calibration, series: Series, computed: Mapping[str, float] | None = None
) -> Measurement:
    """`computed` are values to use in place of the record's typed ones."""
    computed = computed or {}
    calibration = calibration.at(series.stage)
    standard = calibration.standard
    with located("unit"):
        check_unit(series.unit, standard.measurement.reading_unit)
    point = point_of(calibration, series)
    evaporation = evaporation_of(calibration, series)
    readings = net_readings(series)
    excluded = {exclusion.delivery - 1 for exclusion in series.exclude}
    kept = [index for index in range(len(readings)) if index not in excluded]
    observations = observations_of(calibration, series, len(readings))
    size = float(size_of(series.unit))
    net = with_corrections(calibration.corrections, READING, [reading * size for reading in readings])
    per_delivery = {"reading": net, **observations.per_delivery}

    inputs = _inputs(calibration, series, point, evaporation, observations)
    inputs.update(_at_their_means(per_delivery, kept))
    inputs.update(computed)
    per_delivery = {name: values for name, values in per_delivery.items() if name not in computed}
    model = Scope(standard, inputs)
    model_value(model)
    each = Scope(standard, inputs | {name: np.array(values) for name, values in per_delivery.items()})
    deliveries, outside = _deliveries(each, readings, kept, per_delivery)
    check_values(calibration, series, point.setting, {index + 1: deliveries.values[index] for index in kept})

    names = inputs | _statistics(calibration, series, inputs, deliveries)
    errors = Scope(standard, names)
    return Measurement(
        series=series,
        point=point,
        deliveries=deliveries,
        evaporation=evaporation,
        n=int(names["n"]),
        mean=names["mean"],
        sd=names.get("sd"),
        error=errors.optional("error"),
        error_percent=errors.optional("error_percent"),
        inputs=inputs,
        names=names,
        model=model,
        rests_on=frozenset(errors.used | model.used),
        outside_ranges=outside,
    )


def _inputs(
    calibration: Calibration,
    series: Series,
    point: Point,
    evaporation: Evaporation | None,
    observations: Observations,
) -> dict[str, Value]:
    names = {
        "channel": float(point.channel),
        "run": point.run and float(point.run),
        "stage": series.stage,
        "setting": point.setting,
        "direction": point.direction,
        "temperature_per_delivery": bool(series.water_temperatures),
    }
    if evaporation:
        names["evaporation"] = evaporation.correction
        names["blank_sd"] = evaporation.blank_sd
        names["blank_n"] = evaporation.blank_n and float(evaporation.blank_n)
    inputs = {**calibration.names, **calibration.provide(names)}
    for name, value in observations.per_series.items():
        inputs.update(_observed(name, [value]))
    return inputs


def _at_their_means(per_delivery: Mapping[str, Sequence[float]], kept: Sequence[int]) -> dict[str, float]:
    names = {}
    for name, values in per_delivery.items():
        used = [values[index] for index in kept]
        if name == "reading":
            names[name] = statistics.fmean(used)
        elif name == PER_DELIVERY:
            names.update(condition_values(name, used))
        else:
            names.update(_observed(name, used))
    return names


def _observed(name: str, values: Sequence[float]) -> dict[str, float]:
    mean = statistics.fmean(values)
    return {name: mean, f"{name}.mean": mean, **_extremes(name, values)}


def _extremes(name: str, values: Sequence[float]) -> dict[str, float]:
    return {
        f"{name}.min": min(values),
        f"{name}.max": max(values),
        f"{name}.range": max(values) - min(values),
    }


def _deliveries(
    each: Scope, readings: Sequence[float], kept: Sequence[int], inputs: Mapping[str, Sequence[float]]
) -> tuple[Deliveries, tuple[Message, ...]]:
    """`each` has an array for every input that differs between deliveries."""

    def listed(values: Value) -> list[float]:
        return values.tolist() if isinstance(values, np.ndarray) else [float(values)] * len(readings)

    def column(name: str | None) -> list[float] | None:
        return listed(each.get(name)) if name and each.given(name) else None

    values = listed(model_value(each))
    outside = tuple(outside_ranges(each))
    if not all(map(math.isfinite, values)):
        raise InputError(
            say("the standard's formulas give no value for these readings and conditions; check them"),
            "readings",
        )
    factors = column(each.standard.measurement.factor)
    return Deliveries(readings, kept, inputs, values, column(PER_DELIVERY), factors), outside


def _statistics(
    calibration: Calibration, series: Series, inputs: dict[str, Value], deliveries: Deliveries
) -> dict[str, Value]:
    values = [deliveries.values[index] for index in deliveries.kept]
    names: dict[str, Value] = {
        "mean": math.fsum(values) / len(values),
        "excluded_deliveries": float(len(series.exclude)),
        "largest_load": largest_load(series) * float(size_of(series.unit)),
    }
    if series.summary:
        names["n"] = float(series.summary.n)
        names["sd"] = _sd_of_summary(calibration, series, inputs)
    else:
        names["n"] = float(len(values))
        names["sd"] = _sd(values)
        names["value.first"] = deliveries.values[0]
        names.update(_extremes("value", values))
    return calibration.provide(names)


def _sd(values: Sequence[float]) -> float | None:
    if len(values) < 2:
        return None
    shifted = [value - values[0] for value in values]  # keeps equal readings at exactly 0
    mean = math.fsum(shifted) / len(shifted)
    return math.sqrt(math.fsum((value - mean) ** 2 for value in shifted) / (len(values) - 1))


def _sd_of_summary(calibration: Calibration, series: Series, inputs: dict[str, Value]) -> float | None:
    if not series.summary or series.summary.sd is None:
        return None
    spread = series.summary.sd * float(size_of(series.unit)) * np.array([-1.0, 1.0])
    either_side = Scope(calibration.standard, inputs | {"reading": inputs["reading"] + spread})
    return float(np.ptp(model_value(either_side))) / 2

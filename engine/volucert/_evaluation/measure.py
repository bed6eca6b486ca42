"""From one series' readings to its values, mean and standard deviation."""

import itertools
import math
import statistics
from dataclasses import dataclass

import numpy as np

from .._errors import TOP, InputError, located
from .._formula import Missing, Value
from .._messages import Message, say
from .._quantities import check_unit, size_of, with_unit
from .._record import Series
from .._record.series import difference
from .._rounding import brief
from .._standard import Scope
from .._validation import choose
from .conditions import PER_DELIVERY, condition_values, plausible
from .inputs import Job
from .plausibility import check_values
from .result_types import Delivery, Notice


@dataclass(frozen=True)
class Measured:
    """In base units. `inputs` are at their means, and `scope` has the model worked out on them."""

    inputs: dict[str, Value]
    statistics: dict[str, Value]
    scope: Scope
    deliveries: tuple[Delivery, ...]
    kept: tuple[int, ...]
    notices: tuple[Notice, ...]


def measure(job: Job, series: Series) -> Measured:
    standard = job.standard
    with located("unit"):
        check_unit(series.unit, standard.measurement.reading_unit)
    size = float(size_of(series.unit))
    inputs = job.values | _placement(job, series) | _evaporation(job, series, size)
    per_delivery: dict[str, Value] = {}
    if series.summary:
        readings, kept = [series.summary.mean], [0]
    else:
        readings = series.deliveries()
        excluded = {exclusion.delivery - 1 for exclusion in series.exclude}
        kept = [index for index in range(len(readings)) if index not in excluded]
    per_delivery["reading"] = np.array(readings) * size
    inputs["reading"] = float(per_delivery["reading"][kept].mean())
    if series.water_temperatures:
        if PER_DELIVERY not in standard.conditions:
            raise InputError(
                say("not used under {standard}; remove it", standard=standard.id), "water_temperatures"
            )
        per_delivery[PER_DELIVERY] = np.array(
            [plausible(t, standard.conditions[PER_DELIVERY]) for t in series.water_temperatures]
        )
        inputs |= condition_values(PER_DELIVERY, per_delivery[PER_DELIVERY][kept].tolist())

    scope, each = Scope(standard, inputs), Scope(standard, inputs | per_delivery)
    _value(job, scope)
    values = np.broadcast_to(_value(job, each), len(readings))
    notices = tuple(_validity(job, each))
    if not np.isfinite(values).all():
        raise InputError(
            say("the standard's formulas give no value for these readings and conditions; check them"),
            "readings",
        )
    if series.summary:
        n, mean = series.summary.n, float(values[0])
        spread = (series.summary.sd or 0) * size * np.array([-1.0, 1.0])
        sd = float(np.ptp(_value(job, Scope(standard, inputs | {"reading": inputs["reading"] + spread})))) / 2
    else:
        used = values[kept]
        n, mean = len(kept), math.fsum(used) / len(kept)
        sd = (
            float(np.std(used - used[0], ddof=1)) if n > 1 else 0.0
        )  # the shift keeps equal readings at exactly 0
    check_values(job, series, inputs["setting"], {index + 1: float(values[index]) for index in kept})

    found = {"n": float(n), "mean": mean} | ({"sd": sd} if n > 1 else {})
    factor = standard.measurement.factor
    columns = [
        np.broadcast_to(each.get(name), len(readings)).tolist()
        if name and each.given(name)
        else itertools.repeat(None)
        for name in (PER_DELIVERY, factor)
    ]
    deliveries = tuple(map(Delivery, readings, *columns, (values / job.scale).tolist()))
    return Measured(inputs, found, scope, deliveries, tuple(kept), notices)


def _placement(job: Job, series: Series) -> dict[str, Value]:
    instrument, measurement, fit = job.record.instrument, job.standard.measurement, job.standard.fit
    if series.channel > instrument.channels:
        raise InputError(
            say(
                "the instrument has {count} channel(s); correct this, or instrument.channels",
                count=instrument.channels,
            ),
            "channel",
        )
    placement: dict[str, Value] = {"channel": float(series.channel), "stage": series.stage}
    with located("setting"):
        if not series.setting and not job.sets_result:
            raise InputError(say("missing; add it, in {unit}", unit=job.setting_unit))
        placement["setting"] = setting = (series.setting or instrument.nominal).to(
            measurement.setting_unit, bare=job.setting_unit
        )
        if job.sets_result and not 0 < setting <= job.values["nominal"] * (1 + 1e-9):
            raise InputError(
                say(
                    "must be above 0 and at most the nominal volume, {nominal}; check the number and its unit",
                    nominal=instrument.nominal.shown(),
                )
            )
    with located("direction"):
        if (
            fit
            and fit.directions
            and (series.direction or any(other.direction for other in job.record.series))
        ):
            placement["direction"] = choose(series.direction or "", fit.directions)
        elif series.direction:
            raise InputError(say("not used under {standard}; remove it", standard=job.standard.id))
    return placement


def _evaporation(job: Job, series: Series, size: float) -> dict[str, Value]:
    if series.evaporation:
        with located("evaporation"):
            return {
                "evaporation": series.evaporation.to(job.standard.measurement.reading_unit, bare=series.unit)
            }
    if not series.blank:
        return {}
    losses = [difference(*pair) * size for pair in itertools.pairwise(series.blank)]
    if math.fsum(losses) < 0:
        raise InputError(
            say(
                "these readings rise, but evaporation makes them fall; give the running readings, not the losses"
            ),
            "blank",
        )
    spread = {"blank_sd": statistics.stdev(losses)} if len(losses) > 1 else {}
    return {"evaporation": statistics.fmean(losses), "blank_n": float(len(losses))} | spread


def _value(job: Job, scope: Scope) -> Value:
    try:
        with np.errstate(all="ignore"):
            return scope.get("value")
    except Missing as missing:
        raise InputError(
            say("the result cannot be calculated without: {fields}", fields=lacking(job, missing)), TOP
        ) from None


def lacking(job: Job, missing: Missing) -> Message:
    """What the record would have to give, in its own terms."""
    standard = job.standard
    places: list[object] = []
    for name in missing.names:
        owner = name.partition(".")[0]
        if owner == "tables":
            places.append(
                say("a row in the table “{table}”", table=standard.tables[name.partition(".")[2]].title)
            )
        else:
            table = (
                "instrument"
                if owner in standard.attributes
                else "conditions"
                if owner in standard.conditions
                else "equipment"
                if owner in standard.equipment
                else ""
            )
            places.append(f"{table}.{name}".lstrip("."))
    return Message(
        " / ".join(f"{{{index}}}" for index in range(len(places))),
        {str(index): place for index, place in enumerate(places)},
    )


def _validity(job: Job, scope: Scope) -> list[Notice]:
    """Hold each formula that was used against the range in which it is valid."""
    notices = []
    standard = job.standard
    for name, definition in standard.formulas.items():
        for key, (low, high) in definition.valid.items() if f"formulas.{name}" in scope.used else ():
            try:
                values = scope.get(key)
            except Missing:
                continue
            if worst := [
                value for value in (float(np.min(values)), float(np.max(values))) if not low <= value <= high
            ]:
                unit = standard.unit_of(key)
                message = say(
                    "{value} is outside the range of the formula “{formula}”, {low} to {high}.",
                    value=with_unit(brief(worst[0]), unit),
                    formula=definition.title,
                    low=brief(low),
                    high=with_unit(brief(high), unit),
                )
                if definition.outside == "refuse":
                    raise InputError(message, f"{TOP}conditions.{key}" if key in standard.conditions else key)
                notices.append(Notice("outside_range", message))
    return notices

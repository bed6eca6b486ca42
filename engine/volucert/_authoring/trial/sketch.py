"""A record's keys, from a choice of instrument and conditions. The readings follow from the standard's own model."""

import datetime
import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..._evaluation.calibration import bind
from ..._evaluation.measure.model_value import model_value
from ..._ground.errors import InputError
from ..._ground.quantities import Quantity, parse_quantity, size_of
from ..._ground.rounding import brief
from ..._record import parse_record
from ..._standard import Scope, Standard
from .. import record_form

_SCATTER = (0.0, 1.0, -1.0, 0.5, -0.5)
_COMMANDS = (100, 200, 400)


@dataclass(frozen=True)
class Sketch:
    """`values` are conditions and observations in base units. `offset` and `scatter` are shares of the setting."""

    instrument: Mapping[str, Any]
    values: Mapping[str, float] = field(default_factory=dict)
    offset: float = 0.0
    scatter: float = 1e-4


def record_data(standard: Standard, sketch: Sketch) -> dict[str, Any]:
    data = _without_series(standard, sketch)
    plan = record_form.grid(standard, sketch.instrument)
    data["series"] = [{"unit": standard.measurement.reading_unit, "readings": [1]}]
    names = bind(parse_record(data), standard).names
    settings = _settings(standard, sketch, plan)
    data["series"] = []
    for setting in settings:
        series = _series(standard, sketch, names, setting, plan.repetitions)
        for direction, _ in itertools.product(plan.directions, plan.runs):
            for channel in range(1, plan.channels + 1):
                placed = {"channel": channel} if plan.channels > 1 else {}
                data["series"].append({**series, **placed, **({"direction": direction} if direction else {})})
    smallest = min(abs(series["readings"][0]) for series in data["series"])
    data["equipment"] = {
        role: _equipment(standard, role, smallest, data["date"]) for role in standard.equipment
    }
    data["uncertainty"] = _stated_terms(standard)
    return data


def _without_series(standard: Standard, sketch: Sketch) -> dict[str, Any]:
    today = datetime.date.today()
    lab: dict[str, Any] = {"name": "Example Laboratory", "address": "1 Example Road"}
    if standard.documents:
        lab["authority"] = "Example authorisation"
    if standard.unconfirmed:
        lab["confirmed"] = {standard.id: sorted(standard.unconfirmed)}
    people = dict.fromkeys(("calibrated_by", "checked_by", "approved_by"), "Example")
    data = {
        "format": 1,
        "standard": standard.id,
        "date": today,
        "lab": lab,
        "certificate": {
            "number": "TRIAL",
            "specimen": True,
            "issued": today,
            "place": "Example room",
            **people,
        },
        "customer": {"name": "Example Customer", "address": "2 Example Road"},
        "instrument": {"maker": "Example", "model": "X-1", "serial": "S-1", **sketch.instrument},
        "inspections": dict.fromkeys(standard.inspections_of(sketch.instrument["kind"]), "pass"),
        "conditions": _conditions(standard, sketch),
    }
    if any(limits.reference_only for limits in standard.limits.values()):
        data["limits"] = {"adopt": True}
    return data


def _conditions(standard: Standard, sketch: Sketch) -> dict[str, Any]:
    conditions: dict[str, Any] = {}
    for name, condition in standard.conditions.items():
        if name in sketch.values:
            value = sketch.values[name]
            conditions[name] = [value, value] if condition.plausible_change else value
    return conditions


def _settings(standard: Standard, sketch: Sketch, plan: record_form.WeighingPlan) -> list[Quantity]:
    measurement = standard.measurement
    if plan.settings:
        return plan.settings
    if measurement.setting_unit == measurement.result_unit:
        return [parse_quantity(sketch.instrument["nominal"])]
    return [parse_quantity(f"{command} {measurement.setting_unit}") for command in _COMMANDS]


def _series(
    standard: Standard, sketch: Sketch, names: Mapping[str, Any], setting: Quantity, count: int
) -> dict[str, Any]:
    observations = standard.observations_of(sketch.instrument["kind"])
    observed = {name: sketch.values[name] for name in observations if name in sketch.values}
    size = float(setting.number * size_of(setting.unit))
    inputs = {**names, **observed, "setting": size, "channel": 1.0, "stage": "as_found"}
    wanted = size if names["setting_is_result"] else names["nominal"] * size / (2 * max(_COMMANDS))
    shares = [1 + sketch.offset + sketch.scatter * _SCATTER[index % len(_SCATTER)] for index in range(count)]
    readings = {share: _reading_for(standard, inputs, wanted * share) for share in set(shares)}
    series: dict[str, Any] = {
        "setting": str(setting),
        "unit": standard.measurement.reading_unit,
        "readings": [float(brief(readings[share], 7)) for share in shares],
    }
    for name, value in observed.items():
        written = f"{brief(value)} {observations[name].unit}".strip()
        series.setdefault("observations", {})[name] = (
            [written] * count if observations[name].per == "delivery" else written
        )
    return series


def _reading_for(standard: Standard, inputs: Mapping[str, Any], wanted: float) -> float:
    """By the secant method, which needs no more than that the model be smooth."""

    def miss(reading: float) -> float:
        return float(model_value(Scope(standard, {**inputs, "reading": reading}))) - wanted

    earlier, later = 0.5, 0.501
    for _ in range(60):
        slope = (miss(later) - miss(earlier)) / (later - earlier)
        if not slope:
            break
        earlier, later = later, later - miss(later) / slope
        if abs(miss(later)) <= 1e-9 * abs(wanted):
            return later
        if later == earlier:
            break
    raise InputError("no reading was found that gives the setting", "formulas.value", standard.id)


def _equipment(
    standard: Standard, role: str, smallest_reading: float, today: datetime.date
) -> dict[str, Any]:
    """Fine enough never to be the reason for a verdict."""
    declared = standard.equipment[role]
    gives_readings = declared.unit == standard.measurement.reading_unit
    digit = 10.0 ** (math.floor(math.log10(smallest_reading or 1)) - 5) if gives_readings else 0.01
    size = f"{digit:.12f}".rstrip("0").rstrip(".") + f" {declared.unit}"
    return {
        "model": "E-1",
        "serial": role,
        "certificate": "C-1",
        "valid_until": today + datetime.timedelta(days=365),
        "resolution": size.strip(),
        "accuracy": {"standard": size.strip()},
    }


def _stated_terms(standard: Standard) -> dict[str, Any]:
    """Those without which the budget would be missing or incomplete."""
    terms = {}
    for term in standard.budget.values():
        owner, _, name = term.record_field.partition(".")
        if owner == "uncertainty" and (term.expected or (term.essential and not term.when)):
            terms[name] = {"standard": "0.005 %" if term.acts_on == "value" else 0}
    return terms

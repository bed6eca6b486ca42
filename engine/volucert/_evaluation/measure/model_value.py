"""Run the standard's model, and say in the record's terms what stops it."""

import numpy as np

from ..._ground.errors import TOP, InputError
from ..._ground.formula import Missing, Value
from ..._ground.messages import Message, say
from ..._ground.quantities import with_unit
from ..._ground.rounding import brief
from ..._standard import Scope, Standard
from ..._standard.sections import Definition


def model_value(scope: Scope) -> Value:
    try:
        with np.errstate(all="ignore"):
            return scope.get("value")
    except Missing as missing:
        fields = lacking(scope.standard, missing)
        raise InputError(
            say("the result cannot be calculated without: {fields}", fields=fields), TOP
        ) from None


def lacking(standard: Standard, missing: Missing) -> Message:
    """What the record would have to give. Any one of them may do."""
    places = {str(index): _place(standard, name) for index, name in enumerate(missing.names)}
    return Message(" / ".join(f"{{{index}}}" for index in places), places)


def _place(standard: Standard, name: str) -> object:
    owner, _, rest = name.partition(".")
    if owner == "tables":
        return say("a row in the table “{table}”", table=standard.tables[rest].title)
    if owner in standard.attributes or owner in ("maker", "model"):
        return f"instrument.{name}"
    for section in ("conditions", "equipment", "observations", "inspections"):
        if owner in getattr(standard, section):
            return f"{section}.{name}"
    return name


def outside_ranges(scope: Scope) -> list[Message]:
    """Hold each formula that was used against the range in which it is valid."""
    found = []
    for name, definition in scope.standard.formulas.items():
        if f"formulas.{name}" not in scope.used:
            continue
        for key in definition.valid:
            message = _outside_range(scope, definition, key)
            if message and definition.outside == "refuse":
                raise InputError(
                    message, f"{TOP}conditions.{key}" if key in scope.standard.conditions else key
                )
            if message:
                found.append(message)
    return found


def _outside_range(scope: Scope, definition: Definition, key: str) -> Message | None:
    try:
        values = scope.get(key)
    except Missing:
        return None
    low, high = definition.valid[key]
    extremes = (values,) if isinstance(values, float) else (float(np.min(values)), float(np.max(values)))
    outside = [value for value in extremes if not low <= value <= high]
    if not outside:
        return None
    unit = scope.standard.unit_of(key)
    return say(
        "{value} is outside the range of the formula “{formula}”, {low} to {high}.",
        value=with_unit(brief(outside[0]), unit),
        formula=definition.title,
        low=brief(low),
        high=with_unit(brief(high), unit),
    )

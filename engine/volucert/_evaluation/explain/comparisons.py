"""What a rule compared, in words."""

import datetime

from ..._ground.formula import Comparison, Value
from ..._ground.messages import Message, say
from ..._ground.quantities import size_of, with_unit
from ..._ground.rounding import brief, told_apart
from ..._standard.sections import Rule
from .. import term_labels
from ..calibration import Calibration

_SENTENCES = {
    "<=": say("{found}, where at most {required} is allowed"),
    "<": say("{found}, where less than {required} is required"),
    ">=": say("{found}, where at least {required} is required"),
    ">": say("{found}, where more than {required} is required"),
    "==": say("{found}, where {required} is required"),
    "!=": say("{found}, where {required} is not allowed"),
    "not in": say("{found}, where {required} is not allowed"),
    "in": say("{found}, where one of these is required: {required}"),
}
_ON_DATES = {
    ">=": say("{found}, where {required} or later is required"),
    "<=": say("{found}, where {required} or earlier is required"),
}


def worded(calibration: Calibration, rule: Rule, comparison: Comparison) -> Message:
    unit = calibration.unit if rule.unit == "result" else calibration.shown_unit(rule.unit)
    found, sign, required, holds = comparison
    if unit != "date" and isinstance(found, float) and isinstance(required, float):
        size = _size(rule, unit)
        figures = _figures(found / size, required / size, holds)
        shown: list[object] = [with_unit(one, unit) for one in figures]
    else:
        shown = [_shown(calibration, rule, value, unit) for value in (found, required)]
    # As in "nominal in settings", where the list is what was done.
    if sign == "in" and not isinstance(found, str):
        return say("{found}, where {required} is required", found=shown[1], required=shown[0])
    sentence = _ON_DATES[sign] if unit == "date" and sign in _ON_DATES else _SENTENCES[sign]
    return Message(sentence.template, {"found": shown[0], "required": shown[1]})


def _size(rule: Rule, shown_unit: str) -> float:
    return float(size_of(shown_unit) / size_of(rule.unit))


def _figures(found: float, required: float, holds: bool) -> tuple[str, str]:
    return (brief(found, 4), brief(required, 4)) if holds else told_apart(found, required, 4)


def _shown(calibration: Calibration, rule: Rule, value: Value, unit: str) -> object:
    if isinstance(value, tuple):
        return [_shown(calibration, rule, item, unit) for item in dict.fromkeys(value)]
    if isinstance(value, bool):
        return term_labels.YES_OR_NO[value]
    if isinstance(value, str):
        return _choice(calibration, rule, value)
    if unit == "date":
        return as_date(value)
    return with_unit(brief(value / _size(rule, unit)), unit)


def _choice(calibration: Calibration, rule: Rule, value: str) -> object:
    for name in sorted(rule.require.names):
        attribute = calibration.standard.attributes.get(name)
        if attribute and value in attribute.choices:
            return attribute.choices[value]
    return str(value)


def as_date(day_number: float) -> object:
    if 1 <= day_number <= datetime.date.max.toordinal():
        return datetime.date.fromordinal(int(day_number))
    return brief(day_number)

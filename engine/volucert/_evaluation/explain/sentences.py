"""Fill a standard's sentence with values, and keep a list of places short."""

import functools
from collections.abc import Iterable, Mapping, Sequence

from ..._ground.formula import Missing, Value
from ..._ground.messages import Figure, Label, Message, placeholders, say
from ..._ground.rounding import brief, exact
from ..._standard import Scope
from .. import term_labels
from ..calibration import Calibration
from .comparisons import as_date

_MOST_NAMED = 6
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_DATES = ("date", "expires")


def filled_in(calibration: Calibration, text: Label, scope: Scope) -> Message | None:
    """None where a value that it needs was not recorded."""
    wanted = {name for wording in text.values() for name in placeholders(wording)}
    try:
        return Message(text, {name: _shown(calibration, name, scope.get(name)) for name in sorted(wanted)})
    except Missing:
        return None


def _shown(calibration: Calibration, name: str, value: Value) -> object:
    standard = calibration.standard
    if isinstance(value, tuple):
        return [_shown(calibration, name, item) for item in value]
    if isinstance(value, bool):
        return term_labels.YES_OR_NO[value]
    if isinstance(value, str):
        return _labels(calibration, name).get(value, str(value))
    is_date = standard.declared[name].unit == "date" if name in standard.declared else name in _DATES
    return as_date(value) if is_date else _number(value)


def _number(value: float) -> Figure:
    """A very small one is easier to read with a power of ten."""
    if not 0 < abs(value) < 1e-3:
        return brief(value)
    exponent = exact(value).adjusted()
    return Figure(f"{brief(value / 10**exponent)}\xa0×\xa010{str(exponent).translate(_SUPERSCRIPTS)}")


def _labels(calibration: Calibration, name: str) -> Mapping[str, object]:
    standard = calibration.standard
    if name in standard.attributes:
        return standard.attributes[name].choices
    titled: dict[str, Mapping[str, object]] = {
        "kind": {key: one.title for key, one in standard.kinds.items()},
        "assigned_class": {key: one.title for key, one in standard.classes.items()},
        "document": {key: one.title for key, one in standard.documents.items()},
        "verdict": term_labels.VERDICTS,
    }
    return titled.get(name, {})


def some_of(items: Sequence[object]) -> object:
    """The first few, with semicolons between them, since they have commas of their own."""
    if len(items) > _MOST_NAMED:
        items = [*items[: _MOST_NAMED - 1], say("… and {count} more", count=len(items) - _MOST_NAMED + 1)]
    return all_of(items)


def all_of(items: Iterable[object]) -> object:
    return functools.reduce(lambda first, second: say("{first}; {second}", first=first, second=second), items)


def each_once(items: Sequence[Message]) -> tuple[Message, ...]:
    return tuple({repr(item): item for item in items}.values())

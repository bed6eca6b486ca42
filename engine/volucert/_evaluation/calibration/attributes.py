"""The instrument's attributes, as its standard declares them."""

import re
from collections.abc import Mapping

from ..._ground.errors import InputError, Problems, excerpt
from ..._ground.formula import LooseText, Value
from ..._ground.messages import say
from ..._ground.quantities import dimension, parse_quantity
from ..._ground.rounding import brief
from ..._ground.validation import choose
from ..._record.instrument import Instrument
from ..._standard import Standard
from ..._standard.provided import IDENTITY
from ..._standard.sections import Attribute
from .conditions import plausible

SIZES = ("nominal", "minimum")
_OF_EVERY_INSTRUMENT = (*SIZES, "channels", *IDENTITY)
_YES_OR_NO = {"yes": True, "no": False, "true": True, "false": False}
# A comma between digits may be a decimal sign, and is refused as one.
_BETWEEN_ITEMS = re.compile(r"\s*[;；、]\s*|[,，]\s+|(?<!\d)[,，]\s*")


def shown_unit(instrument: Instrument, unit: str) -> str:
    """Volumes go by the nominal volume's unit, both when written bare and when shown."""
    if unit and dimension(unit) == dimension(instrument.nominal.unit):
        return instrument.nominal.unit
    return unit


def figure_unit(instrument: Instrument, standard: Standard, unit: str) -> str:
    """As `shown_unit`, for all but the instrument's size: the standard may give these a unit of their own."""
    return unit_beside(instrument.nominal.unit, standard, unit)


def unit_beside(nominal_unit: str, standard: Standard, unit: str) -> str:
    for preferred in filter(None, (standard.measurement.error_unit, nominal_unit)):
        if unit and dimension(unit) == dimension(preferred):
            return preferred
    return unit


def attribute_unit(instrument: Instrument, standard: Standard, name: str) -> str:
    unit = standard.attributes[name].unit
    return shown_unit(instrument, unit) if name in SIZES else figure_unit(instrument, standard, unit)


def instrument_values(
    instrument: Instrument, standard: Standard, *, complete: bool = True
) -> dict[str, Value]:
    """With `complete`, a required attribute that is missing is refused."""
    _check_kind_and_size(instrument, standard)
    values = _always_known(instrument, standard)
    problems = Problems()
    for name, attribute in standard.attributes_of[instrument.kind].items():
        given = _given(instrument, name)
        given = attribute.default if given is None else given
        with problems.at(f"instrument.{name}"):
            if given is not None:
                values[name] = _attribute_value(
                    attribute_unit(instrument, standard, name), name, attribute, given
                )
            elif attribute.required and complete:
                raise InputError(say("missing; add it"))
    problems.raise_any()
    if values.get("minimum", 0) > values["nominal"]:
        raise InputError(
            say("larger than the nominal value; check the number and its unit"), "instrument.minimum"
        )
    return values


def _check_kind_and_size(instrument: Instrument, standard: Standard) -> None:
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
        example = f"{instrument.nominal} {standard.attributes['nominal'].unit}"
        raise InputError(say('give the unit too, as in "{example}"', example=example), "instrument.nominal")


def _always_known(instrument: Instrument, standard: Standard) -> dict[str, Value]:
    measurement = standard.measurement
    values: dict[str, Value] = {
        "kind": instrument.kind,
        "channels": float(instrument.channels),
        "setting_is_result": measurement.setting_unit == measurement.result_unit,
    }
    for name in ("maker", "model"):
        if given := _given(instrument, name):
            values[name] = _text(given)
    return {name: value for name, value in values.items() if name not in standard.shadowed}


def _given(instrument: Instrument, name: str) -> object:
    if name in _OF_EVERY_INSTRUMENT:
        return getattr(instrument, name) or None
    value = (instrument.model_extra or {}).get(name)
    return None if value == "" else value


def _attribute_value(bare_unit: str, name: str, attribute: Attribute, given: object) -> Value:
    if attribute.type == "list":
        return tuple(_item(bare_unit, attribute, item) for item in _items(given))
    if isinstance(given, list):
        raise InputError(say("expected one value, not a list"))
    if attribute.type == "yes_no":
        return _YES_OR_NO[choose(given, _YES_OR_NO)]
    if attribute.choices:
        return _item(bare_unit, attribute, given)
    if attribute.type == "text" or name in IDENTITY:
        return _text(given)
    return plausible(parse_quantity(given), attribute, bare_unit)


def _items(given: object) -> list[object]:
    if isinstance(given, list):
        return given
    if isinstance(given, str):
        return [item for item in _BETWEEN_ITEMS.split(given) if item]
    return [given]


def _item(bare_unit: str, attribute: Attribute, given: object) -> Value:
    if attribute.choices:
        return LooseText(choose(str(_text(given)), attribute.choices))
    if attribute.unit:
        return plausible(parse_quantity(given), attribute, bare_unit)
    return _text(given)


def _text(given: object) -> LooseText:
    if isinstance(given, Mapping):
        return LooseText(*given.values())
    return LooseText(brief(given) if isinstance(given, float) else str(given))

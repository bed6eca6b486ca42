"""Tell instruments apart, and check a description of one before any calibration rests on it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from .._evaluation import instrument_values
from .._ground.errors import InputError, Problems, gathered, not_known
from .._ground.formula import squeezed
from .._ground.messages import english
from .._ground.validation import fold, validated
from .._record.instrument import Instrument
from .._standard import Standard


def name_key(name: object) -> str:
    """A maker, model, customer or number, whatever its case, width and spacing."""
    return squeezed(english(name))


def same_name(first: object, second: object) -> bool:
    """Either may be worded in several languages."""
    return bool(_keys(first) & _keys(second))


def _keys(name: object) -> set[str]:
    wordings = name.values() if isinstance(name, Mapping) else [name]
    return {name_key(wording) for wording in wordings if wording} - {""}


def check_description(keys: Mapping[str, object], standards: Sequence[Standard]) -> None:
    """One of the standards must take these keys of [instrument]. Those left out are not asked for."""
    kinds = list(dict.fromkeys(kind for standard in standards for kind in standard.kinds))
    if "kind" in keys and fold(keys["kind"]) not in kinds:
        raise InputError(not_known(keys["kind"], kinds), "kind")
    known = {*Instrument.model_fields, *(name for standard in standards for name in standard.attributes)}
    problems = Problems()
    for key in keys.keys() - known:
        problems.add(not_known(key, sorted(known)), key)
    problems.raise_any()
    if "nominal" not in keys:
        return
    faults = []
    for standard in standards:
        for kind in standard.kinds:
            if fold(keys.get("kind", kind)) != kind:
                continue
            fault = _fault({**keys, "kind": kind}, standard)
            if not fault:
                return
            faults.append(fault)
    raise min(faults, key=lambda fault: len(fault.problems))


def _fault(keys: Mapping[str, object], standard: Standard) -> InputError | None:
    try:
        instrument = validated(Instrument, keys)
        instrument_values(instrument, standard, complete=False)
        _check_choices(instrument, standard)
    except InputError as error:
        return gathered(replace(one, field=one.field.removeprefix("instrument.")) for one in error.problems)
    return None


def _check_choices(instrument: Instrument, standard: Standard) -> None:
    """An attribute that this kind lacks would go unchecked, so another standard must answer for it."""
    own = standard.attributes_of[instrument.kind]
    for key in instrument.model_extra or ():
        if key not in own:
            raise InputError(not_known(key, own), key)

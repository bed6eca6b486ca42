"""The lab's list of instrument models, each with its maker's limits."""

import difflib
from collections.abc import Mapping, Sequence
from typing import Any, Self

from pydantic import ConfigDict, Field, model_validator

from .._ground.errors import TOP, InputError, excerpt
from .._ground.formula import squeezed
from .._ground.messages import Message, say
from .._ground.quantities import parse_quantity, size_of
from .._ground.validation import Model, String, Wordings, fold, fold_keys, validated
from .instrument import Instrument
from .limits import LimitPoint, LimitPoints

__all__ = ["InstrumentModel", "LimitPoint", "each_model_once", "find_model", "with_model"]


class InstrumentModel(Model):
    """Further keys are those of a record's [instrument]."""

    model_config = ConfigDict(extra="allow")

    maker: String = Field(min_length=1)
    model: String = Field(min_length=1)
    source: Wordings = ""
    points: LimitPoints = []

    @model_validator(mode="after")
    def _describes_an_instrument(self) -> Self:
        for key in {"serial", "asset"} & set(self.instrument_keys):
            raise InputError(say("this belongs to one instrument, not to its model; remove it"), key)
        validated(Instrument, {"kind": "any", "nominal": 1} | self.instrument_keys)
        return self

    @property
    def instrument_keys(self) -> dict[str, Any]:
        return dict(self.model_extra or {})

    def __str__(self) -> str:
        return f"{self.maker} {self.model}"


def each_model_once(models: list[InstrumentModel]) -> list[InstrumentModel]:
    seen = set()
    for model in models:
        key = (squeezed(model.maker), squeezed(model.model))
        if key in seen:
            raise InputError(say("{setting} is listed twice; remove one", setting=str(model)))
        seen.add(key)
    return models


def find_model(models: Sequence[InstrumentModel], maker: object, model: object) -> InstrumentModel | None:
    """Whatever the case and spacing. The maker may be left out where only one has a model of that name."""
    named = [one for one in models if squeezed(one.model) == squeezed(str(model))]
    if maker:
        spellings = maker.values() if isinstance(maker, Mapping) else [maker]
        makers = {squeezed(str(spelling)) for spelling in spellings}
        named = [one for one in named if squeezed(one.maker) in makers]
    return named[0] if len(named) == 1 else None


def with_model(
    keys: dict[str, Any], models: Sequence[InstrumentModel], remarks: list[Message]
) -> dict[str, Any]:
    """A record's keys, with what it leaves to its model filled in."""
    instrument, limits = fold_keys(keys.get("instrument")), fold_keys(keys.get("limits", {}))
    if not isinstance(instrument, dict) or not isinstance(limits, dict):
        return keys
    wants_limits = fold(limits.get("from", "")) == "model"
    model = find_model(models, instrument.get("maker"), instrument.get("model", ""))
    if not model:
        if wants_limits:
            raise _not_listed(instrument, models)
        return keys
    completed = dict(keys, instrument={"maker": model.maker, **model.instrument_keys, **instrument})
    for key, listed in model.instrument_keys.items():
        if key not in instrument or _agree(instrument[key], listed):
            continue
        facts = {
            "model": str(model),
            "key": key,
            "listed": excerpt(listed),
            "given": excerpt(instrument[key]),
        }
        if wants_limits and key in ("kind", "nominal", "channels"):
            raise InputError(
                say(
                    "the lab file lists {model} with {listed}, not {given}, so its limits do not apply; correct one of the two",
                    **facts,
                ),
                f"{TOP}instrument.{key}",
            )
        remarks.append(
            say("The lab file lists {model} with {key} = {listed}; the record's {given} is used.", **facts)
        )
    if wants_limits:
        completed["limits"] = _limits_of(model, limits, remarks)
    return completed


def _limits_of(model: InstrumentModel, limits: dict[str, Any], remarks: list[Message]) -> dict[str, Any]:
    if limits.get("points"):
        raise InputError(say('give either points or from = "model"'), f"{TOP}limits.points")
    if not model.points:
        remarks.append(
            say("The lab file lists no limits for {model}, so the standard's decide.", model=str(model))
        )
    return {**limits, "source": limits.get("source") or model.source or str(model), "points": model.points}


def _agree(given: object, listed: object) -> bool:
    try:
        first, second = parse_quantity(given), parse_quantity(listed)
    except InputError:
        return fold(given) == fold(listed)
    return first.number * size_of(first.unit) == second.number * size_of(second.unit)


def _not_listed(instrument: Mapping[str, Any], models: Sequence[InstrumentModel]) -> InputError:
    place = f"{TOP}instrument.model"
    if not instrument.get("model"):
        return InputError(say('missing; from = "model" needs the maker and the model'), place)
    name = excerpt(f"{instrument.get('maker', '')} {instrument['model']}".strip())
    by_name = {squeezed(str(one)): str(one) for one in models}
    nearest = difflib.get_close_matches(squeezed(name), by_name, n=3, cutoff=0)
    if not nearest:
        return InputError(
            say("the lab file lists no models; add “{name}” under [[models]]", name=name), place
        )
    return InputError(
        say(
            "“{name}” is not among the lab file's models; the nearest are: {nearest}. Correct it, or add it under [[models]]",
            name=name,
            nearest=[by_name[key] for key in nearest],
        ),
        place,
    )

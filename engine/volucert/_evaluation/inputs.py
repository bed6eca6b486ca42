"""Hold a record against what its standard declares, and give the formulas their inputs in base units."""

from dataclasses import dataclass
from functools import cached_property

from .._errors import InputError, Problems, excerpt, not_known
from .._formula import Value
from .._messages import say
from .._quantities import check_unit, dimension, parse_quantity, size_of
from .._record import Record, Uncertainty
from .._record.model import Instrument
from .._rounding import brief
from .._standard import Standard
from .._standard.names import EQUIPMENT_TERMS
from .._validation import choose
from .conditions import plausible, recorded
from .keys import check_deviations, unused_keys
from .result_types import Notice


@dataclass(frozen=True)
class Job:
    """A record bound to a standard. `scale` is the size of the result's unit in base units."""

    record: Record
    standard: Standard
    values: dict[str, Value]
    stated: dict[str, Uncertainty]
    unit: str
    setting_unit: str
    scale: float
    unconfirmed: frozenset[str]
    notices: tuple[Notice, ...]

    @property
    def sets_result(self) -> bool:
        """Whether a setting is a wanted result (a volume), not a command (motor steps)."""
        return self.unit == self.setting_unit

    @cached_property
    def staged(self) -> bool:
        return len({series.stage for series in self.record.series}) > 1

    def bare(self, unit: str) -> str:
        return shown_unit(self.record.instrument, unit)


def shown_unit(instrument: Instrument, unit: str) -> str:
    """Volumes go by the nominal volume's unit, both when written bare and when shown."""
    return instrument.nominal.unit if unit and dimension(unit) == dimension(instrument.nominal.unit) else unit


def bind(record: Record, standard: Standard) -> Job:
    problems = Problems()
    values = instrument_values(record.instrument, standard)
    unused = list(unused_keys(record, standard, problems))
    values["deviations"] = float(len(record.deviations))
    if record.date:
        values["date"] = float(record.date.toordinal())
    for name, condition in standard.conditions.items():
        with problems.at(f"conditions.{name}"):
            values |= recorded(record, name, condition, problems)
    stated = _equipment(record, standard, values, problems) | {
        f"uncertainty.{name}": given for name, given in record.uncertainty.items()
    }
    used = {term.stated_in for term in standard.budget.values()}
    unused += [
        f"equipment.{name}"
        for name in stated
        if name not in used and not name.startswith("uncertainty.") and not name.endswith(".accuracy")
    ]
    # A stated term may be relative to the setting, so formulas can only ask whether it is given.
    values |= {name: True for name in stated if name.startswith("uncertainty.")}
    measurement = standard.measurement
    for name, limit in ((record.limits.model_extra or {}) if record.limits else {}).items():
        if name in standard.own_limits:
            with problems.at(f"limits.{name}"):
                unit = standard.own_limits[name].unit or measurement.result_unit
                values[f"limits.{name}"] = limit.to(unit, bare=shown_unit(record.instrument, unit))
    check_deviations(record, standard, problems)
    confirmed = record.lab.confirmed.get(standard.id, [])
    for place in confirmed:
        if place not in standard.sources:
            problems.add(not_known(place, sorted(standard.unconfirmed)), f'lab.confirmed."{standard.id}"')
    problems.raise_any()
    unit = shown_unit(record.instrument, measurement.result_unit)
    notices = (
        [
            Notice(
                "unused",
                say("Not used under {standard}: {keys}.", standard=standard.code, keys=unused),
                on_certificate=False,
            )
        ]
        if unused
        else []
    )
    setting_unit = shown_unit(record.instrument, measurement.setting_unit)
    return Job(
        record,
        standard,
        values,
        stated,
        unit,
        setting_unit,
        float(size_of(unit)),
        standard.unconfirmed - set(confirmed),
        tuple(notices),
    )


def instrument_values(
    instrument: Instrument, standard: Standard, *, complete: bool = True
) -> dict[str, Value]:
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
        raise InputError(
            say(
                'give the unit too, as in "{example}"',
                example=f"{instrument.nominal} {standard.attributes['nominal'].unit}",
            ),
            "instrument.nominal",
        )
    problems = Problems()
    values: dict[str, Value] = {"kind": instrument.kind}
    given = {name: getattr(instrument, name) for name in ("nominal", "minimum", "channels")} | (
        instrument.model_extra or {}
    )
    for name, attribute in standard.attributes_of[instrument.kind].items():
        with problems.at(f"instrument.{name}"):
            if (value := attribute.default if given.get(name) is None else given[name]) is None:
                if attribute.required and complete:
                    raise InputError(say("missing; add it"))
            elif attribute.choices:
                values[name] = choose(brief(value) if isinstance(value, float) else value, attribute.choices)
            else:
                values[name] = plausible(
                    parse_quantity(value), attribute, shown_unit(instrument, attribute.unit)
                )
    problems.raise_any()
    if values.get("minimum", 0) > values["nominal"]:
        raise InputError(
            say("larger than the nominal volume; check the number and its unit"), "instrument.minimum"
        )
    return values


def _equipment(
    record: Record, standard: Standard, values: dict[str, Value], problems: Problems
) -> dict[str, Uncertainty]:
    stated = {}
    for role, declared in standard.equipment.items():
        if equipment := record.equipment.get(role):
            if equipment.resolution:
                with problems.at(f"equipment.{role}.resolution"):
                    values[f"{role}.resolution"] = equipment.resolution.to(declared.unit)
            for name in EQUIPMENT_TERMS:
                if given := getattr(equipment, name):
                    with problems.at(f"equipment.{role}.{name}"):
                        check_unit(given.size.unit or declared.unit, declared.unit)
                        stated[f"{role}.{name}"] = given
                        values[f"{role}.{name}"] = given.size.to(declared.unit) / given.divisor
    return stated

"""A record bound to its standard."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from ..._ground.errors import Problems, not_known
from ..._ground.formula import Missing, Value
from ..._ground.quantities import size_of
from ..._record import Record, Uncertainty
from ..._standard import Standard
from .attributes import figure_unit, instrument_values, shown_unit
from .budget_terms import BudgetTerm, budget_terms
from .conditions import recorded_conditions
from .equipment_corrections import Corrections, correction_tables
from .standard_terms import with_decision_rule, with_run_numbers
from .unused_keys import check_deviations, unused_keys, unused_terms
from .used_equipment import equipment_values, stated_uncertainties, used_roles


@dataclass(frozen=True)
class Calibration:
    """`names` are what every formula can read, in base units.

    Results are shown in `unit`. A bare setting is in `setting_unit`.
    """

    record: Record
    standard: Standard
    names: Mapping[str, Value]
    stated: Mapping[str, Uncertainty]
    unit: str
    setting_unit: str
    used_equipment: tuple[str, ...]
    unconfirmed: frozenset[str]
    unused_keys: tuple[str, ...]
    terms: Mapping[str, BudgetTerm]
    corrections: Corrections
    uses_fallback: bool = False
    # The same with the conditions as left, where that stage has its own.
    as_left: "Calibration | None" = None

    def at(self, stage: str | None) -> "Calibration":
        return self.as_left if self.as_left and stage == "as_left" else self

    @property
    def setting_is_result(self) -> bool:
        """Whether a setting is a wanted result (a volume), not a command (motor steps)."""
        return self.standard.measurement.setting_unit == self.standard.measurement.result_unit

    @property
    def strict(self) -> bool:
        return self.record.lab.strict

    @cached_property
    def has_two_stages(self) -> bool:
        return len({series.stage for series in self.record.series}) > 1

    @cached_property
    def unit_size(self) -> float:
        return float(size_of(self.unit))

    def with_fallback_limits(self) -> "Calibration":
        return replace(
            self,
            uses_fallback=True,
            names={**self.names, **self.provide({"fallback_used": True})},
            as_left=self.as_left and self.as_left.with_fallback_limits(),
        )

    def in_result_unit(self, value: float) -> float:
        return value / self.unit_size

    def shown_unit(self, unit: str) -> str:
        return figure_unit(self.record.instrument, self.standard, unit)

    def provide(self, names: Mapping[str, Value]) -> dict[str, Value]:
        """Those of the engine's names that have a value, and that the standard has not taken for itself."""
        shadowed = self.standard.shadowed
        return {name: value for name, value in names.items() if value is not None and name not in shadowed}

    def lacks_evidence(self, missing: Missing) -> bool:
        """Whether a strict lab has left out something that it could have recorded."""
        standard, kind = self.standard, self.record.instrument.kind
        inputs = {"maker", "model", *standard.attributes_of[kind], *standard.observations_of(kind)}
        inputs.update(standard.conditions, standard.equipment)
        return self.strict and any(name.partition(".")[0] in inputs for name in missing.names)

    def unconfirmed_among(self, places: set[str] | frozenset[str]) -> tuple[str, ...]:
        return tuple(sorted(self.unconfirmed & places))


def bind(record: Record, standard: Standard) -> Calibration:
    record = with_run_numbers(with_decision_rule(record, standard), standard)
    as_found = _bound(record, standard, "as_found")
    if not record.has_as_left_conditions:
        return as_found
    as_left = _bound(record, standard, "as_left")
    if all(series.stage == "as_left" for series in record.series):
        return as_left
    return replace(
        as_found,
        as_left=as_left,
        used_equipment=tuple(dict.fromkeys(as_found.used_equipment + as_left.used_equipment)),
        unused_keys=tuple(key for key in as_found.unused_keys if key in as_left.unused_keys),
    )


def _bound(record: Record, standard: Standard, stage: str) -> Calibration:
    names = instrument_values(record.instrument, standard)
    problems = Problems()
    unused = unused_keys(record, standard, problems)
    names.update(_about_the_record(record, standard))
    corrections = correction_tables(record, standard, problems)
    names.update(recorded_conditions(record, standard, problems, stage, corrections))
    names.update(equipment_values(record, standard, problems))
    names.update(_own_limits(record, standard, problems))
    stated = stated_uncertainties(record, standard)
    names.update(_stated_terms(record, standard, names["nominal"], problems))
    check_deviations(record, problems)
    confirmed = _confirmed(record, standard, problems)
    problems.raise_any()
    terms = budget_terms(standard, names)
    return Calibration(
        record=record,
        standard=standard,
        names=names,
        stated=stated,
        unit=figure_unit(record.instrument, standard, standard.measurement.result_unit),
        setting_unit=shown_unit(record.instrument, standard.measurement.setting_unit),
        used_equipment=used_roles(record, standard, names),
        unconfirmed=standard.unconfirmed - confirmed,
        unused_keys=(*unused, *unused_terms(record, standard, stated, terms)),
        terms=terms,
        corrections=corrections,
    )


def _about_the_record(record: Record, standard: Standard) -> dict[str, Value]:
    names: dict[str, Value] = {
        "deviations": float(len(record.deviations)),
        "strict": record.lab.strict,
        "fallback_used": False,
        "authorised": bool(record.lab.authority),
    }
    if record.date:
        names["date"] = float(record.date.toordinal())
    names = {name: value for name, value in names.items() if name not in standard.shadowed}
    for name, outcome in record.inspections.items():
        names[name] = outcome.result == "pass"
    return names


def _own_limits(record: Record, standard: Standard, problems: Problems) -> dict[str, float]:
    """Those beyond systematic and random."""
    given = (record.limits and record.limits.model_extra) or {}
    found = {}
    for name, declared in standard.own_limits.items():
        if name in given:
            unit = declared.unit or standard.measurement.result_unit
            with problems.at(f"limits.{name}"):
                found[f"limits.{name}"] = given[name].to(
                    unit, bare=figure_unit(record.instrument, standard, unit)
                )
    return found


def _stated_terms(record: Record, standard: Standard, nominal: float, problems: Problems) -> dict[str, float]:
    """The record's [uncertainty] terms, as standard uncertainties. A percentage is of the nominal volume here."""
    found = {}
    for term in standard.budget.values():
        owner, _, name = (term.stated_in or "").partition(".")
        if owner != "uncertainty" or name not in record.uncertainty:
            continue
        stated, unit = record.uncertainty[name], standard.unit_of(term.acts_on)
        with problems.at(term.record_field):
            if stated.size.unit == "%" and term.acts_on == "value":
                size = stated.size.to("%") / 100 * nominal
            else:
                size = stated.size.to(unit, bare=figure_unit(record.instrument, standard, unit))
            found[term.record_field] = size / stated.divisor
    return found


def _confirmed(record: Record, standard: Standard, problems: Problems) -> set[str]:
    confirmed = record.lab.confirmed.get(standard.id, [])
    for place in confirmed:
        if place not in standard.sources:
            problems.add(not_known(place, sorted(standard.unconfirmed)), f'lab.confirmed."{standard.id}"')
    return set(confirmed)

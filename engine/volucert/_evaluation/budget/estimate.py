"""The GUM uncertainty budget of one series."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from ..._standard import Scope
from ..._standard.sections import Coverage, Term
from ..._standard.standard import Standard
from ..calibration import Calibration
from ..calibration.budget_terms import BudgetTerm
from ..measure import Measurement
from ..result_types import Budget, Component
from ..student import coverage_factor, probability_below
from .capability import capability
from .derivatives import Derivatives
from .term_sizes import TermSize, stated_for_series, term_size


@dataclass(frozen=True)
class UncertaintyEstimate:
    """The budget in base units; or none, with the record's fields that it `lacks`."""

    budget: Budget | None
    lacks: tuple[str, ...] = ()
    rests_on: frozenset[str] = frozenset()


@dataclass(frozen=True)
class _Contribution:
    term: Term
    size: TermSize
    sensitivity: float

    @property
    def weight(self) -> float:
        # A term that counts twice is one estimate used twice, and keeps its degrees of freedom.
        return abs(self.sensitivity) * math.sqrt(self.term.count)

    @property
    def standard(self) -> float:
        return self.weight * self.size.standard


def estimate_uncertainty(
    calibration: Calibration, measurement: Measurement, derivatives: Derivatives, of: str = "value"
) -> UncertaintyEstimate:
    """`of` is the formula of the main result, or of a further one."""
    calibration = calibration.at(measurement.series.stage)
    names = {**measurement.names, **stated_for_series(calibration, measurement)}
    scope = Scope(calibration.standard, names)
    terms = {name: one for name, one in calibration.terms.items() if scope.applies(one.term.when, one.place)}
    terms = _bearing_on(calibration.standard, of, terms)
    sizes = {name: term_size(calibration, scope, one) for name, one in terms.items()}
    lacks = tuple(
        one.term.record_field for name, one in terms.items() if one.term.essential and not sizes[name]
    )
    given = {name: size for name, size in sizes.items() if size}
    if lacks or not given:
        return UncertaintyEstimate(None, lacks)
    sensitivities = derivatives.at(measurement, frozenset(terms[name].term.acts_on for name in given), of)
    contributions = {
        name: _Contribution(terms[name].term, size, sensitivities[terms[name].term.acts_on])
        for name, size in given.items()
    }
    cmc = capability(calibration, measurement) if of == "value" else None
    budget = _combine(calibration, terms, contributions, cmc)
    rests_on = {"coverage", *scope.used}.union(*(size.rests_on for size in given.values()))
    return UncertaintyEstimate(budget, rests_on=frozenset(rests_on))


def _bearing_on(standard: Standard, of: str, terms: dict[str, BudgetTerm]) -> dict[str, BudgetTerm]:
    if of == "value":
        return {
            name: one
            for name, one in terms.items()
            if one.term.acts_on not in standard.only_for_further_results
        }
    inputs = standard.rests_on([of])
    return {name: one for name, one in terms.items() if one.term.acts_on in inputs}


def _combine(
    calibration: Calibration,
    terms: Mapping[str, BudgetTerm],
    contributions: Mapping[str, _Contribution],
    cmc: float | None,
) -> Budget:
    parts = list(contributions.values())
    combined = math.hypot(*(part.standard for part in parts))
    dof = _effective_dof(parts, combined)
    coverage = calibration.standard.coverage
    k = coverage.k or coverage_factor(dof, coverage.probability)
    return Budget(
        system=math.hypot(*(part.standard for part in parts if part.term.system)),
        combined=combined,
        single=math.hypot(*(part.weight * part.size.single for part in parts)),
        dof=dof,
        k=k,
        probability=coverage.probability,
        attained_probability=_attained_probability(coverage, dof),
        expanded=max(k * combined, cmc or 0),
        cmc=cmc,
        components=tuple(
            _component(calibration, name, term, contributions.get(name), combined)
            for name, term in terms.items()
        ),
    )


def _attained_probability(coverage: Coverage, dof: float | None) -> float:
    """A fixed k covers less than the standard states, where there are few degrees of freedom."""
    if not coverage.k or dof is None:
        return coverage.probability
    return min(coverage.probability, 100 * (2 * probability_below(coverage.k, dof) - 1))


def _effective_dof(parts: list[_Contribution], combined: float) -> float | None:
    """Welch–Satterthwaite (GUM G.4.1). None is infinite."""
    if not combined:
        return None
    reciprocal = math.fsum((part.standard / combined) ** 4 / part.size.dof for part in parts if part.size.dof)
    return 1 / reciprocal if reciprocal > 1e-300 else None


def _component(
    calibration: Calibration, name: str, listed: BudgetTerm, part: _Contribution | None, combined: float
) -> Component:
    term = listed.term
    contribution = part.standard if part else 0.0
    return Component(
        id=name,
        title=listed.title,
        acts_on=term.acts_on,
        unit=calibration.standard.unit_of(term.acts_on),
        standard=part.size.standard if part else None,
        distribution=part.size.distribution if part else None,
        dof=part.size.dof if part else None,
        count=term.count,
        sensitivity=part.sensitivity if part else 0.0,
        contribution=contribution,
        share=(contribution / combined) ** 2 if combined else 0.0,
        system=term.system,
        common=term.common,
        expected=term.expected,
        unconfirmed=calibration.unconfirmed_among(part.size.rests_on) if part else (),
    )

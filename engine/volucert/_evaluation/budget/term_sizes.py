"""The size of one term of the budget, from the record or from the standard's formula."""

import math
from dataclasses import dataclass, replace

from ..._ground.errors import TOP, located
from ..._ground.formula import Missing
from ..._record import Uncertainty
from ..._record.equipment import DIVISORS
from ..._standard import Scope
from ..._standard.sections import Term
from ..calibration import Calibration
from ..calibration.budget_terms import BudgetTerm
from ..measure import Measurement


@dataclass(frozen=True)
class TermSize:
    """Standard uncertainties in base units: of the mean, and of a single delivery."""

    standard: float
    single: float
    distribution: str
    dof: float | None
    rests_on: frozenset[str] = frozenset()


def term_size(calibration: Calibration, scope: Scope, listed: BudgetTerm) -> TermSize | None:
    """None where the record does not give what the term needs."""
    term, place = listed.term, listed.place
    stated = calibration.stated.get(term.stated_in or "")
    earlier, scope.used = scope.used, {place}
    try:
        size = _as_stated(calibration, scope, listed, stated) if stated else _by_formula(scope, place, term)
    except Missing:
        size = None
    rests_on, scope.used = frozenset(scope.used), earlier
    return size and replace(size, rests_on=rests_on)


def stated_for_series(calibration: Calibration, measurement: Measurement) -> dict[str, float]:
    """The terms that the record states as a percentage, as standard uncertainties of this series."""
    whole = measurement.point.setting if calibration.setting_is_result else measurement.mean
    found = {}
    for term in calibration.standard.budget.values():
        stated = calibration.stated.get(term.stated_in or "")
        if stated and stated.size.unit == "%" and term.acts_on == "value":
            found[term.stated_in or ""] = stated.size.to("%") / 100 * abs(whole) / stated.divisor
    return found


def _as_stated(calibration: Calibration, scope: Scope, listed: BudgetTerm, stated: Uncertainty) -> TermSize:
    term = listed.term
    unit = calibration.standard.unit_of(term.acts_on)
    if stated.size.unit == "%" and term.acts_on == "value":
        single = scope.get(term.stated_in or "")
    else:
        with located(TOP + term.record_field):
            single = stated.size.to(unit, bare=calibration.shown_unit(unit)) / stated.divisor
    if term.at_least:
        single = max(single, scope.number(term.at_least, listed.place))
    count = max(1.0, scope.number(term.mean_of, listed.place)) if term.mean_of else 1.0
    return TermSize(single / math.sqrt(count), single, _distribution(stated.shape, stated.dof), stated.dof)


def _by_formula(scope: Scope, place: str, term: Term) -> TermSize | None:
    if term.half_width:
        shape: str = term.distribution or "rectangular"
        standard = abs(scope.number(term.half_width, place)) / DIVISORS[shape]
    elif term.standard:
        shape = term.distribution or "normal"
        standard = abs(scope.number(term.standard, place))
    else:
        return None
    dof = max(1.0, scope.number(term.dof, place)) if term.dof else None
    single = scope.number(term.single, place) if term.single else standard
    return TermSize(standard, single, _distribution(shape, dof), dof)


def _distribution(shape: str, dof: float | None) -> str:
    return "t" if dof and shape == "normal" else shape

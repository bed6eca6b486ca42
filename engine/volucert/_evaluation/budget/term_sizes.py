"""The size of one term of the budget, from the record or from the standard's formula."""

from dataclasses import dataclass

from ..._ground.errors import TOP, located
from ..._ground.formula import Missing
from ..._record import Uncertainty
from ..._record.equipment import DIVISORS
from ..._standard import Scope
from ..._standard.sections import Term
from ..calibration import Calibration


@dataclass(frozen=True)
class TermSize:
    """Standard uncertainties in base units: of the mean, and of a single delivery."""

    standard: float
    single: float
    distribution: str
    dof: float | None


def term_size(calibration: Calibration, scope: Scope, name: str, term: Term) -> TermSize | None:
    """None where the record does not give what the term needs."""
    stated = calibration.stated.get(term.stated_in or "")
    if stated:
        return _as_stated(calibration, scope, term, stated)
    try:
        return _by_formula(scope, f"budget.{name}", term)
    except Missing:
        return None


def _as_stated(calibration: Calibration, scope: Scope, term: Term, stated: Uncertainty) -> TermSize:
    unit = calibration.standard.unit_of(term.acts_on)
    with located(TOP + term.record_field):
        if stated.size.unit == "%" and term.acts_on == "value":
            whole = scope.get("setting" if calibration.setting_is_result else "mean")
            size = stated.size.to("%") / 100 * abs(whole)
        else:
            size = stated.size.to(unit, bare=calibration.shown_unit(unit))
    standard = size / stated.divisor
    return TermSize(standard, standard, _distribution(stated.shape, stated.dof), stated.dof)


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

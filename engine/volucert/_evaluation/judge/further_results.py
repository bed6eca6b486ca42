"""A standard's further measured results, such as a syringe's dead space, for one series."""

from dataclasses import dataclass

from ..._ground.formula.values import Missing, compare
from ..._standard.scope import Scope
from ..._standard.sections.judgement import FurtherResult
from ..budget.derivatives import Derivatives
from ..budget.estimate import UncertaintyEstimate, estimate_uncertainty
from ..calibration.binding import Calibration
from ..measure.measurement import Measurement
from ..result_types import Verdict
from .decision import apply_rule


@dataclass(frozen=True)
class JudgedFurther:
    """In the unit of its formula. A `limit` that rests on `unconfirmed` entries decides nothing."""

    name: str
    value: float
    uncertainty: UncertaintyEstimate
    limit: float | None
    unconfirmed: tuple[str, ...]
    verdict: Verdict
    guard_width: float


def judge_further_results(
    calibration: Calibration, measurement: Measurement, derivatives: Derivatives
) -> tuple[JudgedFurther, ...]:
    found = []
    for name, further in calibration.standard.results.items():
        place, scope = f"results.{name}", Scope(calibration.standard, measurement.inputs)
        value = scope.optional(further.of) if scope.applies(further.when, place) else None
        if value is None:
            continue
        uncertainty = estimate_uncertainty(calibration, measurement, derivatives, further.of)
        limit = _limit(scope, further, place)
        unconfirmed = calibration.unconfirmed_among({place, *scope.used})
        guard_width = _guard_width(calibration, uncertainty)
        verdict: Verdict = "not_assessed"
        if further.limit and not unconfirmed:
            verdict = _verdict(calibration, value, limit, uncertainty)
        found.append(JudgedFurther(name, value, uncertainty, limit, unconfirmed, verdict, guard_width))
    return tuple(found)


def _limit(scope: Scope, further: FurtherResult, place: str) -> float | None:
    try:
        return scope.number(further.limit, place) if further.limit else None
    except Missing:
        return None


def _verdict(
    calibration: Calibration, value: float, limit: float | None, uncertainty: UncertaintyEstimate
) -> Verdict:
    record, budget = calibration.record, uncertainty.budget
    if limit is None or (not budget and record.decision_rule != "simple"):
        return "inconclusive"
    expanded = budget.expanded if budget else 0.0
    # A measurement that is too coarse for the limit shows nothing but a gross failure.
    if compare(expanded, ">", limit) and compare(abs(value), "<=", limit + expanded):
        return "inconclusive"
    return apply_rule(value, limit, _guard_width(calibration, uncertainty), record.decision_rule)


def _guard_width(calibration: Calibration, uncertainty: UncertaintyEstimate) -> float:
    record, budget = calibration.record, uncertainty.budget
    return record.guard_band * budget.expanded if budget and record.decision_rule != "simple" else 0.0

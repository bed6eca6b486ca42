"""One series against its limits: the decision rules of ILAC G8, and the conformance probability of JCGM 106."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ..._ground.errors import TOP, InputError
from ..._ground.formula import compare
from ..._ground.messages import say
from ..budget import UncertaintyEstimate
from ..calibration import Calibration
from ..measure import Measurement
from ..result_types import Assessment, Limit, Verdict
from ..student import probability_below
from .series_limits import SeriesLimits

WORST_FIRST: tuple[Verdict, ...] = (
    "fail",
    "conditional_fail",
    "inconclusive",
    "conditional_pass",
    "pass",
    "not_assessed",
)


@dataclass(frozen=True)
class Decision:
    """In base units. `lacks_scatter` is true where a random limit meets a single reading."""

    deciding: Mapping[str, Assessment]
    beside: Mapping[str, Assessment]
    guard_width: float
    lacks_scatter: bool
    conformance_probability: float | None
    verdict: Verdict


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return min(verdicts, key=WORST_FIRST.index, default="not_assessed")


def apply_rule(error: float, limit: float, guard: float, rule: str) -> Verdict:
    within_limit = compare(abs(error), "<=", limit)
    if rule == "guarded" and within_limit and compare(guard, ">=", limit):
        return "inconclusive"  # no instrument could pass, which says nothing against this one
    # Sums, not differences: limit − guard near 0 would leave only noise to compare with.
    if compare(abs(error) + guard, "<=", limit):
        return "pass"
    if rule != "non_binary":
        return "fail"
    if within_limit:
        return "conditional_pass"
    return "conditional_fail" if compare(abs(error), "<=", limit + guard) else "fail"


def decide(
    calibration: Calibration, measurement: Measurement, uncertainty: UncertaintyEstimate, limits: SeriesLimits
) -> Decision:
    guard = _guard_width(calibration, uncertainty)
    deciding = _assess(measurement, limits.deciding, guard, calibration.record.decision_rule)
    verdicts = [assessment.verdict for assessment in deciding.values()]
    if len(deciding) < len(limits.deciding):
        verdicts.append("inconclusive")  # a limit with no figure to hold against it
    return Decision(
        deciding=deciding,
        beside=_assess(measurement, limits.beside, 0.0, "simple"),
        guard_width=guard,
        lacks_scatter="random" in limits.deciding and "random" not in deciding,
        conformance_probability=_probability(calibration, deciding.get("systematic"), uncertainty),
        verdict=worst(verdicts),
    )


def _guard_width(calibration: Calibration, uncertainty: UncertaintyEstimate) -> float:
    record = calibration.record
    if record.decision_rule == "simple":
        return 0.0
    if not uncertainty.budget and calibration.standard.decision:
        message = say(
            "this decision rule needs an uncertainty budget; add {fields}", fields=list(uncertainty.lacks)
        )
        raise InputError(message, f"{TOP}decision_rule")
    if not uncertainty.budget:
        raise InputError(
            say(
                '"{rule}" needs an uncertainty budget; add {fields}, or use "simple"',
                rule=record.decision_rule,
                fields=list(uncertainty.lacks),
            ),
            f"{TOP}decision_rule",
        )
    return record.guard_band * uncertainty.budget.expanded


def _assess(
    measurement: Measurement, limits: Mapping[str, Limit], guard: float, rule: str
) -> dict[str, Assessment]:
    """The decision rule bears on the systematic error; the random error is compared directly."""
    assessments = {}
    for kind, limit in limits.items():
        found = getattr(measurement, compared_figure(kind, limit))
        if found is None:
            continue
        bound = limit.value if limit.percent is None else limit.percent
        band = guard * bound / limit.value if kind == "systematic" and limit.value else 0.0
        verdict = apply_rule(found, bound, band, rule if band else "simple")
        assessments[kind] = Assessment(limit, found, bound, bound - band, verdict)
    return assessments


def compared_figure(kind: str, limit: Limit) -> str:
    """The name of the series' figure that is held against this limit."""
    absolute, relative = ("error", "error_percent") if kind == "systematic" else ("sd", "cv_percent")
    return absolute if limit.percent is None else relative


def _probability(
    calibration: Calibration, systematic: Assessment | None, uncertainty: UncertaintyEstimate
) -> float | None:
    """By the distribution that gave k, so that the two agree."""
    budget = uncertainty.budget
    if not systematic or not budget:
        return None
    limit = systematic.limit.value
    error = systematic.found * limit / systematic.bound
    dof = None if calibration.standard.coverage.k else budget.dof
    return conformance_probability(error, budget.expanded / budget.k, -limit, limit, dof)


def conformance_probability(
    value: float, uncertainty: float, low: float, high: float, dof: float | None = None
) -> float:
    if not uncertainty:
        return float(compare(value, ">=", low) and compare(value, "<=", high))
    # Measured from the nearer limit's side, so that a small tail keeps its digits.
    near, far = sorted((high - value, value - low))
    return probability_below(near / uncertainty, dof) - probability_below(-far / uncertainty, dof)

"""The decision rules of ILAC G8, the conformance probability of JCGM 106, and the order of verdicts."""

import math
from collections.abc import Iterable, Sequence

from .._formula import compare
from .result_types import Check, Verdict

_WORST_FIRST: tuple[Verdict, ...] = (
    "fail",
    "conditional_fail",
    "inconclusive",
    "conditional_pass",
    "pass",
    "not_assessed",
)


def decide(error: float, limit: float, guard: float, rule: str) -> Verdict:
    # Sums, not differences: limit − guard near 0 would leave only noise to compare with.
    if compare(abs(error) + guard, "<=", limit):
        return "pass"
    if rule != "non_binary":
        return "fail"
    if compare(abs(error), "<=", limit):
        return "conditional_pass"
    return "conditional_fail" if compare(abs(error), "<=", limit + guard) else "fail"


def conformance_probability(value: float, uncertainty: float, low: float, high: float) -> float:
    if not uncertainty:
        return float(compare(value, ">=", low) and compare(value, "<=", high))
    scale = uncertainty * math.sqrt(2)
    # Measured from the nearer limit's side, so that a small tail keeps its digits.
    near, far = sorted((high - value, value - low))
    return (math.erfc(-near / scale) - math.erfc(far / scale)) / 2


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return min(verdicts, key=_WORST_FIRST.index, default="not_assessed")


def spoils(check: Check) -> bool:
    """Whether a check of the procedure rules out a pass."""
    return (
        check.severity == "required"
        and check.status == "not_met"
        and not check.fails_instrument
        and not check.deviation
    )


def stage_verdict(stage: str, series: Sequence[Verdict], checks: Sequence[Check]) -> Verdict:
    outcomes: dict[str, Verdict] = {"met": "pass", "not_met": "fail", "unknown": "inconclusive"}
    judged = [
        outcomes[check.status]
        for check in checks
        if check.fails_instrument and check.severity == "required" and check.stage in (None, stage)
    ]
    verdict = worst([*series, *judged])
    return (
        worst([verdict, "inconclusive"])
        if verdict != "not_assessed" and any(map(spoils, checks))
        else verdict
    )

"""How format 1 reached its verdicts. Later releases corrected these rules; see docs/register.md."""

import math
from collections.abc import Iterable
from typing import Any

Data = dict[str, Any]

_WORST_FIRST = ("fail", "conditional_fail", "inconclusive", "conditional_pass", "pass", "not_assessed")
_OF_INSTRUMENT = {"met": "pass", "not_met": "fail", "unknown": "inconclusive"}


def at_most(left: float, right: float) -> bool:
    return left <= right or math.isclose(left, right, rel_tol=1e-9, abs_tol=1e-13)


def judged(series: Data, rule: str, guard_band: float) -> Data:
    """A series of today's result, with format 1's verdicts and conformance probability."""
    budget = series["uncertainty"]
    comparisons, probability = [], None
    for comparison in series["comparisons"]:
        found, limit, guard = comparison["found"], comparison["limit"], 0.0
        if comparison["decides"] and comparison["id"] == "systematic" and budget and limit:
            absolute = series["limits"]["systematic"]
            probability = _normal_share(found * absolute / limit, budget["expanded"] / budget["k"], absolute)
            if rule != "simple":
                guard = guard_band * budget["expanded"] * limit / absolute
        verdict = _decide(abs(found), limit, guard, rule)
        comparisons.append({**comparison, "acceptance_limit": limit - guard, "verdict": verdict})
    return {
        **series,
        "comparisons": comparisons,
        "conformance_probability": probability,
        "verdict": _worst(one["verdict"] for one in comparisons if one["decides"]),
    }


def stage_verdicts(series: list[Data], checks: list[Data], of_instrument: set[str]) -> dict[str, Any]:
    """The last stage's verdict is the record's. `of_instrument` names the checks that fail the instrument."""
    stages = sorted({one["stage"] for one in series})
    required = [check for check in checks if check["severity"] == "required"]
    verdicts = {}
    for stage in stages:
        own = [check for check in required if check["stage"] in (None, stage)]
        outcomes = [one["verdict"] for one in series if one["stage"] == stage]
        outcomes += [_OF_INSTRUMENT[check["status"]] for check in own if check["id"] in of_instrument]
        spoiled = any(
            check["status"] == "not_met" and check["id"] not in of_instrument and not check["deviation"]
            for check in (required if stage == stages[-1] else own)
        )
        if spoiled and _worst(outcomes) != "not_assessed":
            outcomes.append("inconclusive")
        verdicts[stage] = _worst(outcomes)
    return verdicts


def _decide(error: float, limit: float, guard: float, rule: str) -> str:
    if at_most(error + guard, limit):
        return "pass"
    if rule != "non_binary" or not guard:
        return "fail"
    if at_most(error, limit):
        return "conditional_pass"
    return "conditional_fail" if at_most(error, limit + guard) else "fail"


def _normal_share(error: float, uncertainty: float, limit: float) -> float:
    if not uncertainty:
        return float(at_most(abs(error), limit))
    scale = uncertainty * math.sqrt(2)
    near, far = sorted((limit - error, error + limit))
    return (math.erfc(-near / scale) - math.erfc(far / scale)) / 2


def _worst(verdicts: Iterable[str]) -> str:
    return min(verdicts, key=_WORST_FIRST.index, default="not_assessed")

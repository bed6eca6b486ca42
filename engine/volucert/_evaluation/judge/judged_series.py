"""One series, from readings to its own verdict."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ..._ground.formula import Value
from ..._ground.messages import Text
from ..budget import Derivatives, UncertaintyEstimate, estimate_uncertainty
from ..calibration import Calibration
from ..measure import Measurement, Point
from ..result_types import PASSED, Verdict
from .decision import Decision, decide
from .further_results import JudgedFurther, judge_further_results
from .series_limits import SeriesLimits, find_limits


@dataclass(frozen=True, eq=False)
class JudgedSeries:
    """In base units. `index` is its place in the record, and `names` are what a rule on it can read.

    `explained_by` are the titles of the checks that could explain its failure, which is then inconclusive.
    """

    index: int
    measurement: Measurement
    uncertainty: UncertaintyEstimate
    limits: SeriesLimits
    decision: Decision
    names: Mapping[str, Value]
    further: tuple[JudgedFurther, ...]
    explained_by: tuple[Text, ...] = ()

    @property
    def attempt(self) -> int:
        return self.measurement.series.attempt

    @property
    def stage(self) -> str:
        return self.measurement.series.stage

    @property
    def point(self) -> Point:
        return self.measurement.point

    @property
    def verdict(self) -> Verdict:
        return self.decision.verdict


def judge_series(
    calibration: Calibration, index: int, measurement: Measurement, derivatives: Derivatives
) -> JudgedSeries:
    uncertainty = estimate_uncertainty(calibration, measurement, derivatives)
    names = {**measurement.names, **_budget_names(uncertainty)}
    limits = find_limits(calibration, measurement, uncertainty, names)
    decision = decide(calibration, measurement, uncertainty, limits)
    names.update(_decision_names(calibration, limits, decision))
    further = judge_further_results(calibration, measurement, derivatives)
    return JudgedSeries(index, measurement, uncertainty, limits, decision, names, further)


def _budget_names(uncertainty: UncertaintyEstimate) -> dict[str, Value]:
    budget = uncertainty.budget
    if not budget:
        return {}
    return {
        "u_system": budget.system,
        "u_combined": budget.combined,
        "u_single": budget.single,
        "expanded": budget.expanded,
        "k": budget.k,
    }


def _decision_names(calibration: Calibration, limits: SeriesLimits, decision: Decision) -> dict[str, Value]:
    names = {f"{kind}_limit": limit.value for kind, limit in limits.deciding.items()}
    names["guard_width"] = decision.guard_width
    return calibration.provide(names)


def latest_at_each_point(series: Iterable[JudgedSeries]) -> list[JudgedSeries]:
    """As left comes after as found; within a stage, the record's order counts.

    A retest replaces a series that fell short only if it is held against the same kinds of limit.
    """
    latest: dict[Point, JudgedSeries] = {}
    for one in sorted(series, key=lambda one: (one.stage == "as_left", one.attempt)):
        earlier = latest.get(one.point)
        judged = {*one.limits.deciding, *(f"results.{further.name}" for further in one.further)}
        if not earlier or _limits_not_passed(earlier) <= judged:
            latest[one.point] = one
    return sorted(latest.values(), key=lambda one: one.index)


def _limits_not_passed(series: JudgedSeries) -> set[str]:
    passed = {kind for kind, one in series.decision.deciding.items() if one.verdict in PASSED}
    further = {
        f"results.{one.name}" for one in series.further if one.verdict not in (*PASSED, "not_assessed")
    }
    return set(series.limits.deciding) - passed | further

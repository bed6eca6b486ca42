"""One series, from readings to its own verdict."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ..._ground.formula import Value
from ..._record import Series
from ..budget import Derivatives, UncertaintyEstimate, estimate_uncertainty
from ..calibration import Calibration
from ..measure import Measurement, Point, measure
from ..result_types import Verdict
from .decision import Decision, decide
from .series_limits import SeriesLimits, budget_names, find_limits


@dataclass(frozen=True, eq=False)
class JudgedSeries:
    """In base units. `index` is its place in the record, and `names` are what a rule on it can read."""

    index: int
    measurement: Measurement
    uncertainty: UncertaintyEstimate
    limits: SeriesLimits
    decision: Decision
    names: Mapping[str, Value]

    @property
    def stage(self) -> str:
        return self.measurement.series.stage

    @property
    def point(self) -> Point:
        return self.measurement.point

    @property
    def verdict(self) -> Verdict:
        return self.decision.verdict


def evaluate_series(
    calibration: Calibration, index: int, series: Series, derivatives: Derivatives
) -> JudgedSeries:
    measurement = measure(calibration, series)
    uncertainty = estimate_uncertainty(calibration, measurement, derivatives)
    limits = find_limits(calibration, measurement, uncertainty)
    decision = decide(calibration, measurement, uncertainty, limits)
    names = {
        **measurement.names,
        **budget_names(uncertainty),
        **_decision_names(calibration, limits, decision),
    }
    return JudgedSeries(index, measurement, uncertainty, limits, decision, names)


def _decision_names(calibration: Calibration, limits: SeriesLimits, decision: Decision) -> dict[str, Value]:
    names = {f"{kind}_limit": limit.value for kind, limit in limits.deciding.items()}
    names["guard_width"] = decision.guard_width
    return calibration.provide(names)


def latest_at_each_point(series: Iterable[JudgedSeries]) -> list[JudgedSeries]:
    """As left comes after as found; within a stage, the record's order counts.

    A retest replaces a series that fell short only if it is held against the same kinds of limit.
    """
    latest: dict[Point, JudgedSeries] = {}
    for one in sorted(series, key=lambda one: one.stage == "as_left"):
        earlier = latest.get(one.point)
        if not earlier or _limits_not_passed(earlier) <= set(one.limits.deciding):
            latest[one.point] = one
    return sorted(latest.values(), key=lambda one: one.index)


def _limits_not_passed(series: JudgedSeries) -> set[str]:
    passed = {
        kind for kind, one in series.decision.deciding.items() if one.verdict in ("pass", "conditional_pass")
    }
    return set(series.limits.deciding) - passed

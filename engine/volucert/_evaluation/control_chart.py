"""A control chart's limits, and what each value signals. The rules' figures are in standards/quality/."""

import itertools
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

from pydantic import BaseModel

from .._ground.formula.values import compare
from .._standard.standard_file import shipped_part

Signal = Literal["out_of_control", "investigate", "warning"]


class ChartRules(BaseModel):
    warning: float
    action: float
    least_values: int
    fixed_from: int
    warnings_remembered: int
    trend: int
    one_side: int
    one_side_among: int


@cache
def chart_rules() -> ChartRules:
    return ChartRules.model_validate(shipped_part("quality/control-chart"))


@dataclass(frozen=True)
class ControlLimits:
    """Observed limits are provisional until there are enough values to fix them."""

    centre: float
    sd: float
    is_provisional: bool = False

    def at(self, deviations: float) -> tuple[float, float]:
        return self.centre - deviations * self.sd, self.centre + deviations * self.sd

    def side_beyond(self, value: float, deviations: float) -> int:
        low, high = self.at(deviations)
        return int(compare(value, ">", high)) - int(compare(value, "<", low))


def observed_limits(values: Sequence[float]) -> ControlLimits | None:
    """None while there are too few values, or they have no scatter."""
    rules = chart_rules()
    first = values[: rules.fixed_from]
    if len(first) < rules.least_values or min(first) == max(first):
        return None
    return ControlLimits(statistics.fmean(first), statistics.stdev(first), len(first) < rules.fixed_from)


def signals(values: Sequence[float], limits: ControlLimits | None) -> list[Signal | None]:
    """A trend needs no limits."""
    reach = max(chart_rules().trend, chart_rules().one_side_among)
    return [_signal(values[max(0, end - reach) : end], limits) for end in range(1, len(values) + 1)]


def _signal(latest: Sequence[float], limits: ControlLimits | None) -> Signal | None:
    rules, value = chart_rules(), latest[-1]
    if limits is None:
        return "investigate" if _is_trend(latest) else None
    side = limits.side_beyond(value, rules.warning)
    before = latest[-1 - rules.warnings_remembered : -1]
    is_repeated = side and any(limits.side_beyond(one, rules.warning) == side for one in before)
    if is_repeated or limits.side_beyond(value, rules.action):
        return "out_of_control"
    if _is_trend(latest) or _is_one_sided(latest, limits):
        return "investigate"
    return "warning" if side else None


def _is_trend(latest: Sequence[float]) -> bool:
    count = chart_rules().trend
    steps = list(itertools.pairwise(latest[-count:]))
    return len(latest) >= count and (all(a < b for a, b in steps) or all(a > b for a, b in steps))


def _is_one_sided(latest: Sequence[float], limits: ControlLimits) -> bool:
    rules = chart_rules()
    sides = [limits.side_beyond(value, 0) for value in latest[-rules.one_side_among :]]
    return len(sides) == rules.one_side_among and max(sides.count(1), sides.count(-1)) >= rules.one_side

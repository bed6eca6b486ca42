"""Straight lines through the series' means, one per stage and direction."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from ..result_types import Line, SeriesResult

LEAST_SETTINGS = 3


@dataclass(frozen=True)
class LineFigures:
    """In the result's unit. `linearity` is the largest residual. `reversal` is the largest difference between two
    directions' means at one setting; with no shared setting, between their lines.
    """

    linearity: float | None
    reversal: float | None

    def known(self) -> dict[str, float]:
        return {name: value for name, value in asdict(self).items() if value is not None}


def fit_lines(series: Sequence[SeriesResult]) -> tuple[Line, ...]:
    groups: dict[tuple[str, str | None], list[int]] = {}
    for index, one in enumerate(series):
        groups.setdefault((one.stage, one.direction), []).append(index)
    return tuple(
        _fit(series, indices)
        for indices in groups.values()
        if len({series[i].setting for i in indices}) >= LEAST_SETTINGS
    )


def _fit(series: Sequence[SeriesResult], indices: list[int]) -> Line:
    import GTC

    points = [series[index] for index in indices]
    x, y = [point.setting for point in points], [point.mean for point in points]
    scatter = GTC.type_a.line_fit(x, y).a_b
    stated = GTC.type_b.line_fit(x, _errors(points, common=False)).a_b
    shared = GTC.type_b.line_fit(x, _errors(points, common=True)).a_b
    # The residuals already show the points' independent errors; the budget is their floor, not an addition.
    independent = scatter if scatter.b.u >= stated.b.u else stated
    intercept, slope = (
        estimate.x + (one - one.x) + other
        for estimate, one, other in zip(scatter, independent, shared, strict=True)
    )
    residuals = tuple(mean - (intercept.x + slope.x * setting) for setting, mean in zip(x, y, strict=True))
    total = math.fsum((mean - math.fsum(y) / len(y)) ** 2 for mean in y)
    return Line(
        stage=points[0].stage,
        direction=points[0].direction,
        series=tuple(indices),
        slope=float(slope.x),
        slope_uncertainty=float(slope.u),
        intercept=float(intercept.x),
        intercept_uncertainty=float(intercept.u),
        correlation=float(GTC.get_correlation(intercept, slope)) if slope.u and intercept.u else 0.0,
        dof=len(points) - 2.0,
        r_squared=1 - math.fsum(residual**2 for residual in residuals) / total if total else None,
        residuals=residuals,
    )


def _errors(points: Sequence[SeriesResult], *, common: bool) -> list[Any]:
    """Each point's error from its budget.

    A common term is one input for all points, so it does not average away.
    """
    import GTC

    inputs: dict[tuple[str, int | None], Any] = {}
    errors = []
    for number, point in enumerate(points):
        error = GTC.constant(0.0)
        for component in point.uncertainty.components if point.uncertainty else ():
            if component.common == common and component.contribution:
                unit_error = inputs.setdefault(
                    (component.id, None if common else number), GTC.ureal(0.0, 1.0)
                )
                error += math.copysign(component.contribution, component.sensitivity) * unit_error
        if not point.uncertainty and not common and point.sd:
            error += GTC.ureal(0.0, point.sd / math.sqrt(point.n))
        errors.append(error)
    return errors


def line_figures(series: Sequence[SeriesResult], lines: Sequence[Line], stage: str) -> LineFigures:
    lines = [line for line in lines if line.stage == stage]
    residuals = [abs(residual) for line in lines for residual in line.residuals]
    gaps = _gaps_between_means(series, stage) or _gaps_between_lines(series, lines)
    return LineFigures(max(residuals, default=None), max(gaps, default=None))


def _gaps_between_means(series: Sequence[SeriesResult], stage: str) -> list[float]:
    by_setting: dict[float, list[SeriesResult]] = {}
    for one in series:
        if one.stage == stage:
            by_setting.setdefault(one.setting, []).append(one)
    pairs = [pair for group in by_setting.values() for pair in itertools.combinations(group, 2)]
    return [abs(first.mean - second.mean) for first, second in pairs if first.direction != second.direction]


def _gaps_between_lines(series: Sequence[SeriesResult], lines: Sequence[Line]) -> list[float]:
    gaps = []
    for first, second in itertools.combinations(lines, 2):
        ranges = [[series[index].setting for index in line.series] for line in (first, second)]
        low, high = max(map(min, ranges)), min(map(max, ranges))
        if low <= high:
            offset, slope = first.intercept - second.intercept, first.slope - second.slope
            gaps += [abs(offset + slope * setting) for setting in (low, high)]
    return gaps

"""A standard's limits against the nominal value, for drawing."""

import itertools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ..._standard.standard import Standard
from .sweep_points import sweep_points, variant_label
from .tried_limits import TriedLimits, along_the_sizes, tried_limits


@dataclass(frozen=True)
class CurveStep:
    """The sizes that one row or one set covers, each with its limits by kind. All is in base units."""

    limits_by_size: Mapping[float, Mapping[str, float]]


@dataclass(frozen=True)
class LimitCurve:
    """At the plan's first setting. `variants` are the labels of all those that have these limits."""

    variants: list[list[object]]
    steps: list[CurveStep]


def limit_curves(standard: Standard) -> list[LimitCurve]:
    points = [point for point in sweep_points(standard) if point.planned == 0 and not point.is_made_up]
    curves: dict[str, LimitCurve] = {}
    for line in along_the_sizes(one for one in tried_limits(standard, points) if one.limits):
        steps = [_step(members) for _, members in itertools.groupby(line, _origin)]
        variant = line[0].point.variant
        curve = curves.setdefault(repr((variant[0], steps)), LimitCurve([], steps))
        curve.variants.append(variant_label(standard, variant))
    return list(curves.values())


def _origin(tried: TriedLimits) -> list[frozenset[str]]:
    return [tried.origin(kind) for kind in tried.limits]


def _step(members: Iterable[TriedLimits]) -> CurveStep:
    return CurveStep(
        {one.point.nominal: {kind: limit.value for kind, limit in one.limits.items()} for one in members}
    )

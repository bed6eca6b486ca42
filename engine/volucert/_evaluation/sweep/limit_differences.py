"""Where two standards give different limits, however their files are written."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..._ground.formula.values import compare
from ..._standard.standard import Standard
from ..judge.standard_limits import KINDS
from .sweep_points import SweepPoint, sweep_points
from .tried_limits import TriedLimits, tried_limits


@dataclass(frozen=True)
class LimitDifference:
    """Over the sizes from `first` to `last`. A limit is in base units at `last`, and None where there is none."""

    first: SweepPoint
    last: SweepPoint
    kind: str
    old: float | None
    new: float | None


def limit_differences(old: Standard, new: Standard) -> list[LimitDifference]:
    """At the planned settings of every instrument that either standard tells apart."""
    points = _points_of_both(old, new)
    lines: dict[object, list[tuple[TriedLimits, TriedLimits]]] = {}
    for before, after in zip(_covered(old, points), _covered(new, points), strict=True):
        point = before.point
        lines.setdefault((point.variant, point.is_made_up or point.further, point.planned), []).append(
            (before, after)
        )
    return [found for line in lines.values() for kind in KINDS for found in _along(line, kind)]


def _points_of_both(old: Standard, new: Standard) -> list[SweepPoint]:
    """Each variant of one is completed with the choices that only the other one reads."""
    own = [
        [point for point in sweep_points(standard) if point.planned is not None] for standard in (old, new)
    ]
    points = set()
    for mine, theirs in (own, own[::-1]):
        variants = [dict(variant) for variant in dict.fromkeys(point.variant for point in theirs)]
        for point in mine:
            chosen = dict(point.variant)
            fitting = [
                one
                for one in variants
                if all(chosen.get(name, value) == value for name, value in one.items())
            ]
            for other in fitting or [{}]:
                merged = sorted({**chosen, **other}.items(), key=lambda item: (item[0] != "kind", item[0]))
                points.add(replace(point, variant=tuple(merged)))
    return sorted(
        points, key=lambda point: (repr(point.variant), point.planned or 0, point.nominal, point.setting)
    )


def _covered(standard: Standard, points: Sequence[SweepPoint]) -> list[TriedLimits]:
    """A kind that the standard does not have gets no limit."""
    tried = tried_limits(standard, points)
    return [one if one.point.names["kind"] in standard.kinds else replace(one, limits={}) for one in tried]


def _along(line: Sequence[tuple[TriedLimits, TriedLimits]], kind: str) -> Iterator[LimitDifference]:
    def origins(pair: tuple[TriedLimits, TriedLimits]) -> object:
        values = [_value(one, kind) for one in pair]
        is_same = values[0] == values[1] or (None not in values and compare(values[0], "==", values[1]))
        return None if is_same else [kind in one.limits and one.origin(kind) for one in pair]

    for differs, members in itertools.groupby(line, origins):
        if differs:
            pairs = list(members)
            before, after = pairs[-1]
            yield LimitDifference(
                pairs[0][0].point, before.point, kind, _value(before, kind), _value(after, kind)
            )


def _value(tried: TriedLimits, kind: str) -> float | None:
    return tried.limits[kind].value if kind in tried.limits else None

"""Limits that are absurd beside the nominal value, or out of line with their neighbours."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from operator import methodcaller

from pydantic import BaseModel

from ..._ground.formula.values import compare
from ..._ground.messages import say
from ..._ground.quantities import dimension
from ..._ground.rounding import brief
from ..._standard.standard import Standard
from ..._standard.standard_file import shipped_part
from .missing_limits import LIMIT_NAMES
from .sweep_finding import OwnEntries, SweepFinding
from .sweep_points import size_label
from .tried_limits import TriedLimits, along_the_settings, along_the_sizes, grouped, tried_limits

_FAR_BEYOND = 3


class Thresholds(BaseModel):
    """standards/quality/sweep.toml explains them."""

    largest_share: float
    smallest_share: dict[str, float]
    smallest_share_of_others: float
    steepest_fall: float
    steepest_rise: float


@cache
def _thresholds() -> Thresholds:
    return Thresholds.model_validate(shipped_part("quality/sweep"))


def odd_limits(standard: Standard, tried: Sequence[TriedLimits], own: OwnEntries) -> Iterator[SweepFinding]:
    for kind in LIMIT_NAMES:
        limited = [one for one in tried if kind in one.limits and not one.point.is_made_up]
        if standard.measurement.result_unit == standard.attributes["nominal"].unit:
            for of_row in grouped(limited, methodcaller("origin", kind)):
                yield from _absurd(standard, of_row, kind)
        first = min((one.point.planned or 0 for one in limited), default=0)
        for line in along_the_sizes(one for one in limited if one.point.planned == first):
            yield from _out_of_line(standard, line, kind, own)
        for line in along_the_settings(limited):
            yield from _out_of_line(standard, line, kind, own)


def _absurd(standard: Standard, of_row: Sequence[TriedLimits], kind: str) -> Iterator[SweepFinding]:
    """Only if it is so for every size that the row covers."""

    def share(one: TriedLimits) -> float:
        return one.limits[kind].value / one.point.nominal

    thresholds, unit = _thresholds(), standard.measurement.result_unit
    widest = [max(settings, key=share) for settings in along_the_settings(of_row)]
    least, most = min(widest, key=share), max(widest, key=share)
    smallest = thresholds.smallest_share.get(dimension(unit), thresholds.smallest_share_of_others)
    if compare(share(least), ">", thresholds.largest_share):
        example = least
    elif share(most) < smallest and most.point.setting >= most.point.nominal / 2:
        example = most
    else:
        return
    message = say(
        "{limit} is {size}, which is {percent} % of the nominal value; check its figure and its unit, and divide a percentage by 100 only once",
        limit=LIMIT_NAMES[kind],
        size=size_label(example.limits[kind].value, unit),
        percent=brief(100 * share(example), 3),
    )
    yield SweepFinding(
        message, _place(example, kind), True, "limit_size", example.point, example.origin(kind)
    )


def _out_of_line(
    standard: Standard, line: Sequence[TriedLimits], kind: str, own: OwnEntries
) -> Iterator[SweepFinding]:
    """A larger size has about as large a limit as a smaller one, or a larger; and about as small a share, or a smaller."""
    thresholds = _thresholds()
    rows = [list(members) for _, members in itertools.groupby(line, methodcaller("origin", kind))]
    for smaller, larger in itertools.pairwise(rows):
        before, after, largest = smaller[-1], larger[0], larger[-1]
        # Where a file's own limits end, the inherited ones go on, and owe them no likeness.
        if before.is_own(kind, own) != after.is_own(kind, own):
            continue
        if before.limits[kind].value > thresholds.steepest_fall * after.limits[kind].value:
            yield _step(standard, before, after, kind)
        elif _share(largest, kind) > thresholds.steepest_rise * _share(before, kind) and _has_a_share(
            standard, larger, kind
        ):
            yield _step(standard, before, largest, kind)


def _has_a_share(standard: Standard, row: Sequence[TriedLimits], kind: str) -> bool:
    """A fixed limit for all sizes from an edge on has none: it was tried only at that edge."""
    last = row[-1]
    far = replace(
        last.point, nominal=_FAR_BEYOND * last.point.nominal, setting=_FAR_BEYOND * last.point.setting
    )
    (beyond,) = tried_limits(standard, [far])
    if kind not in beyond.limits or beyond.origin(kind) != last.origin(kind):
        return True
    return not math.isclose(beyond.limits[kind].value, last.limits[kind].value)


def _share(tried: TriedLimits, kind: str) -> float:
    return tried.limits[kind].value / tried.point.setting


def _step(standard: Standard, before: TriedLimits, after: TriedLimits, kind: str) -> SweepFinding:
    measurement = standard.measurement
    message = say(
        "{limit} goes from {first} at {smaller} to {second} at {larger}; check both for a misplaced decimal point",
        limit=LIMIT_NAMES[kind],
        first=size_label(before.limits[kind].value, measurement.result_unit),
        smaller=size_label(before.point.setting, measurement.setting_unit),
        second=size_label(after.limits[kind].value, measurement.result_unit),
        larger=size_label(after.point.setting, measurement.setting_unit),
    )
    entries = before.origin(kind) | after.origin(kind)
    return SweepFinding(message, _place(after, kind), True, "out_of_line", after.point, entries)


def _place(tried: TriedLimits, kind: str) -> str:
    sets = [place for place in tried.limits[kind].rests_on if place.startswith("limits.")]
    return min(tried.rows[kind] or sets)

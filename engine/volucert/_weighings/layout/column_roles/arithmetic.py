"""Recognise a column that was worked out from others, in any language."""

import itertools
import statistics
from collections.abc import Sequence

from ... import thresholds
from ...sizes import is_most, is_near, thousands_between
from .sample import Sample, Values, differences


def paired(first: Values, second: Values) -> list[tuple[float, float]]:
    return [
        (one, other)
        for one, other in zip(first, second, strict=True)
        if one is not None and other is not None
    ]


def conversion(sample: Sample, masses: Values, step: float, column: int) -> float | None:
    """The factor near a power of 1000 by which this column is the masses, to within its rounding."""
    pairs = [(abs(mass), abs(value)) for mass, value in paired(masses, sample.values(column)) if mass]
    if not pairs:
        return None
    scale = thousands_between(*reversed(max(pairs)))
    if scale is None:
        return None
    slack = thresholds.HALF_DIGIT * (sample.step(column) + scale * step)
    lowest = max((value - slack) / mass for mass, value in pairs)
    highest = min((value + slack) / mass for mass, value in pairs)
    lowest, highest = (
        max(lowest, scale * (1 - thresholds.CONVERSION)),
        min(highest, scale * (1 + thresholds.CONVERSION)),
    )
    if lowest > highest * (1 + thresholds.DRIFT):
        return None
    return scale if lowest <= scale <= highest else (lowest + highest) / 2


def is_copy(sample: Sample, source: int, column: int) -> bool:
    """The same weighings in another unit, or converted. Two columns of true readings differ in their scatter."""
    factor = conversion(sample, sample.values(source), sample.step(source), column)
    if factor is None or (factor == 1 and len(sample.rows) < thresholds.LEAST_COPIED):
        return False
    if not is_near(factor, 1):
        return True
    rounding = sample.step(source) + sample.step(column) + thresholds.DRIFT * sample.typical(source)
    pairs = paired(sample.values(source), sample.values(column))
    return (
        len(pairs) > 2
        and max(_spread(group) for group in _levels(pairs)) > thresholds.BEYOND_ROUNDING * rounding
    )


def follows(sample: Sample, masses: Values, column: int) -> bool:
    """Whether the column rises and falls with the masses at each setting, as an error or a volume does."""
    pairs = paired(masses, sample.values(column))
    groups = [group for group in _levels(pairs) if len(group) > 2]
    if not groups:
        return False
    group = max(groups, key=len)
    needed = thresholds.FOLLOWS if len(group) >= thresholds.ENOUGH else thresholds.FOLLOWS_IN_FEW
    return abs(_correlation(group)) > needed


def _correlation(pairs: list[tuple[float, float]]) -> float:
    first, second = zip(*pairs, strict=True)
    if len(set(first)) < 2 or len(set(second)) < 2:
        return 0.0
    try:
        return statistics.correlation(first, second)
    except statistics.StatisticsError:
        return 0.0


def _levels(pairs: list[tuple[float, float]]) -> list[list[tuple[float, float]]]:
    """Grouped by the size of the first of each pair, as by setting."""
    groups: list[list[tuple[float, float]]] = []
    for pair in sorted(pairs):
        if not groups or not is_near(pair[0], groups[-1][-1][0], thresholds.LEVEL_GAP):
            groups.append([])
        groups[-1].append(pair)
    return groups


def _spread(pairs: list[tuple[float, float]]) -> float:
    return pairs[-1][0] - pairs[0][0]


def is_running_total(sample: Sample, total: int, column: int) -> bool:
    totals = sample.values(total)[: thresholds.SAMPLE]
    pairs = paired(differences(totals[:-1], totals[1:]), sample.values(column)[1 : thresholds.SAMPLE])
    if len(pairs) < 2:
        return False
    scale = thousands_between(pairs[0][0], pairs[0][1])
    if scale is None:
        return False
    slack = thresholds.LAST_DIGIT * (sample.step(total) + scale * sample.step(column))
    # A total may start again with each series.
    fitting = sum(abs(abs(rise) - abs(value) * scale) <= slack for rise, value in pairs)
    return fitting >= thresholds.NEARLY_ALL * len(pairs)


def is_of_a_level(sample: Sample, source: int, column: int) -> bool:
    """Whether each of its numbers is the mean or the standard deviation of one level of readings."""
    readings, figures = sample.numbers(source), sample.numbers(column)
    levels = [[value for value, _ in group] for group in _levels([(value, 0.0) for value in readings])]
    known = [
        measure(level)
        for level in levels
        if len(level) > 1
        for measure in (statistics.fmean, statistics.stdev)
    ]
    slack = thresholds.LAST_DIGIT * max(sample.step(column), sample.step(source))
    return all(any(abs(figure - value) <= slack for value in known) for figure in figures)


def is_row_mean(sample: Sample, readings: list[int], column: int) -> bool:
    rows = [
        [value for value in row if value is not None]
        for row in zip(*map(sample.values, readings), strict=True)
    ]
    pairs = paired([statistics.fmean(row) if row else None for row in rows], sample.values(column))
    return bool(pairs) and all(
        abs(mean - value) <= thresholds.HALF_DIGIT * sample.step(column) for mean, value in pairs
    )


def is_difference(sample: Sample, pair: Sequence[int], column: int) -> bool:
    """In most rows, to the last digit. The final check names a row that differs."""
    pairs = paired(sample.deliveries(tuple(pair)), sample.values(column))
    scale = statistics.mode([one for both in pairs if (one := thousands_between(*both))] or [1.0])
    slack = thresholds.LAST_DIGIT * max(scale * sample.step(column), *map(sample.step, pair))
    return is_most(sum(abs(abs(net) - abs(value) * scale) <= slack for net, value in pairs), len(pairs))


def are_settings(masses: Values, volumes: Values) -> bool:
    """Settings lie well apart, with a gap between their masses; a rounded result runs on without one."""
    groups: dict[float, list[float]] = {}
    for mass, volume in paired(masses, volumes):
        groups.setdefault(volume, []).append(abs(mass))
    for lower, upper in itertools.pairwise(sorted(groups)):
        if is_near(lower, upper, thresholds.SOUND):
            return False
        gap = 1 - max(groups[lower]) / (min(groups[upper]) or 1)
        if is_near(lower, upper, thresholds.CLOSE_SETTINGS) and gap < thresholds.GAP_OF_SETTINGS * (
            1 - lower / upper
        ):
            return False
    return bool(groups)

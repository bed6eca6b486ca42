"""Find the columns that hold the weighings, among those that were worked out from them."""

import itertools

from ..._messages import say
from ..roles import WEIGHED
from ..sizes import could_deliver, in_base, is_mass, is_near, thousands_between
from .arithmetic import (
    are_round,
    are_settings,
    conversion,
    follows,
    is_copy,
    is_difference,
    is_running_total,
    is_statistic,
    paired,
)
from .sample import Sample
from .table import Table
from .vocabulary import mentions

_UNNAMED = ("", "repeat")
# Searching for relations among more columns than this is slow, and they are surely repeats or channels.
_MOST_RELATED = 8


def settle_weighed(table: Table, sample: Sample) -> None:
    _settle_vessels(table, sample)
    if not table.having(*WEIGHED):
        _adopt_unnamed(table, sample)
    _settle_half_pair(table, sample)
    for alike in _alike_readings(table, sample):
        _find_pair(table, sample, alike)
        _drop_derived(table, sample, [column for column in alike if table.role_of(column) == "reading"])
    _settle_beside_pairs(table, sample)
    for column in table.having("before"):
        table.sparse_before |= 2 * len(sample.numbers(column)) <= len(sample.rows) and len(sample.rows) > 1


def _settle_vessels(table: Table, sample: Sample) -> None:
    """ "Beaker" is the empty one where "beaker + water" stands beside it."""
    for column in table.undecided("vessel"):
        is_weighed = is_mass(sample.own_unit(column)) or (
            sample.is_numeric(column) and sample.step(column) < 1
        )
        if not is_weighed:
            table.assign(column, "label")
        elif len(table.having("after")) > len(table.having("before")):
            table.assign(column, "before")
        else:
            table.assign(column, "reading")
    for column in table.undecided("before", "after"):
        if not sample.is_numeric(column) and sample.cells(column) and not table.columns[column].unit:
            table.assign(column, "label")
    _settle_scale_readings(table, sample)


def _settle_scale_readings(table: Table, sample: Sample) -> None:
    """A second pair with no unit, beside a pair of masses or their net, was read on a burette's scale."""
    masses = [column for column in table.having(*WEIGHED) if is_mass(sample.own_unit(column))]
    first = [column for column in table.undecided("before") if not sample.own_unit(column)]
    second = [column for column in table.undecided("after") if not sample.own_unit(column)]
    if not masses or len(first) != 1 or len(second) != 1:
        return
    is_coarser = sample.step(second[0]) > min(map(sample.step, masses))
    if is_coarser and not any(is_difference(sample, first[0], second[0], column) for column in masses):
        table.assign(first[0], "setting_from")
        table.assign(second[0], "setting_to")


def _adopt_unnamed(table: Table, sample: Sample) -> None:
    """No heading names the readings, so they are the numbers that nothing else explains."""
    numeric = [column for column in table.undecided(*_UNNAMED) if sample.is_numeric(column)]
    for column in numeric:
        table.assign(column, "reading")
    if sample.hints.options.across or len(numeric) < 2:
        return
    finest = min(map(sample.step, numeric))
    varied = [column for column in numeric if len(set(sample.numbers(column))) > 1]
    for column in numeric:
        others = [other for other in varied if other != column and table.role_of(other) == "reading"]
        if (
            sample.step(column) > finest and any(_could_be_setting(sample, column, other) for other in others)
        ) or (
            column not in varied and len(sample.rows) > 2 and others and not _alike(sample, column, others)
        ):
            table.assign(column, "")


def _could_be_setting(sample: Sample, column: int, readings: int) -> bool:
    pairs = paired(sample.values(readings), sample.values(column))
    fitting = all(thousands_between(mass, volume) for mass, volume in pairs)
    return (
        fitting
        and are_round(sample.numbers(column))
        and are_settings(sample.values(readings), sample.values(column))
    )


def _alike(sample: Sample, column: int, others: list[int]) -> bool:
    return any(is_near(sample.typical(column), sample.typical(other)) for other in others)


def _settle_half_pair(table: Table, sample: Sample) -> None:
    before, after = table.having("before"), table.having("after")
    if len(before) == len(after):
        return
    if len(before) == 1 and len(after) > 1:
        raise _half_pair(table, after[-1])
    half = before[-1] if len(before) > len(after) else after[-1]
    partners = [column for column in table.undecided("reading", *_UNNAMED) if sample.is_numeric(column)]
    for other in partners if len(before) + len(after) == 1 else ():
        pair = (half, other) if before else (other, half)
        if _is_a_pair(sample, *pair) or any(
            is_difference(sample, *pair, net) for net in partners if net != other
        ):
            table.assign(other, "after" if before else "before")
            return
    readings = table.having("reading")
    if half in table.stated:
        raise _half_pair(table, half)
    if readings and all(sample.weigh_as_expected(sample.values(column), column) for column in readings):
        is_total = any(is_running_total(sample, half, column) for column in readings)
        if not is_total and sample.weigh_as_expected(sample.values(half), half):
            raise _half_pair(table, half)
        table.assign(half, "derived" if is_total else "ignore")
    elif not readings and not before:
        for column in after:
            table.assign(column, "reading")
    else:
        raise _half_pair(table, half)


def _half_pair(table: Table, column: int) -> Exception:
    finding = say(
        "{column} is one half of a before-and-after pair, and the other is not found",
        column=table.name(column),
    )
    return table.question(finding, column, "reading", "ignore")


def _alike_readings(table: Table, sample: Sample) -> list[list[int]]:
    """Columns of readings that their headings do not tell apart, with the unnamed ones where there is one such group."""
    groups: dict[object, list[int]] = {}
    for column in table.undecided("reading"):
        if sample.is_numeric(column) and not table.columns[column].tip:
            groups.setdefault(table.columns[column].series, []).append(column)
    if sample.hints.options.across:
        return []
    return [group for group in groups.values() if 1 < len(group) <= _MOST_RELATED]


def _find_pair(table: Table, sample: Sample, columns: list[int]) -> None:
    if table.having("before") and not table.columns[columns[0]].names_series:
        return
    ordered = sorted(columns, key=sample.typical, reverse=True)
    for first, second in itertools.combinations(sorted(ordered[:3]), 2):
        nets = [
            net for net in columns if net not in (first, second) and is_difference(sample, first, second, net)
        ]
        explained = any(
            sample.weigh_as_expected(sample.values(net), net) or sample.exceeds_capacity(first)
            for net in nets
        )
        is_total = is_running_total(sample, first, second) or is_running_total(sample, second, first)
        is_chain = sample.values(first)[1:3] == sample.values(second)[:2]
        if is_total and not is_chain:
            continue
        if (explained and not _is_deliverable(sample, first, second)) or (
            len(columns) <= 3 and _is_a_pair(sample, first, second)
        ):
            lighter, heavier = sorted((first, second), key=lambda column: sample.numbers(column)[0])
            is_named = mentions(table.columns[first].text, "water") and not mentions(
                table.columns[second].text, "water"
            )
            before, after = (lighter, heavier) if is_named or not is_chain else (first, second)
            table.assign(before, "before")
            table.assign(after, "after")
            return


def _is_deliverable(sample: Sample, *columns: int) -> bool:
    return any(sample.weigh_as_expected(sample.values(column), column) for column in columns)


def _is_a_pair(sample: Sample, first: int, second: int) -> bool:
    """Their difference is a delivery, and they themselves are not."""
    unit = sample.unit(second) or sample.unit(first)
    nets = [net for net in sample.deliveries((first, second)) if net is not None]
    if not nets or not (min(nets) > 0 or max(nets) < 0):
        return False
    if _is_deliverable(sample, first, second):
        is_tared = 50 * sample.typical(first) < sample.typical(second) and min(sample.numbers(first)) <= 0
        return is_tared and sample.unit(first) == sample.unit(second)
    is_steady = is_near(min(nets), max(nets), 0.1) or bool(sample.table.having("setting"))
    if sample.weigh_as_expected(sample.deliveries((first, second)), second) and is_steady:
        return True
    capacity = sample.hints.capacity
    if not capacity or not unit or not (sample.exceeds_capacity(first) and sample.exceeds_capacity(second)):
        return False
    return all(could_deliver(in_base(net, unit), capacity) for net in nets)


def _drop_derived(table: Table, sample: Sample, columns: list[int]) -> None:
    for source in sorted(columns, key=lambda column: _doubt(sample, column, columns)):
        for column in columns:
            both_kept = table.role_of(source) == table.role_of(column) == "reading"
            if column != source and both_kept and _is_derived(sample, source, column):
                table.assign(column, "derived")


def _doubt(sample: Sample, column: int, rivals: list[int]) -> tuple[object, ...]:
    """The likeliest original first: of a delivery's size, and a mass rather than its volume, with the most digits."""
    fits = sample.weigh_as_expected(sample.values(column), column)
    is_total = any(is_running_total(sample, column, other) for other in rivals if other != column)
    is_signed = min(sample.numbers(column), default=0) <= 0
    is_converted = False
    for other in rivals:
        factor = conversion(sample, sample.values(other), sample.step(other), column)
        is_converted |= factor is not None and factor > (thousands_between(factor, 1) or factor)
    coarseness = float(f"{sample.step(column) / (sample.typical(column) or 1e-9):.0e}")
    stated_unit = sample.hints.options.unit
    contradicts = bool(stated_unit) and sample.own_unit(column) not in (None, stated_unit)
    is_sparse = 3 * len(sample.numbers(column)) <= len(sample.rows)
    return is_sparse, is_total, not fits, is_signed, is_converted, contradicts, coarseness, column


def _is_derived(sample: Sample, source: int, column: int) -> bool:
    if is_copy(sample, source, column) or is_running_total(sample, column, source):
        return True
    if is_statistic(sample, source, column):
        return True
    if _alike(sample, column, [source]):
        return False
    return follows(sample, sample.values(source), column) and not _is_a_delivery(sample, source, column)


def _is_a_delivery(sample: Sample, source: int, column: int) -> bool:
    """Readings at another setting may rise and fall with the first by chance. An error scatters far more, for its size."""
    scatters = []
    for one in (source, column):
        numbers = sample.numbers(one)[:5]
        scatters.append((max(numbers) - min(numbers)) / (sample.typical(one) or 1e-9))
    return scatters[1] < 0.1 and sample.unit(column) is not None and bool(sample.own_unit(column))


def _settle_beside_pairs(table: Table, sample: Sample) -> None:
    """A mass beside a pair is its difference, and is checked against it."""
    pairs = [source for source in table.sources() if len(source) == 2]
    for column in table.having("reading") if pairs else ():
        if table.columns[column].series not in [table.columns[pair[0]].series for pair in pairs]:
            continue
        converted = [
            conversion(sample, sample.deliveries(pair), sample.step(pair[1]), column) for pair in pairs
        ]
        is_exact = any(is_difference(sample, pair[0], pair[1], column) for pair in pairs)
        is_other = any(converted) or any(follows(sample, sample.deliveries(pair), column) for pair in pairs)
        table.assign(column, "derived" if is_other and not is_exact else "net")

"""Find the vessel with and without its water, by the headings or by the numbers."""

import itertools

from ...._ground.messages import say
from ...sizes import could_deliver, in_base, is_near
from ..sheet_table import SheetTable
from .arithmetic import conversion, follows, is_difference, is_running_total
from .sample import Sample

UNNAMED = ("", "repeat")


def find_pair(table: SheetTable, sample: Sample, columns: list[int]) -> None:
    """Among columns of readings that their headings do not tell apart."""
    if table.having("before") and not table.columns[columns[0]].names_series:
        return
    heaviest = sorted(columns, key=sample.typical, reverse=True)[:3]
    for pair in itertools.combinations(heaviest, 2):
        first, second = sorted(pair)
        is_chain = sample.values(first)[1:3] == sample.values(second)[:2]
        is_total = is_running_total(sample, first, second) or is_running_total(sample, second, first)
        if is_total and not is_chain:
            continue
        if _has_its_net(sample, first, second, columns) or (
            len(columns) <= 4 and _is_a_pair(sample, first, second)
        ):
            is_reversed = not is_chain and sample.numbers(first)[0] > sample.numbers(second)[0]
            table.assign(first, "after" if is_reversed else "before")
            table.assign(second, "before" if is_reversed else "after")
            return


def _has_its_net(sample: Sample, first: int, second: int, columns: list[int]) -> bool:
    nets = [
        net for net in columns if net not in (first, second) and is_difference(sample, first, second, net)
    ]
    if not nets or _is_deliverable(sample, first, second):
        return False
    return _is_deliverable(sample, *nets) or sample.exceeds_capacity(first)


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


def settle_half_pair(table: SheetTable, sample: Sample) -> None:
    before, after = table.having("before"), table.having("after")
    if len(before) == len(after):
        return
    if len(before) == 1 and len(after) > 1:
        raise _half_pair(table, after[-1])
    half = before[-1] if len(before) > len(after) else after[-1]
    partners = [column for column in table.undecided("reading", *UNNAMED) if sample.is_numeric(column)]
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


def _half_pair(table: SheetTable, column: int) -> Exception:
    finding = say(
        "{column} is one half of a before-and-after pair, and the other is not found",
        column=table.name(column),
    )
    return table.question(finding, column, "reading", "ignore")


def settle_beside_pairs(table: SheetTable, sample: Sample) -> None:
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

"""Find the columns that hold the weighings, among those that were worked out from them."""

import re

from ...roles import WEIGHED
from ...sizes import is_mass, is_near, thousands_between
from ...vocabulary import is_summary, mentions
from ..sheet_table import SheetTable
from .arithmetic import (
    are_round,
    are_settings,
    conversion,
    follows,
    is_copy,
    is_difference,
    is_row_mean,
    is_running_total,
    is_statistic,
    paired,
)
from .pairs import UNNAMED, find_pair, settle_beside_pairs, settle_half_pair
from .sample import Sample

# Searching for relations among more columns than this is slow, and they are surely repeats or channels.
_MOST_RELATED = 8


def settle_weighed(table: SheetTable, sample: Sample) -> None:
    _settle_vessels(table, sample)
    if not table.having(*WEIGHED):
        _adopt_unnamed(table, sample)
    settle_half_pair(table, sample)
    _drop_results_across(table, sample)
    for alike in _alike_readings(table, sample):
        find_pair(table, sample, alike)
        _drop_derived(table, sample, [column for column in alike if table.role_of(column) == "reading"])
    settle_beside_pairs(table, sample)
    for column in table.having("before"):
        table.sparse_before |= 2 * len(sample.numbers(column)) <= len(sample.rows) and len(sample.rows) > 1


def _settle_vessels(table: SheetTable, sample: Sample) -> None:
    """ "Beaker" is the empty one where "beaker + water" stands beside it."""
    for column in table.undecided("vessel"):
        is_weighed = is_mass(sample.own_unit(column)) or (
            sample.is_numeric(column) and sample.step(column) < 1
        )
        if not is_weighed:
            table.assign(column, "label")
        elif len(table.having("after")) > len(table.having("before")):
            table.assign(column, "before")
        elif sample.exceeds_capacity(column) and _has_net_readings(table, sample):
            table.assign(column, "ignore")
        else:
            table.assign(column, "reading")
    for column in table.undecided("before", "after"):
        if not sample.is_numeric(column) and sample.cells(column) and not table.columns[column].unit:
            table.assign(column, "label")
    _settle_scale_readings(table, sample)


def _has_net_readings(table: SheetTable, sample: Sample) -> bool:
    return any(sample.weigh_as_expected(sample.values(column), column) for column in table.having("reading"))


def _drop_results_across(table: SheetTable, sample: Sample) -> None:
    """After the numbered readings of a row may come their mean, in any words."""
    readings = table.undecided("reading")
    numbered = [column for column in readings if re.search(r"\d", table.columns[column].text)]
    for column in readings if len(numbered) > 1 else ():
        one = table.columns[column]
        if column in numbered or one.names_series or not one.text:
            continue
        if is_summary(one.text) or is_row_mean(sample, numbered, column):
            table.assign(column, "derived")


def _settle_scale_readings(table: SheetTable, sample: Sample) -> None:
    """A second pair with no unit, beside a pair of masses or their net, was read on a burette's scale."""
    masses = [column for column in table.having(*WEIGHED) if is_mass(sample.own_unit(column))]
    first = [column for column in table.undecided("before") if not sample.own_unit(column)]
    second = [column for column in table.undecided("after") if not sample.own_unit(column)]
    if not masses or len(first) != 1 or len(second) != 1:
        return
    is_coarser = sample.step(second[0]) > min(map(sample.step, masses))
    if is_coarser and not any(
        is_difference(sample, first[0], second[0], column, exactly=True) for column in masses
    ):
        table.assign(first[0], "setting_from")
        table.assign(second[0], "setting_to")


def _adopt_unnamed(table: SheetTable, sample: Sample) -> None:
    """No heading names the readings, so they are the numbers that nothing else explains."""
    numeric = [column for column in table.undecided(*UNNAMED) if sample.is_numeric(column)]
    # "Weight at room temperature" is taken for a temperature only while there are other readings.
    numeric = numeric or [
        column
        for column, one in table.columns.items()
        if mentions(one.text, "reading", "roles")
        and one.role not in ("index", "derived")
        and column not in table.stated
        and not one.unit
    ]
    for column in numeric:
        table.assign(column, "reading")
    if sample.hints.options.across:
        return
    varied = [column for column in numeric if len(set(sample.numbers(column))) > 1]
    for column in numeric:
        others = [other for other in varied if other != column and table.role_of(other) == "reading"]
        alike = [other for other in others if _alike(sample, column, [other])]
        # One of many repeats may happen to have round digits.
        may_be_setting = not table.having("setting") and (column == numeric[0] or len(alike) < 2)
        is_setting = may_be_setting and any(_could_be_setting(sample, column, other) for other in others)
        is_constant = column not in varied and len(sample.rows) > 2 and bool(others) and not alike
        if is_setting or is_constant:
            table.assign(column, "")


def _could_be_setting(sample: Sample, column: int, readings: int) -> bool:
    masses, volumes = sample.values(readings), sample.values(column)
    if are_round(sample.numbers(readings)) or not are_round(sample.numbers(column)):
        return False
    return all(thousands_between(*pair) for pair in paired(masses, volumes)) and are_settings(masses, volumes)


def _alike(sample: Sample, column: int, others: list[int]) -> bool:
    return any(is_near(sample.typical(column), sample.typical(other)) for other in others)


def _alike_readings(table: SheetTable, sample: Sample) -> list[list[int]]:
    """Columns of readings that their headings do not tell apart."""
    groups: dict[object, list[int]] = {}
    for column in table.undecided("reading"):
        if sample.is_numeric(column) and not table.columns[column].tip:
            groups.setdefault(table.columns[column].series, []).append(column)
    if sample.hints.options.across:
        return []
    return [group for group in groups.values() if 1 < len(group) <= _MOST_RELATED]


def _drop_derived(table: SheetTable, sample: Sample, columns: list[int]) -> None:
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

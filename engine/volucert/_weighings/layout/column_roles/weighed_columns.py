"""The readings are the columns whose masses fit the settings. A word in a heading only breaks a tie."""

import itertools
import re
from collections.abc import Sequence

from ...._ground.messages import say
from ... import thresholds
from ...roles import CONDITIONS, WEIGHED
from ...sizes import could_deliver, in_base, is_mass, is_near, thousands_between
from ...vocabulary import is_summary, mentions
from ..sheet_table import SheetTable, Source
from .arithmetic import (
    conversion,
    follows,
    is_copy,
    is_difference,
    is_of_a_level,
    is_row_mean,
    is_running_total,
)
from .sample import Sample

UNNAMED = ("", "repeat")
_NAMED = (*WEIGHED, "vessel")


def mass_columns(table: SheetTable, sample: Sample) -> list[int]:
    """Those that may hold masses, and that the user has not explained."""
    found = [column for column in table.undecided(*_NAMED, *UNNAMED) if sample.is_numeric(column)]
    if found or table.sources():
        return found
    # "Weight at room temperature" is a temperature only while there are other readings.
    return [
        column
        for column in table.undecided(*CONDITIONS)
        if not table.columns[column].unit and mentions(table.columns[column].text, "reading", "roles")
    ]


def settle_weighed(table: SheetTable, sample: Sample) -> None:
    _settle_named_pairs(table, sample)
    paired = {column for source in table.sources() if len(source) == 2 for column in source}
    paired = paired if len(table.having("before")) == len(table.having("after")) else set()
    by_series: dict[object, list[int]] = {}
    for column in mass_columns(table, sample):
        if column not in paired and not table.columns[column].tip:
            by_series.setdefault(table.columns[column].series, []).append(column)
    # Columns that a heading gives to a series are settled first. Any other may then be worked out from them.
    for columns in sorted(by_series.values(), key=lambda columns: not table.columns[columns[0]].names_series):
        _settle_series(table, sample, columns)
    for column in table.undecided("vessel"):
        table.assign(column, "label")
    for column in (
        table.having("before", "after") if len(table.having("before")) != len(table.having("after")) else ()
    ):
        finding = say(
            "{column} is one half of a before-and-after pair, and the other is not found",
            column=table.name(column),
        )
        raise table.question(finding, column, "reading", "ignore")
    for column in table.having("before"):
        table.sparse_before |= len(sample.rows) > 1 and not sample.is_dense(column)


def _settle_named_pairs(table: SheetTable, sample: Sample) -> None:
    """ "Beaker" is the empty one where "beaker + water" stands beside it. A pair with no unit may be a burette's scale."""
    for column in table.undecided("vessel"):
        if not sample.is_measured(column):
            table.assign(column, "label")
        elif len(table.having("after")) > len(table.having("before")):
            table.assign(column, "before")
    masses = [column for column in table.having(*WEIGHED) if is_mass(sample.own_unit(column))]
    bare = [column for column in table.undecided("before", "after") if not sample.own_unit(column)]
    if masses and [table.role_of(column) for column in bare] == ["before", "after"]:
        is_coarser = sample.step(bare[1]) > min(map(sample.step, masses))
        if is_coarser and not any(is_difference(sample, (bare[0], bare[1]), column) for column in masses):
            table.assign(bare[0], "setting_from")
            table.assign(bare[1], "setting_to")


def _settle_series(table: SheetTable, sample: Sample, columns: list[int]) -> None:
    """`columns` are those that their headings do not tell apart."""
    series, named = table.columns[columns[0]].series, [one for one in columns if table.role_of(one) in _NAMED]
    halves = [one for one in table.having("before", "after") if one in table.stated]
    for column in columns:
        table.assign(column, "")
    is_half = len(table.having("before")) != len(table.having("after"))
    taken = [] if is_half else table.sources()
    own = [source for source in taken if table.columns[source[0]].series == series]
    # The user gave other columns their settings, which says nothing of these.
    if taken and not own and all(source[0] in table.stated for source in taken):
        named += [one for one in columns if one not in named and sample.varies(one) and sample.fits((one,))]
    if not own and (named or not taken) and (pair := _pair_among(sample, [*columns, *halves], named)):
        table.assign(pair[0], "before")
        table.assign(pair[1], "after")
    elif not any(len(source) == 2 for source in own) and (named or not taken):
        for column in _readings_among(table, sample, columns, named, has_readings=bool(taken)):
            table.assign(column, "reading")
    for column in columns:
        if not table.role_of(column) and table.sources():
            table.assign(column, _role_beside(table, sample, column, is_named=column in named))


def _pair_among(sample: Sample, columns: Sequence[int], named: Sequence[int]) -> Source | None:
    """The difference of the two is a delivery, and they themselves are not."""
    heaviest = sorted(columns, key=sample.typical, reverse=True)[:3]
    for first, second in itertools.combinations(sorted(heaviest), 2):
        is_chain = sample.values(first)[1:3] == sample.values(second)[:2]
        is_total = is_running_total(sample, first, second) or is_running_total(sample, second, first)
        if is_total and not is_chain:
            continue
        is_reversed = not is_chain and sample.numbers(first)[:1] > sample.numbers(second)[:1]
        pair = (second, first) if is_reversed else (first, second)
        if _is_a_pair(sample, pair, [column for column in columns if column not in pair]):
            return pair
    return None


def _is_a_pair(sample: Sample, pair: Source, others: Sequence[int]) -> bool:
    before, after = pair
    nets = [net for net in sample.deliveries(pair) if net is not None]
    if not nets or min(nets) <= 0 <= max(nets):
        return False
    if sample.fits((before,)) or sample.fits((after,)):
        is_small = sample.typical(before) < thresholds.TARED * sample.typical(after)
        is_an_error = before > after or follows(sample, sample.values(after), before)
        is_tared = is_small and min(sample.numbers(before)) <= 0 and not is_an_error
        return is_tared and sample.unit(before) == sample.unit(after) and len(others) < 3
    if any(
        is_difference(sample, pair, net) and (sample.fits((net,)) or sample.exceeds_capacity(before))
        for net in others
    ):
        return True
    if len(others) > 2 and not sample.exceeds_capacity(before):
        return False
    if sample.fits(pair):
        return is_near(min(nets), max(nets), thresholds.STEADY) or bool(sample.table.having("setting"))
    is_heavy = sample.exceeds_capacity(before) and sample.exceeds_capacity(after)
    return is_heavy and all(
        could_deliver(in_base(net, sample.unit(after) or ""), sample.hints.capacity or 0) for net in nets
    )


def _readings_among(
    table: SheetTable, sample: Sample, columns: Sequence[int], named: Sequence[int], *, has_readings: bool
) -> list[int]:
    varied = [column for column in columns if sample.varies(column)] or list(columns)
    fitting = [column for column in varied if sample.fits((column,))]
    named_alike = [column for column in named if column in fitting or sample.could_be_deliveries(column)]
    # A leaking instrument, or one with no known setting, fits nothing.
    if named_alike or has_readings:
        chosen = named_alike or [column for column in named if not sample.exceeds_capacity(column)]
    elif fitting:
        chosen = [
            column
            for column in varied
            if column in fitting or sample.could_be_deliveries(column, like=fitting[0])
        ]
    else:
        running = [column for column in varied if sample.runs_on(column)]
        chosen = (
            running
            or list(named)
            or [column for column in varied if sample.could_be_deliveries(column)]
            or varied
        )
    if not named or sample.hints.options.across:
        # One of several repeats may happen to be the same in every row.
        chosen += [
            one
            for one in columns
            if one not in (*chosen, *varied) and len(chosen) > 1 and sample.fits((one,))
        ]
    return _originals(table, sample, chosen)


def _originals(table: SheetTable, sample: Sample, columns: list[int]) -> list[int]:
    """Without those that repeat another in a different unit, as a volume, as a total, or as the mean of a row."""
    numbered = [column for column in columns if re.search(r"\d", table.columns[column].text)]
    for column in columns if len(numbered) > 1 else ():
        text = table.columns[column].text
        if text and column not in numbered and (is_summary(text) or is_row_mean(sample, numbered, column)):
            table.assign(column, "derived")
    columns = [column for column in columns if not table.role_of(column)]
    if len(columns) > thresholds.MOST_RELATED_COLUMNS:
        return columns
    kept: list[int] = []
    for column in sorted(columns, key=lambda column: _doubt(sample, column, columns)):
        if not any(_is_derived(sample, (original,), column) for original in kept):
            kept.append(column)
    return kept


def _doubt(sample: Sample, column: int, rivals: Sequence[int]) -> tuple[object, ...]:
    """The likeliest original first: a mass rather than its volume, with the most digits."""
    factors = [conversion(sample, sample.values(other), sample.step(other), column) for other in rivals]
    is_converted = any(factor > (thousands_between(factor, 1) or factor) for factor in factors if factor)
    coarseness = float(f"{sample.step(column) / (sample.typical(column) or 1):.0e}")
    contradicts = sample.own_unit(column) not in (None, sample.hints.options.unit or sample.own_unit(column))
    return (
        not sample.is_dense(column),
        not sample.fits((column,)),
        is_converted,
        contradicts,
        coarseness,
        column,
    )


def _is_derived(sample: Sample, source: Source, column: int) -> bool:
    if len(source) == 2:
        return conversion(sample, sample.deliveries(source), sample.step(source[1]), column) is not None
    is_sparse = thresholds.SPARSE * len(sample.numbers(source[0])) >= len(sample.numbers(column))
    is_statistic = is_sparse and is_of_a_level(sample, source[0], column)
    return is_copy(sample, source[0], column) or is_running_total(sample, column, source[0]) or is_statistic


def _role_beside(table: SheetTable, sample: Sample, column: int, *, is_named: bool) -> str:
    """Of numbers that are not the readings."""
    sources = table.sources()
    source = nearest(sources, column)
    if not sample.numbers(column):
        return "label"
    if len(source) == 2 and is_difference(sample, source, column):
        return "net"
    is_unheaded = bool(table.heading_rows) and not table.columns[column].text and column > sources[0][0]
    is_unheaded = is_unheaded and sample.is_dense(column)
    may_be_decimals = is_unheaded and sample.step(source[-1]) == 1
    if not may_be_decimals and any(
        _is_derived(sample, other, column) for other in {source, *sources[: thresholds.MOST_RELATED_COLUMNS]}
    ):
        return "derived"
    if len(source) == 2 and is_named and sample.fits((column,)):
        return "net"
    if may_be_decimals:
        finding = say(
            "{column} has numbers but no heading. If commas mark both columns and decimals, save the file with semicolons",
            column=table.name(column),
        )
        raise table.question(finding, column, "reading", "ignore")
    if len(source) == 1 and sample.varies(column) and sample.could_be_deliveries(column, like=source[0]):
        question = table.question(
            say("{column} may hold readings too", column=table.name(column)), column, "ignore", "reading"
        )
        instead = f"{table.flag(column, 'reading')} {table.flag(source[0], 'ignore')}"
        question.flags = (instead, *question.flags)
        raise question
    return "label" if sample.step(column) == 1 else "ignore"


def nearest(sources: Sequence[Source], column: int) -> Source:
    before = [source for source in sources if source[-1] < column]
    return before[-1] if before else sources[0]

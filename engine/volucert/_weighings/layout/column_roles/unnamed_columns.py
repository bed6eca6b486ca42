"""Account for the columns of numbers whose headings say nothing."""

from ...._ground.messages import say
from ...sizes import could_deliver, in_base, is_mass, is_near
from ..sheet_table import SheetTable, Source
from .arithmetic import are_round, are_settings, conversion, follows, is_copy, is_difference, is_running_total
from .sample import Sample, filled_down
from .volume_columns import SETTINGS, is_almost, nearest, weigh_alike


def settle_unnamed(table: SheetTable, sample: Sample) -> None:
    sources = [source for source in table.sources() if any(sample.deliveries(source))]
    for column in table.undecided("", "repeat") if sources else ():
        if sample.is_numeric(column):
            table.assign(column, _role_of_numbers(table, sample, column, sources))


def _role_of_numbers(table: SheetTable, sample: Sample, column: int, sources: list[Source]) -> str:
    source = nearest(sources, column)
    masses, numbers = sample.deliveries(source), sample.numbers(column)
    if not numbers:
        return "label"
    if _are_unnamed_settings(table, sample, column, source):
        return "setting"
    is_dense = 2 * len(numbers) > len(sample.rows)
    is_unheaded = (
        bool(table.heading_rows) and not table.columns[column].text and is_dense and column > sources[0][0]
    )
    may_be_decimals = is_unheaded and sample.step(source[-1]) == 1
    if not may_be_decimals and any(_is_derived(sample, other, column) for other in {source, *sources[:8]}):
        return "derived"
    if is_unheaded:
        finding = say(
            "{column} has numbers but no heading. If commas mark both columns and decimals, save the file with semicolons",
            column=table.name(column),
        )
        raise table.question(finding, column, "reading", "ignore")
    if len(set(numbers)) > 2 and any(_looks_like(sample, column, other) for other in sources):
        finding = say("{column} may hold readings too", column=table.name(column))
        raise table.question(finding, column, "reading", "ignore")
    return "label" if sample.step(column) == 1 and masses else "ignore"


def _are_unnamed_settings(table: SheetTable, sample: Sample, column: int, source: Source) -> bool:
    if table.having(*SETTINGS, "nominal") or table.columns[source[0]].setting or len(sample.rows) < 2:
        return False
    masses, volumes = sample.deliveries(source), filled_down(sample.values(column))
    if not are_round(sample.numbers(column)) or not are_settings(masses, volumes):
        return False
    # One number alone may be anything, such as 21 °C beside 20 mg.
    if len(set(sample.numbers(column))) == 1:
        return weigh_alike(masses, volumes, 0.03) and not is_almost(sample, column) and column < source[0]
    return weigh_alike(masses, volumes, 0.2)


def _is_derived(sample: Sample, source: Source, column: int) -> bool:
    masses = sample.deliveries(source)
    if len(source) == 2:
        converts = conversion(sample, masses, sample.step(source[1]), column) is not None
        return (
            converts or is_difference(sample, source[0], source[1], column) or follows(sample, masses, column)
        )
    if is_copy(sample, source[0], column) or is_running_total(sample, column, source[0]):
        return True
    if is_near(sample.typical(column), sample.typical(source[0])):
        is_rounded = sample.step(column) > 5 * sample.step(source[0])
        return is_rounded and conversion(sample, masses, sample.step(source[0]), column) is not None
    return follows(sample, masses, column)


def _looks_like(sample: Sample, column: int, source: Source) -> bool:
    if len(source) == 2:
        return False
    if is_near(sample.typical(column), sample.typical(source[0])):
        return True
    unit, capacity = sample.unit(source[0]), sample.hints.capacity
    if not unit or not is_mass(unit) or not capacity or sample.step(column) != sample.step(source[0]):
        return False
    numbers = sample.numbers(column)
    is_steady = is_near(min(numbers), max(numbers), 0.1)
    return (
        is_steady
        and could_deliver(in_base(numbers[0], unit) / 10, capacity)
        and could_deliver(in_base(numbers[0], unit), capacity)
    )

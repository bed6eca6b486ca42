"""Tell settings from computed volumes, and account for the numbers that are left."""

import itertools

from ..._messages import say
from ..._quantities import Quantity, dimension
from ..sizes import could_deliver, in_base, is_mass, is_near, thousands_between
from .arithmetic import (
    are_round,
    are_settings,
    conversion,
    follows,
    is_copy,
    is_difference,
    is_running_total,
    paired,
)
from .sample import Sample, Values, differences, filled_down
from .table import Source, Table

_SETTINGS = ("setting", "setting_to")


def settle_volumes(table: Table, sample: Sample) -> None:
    sources = [source for source in table.sources() if any(sample.deliveries(source))]
    if not sources:
        return
    _find_scale_readings(table, sample, sources[0])
    for column in table.undecided("volume"):
        table.assign(column, _role_of_volume(table, sample, column, _nearest(sources, column)))
    for column in table.undecided("", "repeat"):
        if sample.is_numeric(column):
            table.assign(column, _role_of_numbers(table, sample, column, sources))


def _nearest(sources: list[Source], column: int) -> Source:
    before = [source for source in sources if source[-1] < column]
    return before[-1] if before else sources[0]


def _weigh(masses: Values, volumes: Values, tolerance: float) -> bool:
    pairs = paired(masses, volumes)
    fitting = sum(thousands_between(mass, volume, tolerance) is not None for mass, volume in pairs)
    return bool(pairs) and 5 * fitting >= 4 * len(pairs)


def _find_scale_readings(table: Table, sample: Sample, source: Source) -> None:
    """A burette is read before and after a delivery; or once, since each starts where the last one ended."""
    starts, ends = table.having("setting_from"), table.having("setting_to")
    if len(starts) == len(ends) > 0:
        if table.having("setting"):
            for column in table.undecided("setting_from", "setting_to"):
                table.assign(column, "ignore")
        return
    for column in table.undecided("setting_from", "setting_to"):
        table.assign(column, "volume")
    if table.having(*_SETTINGS):
        return
    masses, volumes = sample.deliveries(source), table.undecided("volume")
    for first, second in itertools.combinations(volumes[:4], 2):
        travel = differences(sample.values(first), sample.values(second))
        is_read = min(sample.numbers(first), default=-1) >= 0 and not follows(sample, masses, first)
        if is_read and _weigh(masses, travel, 0.05):
            table.assign(first, "setting_from")
            table.assign(second, "setting_to")
            return
    for column in volumes:
        ends_at = sample.values(column)
        travel = differences([0.0, *ends_at[:-1]], ends_at)
        if len(ends_at) > 2 and _weigh(masses[1:], travel[1:], 0.05) and not _weigh(masses, ends_at, 0.25):
            table.assign(column, "setting_to")
            return


def _role_of_volume(table: Table, sample: Sample, column: int, source: Source) -> str:
    """A column headed just "volume" is the setting if it stays put while the readings vary."""
    has_own_setting = table.columns[column].setting or table.columns[source[0]].setting
    if has_own_setting or not sample.numbers(column):
        return "derived" if sample.numbers(column) else "label"
    if table.having("setting_to") or len(table.having("setting")) >= len(table.sources()):
        return "derived"
    masses, volumes = sample.deliveries(source), sample.values(column)
    converts = conversion(sample, masses, sample.step(source[-1]), column) is not None
    if are_settings(masses, volumes) and not (converts and _is_no_setting(sample, column)):
        return "setting" if not table.having("setting") or _is_beside_its_own(table, column) else "derived"
    if converts or follows(sample, masses, column) or table.having("setting"):
        return "derived"
    if sample.hints.kind == "burette" and _weigh(masses, volumes, 0.05):
        return "setting"
    if not _weigh(masses, volumes, 0.25) and min(sample.numbers(column)) <= 0:
        return "derived"
    finding = say("{column} may be the setting or a calculated volume", column=table.name(column))
    raise table.question(finding, column, "setting", "ignore")


def _is_beside_its_own(table: Table, column: int) -> bool:
    """Tables side by side repeat their headings."""
    return table.columns[table.having("setting")[0]].text == table.columns[column].text


def _is_no_setting(sample: Sample, column: int) -> bool:
    """For a column that is the masses, converted. So would a setting be, at a good instrument."""
    numbers = sample.numbers(column)
    if not are_round(numbers):
        return len(set(numbers)) > 1 or _is_almost(sample, column)
    return len(set(numbers)) == 1 and _is_almost(sample, column)


def _is_almost(sample: Sample, column: int) -> bool:
    """199 µL, where 200 µL was to be tested."""
    wanted = sample.hints.options.setting or sample.hints.nominal
    if not wanted:
        return False
    number = sample.numbers(column)[0]
    scale = thousands_between(number, float(wanted.number), 0.03)
    return scale is not None and not is_near(number, scale * float(wanted.number), 1e-9)


def _role_of_numbers(table: Table, sample: Sample, column: int, sources: list[Source]) -> str:
    """For a column whose heading says nothing."""
    source = _nearest(sources, column)
    masses, numbers = sample.deliveries(source), sample.numbers(column)
    if not numbers:
        return "label"
    if _are_unnamed_settings(table, sample, column, source):
        return "setting"
    if any(_is_derived(sample, other, column) for other in {source, *sources[:8]}):
        return "derived"
    is_dense = 2 * len(numbers) > len(sample.rows)
    if table.heading_rows and not table.columns[column].text and is_dense and column > sources[0][0]:
        finding = say(
            "{column} has numbers but no heading. If commas mark both columns and decimals, save the file with semicolons",
            column=table.name(column),
        )
        raise table.question(finding, column, "reading", "ignore")
    if len(set(numbers)) > 2 and any(_looks_like(sample, column, other) for other in sources):
        finding = say("{column} may hold readings too", column=table.name(column))
        raise table.question(finding, column, "reading", "ignore")
    return "label" if sample.step(column) == 1 and masses else "ignore"


def _are_unnamed_settings(table: Table, sample: Sample, column: int, source: Source) -> bool:
    if table.having(*_SETTINGS, "nominal") or table.columns[source[0]].setting or len(sample.rows) < 2:
        return False
    masses, volumes = sample.deliveries(source), filled_down(sample.values(column))
    if not are_round(sample.numbers(column)) or not are_settings(masses, volumes):
        return False
    # One number alone may be anything, such as 21 °C beside 20 mg.
    if len(set(sample.numbers(column))) == 1:
        return _weigh(masses, volumes, 0.03) and not _is_almost(sample, column) and column < source[0]
    return _weigh(masses, volumes, 0.2)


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


def settle_nominals(table: Table, sample: Sample) -> None:
    """Labs also call the setting "nominal". An instrument has only one nominal volume."""
    for column in table.undecided("nominal"):
        sizes: set[Quantity] = set(filter(None, sample.quantities(column)))
        is_share = dimension(table.columns[column].unit or "") == "ratio"
        if is_share or (len(sizes) > 1 and not table.having("serial", *_SETTINGS)):
            table.assign(column, "setting")

"""Tell settings and a burette's readings from computed volumes."""

import itertools
from collections.abc import Sequence

from ...._ground.messages import say
from ...._ground.quantities import Quantity, dimension
from ... import thresholds
from ...roles import WEIGHED
from ...sizes import is_mass, is_plainly_round, is_round, is_volume, thousands_between
from ...vocabulary import mentions, pattern, words_of
from ..heading.sizes_in_text import names_a_size
from ..sheet_table import SheetTable, Source
from .arithmetic import are_settings, conversion, follows, paired
from .sample import Sample, Values, differences, filled_down
from .weighed_columns import UNNAMED, mass_columns, nearest

SETTINGS = ("setting", "setting_to")


def settle_volumes(table: SheetTable, sample: Sample) -> None:
    sources = [source for source in table.sources() if any(sample.deliveries(source))]
    if not sources:
        return
    _find_scale_readings(table, sample, sources[0])
    for column in table.undecided("volume"):
        table.assign(column, _role_of_volume(table, sample, column, nearest(sources, column)))


def find_setting_column(table: SheetTable, sample: Sample) -> None:
    """Whatever its heading says: round numbers, each beside masses of about its size."""
    masses = [*mass_columns(table, sample), *(one for one in table.having(*WEIGHED) if one in table.stated)]
    heaviest = sorted(masses, key=sample.typical)[-2:]
    sources: list[Source] = [(column,) for column in masses[: thresholds.MOST_RELATED_COLUMNS]]
    sources += [tuple(heaviest)] * (len(heaviest) == 2)
    for column in table.undecided("setting"):
        if _only_has_the_word(table, sample, column, sources):
            table.assign(column, "label")
    if table.having(*SETTINGS, "nominal") or any(one.setting for one in table.columns.values()):
        return
    for role in ("volume", "derived", *UNNAMED):
        for column in table.undecided(role):
            if any(
                _gives_settings(table, sample, column, source) for source in sources if column not in source
            ):
                table.assign(column, "setting")
                return


def _gives_settings(table: SheetTable, sample: Sample, column: int, source: Source) -> bool:
    numbers, unit = sample.numbers(column), sample.own_unit(column)
    masses, volumes = sample.deliveries(source), filled_down(sample.values(column))
    if (
        not numbers
        or is_mass(unit)
        or not all(map(is_round, set(numbers)))
        or not are_settings(masses, volumes)
    ):
        return False
    if all(map(is_round, sample.numbers(source[-1]))) and len(source) == 1:
        return False
    converts = conversion(sample, masses, sample.step(source[-1]), column) is not None
    if is_almost(sample, column) or (converts and not all(map(is_plainly_round, numbers))):
        return False
    # One number alone may be anything, such as 21 °C beside 20 mg.
    if len(set(numbers)) == 1 and not is_volume(unit):
        return len(sample.rows) > 1 and column < source[0] and weigh_alike(masses, volumes, thresholds.SOUND)
    return weigh_alike(masses, volumes, thresholds.NEAR)


def _only_has_the_word(table: SheetTable, sample: Sample, column: int, sources: Sequence[Source]) -> bool:
    """As "tip set 3" has: it is no setting of these masses, and they have another."""
    one = table.columns[column]
    other_words = pattern("roles", "setting").sub("", words_of(one.text)).strip()
    if (
        sample.own_unit(column)
        or not other_words
        or mentions(other_words, "volume", "roles")
        or not sample.numbers(column)
    ):
        return False
    volumes = filled_down(sample.values(column))
    if any(weigh_alike(sample.deliveries(source), volumes, thresholds.NEAR) for source in sources):
        return False
    table.assign(column, "label")
    fit_without_it = any(map(sample.fits, sources))
    fit_another = any(
        _gives_settings(table, sample, other, source)
        for other in table.having("volume", "derived", *UNNAMED)
        for source in sources
        if other not in source
    )
    table.assign(column, one.role)
    return fit_without_it or fit_another


def weigh_alike(masses: Values, volumes: Values, tolerance: float) -> bool:
    pairs = paired(masses, volumes)
    fitting = sum(thousands_between(mass, volume, tolerance) is not None for mass, volume in pairs)
    return bool(pairs) and fitting >= thresholds.NEARLY_ALL * len(pairs)


def _find_scale_readings(table: SheetTable, sample: Sample, source: Source) -> None:
    """A burette is read before and after a delivery; or once, since each starts where the last one ended."""
    is_paired = len(table.having("setting_from")) == len(table.having("setting_to")) > 0
    if is_paired and not table.having("setting"):
        return
    for column in table.undecided("setting_from", "setting_to"):
        table.assign(column, "ignore" if is_paired else "volume")
    if table.having("setting_to") and not table.having("setting_from"):
        _runs_on(table, sample, source, table.having("setting_to")[0])
    if table.having(*SETTINGS):
        return
    roles = ("volume", "label", "ignore") if sample.hints.kind == "burette" else ("volume",)
    columns = [column for column in table.undecided(*roles) if sample.is_numeric(column)][
        : thresholds.MOST_SCALE_COLUMNS
    ]
    masses = sample.deliveries(source)
    for first, second in itertools.combinations(columns, 2):
        if _are_start_and_end(sample, masses, first, second):
            table.assign(first, "setting_from")
            table.assign(second, "setting_to")
            return
    for column in columns:
        if _runs_on(table, sample, source, column):
            table.assign(column, "setting_to")
            return


def _are_start_and_end(sample: Sample, masses: Values, first: int, second: int) -> bool:
    starts = sample.numbers(first)
    if min(starts, default=-1) < 0 or sample.own_unit(first) != sample.own_unit(second):
        return False
    # Where the second column alone gives the masses, the first is only a start if it is zero.
    if 2 * starts.count(0) < len(starts) and weigh_alike(
        masses, sample.values(second), thresholds.SCALE_READING
    ):
        return False
    return weigh_alike(
        masses, differences(sample.values(first), sample.values(second)), thresholds.SCALE_READING
    )


def _runs_on(table: SheetTable, sample: Sample, source: Source, column: int) -> bool:
    """The masses are those of the steps between the scale's readings; or they run on too."""
    masses, ends = sample.deliveries(source), sample.values(column)
    if len(ends) < thresholds.LEAST_BLOCK or weigh_alike(masses, ends, thresholds.NEAR):
        return False
    travel = differences(ends[:-1], ends[1:])
    if weigh_alike(masses[1:], travel, thresholds.SCALE_READING):
        return True
    is_single = len(source) == 1 and sample.hints.options.mode == "net" and len(set(ends)) == len(ends)
    table.chained = is_single and weigh_alike(
        differences(masses[:-1], masses[1:]), travel, thresholds.SCALE_READING
    )
    return table.chained


def _role_of_volume(table: SheetTable, sample: Sample, column: int, source: Source) -> str:
    """A column headed just "volume" is the setting if it stays put while the readings vary."""
    numbers = sample.numbers(column)
    if not numbers:
        return "label"
    if max(numbers) <= 0 or _has_its_setting(table, column, source):
        return "derived"
    masses, volumes = sample.deliveries(source), sample.values(column)
    # A setting is the masses converted, too, at a good instrument; but it is a round number.
    converts = conversion(sample, masses, sample.step(source[-1]), column) is not None
    if converts and is_almost(sample, column):
        return "derived"
    if are_settings(masses, volumes):
        if not converts or all(map(is_plainly_round, numbers)):
            return "setting"
    elif converts or follows(sample, masses, column):
        return "derived"
    elif sample.hints.kind == "burette" and weigh_alike(masses, volumes, thresholds.SCALE_READING):
        return "setting"
    elif min(numbers) <= 0 and not weigh_alike(masses, volumes, thresholds.NEAR):
        return "derived"
    finding = say("{column} may be the setting or a calculated volume", column=table.name(column))
    raise table.question(finding, column, "setting", "ignore")


def _has_its_setting(table: SheetTable, column: int, source: Source) -> bool:
    of_the_readings = table.columns[source[0]]
    if table.columns[column].setting or table.having("setting_to"):
        return True
    if of_the_readings.setting and not names_a_size(of_the_readings.text):
        return True
    settings = table.having("setting")
    if not settings:
        return False
    # Tables side by side repeat their headings, and each has a column of settings.
    is_repeated = table.columns[settings[0]].text == table.columns[column].text
    return not is_repeated or len(settings) >= len(table.sources())


def is_almost(sample: Sample, column: int) -> bool:
    """199 µL, where 200 µL was to be tested."""
    wanted = sample.hints.options.setting or sample.hints.nominal
    if not wanted:
        return False
    size = float(wanted.number)
    close = [
        number for number in set(sample.numbers(column)) if thousands_between(number, size, thresholds.SOUND)
    ]
    return any(thousands_between(number, size, 1e-9) is None for number in close)


def settle_nominals(table: SheetTable, sample: Sample) -> None:
    """Labs also call the setting "nominal". An instrument has only one nominal volume."""
    for column in table.undecided("nominal"):
        sizes: set[Quantity] = set(filter(None, sample.quantities(column)))
        is_share = dimension(table.columns[column].unit or "") == "ratio"
        if is_share or (len(sizes) > 1 and not table.having("serial", *SETTINGS)):
            table.assign(column, "setting")

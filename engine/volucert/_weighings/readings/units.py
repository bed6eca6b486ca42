"""The units of a series' readings and setting, where the file leaves them out."""

import itertools
import re
import statistics
from decimal import Decimal

from ..._ground.messages import say
from ..._ground.quantities import Quantity
from .. import thresholds
from ..questions import Question
from ..roles import WEIGHED
from ..sizes import MASS_UNITS, VOLUME_UNITS, could_deliver, in_base, is_mass, is_near, is_volume
from .entries import SeriesRows
from .notes import Notes


def typical_delivery(series_rows: SeriesRows, mode: str) -> float:
    nets = [entry.net for entry in series_rows.entries[: thresholds.SHORT_SAMPLE]]
    if mode != "net" and len(series_rows.entries[0].source) == 1 and len(nets) > 1:
        nets = [later - earlier for earlier, later in itertools.pairwise(nets)]
    return abs(statistics.median(nets))


def settle_units(found_series: list[SeriesRows], notes: Notes) -> None:
    """Give each table the unit of each of its columns of readings."""
    for _, group in itertools.groupby(found_series, lambda series_rows: id(series_rows.table)):
        own = list(group)
        table = own[0].table
        columns = [column for source in table.sources() for column in source]
        bare = [
            series_rows
            for series_rows in own
            if any(not unit for entry in series_rows.entries for _, unit in entry.weighed)
        ]
        if not bare:
            table.units = dict.fromkeys(columns, own[0].entries[0].weighed[0][1])
            continue
        table.units = {column: _written_unit(own[0], column, notes) or "" for column in columns}
        if not all(table.units.values()):
            table.units = dict.fromkeys(columns, _unit_from_size(bare, notes))


def _written_unit(series_rows: SeriesRows, column: int, notes: Notes) -> str | None:
    """For cells with no unit of their own. A flag corrects a heading."""
    table = series_rows.table
    shared = next((one.unit for one in table.columns.values() if one.role in WEIGHED and one.unit), None)
    known = notes.hints.options.unit or table.columns[column].unit or shared or notes.unit
    # A bench sheet names its standard, which may bring a unit of its own.
    bracketed = (
        re.search(r"\(([^()]{1,12})\)$", table.columns[column].text) if "standard" in notes.fields else None
    )
    return known or (bracketed[1] if bracketed else None)


def _unit_from_size(found_series: list[SeriesRows], notes: Notes) -> str:
    """The one unit of mass in which every series weighs about what its setting, or the instrument, can hold."""
    hints = notes.hints
    fitting = [
        unit for unit in MASS_UNITS if all(_fits(series_rows, unit, notes) for series_rows in found_series)
    ]
    if len(fitting) == 1 and hints.capacity:
        notes.ledger.note("unit_from_size", fitting[0])
        return fitting[0]
    first = found_series[0].entries[0]
    raise Question(
        say("the readings have no unit"),
        "--unit mg",
        "--unit g",
        row=first.row,
        column=first.source[0],
        option="unit",
    )


def _fits(series_rows: SeriesRows, unit: str, notes: Notes) -> bool:
    hints = notes.hints
    mass = in_base(typical_delivery(series_rows, hints.options.mode), unit)
    setting = series_rows.key.setting or hints.options.setting
    if not hints.capacity or (
        setting and setting.unit and not is_volume(setting.unit) and setting.unit != "%"
    ):
        return False
    if setting and is_volume(setting.unit):
        return is_near(mass, setting.to("µL"))
    if setting and not setting.unit:
        return could_deliver(mass, hints.capacity) and bool(_volume_units(setting, mass))
    return could_deliver(mass, hints.capacity)


def _volume_units(setting: Quantity, milligrams: float) -> list[str]:
    return [unit for unit in VOLUME_UNITS if is_near(milligrams, in_base(float(setting.number), unit))]


def setting_unit(found_series: list[tuple[SeriesRows, str]], notes: Notes, nominal: Quantity | None) -> str:
    """For settings with none. Empty where that is the nominal volume's unit, or the masses do not tell."""
    votes = []
    for series_rows, unit in found_series:
        setting = series_rows.key.setting
        if setting and not setting.unit and is_mass(unit):
            mass = in_base(typical_delivery(series_rows, notes.hints.options.mode), unit)
            votes += _volume_units(setting, mass)
    if len(set(votes)) != 1 or (nominal and (votes[0] == nominal.unit or not is_volume(nominal.unit))):
        return ""
    if nominal:
        largest = max(
            float(series_rows.key.setting.number)
            for series_rows, _ in found_series
            if series_rows.key.setting
        )
        # Otherwise it is the masses whose unit is wrong.
        if not could_deliver(in_base(largest, votes[0]), nominal.to("µL")):
            return ""
    notes.ledger.note("setting_unit_from_size", votes[0])
    return votes[0]


def whole_setting(setting: Quantity, unit: str, nominal: Quantity | None) -> Quantity:
    """With its unit; and as a volume, where it is a share of the nominal volume."""
    setting = setting if setting.unit else Quantity(setting.number, unit)
    if setting.unit == "%" and nominal:
        return Quantity((nominal.number * setting.number / Decimal(100)).normalize() + 0, nominal.unit)
    return setting

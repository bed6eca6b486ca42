"""Put a sheet's series together, by instrument."""

from dataclasses import dataclass, field
from typing import Any

from ..._ground.messages import say
from ..._ground.quantities import parse_quantity
from .. import thresholds
from ..layout.heading.headings import heading
from ..questions import Question, flag
from .entries import Key, SeriesRows
from .named_setting import hinted_setting
from .notes import Notes
from .outcome import ReadSeries
from .points import Point, series_by_point
from .stated_conditions import condition_fields, give_temperature
from .units import settle_units

_WATER = "conditions.water_temperature"


@dataclass
class Weighings:
    """One instrument's part of a file. `fields` are dotted keys of the record."""

    fields: dict[str, Any] = field(default_factory=dict)
    by_point: dict[Point, ReadSeries] = field(default_factory=dict)
    setting_stated: bool = True
    named_by: str = ""
    """The heading of the column that tells the instruments apart."""

    @property
    def series(self) -> list[dict[str, Any]]:
        return [series.keys for series in self.by_point.values()]


def assemble(
    found_series: list[SeriesRows],
    notes: Notes,
    file_stem: str,
    found: dict[str | None, Weighings],
    *,
    by_sheet: bool,
) -> None:
    """Adds to `found`, by serial number."""
    if not found_series:
        found.setdefault(None, Weighings(dict(notes.fields)))
    _complete_keys(found_series, notes, by_sheet=by_sheet)
    settle_units(found_series, notes)
    by_serial: dict[str | None, list[SeriesRows]] = {}
    for series_rows in found_series:
        by_serial.setdefault(series_rows.key.serial, []).append(series_rows)
    for serial, own in by_serial.items():
        weighings = _weighings(own, notes, file_stem, is_alone=len(by_serial) == 1)
        # A lone instrument's name, given in a label, is one more fact that the user may overrule.
        is_picked = len(by_serial) > 1 or by_sheet or bool(own[0].table.having("serial"))
        name = serial if is_picked else _name_among(found, serial)
        if name in found:
            _add_sheet(found[name], weighings, notes.ledger.sheet.name)
        else:
            found[name] = weighings


def _name_among(found: dict[str | None, Weighings], serial: str | None) -> str | None:
    """Sheets that name different instruments are kept apart."""
    earlier = found[None].fields.get("instrument.serial") if None in found else None
    if serial and earlier and earlier != serial:
        found[earlier] = found.pop(None)
    return serial if found and None not in found else None


def _weighings(found_series: list[SeriesRows], notes: Notes, file_stem: str, *, is_alone: bool) -> Weighings:
    fields = notes.fields | _identity(found_series)
    fields |= condition_fields(found_series, notes, is_alone=is_alone)
    unset = [series_rows for series_rows in found_series if not series_rows.key.setting]
    for series_rows in unset:
        series_rows.key = series_rows.key._replace(setting=hinted_setting(series_rows, notes, file_stem))
    table = found_series[0].table
    return Weighings(
        fields,
        series_by_point(found_series, notes, notes.hints.nominal or found_series[0].key.nominal),
        setting_stated=not unset,
        named_by=next((table.columns[column].text for column in table.having("serial")), ""),
    )


def _add_sheet(weighings: Weighings, more: Weighings, sheet: str) -> None:
    """The first sheet's conditions stand for all; but a sheet with its own water temperature keeps it."""
    if weighings.by_point.keys() & more.by_point.keys():
        finding = say("an earlier sheet holds a series at the same setting, channel and stage")
        raise Question(finding, flag("sheet", sheet), option="sheet")
    own = more.fields.get(_WATER)
    if own and own != weighings.fields.get(_WATER, own):
        for series in more.series:
            give_temperature(
                series, [parse_quantity(value) for value in (own if isinstance(own, list) else [own])]
            )
    weighings.fields = more.fields | weighings.fields
    weighings.by_point |= more.by_point
    weighings.setting_stated &= more.setting_stated


def _complete_keys(found_series: list[SeriesRows], notes: Notes, *, by_sheet: bool) -> None:
    options, named = notes.hints.options, heading(notes.sheet_name)
    given = Key(
        setting=options.setting, channel=options.channel, stage=options.stage, direction=options.direction
    )
    from_sheet = Key(serial=named.instrument if by_sheet else None, channel=named.channel, stage=named.stage)
    # A serial number or a size may also stand below the table.
    trailing = Key(serial=notes.key.serial, nominal=notes.key.nominal)
    if any(series_rows.key.serial for series_rows in found_series):
        trailing = trailing._replace(serial=None)
    names = {
        (series_rows.key.serial, series_rows.key.instrument)
        for series_rows in found_series
        if series_rows.key.instrument
    }
    serials = [serial for serial, _ in names]
    for series_rows in found_series:
        key = series_rows.key
        if serials.count(key.serial) > 1:
            key = key._replace(serial=" ".join(filter(None, (key.serial, key.instrument))) or None)
        key = key._replace(instrument=None).over(from_sheet).over(given).over(trailing)
        has_column = (
            bool(series_rows.table.having("nominal"))
            or len({other.key.nominal for other in found_series[: thresholds.SAMPLE]}) > 1
        )
        series_rows.key = key._replace(setting=key.setting or (key.nominal if has_column else None))


def _identity(found_series: list[SeriesRows]) -> dict[str, str]:
    fields = {}
    if found_series[0].key.serial:
        fields["instrument.serial"] = found_series[0].key.serial
    nominals = list(
        dict.fromkeys(series_rows.key.nominal for series_rows in found_series if series_rows.key.nominal)
    )
    columns = found_series[0].table.having("nominal")
    if len(nominals) > 1 and columns and found_series[0].table.having("setting"):
        table = found_series[0].table
        finding = say(
            "{column} divides the readings into groups: {names}",
            column=table.name(columns[0]),
            names=list(map(str, nominals[: thresholds.MOST_NAMED])),
        )
        raise table.question(finding, columns[0], "serial", "ignore")
    if nominals:
        fields["instrument.nominal"] = str(max(nominals, key=lambda one: one.to(nominals[0].unit)))
    return fields

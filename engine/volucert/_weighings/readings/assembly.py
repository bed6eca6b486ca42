"""Put a sheet's lanes together as series, by instrument."""

from dataclasses import dataclass, field
from typing import Any

from ..._errors import excerpt
from ..._messages import say
from ..._quantities import Quantity, dimension
from ..layout.headings import heading
from ..layout.sizes_in_text import likeliest, sizes_in
from ..questions import Question, settle_with
from .conditions import condition_fields
from .entries import Key, Lane
from .notes import Notes
from .points import Point, series_by_point
from .series import lane_unit
from .units import typical_delivery, unit_from_size, written_unit


@dataclass
class Weighings:
    """One instrument's part of a file. `fields` are dotted keys of the record."""

    fields: dict[str, Any] = field(default_factory=dict)
    series: list[dict[str, Any]] = field(default_factory=list)
    setting_stated: bool = True
    points: set[Point] = field(default_factory=set)
    named_by: str = ""
    """The heading of the column that tells the instruments apart."""


def assemble(
    lanes: list[Lane], notes: Notes, file_stem: str, found: dict[str | None, Weighings], *, by_sheet: bool
) -> None:
    """Adds to `found`, by serial number."""
    if not lanes:
        found.setdefault(None, Weighings(dict(notes.fields)))
    _complete_keys(lanes, notes, by_sheet=by_sheet)
    _settle_units(lanes, notes)
    for serial in dict.fromkeys(lane.key.serial for lane in lanes):
        own = [lane for lane in lanes if lane.key.serial == serial]
        weighings = found.setdefault(serial, Weighings(dict(notes.fields)))
        weighings.fields |= _identity(own, notes) | condition_fields(
            own, notes, is_alone=len(own) == len(lanes)
        )
        weighings.named_by = next(
            (own[0].table.columns[column].text for column in own[0].table.having("serial")), ""
        )
        nominal = notes.hints.nominal or own[0].key.nominal
        for lane in own:
            if not lane.key.setting:
                weighings.setting_stated = False
                lane.key = lane.key._replace(setting=_hinted_setting(lane, notes, file_stem))
        for point, keys in series_by_point(own, notes, nominal).items():
            if point in weighings.points:
                finding = say("an earlier sheet holds a series at the same setting, channel and stage")
                raise Question(
                    finding, settle_with(f'--sheet "{excerpt(notes.ledger.sheet.name)}"'), option="sheet"
                )
            weighings.points.add(point)
            weighings.series.append(keys)


def _complete_keys(lanes: list[Lane], notes: Notes, *, by_sheet: bool) -> None:
    options, named = notes.hints.options, heading(notes.ledger.sheet.name)
    given = Key(
        setting=options.setting, channel=options.channel, stage=options.stage, direction=options.direction
    )
    from_sheet = Key(serial=named.instrument if by_sheet else None, channel=named.channel, stage=named.stage)
    # A serial number or a size may also stand below the table.
    trailing = Key(serial=notes.key.serial, nominal=notes.key.nominal)
    if any(lane.key.serial for lane in lanes):
        trailing = trailing._replace(serial=None)
    names = {(lane.key.serial, lane.key.instrument) for lane in lanes if lane.key.instrument}
    serials = [serial for serial, _ in names]
    for lane in lanes:
        key = lane.key
        if serials.count(key.serial) > 1:
            key = key._replace(serial=" ".join(filter(None, (key.serial, key.instrument))) or None)
        key = key._replace(instrument=None).over(from_sheet).over(given).over(trailing)
        has_column = (
            bool(lane.table.having("nominal")) or len({other.key.nominal for other in lanes[:50]}) > 1
        )
        lane.key = key._replace(setting=key.setting or (key.nominal if has_column else None))


def _settle_units(lanes: list[Lane], notes: Notes) -> None:
    for table in {id(lane.table): lane.table for lane in lanes}.values():
        own = [lane for lane in lanes if lane.table is table]
        bare = [lane for lane in own if any(not unit for entry in lane.entries for _, unit in entry.weighed)]
        for column in {column for source in table.sources() for column in source}:
            table.units[column] = written_unit(own[0], column, notes) or ""
        if bare and not all(table.units.values()):
            table.units = dict.fromkeys(table.units, unit_from_size(bare, notes))
        for lane in own:
            for column, (_, unit) in zip(lane.entries[0].source, lane.entries[0].weighed, strict=True):
                table.units[column] = table.units[column] or unit
                if unit and not bare:
                    table.units[column] = unit


def _identity(lanes: list[Lane], notes: Notes) -> dict[str, str]:
    fields = {}
    if lanes[0].key.serial:
        fields["instrument.serial"] = lanes[0].key.serial
    nominals = list(dict.fromkeys(lane.key.nominal for lane in lanes if lane.key.nominal))
    columns = lanes[0].table.having("nominal")
    if len(nominals) > 1 and columns and lanes[0].table.having("setting"):
        table = lanes[0].table
        finding = say(
            "{column} divides the readings into groups: {names}",
            column=table.name(columns[0]),
            names=list(map(str, nominals[:8])),
        )
        raise table.question(finding, columns[0], "serial", "ignore")
    if nominals:
        fields["instrument.nominal"] = str(max(nominals, key=lambda one: one.to(nominals[0].unit)))
    return fields


def _hinted_setting(lane: Lane, notes: Notes, file_stem: str) -> Quantity | None:
    """A name such as P200_100uL holds the setting, perhaps beside the nominal volume."""
    nominal = notes.hints.nominal
    mass = typical_delivery(lane, notes.hints.options.mode)
    names = [notes.ledger.sheet.name, file_stem]
    offers = [(name, [size for size in sizes_in(name) if size.quantity.unit]) for name in names]
    if not notes.titles_count:
        offers.append((notes.title, list(notes.sizes)))
    for name, sizes in offers:
        smaller = [size for size in sizes if not size.starts_range and _is_below(size.quantity, nominal)]
        if smaller:
            notes.ledger.note("setting_from_name", excerpt(name))
            return likeliest(smaller, mass, lane_unit(lane), nominal)
    notes.ledger.note("nominal_setting")
    return None


def _is_below(size: Quantity, nominal: Quantity | None) -> bool:
    if not nominal or not nominal.unit or dimension(size.unit) != dimension(nominal.unit):
        return True
    return size.to(nominal.unit) < nominal.to(nominal.unit)

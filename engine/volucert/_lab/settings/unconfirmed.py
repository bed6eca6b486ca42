"""A standard's unconfirmed figures, laid out for the lab to check against its own copy."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..._authoring.description import readable_table
from ..._ground.errors import InputError, not_known
from ..._ground.formula import Formula
from ..._ground.messages import Figure, Message, say
from ..._record import Lab
from ..._standard import Source, Standard
from ..._standard.tables import Table
from .lab_file.editing import change_lab, lab_keys, value_at
from .lab_file.formula_words import in_words

_KEY_LABELS = {
    "when": say("Applies where"),
    "require": say("Requires"),
    "formula": say("Value"),
    "assume": say("Assumed where not recorded"),
    "systematic": say("Limit of systematic error"),
    "systematic_percent": say("Limit of systematic error, in % of the test volume"),
    "random": say("Limit of random error"),
    "random_percent": say("Limit of random error, in % of the test volume"),
    "standard": say("standard uncertainty"),
    "half_width": say("± half-width, rectangular"),
    "k": "k",
    "probability": say("Coverage probability, in %"),
}
_UNTITLED = {"limits": say("Limits"), "coverage": say("Coverage factor")}


@dataclass(frozen=True)
class FigureTable:
    title: object
    headings: list[object]
    rows: list[list[object]]


@dataclass(frozen=True)
class UnconfirmedFigure:
    """`lines` are labelled sentences. `looked_up` are the further tables that they name."""

    place: str
    title: object
    source: Source
    confirmed: bool
    lines: tuple[tuple[object, object], ...]
    table: FigureTable | None
    looked_up: tuple[FigureTable, ...]


def unconfirmed_figures(lab: Lab, standard: Standard) -> list[UnconfirmedFigure]:
    """Tables first, since they hold the limits; then in the order of the standard's file."""
    places = [place for place in standard.sources if place in standard.unconfirmed]
    places.sort(key=lambda place: not place.startswith("tables."))
    confirmed = lab.confirmed.get(standard.id, [])
    return [_figure(standard, place, place in confirmed) for place in places]


def confirm_figures(lab_file: Path, standard: Standard, ticks: Mapping[str, bool]) -> list[Message]:
    """Tick or untick figures by their places. Those not named stay as they are."""
    confirmed = set(value_at(lab_keys(lab_file), ("confirmed", standard.id)) or ())
    for place, ticked in ticks.items():
        if place not in standard.sources:
            raise InputError(not_known(place, sorted(standard.unconfirmed)))
        if ticked:
            confirmed.add(place)
        else:
            confirmed.discard(place)
    return change_lab(lab_file, {("confirmed", standard.id): sorted(confirmed) or None})


def _figure(standard: Standard, place: str, confirmed: bool) -> UnconfirmedFigure:
    section, _, name = place.partition(".")
    entry = getattr(standard, section)
    if name:
        entry = entry[name]
    title = getattr(entry, "title", None) or _UNTITLED.get(section, place)
    source = standard.sources[place]
    if isinstance(entry, Table):
        return UnconfirmedFigure(place, title, source, confirmed, (), _table(standard, entry), ())
    return UnconfirmedFigure(
        place, title, source, confirmed, _lines(standard, entry), None, _looked_up(standard, entry)
    )


def _table(standard: Standard, table: Table) -> FigureTable:
    return FigureTable(table.title, *readable_table(standard, table))


def _lines(standard: Standard, entry: Any) -> tuple[tuple[object, object], ...]:
    lines: list[tuple[object, object]] = []
    for key, value in entry:
        label = _KEY_LABELS.get(key, key)
        if isinstance(value, Formula):
            lines.append((label, in_words(value, standard, _unit(standard, entry, key))))
        elif isinstance(value, int | float) and not isinstance(value, bool):
            lines.append((label, Figure(f"{value:g}")))
    return tuple(lines)


def _unit(standard: Standard, entry: Any, key: str) -> str:
    if key == "when":
        return ""
    if key in ("systematic", "random"):
        return standard.measurement.result_unit
    unit: str = getattr(entry, "unit", "")
    return "" if unit == "date" else unit


def _looked_up(standard: Standard, entry: Any) -> tuple[FigureTable, ...]:
    names = {
        name.partition(".")[0] for _, value in entry if isinstance(value, Formula) for name in value.names
    }
    return tuple(_table(standard, table) for name, table in standard.tables.items() if name in names)

"""Append and correct readings, as a program sends them. What is refused changes nothing."""

from dataclasses import replace

from ..._ground.errors import InputError, Problems, excerpt, located
from ..._ground.messages import Message, say
from ..._ground.quantities import parse_quantity
from ..._ground.validation import fold_keys, validated
from ..._record.series import Exclusion
from ..database.chain import storable
from ..database.tables import Row
from ..refusals import Conflict
from ..workspace import Workspace
from .as_record import series_as_sent
from .edit import Edit
from .tables import reading_keys
from .weighing.placing_weights import place_weight
from .worksheet import from_record
from .worksheet.cell_text import cell_quantity, is_reading
from .worksheet.edits import apply_edits
from .worksheet.form_sections import WorksheetForm
from .worksheet.logbook import IncomingReading
from .worksheet.plan_steps import Step
from .worksheet.readings import (
    correct_reading,
    enter_reading,
    exclude_delivery,
    require_reason,
    restore_delivery,
)
from .worksheet.to_record import input_name
from .worksheet.worksheet import MAX_CELLS, Worksheet, WorksheetSeries

_FIXED = say(
    "this series came as a summary, or in another unit or mode than the first, so it is used as it came; start the calibration again to change it"
)
_CHANGEABLE = ("readings", "exclude", "evaporation", "setting")


def append_reading(
    workspace: Workspace, name: str, key: str, index: int, value: str
) -> tuple[int, list[Message]]:
    """Gives the revision, and remarks. A `key` that was seen before changes nothing."""
    row = {"key": f"{storable(name)} {key}", "reading": f"{index}: {value}"}
    with workspace.transaction() as database:
        if seen := database.get(reading_keys, row["key"]):
            return workspace.worksheets.get(name, closed_too=True).revision, _on_repeat(seen, row)
        with workspace.worksheets.editing(name) as worksheet:
            listed = workspace.worksheets.find(name) if worksheet.in_review else None
            if listed and listed.review == "waiting":
                raise Conflict(say("this calibration is waiting for review; have it returned first"))
            _append(worksheet, workspace.form(worksheet), index, value)
            database.insert(reading_keys, row)
    return worksheet.revision, []


def _on_repeat(seen: Row, sent: Row) -> list[Message]:
    if seen == sent:
        return []
    return [
        say(
            "This key was already used with another reading ({reading}), so the new reading was not stored.",
            reading=seen["reading"],
        )
    ]


def _append(worksheet: Worksheet, form: WorksheetForm, index: int, value: str) -> None:
    if index >= len(worksheet.series):
        raise InputError(say("must be {bound}", bound=f"< {len(worksheet.series)}"), "series")
    series = worksheet.series[index]
    if series.fixed:
        raise InputError(_FIXED, "series")
    if series.filled >= MAX_CELLS:
        raise InputError(say("this series can take no further reading; add a series"), "series")
    with located("value"):
        step = Step("reading", series, series.filled)
        Problems(place_weight(worksheet, form, step, IncomingReading(value, "api"))).raise_any()


def change_series(worksheet: Worksheet, form: WorksheetForm, listed: object, reason: str) -> None:
    """Each entry changes the series at its place. Those past the last are added."""
    if not isinstance(listed, list):
        raise InputError(say("expected a list: [a, b], or tables under a [[heading]]"), "series")
    count = len(worksheet.series)
    for number, (series, given) in enumerate(zip(worksheet.series, listed, strict=False), 1):
        with located(f"series[{number}]"):
            _change(worksheet, form, series, fold_keys(given), reason)
    if listed[count:]:
        if worksheet.in_review:
            require_reason(reason)
        from_record.log_as_read_from(
            worksheet, from_record.take_series(worksheet, form, listed[count:]), "API"
        )


def _change(
    worksheet: Worksheet, form: WorksheetForm, series: WorksheetSeries, given: object, reason: str
) -> None:
    if not isinstance(given, dict):
        raise InputError(say("expected a table of keys and values, as under a [heading]"))
    present = series_as_sent(worksheet, form, series)
    for key, value in given.items():
        if value == present.get(key):
            continue
        with located(excerpt(key)):
            if series.fixed:
                raise InputError(_FIXED)
            if key not in _CHANGEABLE:
                raise InputError(say("this cannot be changed here; leave it out"))
            if key == "readings":
                _correct_readings(worksheet, series, value, reason)
            elif key == "exclude":
                _exclude(worksheet, series, [] if value is None else value, reason)
            else:
                text = "" if value is None else str(parse_quantity(value))
                edit = Edit(input_name(series, key), text, getattr(series, key), source="api", reason=reason)
                Problems(replace(one, field="") for one in apply_edits(worksheet, [edit])).raise_any()


def _correct_readings(worksheet: Worksheet, series: WorksheetSeries, readings: object, reason: str) -> None:
    if not isinstance(readings, list) or len(readings) < series.filled:
        raise InputError(say("give every reading; one that is not to count is excluded, and never removed"))
    unit = worksheet.fields["unit"]
    for cell, reading in enumerate(readings):
        incoming, present = IncomingReading(str(parse_quantity(reading)), "api"), series.reading(cell)
        if not is_reading(present):
            enter_reading(worksheet, series, cell, incoming)
        elif cell_quantity(present).to(unit) != parse_quantity(reading).to(unit):
            correct_reading(worksheet, series, cell, incoming, reason)


def _exclude(worksheet: Worksheet, series: WorksheetSeries, listed: object, reason: str) -> None:
    if not isinstance(listed, list):
        raise InputError(say("expected a list: [a, b], or tables under a [[heading]]"))
    wanted = {one.delivery: one.reason for one in (validated(Exclusion, entry) for entry in listed)}
    for delivery, why in list(series.excluded.items()):
        if wanted.get(delivery) != why:
            restore_delivery(worksheet, series, delivery, reason)
    for delivery, why in wanted.items():
        if delivery not in series.excluded:
            exclude_delivery(worksheet, series, delivery, why)

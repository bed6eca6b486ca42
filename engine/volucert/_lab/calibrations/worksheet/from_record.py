"""From a record's keys and series to a worksheet. What has no field is kept as it came."""

import itertools
import json
from collections.abc import Iterable, Mapping
from typing import Any

from ...._authoring.record_form import Field
from ...._ground.errors import InputError, located
from ...._ground.messages import say
from ...._ground.rounding import as_read
from ...._ground.validation import choose, fold, fold_keys, validated
from ...._record import Lab, Series
from ...._record.lab import NO_PATHS
from ...._record.log import LogEntry
from ...._record.series import net_readings
from ...._standard import Catalogue
from .form_sections import OWN_KEYS, WorksheetForm, form_of
from .logbook import IncomingReading, LogPlace, append_entry, cell_place
from .modes import PAIRS
from .observed_values import take_observations
from .point_limits import take_points
from .worksheet import MAX_CELLS, MAX_SERIES, Worksheet, WorksheetSeries, same_quantity

_IN_ANY_SERIES = ("setting", "channel", "stage", "attempt", "direction", "run", "evaporation", "exclude")
_OTHER_GRID = say("series with no readings yet need the same unit and mode as the others")
_WEIGHED = ("readings", "before", "after", "summary")
_IN_CELLS = ("readings", "before", "after", "unit", "mode")


def dotted_keys(data: Mapping[str, Any]) -> dict[str, Any]:
    """Also makes dates and quantities plain text, as a worksheet stores them."""
    keys = {}
    for key, value in json.loads(json.dumps(data, default=str)).items():
        if isinstance(value, dict) and fold(key) != "lab" and "." not in key:
            keys.update({f"{fold(key)}.{fold(name)}": item for name, item in value.items()})
        else:
            keys[fold(key)] = value
    return keys


def lab_keys_among(keys: Iterable[str]) -> list[str]:
    return [key for key in keys if key.partition(".")[0] == "lab"]


def leave_out(keys: dict[str, Any], unwanted: Iterable[str]) -> bool:
    """Whether any of them was there."""
    found = [key for key in unwanted if key in keys]
    for key in found:
        del keys[key]
    return bool(found)


def take_keys(worksheet: Worksheet, given: Mapping[str, Any], catalogue: Catalogue, lab: Lab) -> None:
    """An empty value clears its key."""
    keys = dict(given)
    _take_what_shapes_the_form(worksheet, keys, catalogue)
    if "limits.points" in keys and take_points(worksheet, keys["limits.points"]):
        keys["limits.points"] = None
    fields = {field.key: field for field in form_of(worksheet, catalogue, lab).fields}
    for key, value in keys.items():
        worksheet.kept.pop(key, None)
        for typed in (key, f"{key}:end", f"{key}:note"):
            worksheet.fields.pop(typed, None)
        if value is None or value == "":
            continue
        texts = _as_typed(fields[key], value) if key in fields else None
        if key in OWN_KEYS or key.endswith((":end", ":form")):
            worksheet.fields[key] = str(value)
        elif texts:
            worksheet.fields.update(texts)
        else:
            worksheet.kept[key] = value


def _take_what_shapes_the_form(worksheet: Worksheet, keys: dict[str, Any], catalogue: Catalogue) -> None:
    if standard := keys.pop("standard", None):
        worksheet.fields["standard"] = catalogue.get(str(standard)).id
    if kind := keys.pop("instrument.kind", None):
        kinds = catalogue.get(worksheet.fields.get("standard", "")).kinds
        with located("instrument.kind"):
            worksheet.fields["instrument.kind"] = choose(kind, kinds)
    if replaces := keys.pop("certificate.replaces", None):
        worksheet.fields["certificate.replaces"] = str(replaces)


def _as_typed(field: Field, value: object) -> dict[str, str] | None:
    """None for a value that the field cannot hold."""
    if field.form == "pair" and isinstance(value, list) and len(value) == 2:
        return {field.key: str(value[0]), f"{field.key}:end": str(value[1])}
    if field.form == "inspection" and isinstance(value, dict):
        return _typed_inspection(field, value)
    if isinstance(value, bool) and "yes" in field.choices:
        value = "yes" if value else "no"
    if not isinstance(value, str | int | float) or field.form == "uncertainty" or "\n" in str(value):
        return None
    try:
        return {field.key: choose(value, field.choices) if field.choices else str(value)}
    except InputError:
        return None


def _typed_inspection(field: Field, outcome: dict[str, Any]) -> dict[str, str] | None:
    note = outcome.get("note", "")
    if not isinstance(note, str) or set(outcome) - {"result", "note"}:
        return None
    result = _as_typed(field, str(outcome.get("result")))
    return result and {**result, f"{field.key}:note": note}


def take_log(worksheet: Worksheet, entries: object) -> None:
    if not isinstance(entries, list):
        raise InputError(say("expected a list: [a, b], or tables under a [[heading]]"), "log")
    for number, entry in enumerate(entries, 1):
        with located(f"log[{number}]"):
            worksheet.log.append(validated(LogEntry, entry))


def take_series(worksheet: Worksheet, form: WorksheetForm, listed: object) -> list[WorksheetSeries]:
    if not isinstance(listed, list) or len(worksheet.series) + len(listed) > MAX_SERIES:
        raise InputError(say("too many entries; the limit is {count}", count=MAX_SERIES), "series")
    added: list[WorksheetSeries] = []
    grids = set()
    for number, given in enumerate(listed, 1):
        with located(f"series[{number}]"):
            keys = fold_keys(given)
            if isinstance(keys, dict) and "file" in keys:
                raise InputError(NO_PATHS, "file")
            if isinstance(keys, dict) and not any(map(keys.get, _WEIGHED)):
                added.append(_add_unweighed(worksheet, form, keys))
            else:
                added.append(_add_series(worksheet, form, validated(Series, given)))
            # A bare number in a cell has the worksheet's unit, so no series may change that under another.
            grids.add((worksheet.fields["unit"], worksheet.mode.id))
            if len(grids) > 1 and not all(one.used for one in added):
                raise InputError(_OTHER_GRID)
    return added


def _add_unweighed(worksheet: Worksheet, form: WorksheetForm, keys: dict[str, Any]) -> WorksheetSeries:
    """It is checked as a series with one delivery, which is then taken away."""
    for key in ("exclude", "water_temperatures"):
        if keys.get(key):
            raise InputError(say("there are no readings yet; give this after them"), key)
    mode = fold(keys.get("mode", "net"))
    given = {key: value for key, value in keys.items() if key not in _WEIGHED}
    one_delivery = {"readings": {"cumulative": [0, 1], "withdrawal": [1, 0]}.get(mode, [1])}
    if "before" in keys or "after" in keys:
        one_delivery = (
            {"before": [1], "after": [0]} if mode == "withdrawal" else {"before": [0], "after": [1]}
        )
    series = validated(Series, {"unit": worksheet.fields["unit"], **given, **one_delivery})
    added = _add_series(worksheet, form, series)
    if added.fixed:
        raise InputError(_OTHER_GRID)
    added.readings, added.closed = [], False
    return added


def _add_series(worksheet: Worksheet, form: WorksheetForm, series: Series) -> WorksheetSeries:
    mode, cells = _cells(series)
    if cells and not any(other.used and not other.fixed for other in worksheet.series):
        worksheet.fields.update(unit=series.unit, mode=mode)
    fixed = not cells or (series.unit, mode) != (worksheet.fields["unit"], worksheet.mode.id)
    data = series.model_dump(mode="json", exclude_defaults=True)
    fielded = _IN_ANY_SERIES if fixed else _IN_ANY_SERIES + _IN_CELLS
    added = WorksheetSeries(
        setting=str(series.setting or worksheet.fields.get("instrument.nominal", "")),
        channel=series.channel,
        stage=series.stage,
        attempt=series.attempt,
        direction=series.direction,
        run=series.run,
        readings=_shown_only(series) if fixed else [str(text) for text in as_read(cells)],
        excluded={exclusion.delivery: exclusion.reason for exclusion in series.exclude},
        evaporation=str(series.evaporation or ""),
        closed=True,
        fixed=fixed,
        kept={key: value for key, value in data.items() if key not in fielded},
    )
    if not fixed and take_observations(added, form, data.get("observations", {})):
        added.kept.pop("observations", None)
    if form.standard.plan.runs and not added.run:
        added.run = _next_run(worksheet, added)
    worksheet.series.append(added)
    return added


def _next_run(worksheet: Worksheet, added: WorksheetSeries) -> int:
    place = added.stage, added.attempt, added.channel
    at_its_point = [
        one
        for one in worksheet.series
        if (one.stage, one.attempt, one.channel) == place and same_quantity(one.setting, added.setting)
    ]
    taken = {one.run for one in at_its_point if one.used or not one.planned}
    return next(run for run in itertools.count(1) if run not in taken)


def _cells(series: Series) -> tuple[str, list[float]]:
    """Its mode and its readings; none if they do not fit a grid."""
    mode, cells = str(series.mode), series.readings or []
    if series.before and series.after and series.mode == "net":
        mode = PAIRS.id
        cells = [reading for pair in zip(series.before, series.after, strict=True) for reading in pair]
    return mode, cells if len(cells) <= MAX_CELLS else []


def _shown_only(series: Series) -> list[str]:
    amounts = net_readings(series)[:MAX_CELLS]
    return [f"{text} {series.unit}" for text in as_read(amounts)]


def log_as_read_from(worksheet: Worksheet, added: list[WorksheetSeries], file: str) -> None:
    for series in added:
        for cell, text in enumerate(series.readings):
            place = LogPlace(series, cell + 1) if series.fixed else cell_place(worksheet, series, cell)
            append_entry(worksheet, "reading", place, IncomingReading(text, "file", file=file), value=text)

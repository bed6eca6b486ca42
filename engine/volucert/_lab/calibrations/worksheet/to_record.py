"""From a worksheet to a record's data, with each fault at the field or cell that holds it."""

import re
from dataclasses import replace
from typing import Any

from ...._authoring.record_form import Field
from ...._ground.errors import InputError, Problem, Problems, gathered
from ...._ground.messages import Message, say
from .cell_text import cell_quantity
from .form_sections import OWN_KEYS, UNCERTAINTY_FORMS, WorksheetForm
from .modes import PAIRS
from .observed_values import PREFIX, observations_data, value_name
from .point_limits import KINDS, limited_settings, point_key, points_of
from .worksheet import Worksheet, WorksheetSeries, same_quantity

# Among a worksheet's kept keys: the limits that another calibration's series had, by their point.
SERIES_LIMITS = "series_limits"
_GAP = say("empty, with readings after it; enter the reading, or close the gap")


def input_name(series: WorksheetSeries, part: str | int) -> str:
    return f"series.{series.id}.{part}"


def record_keys(worksheet: Worksheet, form: WorksheetForm) -> dict[str, Any]:
    """All but the series and the log."""
    keys = {key: value for key, value in worksheet.kept.items() if key != SERIES_LIMITS}
    for field in form.fields:
        value = _value(worksheet, field)
        if value is not None and field.key not in OWN_KEYS:
            keys[field.key] = value
    if points := points_of(worksheet):
        keys["limits.points"] = points
    if worksheet.has_as_left_conditions and not any(key.startswith("as_left_conditions.") for key in keys):
        keys["as_left_conditions"] = {}  # those of the other stage never stand for them
    if worksheet.equipment is None:
        return {"lab": form.lab, **_nested(keys)}
    for role, fixed in worksheet.equipment.items():
        keys.pop(f"equipment.{role}", None)  # its name, from the field
        if role in form.standard.equipment:
            keys[f"equipment.{role}"] = fixed.as_used
    return {"lab": form.lab.model_copy(update={"default_equipment": {}}), **_nested(keys)}


def _nested(keys: dict[str, Any]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in keys.items():
        owner, _, name = key.partition(".")
        if not name:
            data[key] = value
        elif isinstance(data.setdefault(owner, {}), dict):
            data[owner] = {**data[owner], name: value}
        else:
            raise InputError(say("given twice, in two spellings; remove one"), key)
    return data


def _value(worksheet: Worksheet, field: Field) -> object:
    text = worksheet.fields.get(field.key, "")
    if field.form == "pair":
        end = worksheet.fields.get(f"{field.key}:end", "")
        return [text, end] if text and end else text or end or None
    if field.form == "inspection":
        outcome = {"result": text, "note": worksheet.fields.get(f"{field.key}:note", "")}
        return {key: part for key, part in outcome.items() if part} or None
    # A choice left over from another kind or standard is not on show, so it is not used.
    if not text or (field.choices and text not in field.choices):
        return None
    if field.form == "uncertainty":
        return _uncertainty(text, worksheet.fields.get(f"{field.key}:form", ""))
    return text


def _uncertainty(size: str, shape: str) -> dict[str, object]:
    if shape == "expanded":
        return {"expanded": size, "k": 2}
    return {shape if shape in UNCERTAINTY_FORMS else "half_width": size}


def series_data(worksheet: Worksheet, form: WorksheetForm, series: WorksheetSeries) -> dict[str, Any] | None:
    """None while it has no delivery that counts."""
    data = {
        "unit": worksheet.fields["unit"],
        "setting": series.setting,
        "channel": series.channel,
        "stage": series.stage,
        "attempt": series.attempt > 1 and series.attempt,
        "direction": series.direction,
        "run": series.run,
        "evaporation": series.evaporation,
        "limits": _handed_on_limits(worksheet, series),
        "exclude": [{"delivery": number, "reason": why} for number, why in sorted(series.excluded.items())],
    }
    if not series.fixed:
        readings = _readings(worksheet, series)
        if worksheet.mode.whole_deliveries(len(readings)) <= len(series.excluded):
            return None
        if not series.setting:
            raise InputError(say("missing; add it"), input_name(series, "setting"))
        data.update(_in_mode(worksheet, readings), blank=_blank(worksheet, series))
        if "observations" not in series.kept:
            data["observations"] = observations_data(worksheet, form, series)
    return {key: value for key, value in data.items() if value} | series.kept


def _readings(worksheet: Worksheet, series: WorksheetSeries) -> list[float]:
    problems, readings = Problems(), []
    for cell in range(series.filled):
        with problems.at(input_name(series, cell)):
            if not series.reading(cell):
                raise InputError(_GAP)
            readings.append(cell_quantity(series.reading(cell)).to(worksheet.fields["unit"]))
    problems.raise_any()
    return readings


def _in_mode(worksheet: Worksheet, readings: list[float]) -> dict[str, Any]:
    if worksheet.mode is not PAIRS:
        return {"mode": worksheet.mode.id, "readings": readings}
    after = readings[1::2]
    return {"before": readings[::2][: len(after)], "after": after}


def _blank(worksheet: Worksheet, series: WorksheetSeries) -> list[float]:
    """One blank serves all the channels at its setting that have no evaporation of their own."""
    if not series.blank and (series.evaporation or "blank" in series.kept):
        return []
    for channel in (series, *worksheet.same_setting(series)):
        if len(channel.blank) > 1:
            return [cell_quantity(text).to(worksheet.fields["unit"]) for text in channel.blank]
    return []


def _handed_on_limits(worksheet: Worksheet, series: WorksheetSeries) -> object:
    for point in reversed(worksheet.kept.get(SERIES_LIMITS, [])):
        if (point["channel"], point["direction"]) != (series.channel, series.direction):
            continue
        if same_quantity(point["setting"], series.setting):
            return point["limits"]
    return None


def at_inputs(error: InputError, worksheet: Worksheet, listed: list[WorksheetSeries]) -> InputError:
    """`listed` are the series that the record was made of."""
    problems = []
    for problem in error.problems:
        field = problem.field if problem.file else _input_of(problem, worksheet, listed)
        problems.append(replace(problem, field=field))
    return gathered(problems)


def _input_of(problem: Problem, worksheet: Worksheet, listed: list[WorksheetSeries]) -> str:
    if found := re.fullmatch(r"limits\.points\[(\d+)\]\.?(\w*).*", problem.field):
        settings = limited_settings(worksheet)
        if int(found[1]) <= len(settings):
            return point_key(found[2] if found[2] in KINDS else KINDS[0], settings[int(found[1]) - 1])
    found = re.fullmatch(r"series\[(\d+)\]\.?(\w*)\.?(\w*).*", problem.field)
    if not found:
        return problem.field
    series, key = listed[int(found[1]) - 1], found[2]
    if key == "unit":
        return key
    if key == "observations":
        observed = PREFIX + found[3]
        return value_name(series, observed, 1 if observed in series.delivery_values else None)
    if key in ("evaporation", "blank"):
        return input_name(series, "evaporation")
    values = problem.message.values if isinstance(problem.message, Message) else {}
    delivery = values.get("number") or values.get("delivery")
    if not isinstance(delivery, int):
        return input_name(series, "setting")
    return input_name(series, delivery - 1 if series.fixed else worksheet.mode.last_cell_of(delivery))

"""Apply what was typed on a page. Only what changed is sent, with what the page showed before."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from ...._ground.errors import InputError, Problem, Problems
from ...._ground.messages import say
from ...._record.log import LogEvent, ReadingSource
from .cell_text import cell_text, evaporation_text, is_reading
from .grid_layout import change_setting
from .logbook import IncomingReading, LogPlace, append_entry, cell_place, is_repeat, set_aside
from .modes import NET
from .observed_values import PREFIX, parse_part, value_of, write_value
from .people_named import FROM_THE_LOGIN, NAME_KEYS
from .readings import SAY_WHY, correct_reading, enter_reading, exclude_delivery, require_reason
from .worksheet import OUT_OF_DATE, Worksheet, WorksheetSeries

# The name of a reading that came when every cell was full.
NO_CELL = "series..0"
NOTHING_DUE = say("no reading was due")
_STALE = say("this cell was changed in another tab, so what was typed here is only in the log")
_REDO_IN_ORDER = say("the delivery is to be redone, with its readings in their order")
# They change what the readings mean.
_LOGGED_FIELDS = ("unit", "mode")
_ONLY_STEERING = ("lang", "blank")
_DECIDING = ("equipment.", "limits.", "point.", "decision_rule", "guard_band")


@dataclass(frozen=True)
class Edit:
    """`name` is a field's key, or series.<id>.<cell, setting, evaporation or an observation's key>."""

    name: str
    value: str
    was: str = ""
    receipt: str = ""
    source: ReadingSource = "typed"
    # `amendment` is only for a cell that holds a reading.
    amendment: Literal["slip", "redo", "exclude", "withdrawn"] | None = None
    reason: str = ""


def apply_edits(worksheet: Worksheet, edits: Iterable[Edit]) -> list[Problem]:
    """Gives those that were refused. One refusal does not hold up the rest."""
    refused = Problems()
    # Fields first, since they name the operator and the mode.
    for edit in sorted(edits, key=lambda edit: edit.name.startswith("series.")):
        with refused.at(edit.name):
            if not edit.name.startswith("series."):
                _set_field(worksheet, edit.name, edit.value.strip(), edit.reason.strip())
            elif not is_repeat(worksheet, edit.receipt):
                _edit_series(worksheet, edit)
    return refused


def _set_field(worksheet: Worksheet, key: str, text: str, reason: str) -> None:
    previous = worksheet.mode.id if key == "mode" else worksheet.fields.get(key, "")
    if text == previous:
        return
    if worksheet.user_name and key in NAME_KEYS:
        raise InputError(FROM_THE_LOGIN)
    if worksheet.user_name and key == "certificate.replaces":
        raise InputError(say("this cannot be changed here; leave it out"))
    if is_correction(worksheet, key, previous):
        require_reason(reason)
        worksheet.reasons[key] = reason
    if key in _LOGGED_FIELDS and any(series.used for series in worksheet.series):
        append_entry(worksheet, "changed", LogPlace(part=key), value=text, previous=previous, reason=reason)
    worksheet.fields[key] = text


def is_correction(worksheet: Worksheet, key: str, previous: str) -> bool:
    """Filling a gap is none, unless it changes how the readings are judged or review has begun."""
    if worksheet.in_review:
        return True
    # What was done grows with each adjustment.
    if not worksheet.has_readings or key in (*_ONLY_STEERING, "service.work", "service.parts"):
        return False
    return bool(previous) or key in worksheet.kept or key.startswith(_DECIDING)


def _edit_series(worksheet: Worksheet, edit: Edit) -> None:
    """A reading that is refused goes into the log all the same."""
    series_id, _, part = edit.name.removeprefix("series.").partition(".")
    incoming, place = IncomingReading(edit.value, edit.source), LogPlace()
    try:
        if edit.name == NO_CELL:
            raise InputError(NOTHING_DUE)
        series = worksheet.find_series(series_id)
        if part == "setting":
            change_setting(worksheet, series, edit.value.strip(), edit.reason)
        elif part.isdecimal():
            place = cell_place(worksheet, series, int(part[:9]))
            _edit_cell(worksheet, series, int(part[:9]), edit)
        elif part == "evaporation":
            place = LogPlace(series, part=part)
            _edit_evaporation(worksheet, series, edit)
        elif part.startswith(PREFIX):
            place = LogPlace(series, part=part)
            _edit_observed(worksheet, series, part, edit)
        else:
            raise InputError(OUT_OF_DATE)
    except InputError as error:
        if (
            edit.value.strip()
            and edit.value != edit.was
            and part != "setting"
            and error.problems[0].message is not SAY_WHY
        ):
            set_aside(worksheet, place, incoming, error.problems[0].message)
        raise


def _edit_cell(worksheet: Worksheet, series: WorksheetSeries, cell: int, edit: Edit) -> None:
    incoming, current = IncomingReading(edit.value, edit.source), series.reading(cell)
    if edit.amendment == "withdrawn":
        place = cell_place(worksheet, series, cell)
        set_aside(worksheet, place, incoming, say("typed over a reading, and withdrawn"))
        return
    if _shown(edit.was) != _shown(current):
        raise InputError(_STALE)
    if edit.amendment in ("redo", "exclude"):
        _exclude(worksheet, series, cell, edit)
    elif cell_text(incoming) == current:
        return
    elif is_reading(current):
        correct_reading(worksheet, series, cell, incoming, edit.reason)
    else:
        enter_reading(worksheet, series, cell, incoming)


def _shown(text: str) -> str:
    return cell_text(IncomingReading(text))


def _exclude(worksheet: Worksheet, series: WorksheetSeries, cell: int, edit: Edit) -> None:
    """A value typed over a net reading is the delivery that takes its place."""
    redo = edit.amendment == "redo"
    delivery = cell + 1 if series.fixed else worksheet.mode.delivery_of(cell)
    exclude_delivery(worksheet, series, delivery, edit.reason, redo=redo)
    if not edit.value.strip():
        return
    if not redo or worksheet.mode is not NET:
        raise InputError(_REDO_IN_ORDER if redo else NOTHING_DUE)
    enter_reading(worksheet, series, series.filled, IncomingReading(edit.value, edit.source))


def _edit_evaporation(worksheet: Worksheet, series: WorksheetSeries, edit: Edit) -> None:
    text, was = (evaporation_text(IncomingReading(typed)) for typed in (edit.value, edit.was))
    _log_change(
        worksheet, LogPlace(series, part="evaporation"), replace(edit, was=was), series.evaporation, text
    )
    series.evaporation = text


def _edit_observed(worksheet: Worksheet, series: WorksheetSeries, part: str, edit: Edit) -> None:
    key, delivery = parse_part(part)
    place = LogPlace(series, delivery, key.removeprefix(PREFIX))
    _log_change(worksheet, place, edit, value_of(series, key, delivery), edit.value.strip())
    write_value(series, key, delivery, edit.value.strip())


def _log_change(worksheet: Worksheet, place: LogPlace, edit: Edit, previous: str, text: str) -> None:
    if text == previous:
        return
    if edit.was.strip() != previous:
        raise InputError(_STALE)
    if previous or worksheet.in_review:
        require_reason(edit.reason)
    event: LogEvent = "changed" if previous else "reading"
    append_entry(
        worksheet,
        event,
        place,
        IncomingReading(edit.value, edit.source),
        value=text,
        previous=previous,
        reason=edit.reason,
    )

"""Start and change a calibration by a record's keys, as a program sends them. What is refused changes nothing."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..._ground.errors import InputError, Problem, Problems, excerpt, located
from ..._ground.language import languages
from ..._ground.messages import Message, say
from ..._record.lab import Lab
from ..database.differences import differences
from ..equipment.chosen_balance import chosen_equipment
from ..equipment.fixed_equipment import equipment_of_its_own
from ..orders.judging_terms import departures
from ..orders.order_rows import find_order
from ..orders.order_terms import agreed_terms, order_of, worksheet_terms
from ..workspace import Workspace
from .as_record import at_record_keys, described_record, is_lacking
from .assess import assess_worksheet
from .issue import check_seen
from .prefill import ORDER_KEY, typed_keys
from .sent_readings import change_series
from .start import OWN_LAB_USED, start_from_keys
from .worksheet import from_record
from .worksheet.edits import is_correction
from .worksheet.people_named import FROM_THE_LOGIN, NAME_KEYS
from .worksheet.readings import require_reason
from .worksheet.worksheet import Worksheet

_NOT_CHANGED = (
    "lab", "log", "accounts", "format", "unit", "mode", "series_limits",
    "certificate.number", "certificate.issued", "certificate.replaces", "certificate.signatures",
)  # fmt: skip
_ORIGIN = "API"


def start_from_data(
    workspace: Workspace, data: Mapping[str, Any], lang: str | None
) -> tuple[str, list[Message]]:
    """A record that names an order gets the order's terms, where it has none of its own."""
    keys = from_record.dotted_keys(data)
    has_lab = from_record.leave_out(keys, from_record.lab_keys_among(keys))
    with workspace.transaction():
        order = find_order(workspace.database, str(keys.get(ORDER_KEY, "")))
        agreed = {key: value for key, value in order.shared_keys.items() if value} if order else {}
        keys = {"lang": "en", **agreed, **keys, **({"lang": lang} if lang else {})}
        name, remarks = start_from_keys(workspace, keys, _ORIGIN, lay_out_if_empty=True)
        worksheet = workspace.worksheets.get(name)
        _check(workspace, worksheet)
    return name, [*remarks, *_on_its_order(workspace, worksheet), *([OWN_LAB_USED] if has_lab else [])]


def change_by_data(
    workspace: Workspace, name: str, changes: Mapping[str, Any], reason: str, seen: int
) -> tuple[int, list[Message]]:
    """Gives the new revision, and remarks. A null clears its key."""
    keys = from_record.dotted_keys(changes)
    series = keys.pop("series", [])
    with workspace.transaction():
        with workspace.worksheets.editing(name, reason) as worksheet:
            check_seen(worksheet, seen)
            faults_before = assess_worksheet(workspace, worksheet).problems
            _change_keys(workspace, worksheet, keys, reason)
            change_series(worksheet, workspace.form(worksheet), series, reason)
        _check(workspace, worksheet, faults_before)
    return worksheet.revision, [
        *_on_its_order(workspace, worksheet),
        *equipment_of_its_own(worksheet, workspace.lab()),
    ]


def _on_its_order(workspace: Workspace, worksheet: Worksheet) -> list[Message]:
    number, order = worksheet.fields.get(ORDER_KEY), order_of(workspace, worksheet)
    if order is None:
        return (
            [say("There is no order {number}, so that number is only printed.", number=number)]
            if number
            else []
        )
    departed = departures(worksheet_terms(workspace, worksheet), agreed_terms(workspace, order)).values()
    return [
        say("This differs from the order, which has {label}: {value}.", label=term.label, value=term.value)
        for term in departed
    ]


def _merged_equipment(worksheet: Worksheet, lab: Lab, key: str, given: object) -> object:
    """A part of a piece's table changes that part. Another serial number is another piece, and inherits nothing."""
    present = _present_equipment(worksheet, lab, key)
    if not isinstance(given, dict) or not isinstance(present, dict):
        return given
    if given.get("serial") not in (None, present.get("serial")):
        return given
    return {name: value for name, value in (present | given).items() if value is not None}


def _present_equipment(worksheet: Worksheet, lab: Lab, key: str) -> object:
    role = key.removeprefix("equipment.")
    if fixed := (worksheet.equipment or {}).get(role):
        return fixed.as_used
    if listed := lab.equipment.get(chosen_equipment(worksheet, lab, role)):
        return listed.model_dump(mode="json", exclude_defaults=True)
    return worksheet.kept.get(key)


def _change_keys(workspace: Workspace, worksheet: Worksheet, keys: dict[str, Any], reason: str) -> None:
    problems = Problems()
    for key in keys:
        if key in _NOT_CHANGED or key.partition(".")[0] in _NOT_CHANGED:
            problems.add(say("this cannot be changed here; leave it out"), excerpt(key))
        elif workspace.user and key in NAME_KEYS:
            problems.add(FROM_THE_LOGIN, key)
    problems.raise_any()
    before = worksheet.working_copy()
    for key in [key for key in keys if key.startswith("equipment.")]:
        keys[key] = _merged_equipment(worksheet, workspace.lab(), key, keys[key])
    from_record.take_keys(worksheet, keys, workspace.catalogue(), workspace.lab())
    for change in differences(typed_keys(before), typed_keys(worksheet)):
        if is_correction(before, change.key, change.before):
            with located("reason"):
                require_reason(reason)
            worksheet.reasons[change.key] = reason


def _check(workspace: Workspace, worksheet: Worksheet, known_faults: Sequence[Problem] = ()) -> None:
    """What is only lacking is no fault yet. A fault that was there before must not stand in the way of mending another."""
    try:
        languages(worksheet.language, workspace.lab().locales_dir)
    except InputError as error:
        raise InputError(error.problems[0].message, "lang") from None
    faults = [*assess_worksheet(workspace, worksheet).problems]
    if not any(series.used for series in worksheet.series):
        faults += described_record(workspace, worksheet)[1]
    known = {repr(one) for one in known_faults}
    new = [one for one in faults if repr(one) not in known and not is_lacking(one)]
    Problems(at_record_keys(worksheet, new)).raise_any()

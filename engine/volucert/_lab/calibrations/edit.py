"""Change a worksheet: its fields, its cells and its grid."""

from collections.abc import Sequence

from ..._authoring.record_form import Field
from ..._ground.errors import InputError, Problem
from ..._ground.messages import say
from ..equipment.fixed_equipment import renewed
from ..workspace import Workspace
from .weighing.balance_check import take_check
from .weighing.placing_weights import place_weight
from .weighing.series_progress import series_progress
from .worksheet import grid_layout, readings
from .worksheet.cell_text import is_reading
from .worksheet.edits import Edit, apply_edits
from .worksheet.form_sections import UNCERTAINTY_FORMS, WorksheetForm
from .worksheet.logbook import IncomingReading, is_repeat
from .worksheet.observed_values import all_values, value_name, value_of
from .worksheet.pasting import paste_block
from .worksheet.plan_steps import next_weighing
from .worksheet.point_limits import has_own_terms, point_key, point_rows
from .worksheet.to_record import input_name
from .worksheet.worksheet import OUT_OF_DATE, Worksheet, WorksheetSeries

__all__ = [
    "DUE_CELL",
    "OUT_OF_DATE",
    "UNCERTAINTY_FORMS",
    "Edit",
    "Field",
    "Worksheet",
    "WorksheetForm",
    "WorksheetSeries",
    "all_values",
    "change_grid",
    "edit_worksheet",
    "has_own_terms",
    "input_name",
    "is_reading",
    "point_key",
    "point_rows",
    "value_name",
    "value_of",
]
# The name of a reading that goes wherever one is due.
DUE_CELL = "due"
# And of one that is the check of the balance.
CHECK_CELL = "check"


def edit_worksheet(workspace: Workspace, name: str, edits: Sequence[Edit]) -> list[Problem]:
    """Gives the edits that were refused. A refused reading is in the log."""
    with workspace.worksheets.editing(name) as worksheet:
        plan = grid_layout.plan_of(worksheet, workspace.form(worksheet).standard)
        refused = apply_edits(worksheet, [edit for edit in edits if edit.name not in (DUE_CELL, CHECK_CELL)])
        form = workspace.form(worksheet)
        if grid_layout.plan_of(worksheet, form.standard) != plan:
            grid_layout.lay_out(worksheet, form.standard)
        for edit in edits:
            if edit.name == DUE_CELL and not is_repeat(worksheet, edit.receipt):
                step = next_weighing(worksheet, form)
                refused += place_weight(worksheet, form, step, IncomingReading(edit.value, edit.source))
            if edit.name == CHECK_CELL and not is_repeat(worksheet, edit.receipt):
                refused += take_check(workspace, worksheet, IncomingReading(edit.value, edit.source))
    return refused


def change_grid(workspace: Workspace, name: str, action: str, target: str = "", text: str = "") -> None:
    """`target` is a stage, a kept key, or an input's name. `text` is a reason, or what was pasted."""
    series_id, _, part = target.removeprefix("series.").partition(".")
    reason: object = text if action in ("forget", "renew_equipment") else ""
    if action == "adjust_again":
        reason = say("Adjusted again")
    with workspace.worksheets.editing(name, reason) as worksheet:
        match action:
            case "add_setting":
                grid_layout.add_setting(worksheet, target)
            case "add_row":
                grid_layout.add_delivery(worksheet)
            case "as_left":
                grid_layout.add_as_left(worksheet)
            case "adjust_again":
                grid_layout.add_attempt(worksheet)
            case "inoperable":
                grid_layout.mark_inoperable(worksheet)
            case "remove":
                _remove_setting(worksheet, workspace.form(worksheet), worksheet.find_series(series_id), text)
            case "remove_blank":
                readings.remove_blank(worksheet, worksheet.find_series(series_id), text)
            case "paste" if part.isdecimal():
                paste_block(worksheet, worksheet.find_series(series_id), int(part[:9]), text)
            case "restore" if part.isdecimal():
                readings.restore_delivery(worksheet, worksheet.find_series(series_id), int(part[:9]), text)
            case "forget":
                if worksheet.needs_reasons:
                    readings.require_reason(text)
                worksheet.kept.pop(target, None)
            case "renew_equipment" if worksheet.equipment is not None:
                readings.require_reason(text)
                worksheet.equipment = renewed(worksheet, workspace.lab())
            case _:
                raise InputError(OUT_OF_DATE)


def _remove_setting(worksheet: Worksheet, form: WorksheetForm, series: WorksheetSeries, reason: str) -> None:
    """The series' own limits, exclusions and evaporation go with it, so it is judged now."""
    progress = series_progress(worksheet, form, worksheet.same_setting(series))
    verdicts: dict[str, str] = {key: one.result.verdict for key, one in progress.items() if one.result}
    grid_layout.remove_setting(worksheet, series, reason, verdicts)

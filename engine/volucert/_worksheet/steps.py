"""What is due next at the balance. It follows from the worksheet alone, so it survives any interruption."""

from dataclasses import dataclass
from typing import Literal

from .._authoring.form import Grid
from .._errors import InputError
from .._quantities import parse_quantity
from .form_sections import WorksheetForm
from .layout import plan_of
from .model import Worksheet, WorksheetSeries
from .modes import NET

StepKind = Literal["describe", "start", "prewet", "tip_change", "tare", "reading", "blank", "end", "finished"]


@dataclass(frozen=True)
class Step:
    """`number` is a reading's cell, the delivery that a preparation comes before, or a blank's reading."""

    kind: StepKind
    series: WorksheetSeries | None = None
    number: int = 0
    stage: str = ""
    prewettings: int = 0

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.series.id if self.series else self.stage}:{self.number}"

    @property
    def takes_weight(self) -> bool:
        return self.kind in ("reading", "blank")


def due_step(worksheet: Worksheet, form: WorksheetForm, *, connected: bool) -> Step:
    """Only a `connected` balance is tared for the user."""
    plan = plan_of(worksheet, form.standard)
    if plan is None or not worksheet.series or not all(series.setting for series in worksheet.series):
        return Step("describe")
    if _needs_start(worksheet, form):
        return Step("start")
    weighing = _next_weighing(worksheet, form, plan)
    if weighing is None:
        return _closing_step(worksheet, form)
    preparation = _preparation(worksheet, weighing, plan)
    if preparation and preparation.key not in worksheet.steps_done:
        return preparation
    if connected and worksheet.mode is NET and weighing.kind == "reading" and not worksheet.tared:
        return Step("tare", weighing.series, weighing.number)
    return weighing


def next_weighing(worksheet: Worksheet, form: WorksheetForm) -> Step | None:
    """Where a weight belongs that comes now, whatever was to be done before it."""
    plan = plan_of(worksheet, form.standard)
    return _next_weighing(worksheet, form, plan) if plan else None


def lacking_conditions(worksheet: Worksheet, form: WorksheetForm) -> list[str]:
    required = [field.key for field in form.sections["conditions"] if field.required]
    return [key for key in required if not worksheet.fields.get(key) and key not in worksheet.kept]


def _needs_start(worksheet: Worksheet, form: WorksheetForm) -> bool:
    if lacking_conditions(worksheet, form):
        return True
    begun = any(series.used for series in worksheet.series)
    return not begun and Step("start").key not in worksheet.steps_done


def _closing_step(worksheet: Worksheet, form: WorksheetForm) -> Step:
    end = Step("end", stage=max(series.stage for series in worksheet.series))
    has_end_values = any(field.form == "pair" for field in form.sections["conditions"])
    return end if has_end_values and end.key not in worksheet.steps_done else Step("finished")


def _next_weighing(worksheet: Worksheet, form: WorksheetForm, plan: Grid) -> Step | None:
    for table in worksheet.tables():
        for series in table:
            cell = worksheet.first_empty_cell(series)
            if cell is not None:
                return Step("reading", series, cell)
            if _needs_blank(worksheet, form, plan, series):
                return Step("blank", series, len(series.blank))
    return None


def _needs_blank(worksheet: Worksheet, form: WorksheetForm, plan: Grid, series: WorksheetSeries) -> bool:
    """After the first channel of a setting, whose readings give the length of a cycle."""
    if series.closed or series.evaporation or len(series.blank) > 1 or not form.evaporates:
        return False
    if skipped_blank(series) in worksheet.steps_done or series is not worksheet.same_setting(series)[0]:
        return False
    chosen = worksheet.fields.get("blank")
    if chosen:
        return chosen == "always"
    try:
        return parse_quantity(series.setting).to(form.standard.measurement.setting_unit) < getattr(
            plan, "blank_below", 0
        )
    except InputError:
        return False


def skipped_blank(series: WorksheetSeries) -> str:
    return f"no_blank:{series.id}"


def _preparation(worksheet: Worksheet, weighing: Step, plan: Grid) -> Step | None:
    series, mode = weighing.series, worksheet.mode
    if weighing.kind != "reading" or series is None:
        return None
    delivery = max(mode.delivery_of(weighing.number), 1)
    # The first delivery's preparation comes before the starting reading too.
    first_cell = 0 if delivery == 1 else mode.cell_count(delivery - 1)
    if weighing.number != first_cell:
        return None
    if delivery == 1 and getattr(plan, "prewettings", 0) and series is worksheet.same_setting(series)[0]:
        return Step("prewet", series, delivery, prewettings=getattr(plan, "prewettings", 0))
    if (
        getattr(plan, "deliveries_per_tip", 0)
        and (delivery - 1) % getattr(plan, "deliveries_per_tip", 0) == 0
    ):
        return Step("tip_change", series, delivery)
    return None

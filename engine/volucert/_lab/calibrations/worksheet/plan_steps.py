"""What is due next at the balance. It follows from the worksheet alone, so it survives any interruption."""

from dataclasses import dataclass
from typing import Literal

from ...._authoring.record_form import Field, WeighingPlan
from ...._ground.errors import InputError
from ...._ground.quantities import parse_quantity
from .form_sections import WorksheetForm
from .grid_layout import plan_of
from .modes import NET
from .observed_values import value_name, value_of
from .worksheet import Worksheet, WorksheetSeries

StepKind = Literal[
    "describe",
    "check_tare",
    "check",
    "start",
    "prewet",
    "tip_change",
    "observe",
    "tare",
    "reading",
    "blank",
    "end",
    "finished",
]


@dataclass(frozen=True)
class Step:
    """`number` is a reading's cell, the delivery that a preparation comes before, or a blank's reading.

    Values are observed for the delivery of that number, or with 0 for the series. At the start and the end, it
    counts the earlier attempts.
    """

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
    if worksheet.is_inoperable and not worksheet.is_as_left:
        return Step("finished")
    start = Step("start", number=worksheet.attempt - 1, stage=_stage_in_hand(worksheet))
    if _needs_start(worksheet, form, start):
        return start
    weighing = _next_weighing(worksheet, form, plan)
    if observing := _observing(worksheet, form, weighing):
        return observing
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


def _stage_in_hand(worksheet: Worksheet) -> str:
    """Empty while one set of conditions serves the whole calibration."""
    return "as_left" if worksheet.has_as_left_conditions else ""


def lacking_conditions(worksheet: Worksheet, form: WorksheetForm) -> list[str]:
    required = [field.key for field in form.conditions_of(_stage_in_hand(worksheet)) if field.required]
    return [key for key in required if not worksheet.fields.get(key) and key not in worksheet.kept]


def _needs_start(worksheet: Worksheet, form: WorksheetForm, start: Step) -> bool:
    if lacking_conditions(worksheet, form):
        return True
    in_hand = [
        one for one in worksheet.series if start.stage in ("", one.stage) and one.attempt == worksheet.attempt
    ]
    return not any(series.used for series in in_hand) and start.key not in worksheet.steps_done


def observed_fields(form: WorksheetForm, step: Step) -> list[Field]:
    return form.per_delivery if step.number else form.per_series


def lacking_values(form: WorksheetForm, step: Step) -> list[str]:
    """The inputs that must be filled in before the step is done."""
    if step.kind != "observe" or step.series is None:
        return []
    delivery = step.number or None
    required = [field.key for field in observed_fields(form, step) if field.required]
    return [
        value_name(step.series, key, delivery) for key in required if not value_of(step.series, key, delivery)
    ]


def _observing(worksheet: Worksheet, form: WorksheetForm, weighing: Step | None) -> Step | None:
    """A delivery's values come after its reading, and a series' values before its first."""
    candidates = []
    if latest := worksheet.latest:
        series, cell = latest
        delivery = worksheet.mode.delivery_of(cell)
        if delivery and cell == worksheet.mode.last_cell_of(delivery):
            candidates.append(Step("observe", series, delivery))
    if weighing and weighing.kind == "reading" and weighing.number == 0:
        candidates.append(Step("observe", weighing.series))
    due = (
        step for step in candidates if observed_fields(form, step) and step.key not in worksheet.steps_done
    )
    return next(due, None)


def _closing_step(worksheet: Worksheet, form: WorksheetForm) -> Step:
    end = Step("end", number=worksheet.attempt - 1, stage=max(series.stage for series in worksheet.series))
    has_end_values = any(field.form == "pair" for field in form.sections["conditions"])
    return end if has_end_values and end.key not in worksheet.steps_done else Step("finished")


def _next_weighing(worksheet: Worksheet, form: WorksheetForm, plan: WeighingPlan) -> Step | None:
    for table in worksheet.tables():
        for series in table:
            cell = worksheet.first_empty_cell(series)
            if cell is not None:
                return Step("reading", series, cell)
            if _needs_blank(worksheet, form, plan, series):
                return Step("blank", series, len(series.blank))
    return None


def _needs_blank(
    worksheet: Worksheet, form: WorksheetForm, plan: WeighingPlan, series: WorksheetSeries
) -> bool:
    """After the first channel of a setting, whose readings give the length of a cycle."""
    if series.closed or series.evaporation or len(series.blank) > 1 or not form.evaporates:
        return False
    chosen = worksheet.fields.get("blank")
    if chosen == "never" or skipped_blank(series) in worksheet.steps_done:
        return False
    if series is not worksheet.same_setting(series)[0]:
        return False
    if chosen:
        return chosen == "always"
    try:
        return plan.needs_blank(parse_quantity(series.setting))
    except InputError:
        return False


def skipped_blank(series: WorksheetSeries) -> str:
    return f"no_blank:{series.id}"


def _preparation(worksheet: Worksheet, weighing: Step, plan: WeighingPlan) -> Step | None:
    series, mode = weighing.series, worksheet.mode
    if weighing.kind != "reading" or series is None:
        return None
    delivery = max(mode.delivery_of(weighing.number), 1)
    # The first delivery's preparation comes before the starting reading too.
    first_cell = 0 if delivery == 1 else mode.cell_count(delivery - 1)
    if weighing.number != first_cell:
        return None
    if delivery == 1 and plan.prewettings and series is worksheet.same_setting(series)[0]:
        return Step("prewet", series, delivery, prewettings=plan.prewettings)
    if plan.deliveries_per_tip and (delivery - 1) % plan.deliveries_per_tip == 0:
        return Step("tip_change", series, delivery)
    return None


def note_tip_changes(worksheet: Worksheet, form: WorksheetForm) -> None:
    """Where the standard asks how often the tip was changed, say so only if each change was confirmed."""
    stage, plan = _stage_in_hand(worksheet), plan_of(worksheet, form.standard)
    key = "as_left_conditions.deliveries_per_tip" if stage else "conditions.deliveries_per_tip"
    if plan is None or not plan.deliveries_per_tip or worksheet.fields.get(key) or key in worksheet.kept:
        return
    for series in (one for one in worksheet.series if stage in ("", one.stage)):
        steps = [
            _preparation(worksheet, Step("reading", series, cell), plan) for cell in range(series.filled)
        ]
        if any(step and step.key not in worksheet.steps_done for step in steps):
            return
    worksheet.fields[key] = str(plan.deliveries_per_tip)

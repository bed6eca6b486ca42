"""Put a weight where it is due, or refuse it. Either way it goes into the log."""

from dataclasses import replace

from ...._ground.errors import InputError, Problem
from ...._ground.messages import Message, say
from ...._ground.quantities import Quantity, check_unit, size_of
from ..worksheet.cell_text import cell_quantity, cell_text
from ..worksheet.cycle import is_overdue
from ..worksheet.edits import NOTHING_DUE
from ..worksheet.form_sections import WorksheetForm
from ..worksheet.logbook import IncomingReading, LogPlace, append_entry, cell_place, set_aside
from ..worksheet.observed_values import PREFIX
from ..worksheet.plan_steps import Step
from ..worksheet.readings import enter_reading, remove_blank
from ..worksheet.worksheet import Worksheet, WorksheetSeries
from .series_progress import SeriesProgress, series_progress

# Less than this share of the setting is a second press of the key, and no delivery.
_LEAST_DELIVERY = 1 / 200
_NO_DELIVERY = say("nothing has been delivered since the last reading; deliver, and weigh again")


def place_weight(
    worksheet: Worksheet, form: WorksheetForm, step: Step | None, incoming: IncomingReading
) -> list[Problem]:
    """Gives the reason, if it is refused."""
    if step is None or step.series is None:
        set_aside(worksheet, LogPlace(), incoming, NOTHING_DUE)
        return [Problem(NOTHING_DUE)]
    series = step.series
    is_blank = step.kind == "blank"
    place = LogPlace(series, part="blank") if is_blank else cell_place(worksheet, series, step.number)
    try:
        incoming = _in_unit(incoming, worksheet.fields["unit"])
    except InputError as error:
        set_aside(worksheet, place, incoming, error.problems[0].message)
        return [Problem(error.problems[0].message)]
    if objection := _objection(worksheet, form, step, series, cell_text(incoming)):
        set_aside(worksheet, place, incoming, objection)
        # A press that came too early spoils nothing: the delivery may still be made.
        if objection is not _NO_DELIVERY:
            _begin_again(worksheet, series, is_blank=is_blank)
        return [Problem(objection)]
    if is_blank:
        series.blank.append(cell_text(incoming))
        append_entry(worksheet, "reading", place, incoming, value=series.blank[-1])
    else:
        enter_reading(worksheet, series, step.number, incoming)
    worksheet.tared = False
    return []


def _begin_again(worksheet: Worksheet, series: WorksheetSeries, *, is_blank: bool) -> None:
    """After a weight that makes no sense, neither the tare nor a blank's start can be relied on."""
    worksheet.tared = False
    if is_blank and series.blank:
        remove_blank(worksheet, series, say("the blank starts again"))


def _in_unit(incoming: IncomingReading, unit: str) -> IncomingReading:
    """The balance's own digits, with the point moved."""
    weight = incoming.weight or cell_quantity(incoming.text)
    check_unit(weight.unit or unit, unit)
    if incoming.weight is None:
        return incoming
    places = (size_of(weight.unit) / size_of(unit)).adjusted()
    return replace(incoming, weight=Quantity(weight.number.scaleb(places), unit))


def _objection(
    worksheet: Worksheet, form: WorksheetForm, step: Step, series: WorksheetSeries, text: str
) -> Message | str | None:
    """Only what could not be evaluated is refused. A poor delivery is a reading like any other."""
    if step.kind == "blank" and series.blank and is_overdue(worksheet, series):
        return say(
            "this reading came later than one test cycle, so it is not a valid evaporation blank; start the blank again"
        )
    tried = series.model_copy(deep=True)
    if step.kind == "blank":
        tried.blank.append(text)
    else:
        tried.write(step.number, text)
    before = series_progress(worksheet, form, [series])[series.id]
    trial = worksheet.model_copy(
        update={"series": [tried if one is series else one for one in worksheet.series]}
    )
    after = series_progress(trial, form, [tried])[series.id]
    if not before.problems and (fault := _fault_of_readings(after)):
        return fault
    if step.kind == "reading" and _delivered_nothing(before, after):
        return _NO_DELIVERY
    return None


def _fault_of_readings(progress: SeriesProgress) -> Message | str | None:
    for problem in progress.problems:
        if problem.field.startswith(("series.", "unit")) and PREFIX not in problem.field:
            return problem.message
    return None


def _delivered_nothing(before: SeriesProgress, after: SeriesProgress) -> bool:
    result = after.result
    if result is None or result.unit != result.setting_unit:
        return False
    if before.result and len(before.result.deliveries) == len(result.deliveries):
        return False
    return result.deliveries[-1].value < _LEAST_DELIVERY * result.setting

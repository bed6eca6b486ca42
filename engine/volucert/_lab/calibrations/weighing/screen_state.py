"""All that the weighing screen shows."""

from dataclasses import dataclass

from ...._ground.messages import Text
from ...._record.log import LogEntry
from ...equipment.balances import Balance
from ...workspace import Workspace
from ..assess import FAILED
from ..worksheet.cycle import cycle_seconds, last_reading, seconds_since_reading
from ..worksheet.form_sections import WorksheetForm
from ..worksheet.plan_steps import Step, observed_fields
from ..worksheet.worksheet import Worksheet, WorksheetSeries
from .key_presses import balance_of, step_of
from .series_progress import SeriesProgress, likely_causes, series_progress

__all__ = ["SeriesProgress", "Step", "WeighingState", "observed_fields", "weighing_state"]


@dataclass(frozen=True)
class WeighingState:
    """`causes` are those of the latest series, if it is complete and has failed."""

    worksheet: Worksheet
    form: WorksheetForm
    step: Step
    balance: Balance | None
    progress: dict[str, SeriesProgress]
    causes: tuple[Text, ...]
    last_reading: LogEntry | None
    seconds_since_reading: float | None
    cycle_seconds: int


def weighing_state(workspace: Workspace, name: str) -> WeighingState:
    worksheet = workspace.worksheets.get(name)
    form = workspace.form(worksheet)
    step = step_of(workspace, worksheet, form)
    progress = series_progress(worksheet, form, [series for series in worksheet.series if series.used])
    return WeighingState(
        worksheet=worksheet,
        form=form,
        step=step,
        balance=balance_of(workspace, worksheet, form),
        progress=progress,
        causes=_causes(worksheet, form, progress),
        last_reading=last_reading(worksheet),
        seconds_since_reading=seconds_since_reading(worksheet),
        cycle_seconds=cycle_seconds(worksheet, step.series) if step.series and step.kind == "blank" else 0,
    )


def _causes(
    worksheet: Worksheet, form: WorksheetForm, progress: dict[str, SeriesProgress]
) -> tuple[Text, ...]:
    def has_failed(series: WorksheetSeries) -> bool:
        result = progress.get(series.id, SeriesProgress()).result
        return result is not None and result.verdict in FAILED and worksheet.first_empty_cell(series) is None

    if worksheet.latest is None or not has_failed(latest := worksheet.latest[0]):
        return ()
    others = [series for series in worksheet.series if series.stage == latest.stage and series is not latest]
    return likely_causes(worksheet, form, [*filter(has_failed, others), latest])

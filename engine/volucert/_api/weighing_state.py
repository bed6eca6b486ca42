"""All that the weighing screen shows."""

from dataclasses import dataclass

from .._record.log import LogEntry
from .._worksheet.cycle import cycle_seconds, last_reading, seconds_since_reading
from .._worksheet.form_sections import WorksheetForm
from .._worksheet.model import Worksheet, WorksheetSeries
from .._worksheet.steps import Step
from .balances import Balance
from .series_progress import SeriesProgress, series_progress
from .weighing import balance_of, step_of
from .workspace import Workspace

__all__ = ["SeriesProgress", "Step", "WeighingState", "weighing_state"]


@dataclass(frozen=True)
class WeighingState:
    """`latest` is the series and cell that were filled last."""

    worksheet: Worksheet
    form: WorksheetForm
    step: Step
    balance: Balance | None
    progress: dict[str, SeriesProgress]
    latest: tuple[WorksheetSeries, int] | None
    last_reading: LogEntry | None
    seconds_since_reading: float | None
    cycle_seconds: int


def weighing_state(workspace: Workspace, name: str) -> WeighingState:
    worksheet = workspace.worksheets.get(name)
    form, step = workspace.form(worksheet), step_of(workspace, worksheet)
    return WeighingState(
        worksheet=worksheet,
        form=form,
        step=step,
        balance=balance_of(workspace, worksheet),
        progress=series_progress(worksheet, form, [series for series in worksheet.series if series.used]),
        latest=_latest(worksheet),
        last_reading=last_reading(worksheet),
        seconds_since_reading=seconds_since_reading(worksheet),
        cycle_seconds=cycle_seconds(worksheet, step.series) if step.series and step.kind == "blank" else 0,
    )


def _latest(worksheet: Worksheet) -> tuple[WorksheetSeries, int] | None:
    series_id, cell = worksheet.latest_cell or ("", 0)
    for series in worksheet.series:
        if series.id == series_id and series.reading(cell):
            return series, cell
    return None

"""The weighing screen's state, ready for its template and its script."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ...._ground.errors import gathered
from ...._ground.rounding import brief
from ...._lab.calibrations.assess import FAILED, assess_worksheet
from ...._lab.calibrations.edit import Field, WorksheetSeries, input_name, value_name, value_of
from ...._lab.calibrations.weighing.balance_check import PASSED_CHECK, due_check
from ...._lab.calibrations.weighing.browser_port import port_settings
from ...._lab.calibrations.weighing.screen_state import SeriesProgress, observed_fields, weighing_state
from ...._lab.calibrations.worksheet.grid_layout import may_be_variable, plan_of
from ...._lab.equipment.equipment_state import alarms_for
from ...._lab.equipment.fixed_equipment import changes_in_lab_file
from ...._presentation.drawing.running_plot import running_plot
from ...page import Page
from ..calibration.standing import verdict_context
from ..lab_work.hooks import job_parts


@dataclass(frozen=True)
class Tile:
    """One series in the overview. It has a verdict only once it is complete."""

    series: WorksheetSeries
    done: int
    due: int
    verdict: str | None
    current: bool


class WeighingScreen:
    def __init__(self, page: Page, name: str) -> None:
        self.page, self.name = page, name
        self.state = weighing_state(page.workspace, name)
        self.worksheet, self.step = self.state.worksheet, self.state.step

    @cached_property
    def context(self) -> dict[str, Any]:
        state, worksheet = self.state, self.worksheet
        context = {
            "name": self.name,
            "state": state,
            "step": self.step,
            "worksheet": worksheet,
            "values": worksheet.fields,
            "sections": state.form.sections,
            "standard": state.form.standard,
            "trigger": self._trigger(),
            "equipment_changes": changes_in_lab_file(worksheet, state.form.lab),
            "alarms": alarms_for(self.page.workspace, worksheet),
            "check": due_check(self.page.workspace, worksheet, state.form.lab)
            if "check" in self.step.kind
            else None,
            "has_just_checked": worksheet.steps_done[-1:] == [PASSED_CHECK],
            "is_filled": self._is_filled,
            "may_be_variable": may_be_variable(worksheet, state.form.standard),
            "brief": brief,
            "observed": self._observed(),
            "due": self._due(),
            "rows": self._overview(),
            "labels": {field.key: field.label for field in state.form.fields},
            **self._latest_series(),
        }
        if self.step.kind == "finished":
            context.update(
                verdict_context(self.page, worksheet, assess_worksheet(self.page.workspace, worksheet))
            )
            context["office"] = job_parts(self.page, self.name, worksheet)
        return context

    def update(self) -> dict[str, Any]:
        state = self.state
        return {
            "parts": {"screen": self.page.part("screen.html", **self.context)},
            "revision": self.worksheet.revision,
            "step": {"kind": self.step.kind, "key": self.step.key, "number": self.step.number},
            "trigger": self._trigger(),
            "since": state.seconds_since_reading,
            "cycle": state.cycle_seconds,
            "latest": self._amendable(),
            "tares_by_itself": not self._is_filled,
            "port": port_settings(state.balance),
        }

    @cached_property
    def _is_filled(self) -> bool:
        plan = plan_of(self.worksheet, self.state.form.standard)
        return plan is not None and plan.is_filled

    def _trigger(self) -> str:
        return self.state.balance.link.trigger if self.state.balance else "typed"

    def _due(self) -> dict[str, Any] | None:
        series, mode = self.step.series, self.worksheet.mode
        if series is None:
            return None
        in_cell = self.step.kind in ("reading", "tare")
        return {
            "delivery": mode.delivery_of(self.step.number) if in_cell else self.step.number,
            "deliveries": mode.whole_deliveries(self.worksheet.cells_due(series)),
            "part": mode.part_of(self.step.number) if in_cell else "",
        }

    def _observed(self) -> list[tuple[Field, str, str]]:
        """The values that are asked for now, each with its input's name and text."""
        series, delivery = self.step.series, self.step.number or None
        if series is None or self.step.kind != "observe":
            return []
        return [
            (field, value_name(series, field.key, delivery), value_of(series, field.key, delivery))
            for field in observed_fields(self.state.form, self.step)
        ]

    def _overview(self) -> list[list[Tile]]:
        """Of the stage in hand: a row for each setting, or one row if there is one channel."""
        stages = [series.stage for series in self.worksheet.series]
        stage = self.step.series.stage if self.step.series else max(stages, default="")
        tables = [table for table in self.worksheet.tables() if table[0].stage == stage]
        return [list(map(self._tile, table)) for table in tables if table[0].attempt == tables[-1][0].attempt]

    def _tile(self, series: WorksheetSeries) -> Tile:
        worksheet, result = self.worksheet, self._progress(series).result
        complete = worksheet.first_empty_cell(series) is None
        return Tile(
            series=series,
            done=worksheet.mode.whole_deliveries(series.filled),
            due=worksheet.mode.whole_deliveries(worksheet.cells_due(series)),
            verdict=result.verdict if result and complete else None,
            current=series is self.step.series,
        )

    def _progress(self, series: WorksheetSeries) -> SeriesProgress:
        return self.state.progress.get(series.id, SeriesProgress())

    def _latest_series(self) -> dict[str, Any]:
        """It stays on show until the next has a reading, so that one sees how it ended."""
        if self.worksheet.latest is None:
            return {"running": None, "faults": []}
        series = self.worksheet.latest[0]
        progress, tile = self._progress(series), self._tile(series)
        shown: dict[str, Any] = {
            "running": progress.result,
            "faults": self.page.problems(gathered(progress.problems)),
        }
        if progress.result:
            shown["plot"] = running_plot(progress.result, tile.due, self.page.t)
            shown["has_failed"] = tile.verdict in FAILED
        return shown

    def _amendable(self) -> dict[str, str] | None:
        """The last delivery, if it is whole and still counts."""
        if self.worksheet.latest is None:
            return None
        (series, cell), mode = self.worksheet.latest, self.worksheet.mode
        delivery = mode.delivery_of(cell)
        if delivery < 1 or delivery in series.excluded or cell != mode.last_cell_of(delivery):
            return None
        return {"name": input_name(series, cell), "was": series.reading(cell)}

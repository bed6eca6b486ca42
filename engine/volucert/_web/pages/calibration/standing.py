"""How a calibration stands, as the calibration page and the weighing screen both show it."""

from typing import Any

from ...._api import Evaluation
from ...._ground.errors import gathered
from ...._ground.messages import say
from ...._lab.calibrations.assess import FAILED, SeriesResult, WorksheetStanding
from ...._lab.calibrations.changes import field_labels
from ...._lab.calibrations.edit import Worksheet
from ...._lab.calibrations.prefill import typed_keys
from ...._presentation.drawing.charts import charts
from ...._presentation.readings.reading_log import PARTS
from ...._presentation.results import budgets, findings
from ...._presentation.results.further_rows import further_rows
from ...._presentation.results.result_tables import screen_tables
from ...page import Page


def verdict_context(page: Page, worksheet: Worksheet, standing: WorksheetStanding) -> dict[str, Any]:
    entered, expected = worksheet.progress()
    result = standing.result
    failed = _failed_series(worksheet, standing)
    labels = field_labels(standing.form)
    observed = {field.key: field.label for field in standing.form.per_series + standing.form.per_delivery}
    for problem in (*standing.problems, *standing.missing):
        if problem.field.startswith(("series.", "point.")):
            labels[problem.field] = _input_label(problem.field, observed)
    staged = result is not None and len(result.stage_verdicts) > 1
    return {
        "result": result,
        "finished": standing.finished,
        "lacks_work": worksheet.is_as_left and "service.work" not in typed_keys(worksheet),
        "entered": entered,
        "expected": expected,
        "problems": page.problems(gathered(standing.problems)),
        "missing": page.problems(gathered(standing.missing)),
        "labels": {"lab.name": say("Laboratory"), **labels},
        "as_found": result.stage_verdicts.get("as_found") if result and staged else None,
        "charts": charts(result, page.t) if result and result.series else [],
        "failed": failed,
        "likely_causes": list({str(cause): cause for series in failed for cause in series.causes}.values()),
    }


def _input_label(name: str, observed: dict[str, object]) -> object:
    if name.startswith("point."):
        return say("Own limits")
    parts = name.split(".")
    return observed.get(".".join(parts[2:4])) or PARTS.get(parts[2], say("Reading"))


def _failed_series(worksheet: Worksheet, standing: WorksheetStanding) -> list[SeriesResult]:
    """Only those that are complete, and of the stage in hand."""
    stage = max((series.stage for series in worksheet.series), default="")
    results = standing.result.series if standing.result else ()
    return [
        found
        for series, found in zip(standing.listed, results, strict=False)
        if found.verdict in FAILED
        and series.stage == stage
        and not found.superseded
        and worksheet.first_empty_cell(series) is None
    ]


def standing_context(page: Page, worksheet: Worksheet, standing: WorksheetStanding) -> dict[str, Any]:
    context = verdict_context(page, worksheet, standing)
    if standing.result:
        context.update(_result_context(standing.result))
    return context


def _result_context(result: Evaluation) -> dict[str, Any]:
    return {
        "tables": screen_tables(result),
        "further": further_rows(result),
        "findings": findings.findings(result),
        "specification": findings.specification(result),
        "remarks": result.record.remarks,
        "notices": [notice for notice in result.notices if notice.at_a_glance and not notice.at_issue],
        "lines": (budgets.LINE_HEADINGS, budgets.line_rows(result)),
        "budgets": [
            (series.label, budgets.budget_rows(series, budget), budgets.budget_total(series, budget))
            for series, budget in budgets.annexed(result)
        ],
        "budget_headings": budgets.BUDGET_HEADINGS,
    }

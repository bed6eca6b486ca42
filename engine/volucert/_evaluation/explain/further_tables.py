"""The standard's further results and summaries, as tables in the result's units."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from ..._ground.formula.values import compare
from ..._ground.messages import Figure, say
from ..._ground.rounding import brief, figure, place_of, to_place, told_apart
from ..._standard.scope import Scope
from ..._standard.sections.judgement import Summary
from .. import term_labels
from ..calibration.binding import Calibration
from ..judge.checks import CheckOutcome
from ..judge.further_results import JudgedFurther
from ..judge.judged_series import JudgedSeries
from ..judge.subjects import Subject, subjects
from ..measure.fit import LineFigures
from ..result_types import FurtherRow, FurtherTable, OwnColumn, SeriesResult, Verdict
from .check_results import where
from .reported import reported_column, rounded_uncertainty
from .result_units import shown_value


def further_tables(
    calibration: Calibration,
    series: Sequence[JudgedSeries],
    checks: Sequence[CheckOutcome],
    results: Sequence[SeriesResult],
    lines: Mapping[str, LineFigures],
) -> tuple[FurtherTable, ...]:
    standard = calibration.standard
    tables = [_result_table(calibration, name, series, results) for name in standard.results]
    for name, summary in standard.summaries.items():
        groups = sorted(subjects(calibration, summary.each, series, lines), key=_in_printed_order)
        rows = [_summary_row(calibration, summary, group, checks, results) for group in groups]
        columns = tuple(_column(calibration, column) for column in summary.columns)
        tables.append(FurtherTable(name, "summary", summary.title, columns, tuple(rows), str(summary.source)))
    return tuple(table for table in tables if table.rows)


def _column(calibration: Calibration, name: str) -> OwnColumn:
    formula = calibration.standard.formulas[name]
    return OwnColumn(name, formula.title, calibration.shown_unit(formula.unit))


def _result_table(
    calibration: Calibration, name: str, series: Sequence[JudgedSeries], results: Sequence[SeriesResult]
) -> FurtherTable:
    further = calibration.standard.results[name]
    value = _column(calibration, further.of)
    rows = [
        _result_row(calibration, found, one, results[one.index])
        for one in series
        for found in one.further
        if found.name == name
    ]
    is_unconfirmed = any(found.unconfirmed for one in series for found in one.further if found.name == name)
    limit = say("{title} ({details})", title=say("Limit"), details=term_labels.GRADES["unconfirmed"])
    columns = (
        replace(value, id="value"),
        OwnColumn("expanded", "U", value.unit),
        OwnColumn("k", "k", ""),
        OwnColumn("limit", limit if is_unconfirmed else say("Limit"), value.unit),
        OwnColumn("acceptance_limit", say("Acceptance limit"), value.unit),
    )
    return FurtherTable(name, "result", further.title, columns, tuple(rows), str(further.source))


def _result_row(
    calibration: Calibration, found: JudgedFurther, judged: JudgedSeries, series: SeriesResult
) -> FurtherRow:
    standard = calibration.standard
    unit = standard.formulas[standard.results[found.name].of].unit
    figures = {"value": shown_value(calibration, found.value, unit)}
    reported = {"value": brief(figures["value"], 5)}
    if budget := found.uncertainty.budget:
        figures.update(expanded=shown_value(calibration, budget.expanded, unit), k=budget.k)
        expanded = rounded_uncertainty(replace(budget, expanded=figures["expanded"]), standard.rounding)
        reported.update(expanded=figure(expanded), k=brief(round(budget.k, 2)))
        reported["value"] = figure(to_place(figures["value"], place_of(expanded)))
    if found.limit is not None:
        figures["limit"] = shown_value(calibration, found.limit, unit)
        reported["limit"] = brief(figures["limit"], 9)
        is_within = compare(abs(figures["value"]), "<=", figures["limit"])
        if is_within != (abs(float(reported["value"])) <= float(reported["limit"])):
            reported["value"] = Figure(
                told_apart(figures["value"], math.copysign(figures["limit"], figures["value"]), 2)[0]
            )
        if found.guard_width:
            figures["acceptance_limit"] = shown_value(calibration, found.limit - found.guard_width, unit)
            place = place_of(Decimal(reported["value"]))
            reported["acceptance_limit"] = figure(to_place(figures["acceptance_limit"], place))
    return FurtherRow(
        judged.stage,
        series.label,
        figures,
        reported,
        found.verdict,
        (judged.index,),
        budget,
        found.uncertainty.lacks,
    )


def _in_printed_order(group: Subject) -> tuple[object, ...]:
    first = group.members[0]
    return (
        first.stage,
        -first.point.setting if group.has_one_setting else 0,
        group.run or 0,
        group.channel or 0,
    )


def _summary_row(
    calibration: Calibration,
    summary: Summary,
    group: Subject,
    checks: Sequence[CheckOutcome],
    results: Sequence[SeriesResult],
) -> FurtherRow:
    scope = Scope(calibration.standard, group.names)
    members = tuple(one.index for one in group.members)
    finest_mean = min(
        (results[index].reported["mean"] for index in members), key=lambda mean: place_of(Decimal(mean))
    )
    figures, reported = {}, {}
    for name in summary.columns:
        if (value := scope.optional(name)) is not None:
            figures[name] = shown_value(calibration, value, calibration.standard.formulas[name].unit)
            reported[name] = reported_column(calibration, name, figures[name], finest_mean)
    label = where(calibration, group, results) or say("All series")
    return FurtherRow(
        group.members[0].stage, label, figures, reported, _group_verdict(group, checks), members
    )


def _group_verdict(group: Subject, checks: Sequence[CheckOutcome]) -> Verdict:
    """From the requirements on the instrument that were tried on this very group."""
    own = [
        check
        for check in checks
        if check.subject.each == group.each and check.subject.members == group.members
        if check.is_required and check.rule.fails_instrument
    ]
    if any(check.shows_a_fault for check in own):
        return "fail"
    if any(check.status != "met" for check in own):
        return "inconclusive"
    return "pass" if own else "not_assessed"

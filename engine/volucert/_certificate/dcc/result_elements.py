"""The inspections, the series and the fitted lines of one stage."""

from collections.abc import Mapping
from xml.etree.ElementTree import Element

from ..._evaluation.result_types import (
    Assessment,
    Budget,
    FurtherRow,
    FurtherTable,
    Inspection,
    Line,
    SeriesResult,
)
from ..._ground.messages import Figure, say
from ..._ground.rounding import brief
from ..._presentation.results.budgets import LINE_FIGURES, line_name
from ..._presentation.results.particulars import inspection_outcome
from ..._presentation.results.result_cells import is_repeated, printed_figures, series_columns
from ..._presentation.results.result_tables import label
from ..._presentation.wording import verdict_label
from .writer import Writer, add, si_unit

# Each figure's refType, and the kind of limit that bounds it.
_FIGURES = {
    "mean": ("basic_measuredValue", ""),
    "error": ("basic_measurementError", "systematic"),
    "error_percent": ("volucert_relativeError", "systematic"),
    "sd": ("volucert_standardDeviation", "random"),
    "cv_percent": ("volucert_coefficientOfVariation", "random"),
}


def stage_results(xml: Writer, results: Element, stage: str, *, with_inspections: bool) -> None:
    result = xml.result
    for inspection in result.inspections if with_inspections else ():
        _inspection(xml, results, inspection)
    figures = printed_figures(result)
    for index, series in enumerate(result.series):
        if series.stage != stage:
            continue
        kinds = ["volucert_series"]
        if series.direction:
            kinds.append(f"volucert_{series.direction}")
        if is_repeated(result, index):
            kinds.append("volucert_repeatedLater")
        data = add(xml.named(results, "result", series.label, refType=" ".join(kinds)), "data")
        _series(xml, data, series)
        for column in series_columns(result):
            if column.id in figures[index]:
                xml.quantity(
                    data, column.title, figures[index][column.id], column.unit, f"volucert_{column.id}"
                )
    for line in result.fits:
        if line.stage == stage:
            _line(xml, results, line)
    _line_figures(xml, results, stage)
    for table in result.further:
        for row in table.rows:
            if row.stage == stage:
                _further(xml, results, table, row)
    if not len(results):
        xml.text(
            xml.named(results, "result", label(result, "results")),
            "data/text",
            say("Nothing was measured."),
        )


def _inspection(xml: Writer, results: Element, inspection: Inspection) -> None:
    kind = f"volucert_inspection volucert_{inspection.id}"
    data = add(xml.named(results, "result", inspection.title, refType=kind), "data")
    quantity = xml.named(data, "quantity", inspection.title, refType=kind)
    outcome = inspection_outcome(inspection)
    xml.text(quantity, "noQuantity", outcome)
    if inspection.passed is not None:
        xml.conformity(add(quantity, "measurementMetaData"), "pass" if inspection.passed else "fail", outcome)


def _series(xml: Writer, data: Element, series: SeriesResult) -> None:
    setting = brief(series.setting, 9)
    xml.quantity(data, label(xml.result, "setting"), setting, series.setting_unit, "basic_nominalValue")
    if xml.record.instrument.channels > 1:
        xml.quantity(data, label(xml.result, "channel"), series.channel, "", "volucert_channel")
    if series.run:
        xml.quantity(data, label(xml.result, "run"), series.run, "", "volucert_run")
    xml.quantity(data, label(xml.result, "n"), series.n, "", "volucert_numberOfReadings")
    for name, (kind, limit_kind) in _FIGURES.items():
        if name not in series.reported:
            continue
        unit = "%" if name.endswith("percent") else series.unit
        quantity = xml.quantity(data, label(xml.result, name), series.reported[name], unit, kind)
        if name in ("mean", "error") and series.uncertainty:
            _add_uncertainty(quantity, series.reported, series.uncertainty)
        held = series.deciding.get(limit_kind)
        if held and unit != "%":
            _limits(xml, quantity, held, _absolute_scale(held, getattr(series, name)), unit, limit_kind)
        elif held and held.limit.percent is not None:
            _limits(xml, quantity, held, 1.0, unit, limit_kind)


def _add_uncertainty(quantity: Element, reported: Mapping[str, Figure], budget: Budget) -> None:
    expanded = add(quantity[-1], "si:measurementUncertaintyUnivariate/si:expandedMU")
    add(expanded, "si:valueExpandedMU", reported["expanded"])
    add(expanded, "si:coverageFactor", reported["k"])
    add(expanded, "si:coverageProbability", brief(budget.attained_probability / 100, 4))


def _further(xml: Writer, results: Element, table: FurtherTable, row: FurtherRow) -> None:
    kind = f"volucert_{table.sort} volucert_{table.id}"
    data = add(xml.named(results, "result", [table.title, row.label], refType=kind), "data")
    for column in table.columns:
        if column.id not in row.reported or (row.budget and column.id in ("expanded", "k")):
            continue
        quantity = xml.quantity(
            data, column.title, row.reported[column.id], column.unit, f"volucert_{column.id}"
        )
        if row.budget and column.id == "value":
            _add_uncertainty(quantity, row.reported, row.budget)
    outcome = verdict_label(xml.result, row.verdict)
    quantity = xml.named(data, "quantity", say("Verdict"), refType="volucert_verdict")
    xml.text(quantity, "noQuantity", outcome)
    xml.conformity(add(quantity, "measurementMetaData"), row.verdict, outcome)


def _absolute_scale(held: Assessment, found: float) -> float:
    """From the limit's own terms to the unit of the error.

    A percentage is of the setting, unless the standard takes it of the mean and that changes the outcome.
    """
    if held.limit.percent is None or not held.bound:
        return 1.0
    scale = held.limit.value / held.bound
    for limit in (held.bound, held.acceptance):
        if held.found and (abs(found) <= limit * scale) != (abs(held.found) <= limit):
            return abs(found / held.found)
    return scale


def _limits(xml: Writer, quantity: Element, held: Assessment, scale: float, unit: str, kind: str) -> None:
    meta = xml.conformity(
        add(quantity, "measurementMetaData"), held.verdict, verdict_label(xml.result, held.verdict)
    )
    data = add(meta, "data")
    limits = {"tolerance": (say("Limit"), held.bound)}
    if held.acceptance != held.bound:
        limits["acceptance"] = (say("Acceptance limit"), max(held.acceptance, 0.0))
    for name, (title, limit) in limits.items():
        if kind == "systematic":
            xml.quantity(data, title, brief(-limit * scale, 9), unit, f"basic_{name}LimitLower")
        xml.quantity(data, title, brief(limit * scale, 9), unit, f"basic_{name}LimitUpper")


def _line(xml: Writer, results: Element, line: Line) -> None:
    result, first = xml.result, xml.result.series[0]
    title = [result.standard.fit.title if result.standard.fit else "", *line_name(result, line)]
    kinds = "volucert_line" + (f" volucert_{line.direction}" if line.direction else "")
    data = add(xml.named(results, "result", title, refType=kinds), "data")
    slope = xml.quantity(data, say("Slope"), brief(line.slope, 9), first.unit, "volucert_slope")[-1]
    if first.setting_unit != "steps":
        slope[-1].text = si_unit(first.unit) + si_unit(first.setting_unit) + r"\tothe{-1}"
    intercept = xml.quantity(
        data, say("Intercept"), brief(line.intercept, 9), first.unit, "volucert_intercept"
    )[-1]
    for real, standard in ((slope, line.slope_uncertainty), (intercept, line.intercept_uncertainty)):
        add(real, "si:measurementUncertaintyUnivariate/si:standardMU/si:valueStandardMU", brief(standard, 3))


def _line_figures(xml: Writer, results: Element, stage: str) -> None:
    for name, value in xml.result.line_figures.get(stage, {}).items():
        kind = f"volucert_{name}"
        data = add(xml.named(results, "result", LINE_FIGURES[name], refType=kind), "data")
        xml.quantity(data, LINE_FIGURES[name], brief(value, 3), xml.result.series[0].unit, kind)

"""One judged series as a result: in the result's unit, labelled, and rounded for print."""

import itertools
from collections.abc import Iterable, Mapping

from ..._ground.formula import Missing, plain
from ..._ground.messages import Message, say
from ..._ground.quantities import size_of, with_unit
from ..._ground.rounding import brief
from ..._standard import Scope
from .. import term_labels
from ..calibration import Calibration
from ..calibration.attributes import shown_unit
from ..judge import JudgedSeries
from ..judge.standard_limits import KINDS
from ..measure import Measurement, Point, grubbs_outlier
from ..result_types import Delivery, MonteCarlo, SeriesResult
from .reported import Figures, reported, reported_column
from .result_units import shown_assessment, shown_budget, shown_value


def series_result(
    calibration: Calibration, judged: JudgedSeries, monte_carlo: MonteCarlo | None
) -> SeriesResult:
    measurement, decision, series = judged.measurement, judged.decision, judged.measurement.series
    budget = judged.uncertainty.budget and shown_budget(calibration, judged.uncertainty.budget)
    deciding = {kind: shown_assessment(calibration, one) for kind, one in decision.deciding.items()}
    beside = {kind: shown_assessment(calibration, one) for kind, one in decision.beside.items()}
    deliveries, kept = _deliveries(calibration, measurement), measurement.deliveries.kept
    values = () if series.summary else tuple(deliveries[index].value for index in kept)
    figures = _figures(calibration, measurement)
    outlier = grubbs_outlier(values, figures.mean, figures.sd)
    columns = _own_columns(calibration, judged)
    printed = reported(figures, budget, calibration.standard.rounding, deciding, beside)
    for name, value in columns.items():
        printed[name] = reported_column(calibration, name, value, printed["mean"])
    return SeriesResult(
        stage=series.stage,
        channel=series.channel,
        direction=judged.point.direction,
        unit=calibration.unit,
        setting=shown_setting(calibration, judged.point),
        setting_unit=calibration.shown_unit(calibration.standard.measurement.setting_unit),
        size_unit=shown_unit(calibration.record.instrument, calibration.standard.measurement.result_unit),
        run=series.run,
        label=_label(calibration, judged),
        n=measurement.n,
        values=values,
        deliveries=deliveries,
        excluded={exclusion.delivery: exclusion.reason for exclusion in series.exclude},
        outliers=() if outlier is None else (kept[outlier] + 1,),
        evaporation=measurement.evaporation.correction if measurement.evaporation else None,
        mean=figures.mean,
        error=figures.error,
        error_percent=measurement.error_percent,
        sd=figures.sd,
        cv_percent=measurement.cv_percent,
        inputs=_read_by_model(measurement),
        steps=_steps(measurement),
        uncertainty=budget,
        budget_lacks=judged.uncertainty.lacks,
        monte_carlo=monte_carlo,
        limits={kind: _shown(calibration, judged.names.get(f"{kind}_limit")) for kind in KINDS},
        deciding=deciding,
        beside=beside,
        reported=printed,
        conformance_probability=decision.conformance_probability,
        verdict=decision.verdict,
        observations={
            name: value for name, value in columns.items() if name in calibration.standard.observations
        },
        columns=columns,
    )


def _shown(calibration: Calibration, value: float | None) -> float | None:
    return None if value is None else calibration.in_result_unit(value)


def _figures(calibration: Calibration, measurement: Measurement) -> Figures:
    return Figures(
        mean=calibration.in_result_unit(measurement.mean),
        error=_shown(calibration, measurement.error),
        error_percent=measurement.error_percent,
        sd=_shown(calibration, measurement.sd),
        cv_percent=measurement.cv_percent,
    )


def shown_setting(calibration: Calibration, point: Point) -> float:
    return shown_value(calibration, point.setting, calibration.standard.measurement.setting_unit)


def setting_label(calibration: Calibration, point: Point) -> Message:
    return with_unit(
        brief(point.setting / float(size_of(calibration.setting_unit)), 9), calibration.setting_unit
    )


def _label(calibration: Calibration, judged: JudgedSeries) -> Message:
    """As much as tells this series from the record's others."""
    fit, point = calibration.standard.fit, judged.point
    parts: list[object] = [setting_label(calibration, point)]
    if calibration.record.instrument.channels > 1:
        parts.append(say("channel {number}", number=point.channel))
    if point.run:
        parts.append(say("run {number}", number=point.run))
    if fit and point.direction:
        parts.append(fit.directions[point.direction])
    if calibration.has_two_stages:
        parts.append(term_labels.STAGES_IN_A_SENTENCE[judged.stage])
    if judged.attempt > 1:
        parts.append(say("adjustment {number}", number=judged.attempt))
    return Message("{parts}", {"parts": parts})


def _deliveries(calibration: Calibration, measurement: Measurement) -> tuple[Delivery, ...]:
    deliveries, none = measurement.deliveries, itertools.repeat(None)
    values = map(calibration.in_result_unit, deliveries.values)
    observations = _observations(calibration, measurement)
    return tuple(
        map(
            Delivery,
            deliveries.readings,
            deliveries.temperatures or none,
            deliveries.factors or none,
            values,
            observations,
        )
    )


def _observations(calibration: Calibration, measurement: Measurement) -> Iterable[Mapping[str, float]]:
    """Those of each delivery."""
    inputs, declared = measurement.deliveries.inputs, calibration.standard.observations
    names = [name for name in inputs if name in declared]
    if not names:
        return itertools.repeat({})
    return [
        {name: shown_value(calibration, inputs[name][index], declared[name].unit) for name in names}
        for index in range(len(measurement.deliveries.readings))
    ]


def _own_columns(calibration: Calibration, judged: JudgedSeries) -> dict[str, float]:
    """An observation of each delivery is shown by its mean."""
    standard = calibration.standard
    scope = Scope(standard, judged.names)
    columns = {}
    for name in standard.own_columns:
        try:
            value = scope.get(name) if name in standard.observations else scope.optional(name)
        except Missing:
            continue
        if value is not None:
            columns[name] = shown_value(calibration, value, standard.unit_of(name))
    return columns


def _steps(measurement: Measurement) -> dict[str, float]:
    worked_out = measurement.model.known.items()
    return {name: float(plain(value)) for name, (value, _) in worked_out if isinstance(value, float)}


def _read_by_model(measurement: Measurement) -> dict[str, float]:
    """The record's own numbers that entered the value."""
    standard = measurement.model.standard
    read: list[str] = []
    for name in measurement.model.known:
        table = standard.tables.get(name.partition(".")[0])
        if table:
            read += table.keys
        elif name in standard.formulas:
            read += sorted(standard.formulas[name].formula.names)
    recorded = {"reading", "evaporation", *standard.conditions, *standard.attributes, *standard.observations}
    inputs = measurement.inputs
    return {name: inputs[name] for name in read if name in recorded and isinstance(inputs.get(name), float)}

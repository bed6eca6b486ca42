"""From base units to the unit of the nominal volume. This is the one place where a figure is converted."""

from dataclasses import replace

from ..._ground.quantities import dimension, size_of
from ..calibration import Calibration
from ..result_types import Assessment, Budget, Component


def shown_value(calibration: Calibration, value: float, unit: str) -> float:
    return value / float(size_of(calibration.shown_unit(unit)) / size_of(unit))


def shown_budget(calibration: Calibration, budget: Budget) -> Budget:
    shown = calibration.in_result_unit
    combined = shown(budget.combined)
    cmc = budget.cmc and shown(budget.cmc)
    return replace(
        budget,
        system=shown(budget.system),
        combined=combined,
        single=shown(budget.single),
        expanded=max(budget.k * combined, cmc or 0),
        cmc=cmc,
        components=tuple(_shown_component(calibration, component) for component in budget.components),
    )


def _shown_component(calibration: Calibration, component: Component) -> Component:
    if component.standard is None and component.unit not in (
        "°C",
        calibration.standard.measurement.result_unit,
    ):
        return component
    unit, standard, sensitivity = component.unit, component.standard, component.sensitivity
    if unit == "°C":
        unit = "K"  # an uncertainty is a difference
    if dimension(unit) == dimension(calibration.unit):
        unit, standard = calibration.unit, standard and calibration.in_result_unit(standard)
    else:
        sensitivity = calibration.in_result_unit(sensitivity)
    if (unit, standard, sensitivity) == (component.unit, component.standard, component.sensitivity):
        return component
    contribution = calibration.in_result_unit(component.contribution)
    return replace(
        component, unit=unit, standard=standard, sensitivity=sensitivity, contribution=contribution
    )


def shown_assessment(calibration: Calibration, assessment: Assessment) -> Assessment:
    shown = calibration.in_result_unit
    if calibration.unit_size == 1:
        return assessment
    limit = replace(assessment.limit, value=shown(assessment.limit.value))
    if limit.percent is not None:
        return replace(assessment, limit=limit)
    return Assessment(
        limit,
        shown(assessment.found),
        shown(assessment.bound),
        shown(assessment.acceptance),
        assessment.verdict,
    )

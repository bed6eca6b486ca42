"""From base units to the unit of the nominal volume. This is the one place where a figure is converted."""

from dataclasses import replace

from ..._quantities import dimension, size_of
from ..calibration import Calibration
from ..result_types import Assessment, Budget, Component


def shown_value(calibration: Calibration, value: float, unit: str) -> float:
    return value / float(size_of(calibration.shown_unit(unit)))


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
    shown = calibration.in_result_unit
    if component.unit == "°C":  # an uncertainty is a difference
        component = replace(component, unit="K")
    if calibration.unit_size == 1:
        return component
    contribution = shown(component.contribution)
    if dimension(component.unit) != dimension(calibration.unit):
        return replace(component, sensitivity=shown(component.sensitivity), contribution=contribution)
    standard = component.standard and shown(component.standard)
    return replace(component, unit=calibration.unit, standard=standard, contribution=contribution)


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

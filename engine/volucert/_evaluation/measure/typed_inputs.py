"""Work a series out with the computed values in place of those that were typed."""

from collections.abc import Collection

from ..._ground.errors import InputError
from ..._ground.formula import Missing
from ..._standard import Scope
from ..calibration import Calibration
from .measurement import Measurement, measure


def computed_values(
    calibration: Calibration, measurement: Measurement, checks: Collection[str]
) -> dict[str, float]:
    """For each typed input that one of these checks guards, the value that it replaces."""
    found = {}
    for name, typed in calibration.standard.typed_inputs.items():
        if typed.check not in checks or name not in measurement.inputs:
            continue
        place = f"typed_inputs.{name}"
        others = {key: value for key, value in measurement.inputs.items() if key != name}
        scope = Scope(calibration.standard, others)
        try:
            if scope.applies(typed.when, place):
                found[name] = scope.number(typed.replaces, place)
        except Missing:
            continue  # there is nothing to hold it against
    return found


def measured_with(
    calibration: Calibration, measurement: Measurement, computed: dict[str, float]
) -> Measurement | None:
    """None where those values give no usable result."""
    try:
        return measure(calibration, measurement.series, computed)
    except InputError:
        return None


def mean_shift(calibration: Calibration, measurement: Measurement, check: str) -> float | None:
    """How far this check's typed inputs together move the mean. None where the record has none of them."""
    computed = computed_values(calibration, measurement, [check])
    if not computed:
        return None
    other = measured_with(calibration, measurement, computed)
    # If only the typed values give a result, all of it rests on them.
    return measurement.mean - other.mean if other else measurement.mean

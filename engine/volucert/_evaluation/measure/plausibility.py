"""Refuse readings that no instrument gives, and flag those that stand apart."""

import itertools
import math
import statistics
from collections.abc import Mapping, Sequence

from ..._ground.errors import InputError, located
from ..._ground.messages import Message, say
from ..._ground.quantities import dimension, size_of, units_like, with_unit
from ..._ground.rounding import brief
from ..._record import Series
from ..calibration import Calibration
from ..student import coverage_factor

# A leaking instrument delivers far too little, and must fail, not be refused. None delivers several times
# too much.
MOST, LEAST = 4.0, 1 / 200
GRUBBS_LEVEL = 0.05


def check_values(
    calibration: Calibration, series: Series, setting: float, values: Mapping[int, float]
) -> None:
    """`values` are by delivery number, in base units."""
    if dimension(calibration.unit) != dimension(calibration.record.instrument.nominal.unit):
        return
    expected = setting if calibration.setting_is_result else calibration.names["nominal"]
    ordered = list(values.values())
    with located(_field_of(series)):
        if calibration.setting_is_result and series.mode == "net":
            _refuse_running_readings(ordered, expected)
        _refuse_tare_readings(ordered, expected)
        _refuse_negative(calibration, series, statistics.median(ordered))
    _refuse_wrong_size(calibration, series, statistics.median(ordered), expected)
    with located(_field_of(series)):
        _refuse_stray_delivery(calibration, values, expected)


def _field_of(series: Series) -> str:
    if series.summary:
        return "summary"
    return "readings" if series.readings else "after"


def _shown(calibration: Calibration, value: float) -> Message:
    return with_unit(brief(calibration.in_result_unit(value), 4), calibration.unit)


def _refuse_running_readings(values: Sequence[float], expected: float) -> None:
    steps = [later - earlier for earlier, later in itertools.pairwise(values)]
    for mode, sign in (("cumulative", 1), ("withdrawal", -1)):
        if len(steps) > 1 and all(abs(sign * step / expected - 1) < 0.3 for step in steps):
            raise InputError(
                say(
                    'these look like running readings; set mode = "{mode}" (for a table, --mode {mode})',
                    mode=mode,
                )
            )


def _refuse_tare_readings(values: Sequence[float], expected: float) -> None:
    if len(values) <= 5:
        return
    for zeros, others in ((values[0::2], values[1::2]), (values[1::2], values[0::2])):
        if max(map(abs, zeros)) < LEAST * expected < min(others):
            raise InputError(
                say(
                    "every other reading is about 0, as after taring; remove those, or give before and after for each delivery"
                )
            )


def _refuse_negative(calibration: Calibration, series: Series, typical: float) -> None:
    if typical >= 0:
        return
    first_reading = series.summary.mean if series.summary else series.deliveries()[0]
    if first_reading <= 0:
        raise InputError(
            say(
                'the readings are negative; give the net amounts, or running readings with mode = "withdrawal"'
            )
        )
    if series.mode == "withdrawal" and (series.evaporation or series.blank):
        raise InputError(say("the evaporation is larger than the deliveries; check it and its unit"))
    raise InputError(
        "gives a negative value for a positive reading; check the formulas, and that densities are in kg/m³",
        "formulas.value",
        calibration.standard.id,
    )


def _refuse_wrong_size(calibration: Calibration, series: Series, typical: float, expected: float) -> None:
    least = LEAST if calibration.setting_is_result else 0.0
    if least * expected <= typical <= MOST * expected:
        return
    facts = {
        "unit": series.unit,
        "found": _shown(calibration, typical),
        "expected": _shown(calibration, expected),
    }
    least_likely = 0.5 if calibration.setting_is_result else LEAST
    for unit in units_like(series.unit):
        if least_likely <= typical * float(size_of(unit) / size_of(series.unit)) / expected <= 2:
            raise InputError(
                say(
                    "read in {unit}, these give {found} where about {expected} is expected; the unit is probably {likely}",
                    likely=unit,
                    **facts,
                ),
                "unit",
            )
    raise InputError(
        say(
            "read in {unit}, these give {found} where about {expected} is expected; check the unit, the setting and the mode",
            **facts,
        ),
        _field_of(series),
    )


def _refuse_stray_delivery(calibration: Calibration, values: Mapping[int, float], expected: float) -> None:
    for number, value in values.items():
        # A thousandth of the others is a slip of the unit, not a poor delivery.
        is_unit_slip = calibration.setting_is_result and 0.8 < 1000 * value / expected < 1.2
        if value < 0 or value > MOST * expected or is_unit_slip:
            raise InputError(
                say(
                    "delivery {number} gives {found} where about {expected} is expected; correct it or its unit, or exclude it with a reason",
                    number=number,
                    found=_shown(calibration, value),
                    expected=_shown(calibration, expected),
                )
            )


def grubbs_outlier(values: Sequence[float], mean: float, sd: float | None) -> int | None:
    """The index of the value that Grubbs' two-sided test sets apart, if any."""
    n = len(values)
    if n < 3 or not sd:
        return None
    t = coverage_factor(n - 2, 100 * (1 - GRUBBS_LEVEL / n))
    critical = (n - 1) / math.sqrt(n) * math.sqrt(t**2 / (n - 2 + t**2))
    farthest = max(range(n), key=lambda index: abs(values[index] - mean))
    return farthest if abs(values[farthest] - mean) / sd > critical else None


def check_span(calibration: Calibration, means: Sequence[float]) -> None:
    """Where settings say nothing of the expected size, the largest mean should still be of the instrument's order."""
    nominal = calibration.record.instrument.nominal
    if calibration.setting_is_result or dimension(calibration.unit) != dimension(nominal.unit):
        return
    if means and max(means) < LEAST * calibration.names["nominal"]:
        raise InputError(
            say(
                "read in {unit}, these give {found} where about {expected} is expected; check the unit, the setting and the mode",
                unit=calibration.record.series[0].unit,
                found=_shown(calibration, max(means)),
                expected=nominal.shown(),
            ),
            "series[1].unit",
        )

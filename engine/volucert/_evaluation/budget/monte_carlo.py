"""Propagate the budget's distributions through the same formulas (JCGM 101), and hold the GUM's interval
against it.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ..._ground.errors import InputError
from ..._ground.messages import say
from ..._ground.rounding import place_of, significant
from ..._record.equipment import DIVISORS
from ..._standard import Scope
from ..calibration import Calibration
from ..measure import Measurement
from ..result_types import Budget, Component, MonteCarlo

TRIALS = range(10_000, 10_000_001)
_CHUNK = 20_000  # small enough to stay in the processor's cache


def monte_carlo(
    calibration: Calibration, measurement: Measurement, budget: Budget, trials: int, seed: int
) -> MonteCarlo:
    """`budget` is in base units. The outcome is in the result's unit, whose digits set the tolerance."""
    drawn = [component for component in budget.components if component.standard]
    values = _trials(calibration, measurement, drawn, trials, seed)
    # With a temperature per delivery, the mean of the values is not quite the value at the means.
    values += measurement.mean - measurement.model.get("value")
    values /= calibration.unit_size
    # Student's t has no variance for two or fewer degrees of freedom.
    has_variance = all(one.distribution != "t" or (one.dof or math.inf) > 2 for one in drawn)
    estimate = float(values.mean())
    standard = float(values.std(ddof=1)) if has_variance else None
    interval = _symmetric_interval(values, budget.probability)
    mean, combined = calibration.in_result_unit(measurement.mean), calibration.in_result_unit(budget.combined)
    gum = (mean - budget.k * combined, mean + budget.k * combined)
    # Half a unit in the last reported digit of u.
    tolerance = 10.0 ** place_of(significant(combined, calibration.standard.rounding.digits)) / 2
    agrees = all(abs(ours - theirs) <= tolerance for ours, theirs in zip(interval, gum, strict=True))
    return MonteCarlo(trials, seed, estimate, standard, budget.probability, interval, gum, tolerance, agrees)


def _trials(
    calibration: Calibration, measurement: Measurement, drawn: list[Component], trials: int, seed: int
) -> NDArray[np.float64]:
    random = np.random.Generator(np.random.SFC64(seed))
    values = np.empty(trials)
    for start in range(0, trials, _CHUNK):
        size = min(_CHUNK, trials - start)
        scope = Scope(calibration.standard, measurement.inputs, _offsets(random, drawn, size))
        with np.errstate(all="ignore"):
            values[start : start + size] = scope.get("value")
    if not np.isfinite(values).all():
        raise InputError(
            say(
                "some Monte Carlo trials fall outside the standard's formulas or tables; check the stated uncertainties"
            ),
            "readings",
        )
    return values


def _offsets(
    random: np.random.Generator, drawn: list[Component], size: int
) -> dict[str, NDArray[np.float64]]:
    offsets: dict[str, NDArray[np.float64]] = {}
    for component in drawn:
        for _ in range(component.count):
            draw = _draw(random, component, size)
            if component.acts_on in offsets:
                offsets[component.acts_on] += draw
            else:
                offsets[component.acts_on] = draw
    return offsets


def _symmetric_interval(values: NDArray[np.float64], probability: float) -> tuple[float, float]:
    tail = round(len(values) * (1 - probability / 100) / 2)
    last = len(values) - 1 - tail
    values.partition([tail, last])
    return float(values[tail]), float(values[last])


def _draw(random: np.random.Generator, component: Component, size: int) -> NDArray[np.float64]:
    """Errors of this term, in base units."""
    width = (component.standard or 0.0) * DIVISORS.get(component.distribution or "", 1.0)
    match component.distribution:
        case "rectangular":
            draw = random.random(size)
            draw -= 0.5
            width *= 2
        case "triangular":
            draw = random.random(size) - random.random(size)
        case "arcsine":
            draw = np.cos(np.pi * random.random(size))
        case "t":
            draw = random.standard_t(component.dof or math.inf, size)
        case _:
            draw = random.standard_normal(size)
    draw *= width
    return draw

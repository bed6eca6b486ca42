"""Propagate the budget's distributions through the same formulas (JCGM 101), and hold the GUM's interval
against it.
"""

import math

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError
from .._messages import say
from .._quantities import size_of
from .._record.equipment import DIVISORS
from .._rounding import place_of, significant
from .._standard import Scope
from .inputs import Job
from .measure import Measured
from .result_types import Budget, Component, MonteCarlo

TRIALS = range(10_000, 10_000_001)
_CHUNK = 20_000  # small enough to stay in the processor's cache


def monte_carlo(job: Job, measured: Measured, budget: Budget, trials: int, seed: int) -> MonteCarlo:
    random = np.random.Generator(np.random.SFC64(seed))
    drawn = [component for component in budget.components if component.standard]
    values = np.empty(trials)
    for start in range(0, trials, _CHUNK):
        size = min(_CHUNK, trials - start)
        offsets: dict[str, NDArray[np.float64]] = {}
        for component in drawn:
            for _ in range(component.count):
                draw = _draw(random, component, size)
                if component.acts_on in offsets:
                    offsets[component.acts_on] += draw
                else:
                    offsets[component.acts_on] = draw
        with np.errstate(all="ignore"):
            values[start : start + size] = Scope(job.standard, measured.inputs, offsets).get("value")
    if not np.isfinite(values).all():
        raise InputError(
            say(
                "some Monte Carlo trials fall outside the standard's formulas or tables; check the stated uncertainties"
            ),
            "readings",
        )
    mean = measured.statistics["mean"]
    # With a temperature per delivery, the mean of the values is not quite the value at the means.
    values += mean - measured.scope.get("value")
    values /= job.scale
    # Student's t has no variance for two or fewer degrees of freedom.
    has_variance = all(
        component.distribution != "t" or (component.dof or math.inf) > 2 for component in drawn
    )
    estimate, standard = float(values.mean()), float(values.std(ddof=1)) if has_variance else None
    tail = round(trials * (1 - budget.probability / 100) / 2)
    values.partition([tail, trials - 1 - tail])
    interval = (float(values[tail]), float(values[trials - 1 - tail]))
    gum = (mean / job.scale - budget.k * budget.combined, mean / job.scale + budget.k * budget.combined)
    # Half a unit in the last reported digit of u.
    tolerance = 10.0 ** place_of(significant(budget.combined, job.standard.rounding.digits)) / 2
    agrees = all(abs(ours - theirs) <= tolerance for ours, theirs in zip(interval, gum, strict=True))
    return MonteCarlo(trials, seed, estimate, standard, budget.probability, interval, gum, tolerance, agrees)


def _draw(random: np.random.Generator, component: Component, size: int) -> NDArray[np.float64]:
    """Errors of this term, in base units."""
    width = (
        (component.standard or 0.0)
        * float(size_of(component.unit))
        * DIVISORS.get(component.distribution or "", 1.0)
    )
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

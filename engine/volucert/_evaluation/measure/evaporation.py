"""What evaporates in one test cycle, and which way that corrects a reading."""

import itertools
import math
import statistics
from dataclasses import dataclass

from ..._ground.errors import InputError, located
from ..._ground.formula import compare
from ..._ground.messages import say
from ..._ground.quantities import size_of
from ..._record import Series
from ..._record.series import difference
from ..calibration import Calibration

# A blank is noisy, so its mean loss may be this many standard errors under zero.
_STANDARD_ERRORS = 2


@dataclass(frozen=True)
class Evaporation:
    """In base units. `correction` is added to each reading. The rest is known only from a blank."""

    correction: float
    blank_sd: float | None = None
    blank_n: int | None = None


def evaporation_of(calibration: Calibration, series: Series) -> Evaporation | None:
    # A receiving vessel gains less than was delivered. A source vessel loses more than was drawn.
    sign = -1 if series.mode == "withdrawal" else 1
    if series.evaporation:
        with located("evaporation"):
            loss = series.evaporation.to(calibration.standard.measurement.reading_unit, bare=series.unit)
        return Evaporation(sign * loss + 0.0)
    if not series.blank:
        return None
    size = float(size_of(series.unit))
    losses = [difference(*pair) * size for pair in itertools.pairwise(series.blank)]
    loss = statistics.fmean(losses)
    sd = statistics.stdev(losses) if len(losses) > 1 else None
    noise = _one_digit(calibration) if sd is None else _STANDARD_ERRORS * sd / math.sqrt(len(losses))
    if compare(-loss, ">", noise):
        raise InputError(
            say(
                "these readings rise, but evaporation makes them fall; give the running readings, not the losses"
            ),
            "blank",
        )
    return Evaporation(sign * loss + 0.0, sd, len(losses))


def _one_digit(calibration: Calibration) -> float:
    """Two readings have no scatter to go by, so the resolution stands in."""
    roles = calibration.standard.roles
    return float(calibration.names.get(f"{roles[0]}.resolution", 0.0)) if roles else 0.0
